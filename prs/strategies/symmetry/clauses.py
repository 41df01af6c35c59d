"""A comparison as clauses, with a new variable for each prefix that says the two sides are equal on it."""

from collections.abc import Iterator

from prs.problem.exact import Exact
from prs.prooflog.log import log_deletion
from prs.prooflog.rules import log_definition, log_rule
from prs.propagate.engine import Engine, grow_engine
from prs.propagate.store import GIVEN
from prs.propagate.wide import add_exact
from prs.strategies.symmetry.plan import Comparison, Plan
from prs.strategies.symmetry.proving import inequality_text, log_dominance, weights_of


def clause_of(literals: list[int]) -> Exact:
    return Exact([(1, literal) for literal in dict.fromkeys(literals)], 1)


def add_implied(engine: Engine, literals: list[int]) -> None:
    clause = clause_of(literals)
    add_exact(engine, clause, log_rule(engine.proof, "rup", inequality_text(engine.proof, *clause)), GIVEN)


def add_definition(engine: Engine, defined: int, others: list[int]) -> int:
    clause = clause_of([defined, *others])
    proof_id = log_definition(engine.proof, clause, defined)
    add_exact(engine, clause, proof_id, GIVEN)
    return proof_id


def define_equality(engine: Engine, unless: list[int], literal: int, image: int) -> tuple[int, int]:
    """For a literal that is at least its image. Returns the new literal, and the id of `equal -> image >= literal`."""
    equal = 2 * len(engine.assignments)
    grow_engine(engine, len(engine.assignments) + 1)
    for unequal in unless:
        add_definition(engine, equal ^ 1, [unequal ^ 1])
    proof_id = add_definition(engine, equal ^ 1, [literal ^ 1, image])
    add_definition(engine, equal, [*unless, literal])
    add_definition(engine, equal, [*unless, image ^ 1])
    return equal, proof_id


def add_comparison(engine: Engine, comparison: Comparison, places: dict[int, int]) -> None:
    """In the proof, each equality cancels its pair from the inequality, and then the next clause propagates."""
    log, images, weights = engine.proof, comparison.images, weights_of(comparison, places)
    inequality_id = log_dominance(log, comparison, places)
    unless: list[int] = []
    for literal in comparison.literals:
        image, weight = images[literal], weights[literal]
        add_implied(engine, [*unless, literal, image ^ 1])
        if literal != comparison.literals[-1]:
            equal, definition_id = define_equality(engine, unless, literal, image)
            if images[image] == literal:  # the pair may be in the inequality twice
                weight += weights.get(image ^ 1, 0) - weights.get(image, 0)
            shorter_id = log_rule(log, "pol", inequality_id, definition_id, weight, "*", "+")
            log_deletion(log, inequality_id)
            inequality_id, unless = shorter_id, [equal ^ 1]
    log_deletion(log, inequality_id)


def add_plan(engine: Engine, plan: Plan) -> Iterator[None]:
    """At the root, with the plan's order loaded in the proof. Yields after each comparison."""
    places = {literal: place for place, literal in enumerate(plan.order)}
    for comparison in plan.comparisons:
        add_comparison(engine, comparison, places)
        engine.statistics.symmetries += 1
        yield
