"""A comparison as clauses, with a new variable for each prefix that says the two sides are equal on it.

They grow linearly with its length (Aloul, Markov and Sakallah 2003). The new variables are functions of the others, so
the clauses keep exactly the solutions that are at least their image.
"""

from collections.abc import Sequence
from functools import cache, partial

from prs.presolve.derived import Derived, underived
from prs.problem.exact import Exact
from prs.problem.packing import copy_of
from prs.problem.problem import Problem
from prs.problem.rows import AT_LEAST, FlatRow, flattened
from prs.prooflog.log import ProofLog, log_deletion
from prs.prooflog.rules import inequality_text, literal_name, log_definition, log_rule
from prs.strategies.symmetry.plan import Comparison
from prs.strategies.symmetry.proving import log_dominance, weights_of


class Breaker:
    """It collects the clauses that a problem gains. The order must be loaded in the proof."""

    def __init__(self, problem: Problem, units: Sequence[int], order: Sequence[int], log: ProofLog) -> None:
        self.problem, self.log, self.variable_count = problem, log, problem.variable_count
        self.places = {literal: place for place, literal in enumerate(order)}
        self.name_of = cache(partial(literal_name, log))  # each symmetry may move every variable
        self.clauses: list[FlatRow] = []
        self.proof_ids = list(range(1, log.last_input_id + 1))
        for literal in units:
            self.add_clause([literal])

    def add_clause(self, literals: list[int], defines_first: bool = False) -> int:
        clause = Exact([(1, literal) for literal in dict.fromkeys(literals)], 1)
        self.clauses.append((flattened(clause.terms), AT_LEAST, 1, 0))
        if defines_first:
            self.proof_ids.append(log_definition(self.log, clause, literals[0]))
        else:
            self.proof_ids.append(log_rule(self.log, "rup", inequality_text(self.log, *clause)))
        return self.proof_ids[-1]

    def define_equality(self, unless: list[int], literal: int, image: int) -> tuple[int, int]:
        """For a literal that is at least its image. Returns the new one, and the id of `equal -> image >= literal`."""
        equal = 2 * self.variable_count
        self.variable_count += 1
        for unequal in unless:
            self.add_clause([equal ^ 1, unequal ^ 1], defines_first=True)
        proof_id = self.add_clause([equal ^ 1, literal ^ 1, image], defines_first=True)
        self.add_clause([equal, *unless, literal], defines_first=True)
        self.add_clause([equal, *unless, image ^ 1], defines_first=True)
        return equal, proof_id

    def add_comparison(self, comparison: Comparison) -> None:
        """In the proof, each equality cancels its pair from the inequality, and then the next clause propagates."""
        log, images, weights = self.log, comparison.images, weights_of(comparison, self.places)
        inequality_id = log_dominance(log, comparison, self.places, self.name_of)
        unless: list[int] = []
        for literal in comparison.literals:
            image, weight = images[literal], weights[literal]
            self.add_clause([*unless, literal, image ^ 1])
            if literal != comparison.literals[-1]:
                equal, definition_id = self.define_equality(unless, literal, image)
                if images[image] == literal:  # the pair may be in the inequality twice
                    weight += weights.get(image ^ 1, 0) - weights.get(image, 0)
                shorter_id = log_rule(log, "pol", inequality_id, definition_id, weight, "*", "+")
                log_deletion(log, inequality_id)
                inequality_id, unless = shorter_id, [equal ^ 1]
        log_deletion(log, inequality_id)

    def derived(self) -> Derived:
        broken = Problem(self.variable_count, copy_of(self.problem.rows), self.problem.objective)
        broken.rows.extend(self.clauses)
        row_ids = self.proof_ids if self.log.enabled else ()
        return underived(self.problem)._replace(problem=broken, row_ids=row_ids, is_broken=True)
