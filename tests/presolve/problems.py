"""Small problems with something for each reduction, and the judge of a derived problem."""

from collections import deque

from prs.options import Options
from prs.presolve.derived import Values, underived
from prs.presolve.presolver import Presolver
from prs.problem.problem import Objective
from prs.problem.rows import AT_LEAST, EQUAL, Row
from prs.prooflog.rules import inequality_text, log_text
from prs.propagate.loading import new_engine
from prs.search.state import new_search
from prs.strategies.incumbent import Incumbent
from tests.support.engines import assert_steps_hold, loaded, proof_writer
from tests.support.problems import clause, problem_of, random_literals, random_rows, solutions


def equivalence(rng, count, planted):
    one, other = random_literals(rng, count, 2)
    other ^= planted(one) != planted(other)
    return [clause([one, other ^ 1]), clause([one ^ 1, other])]


def equality(rng, count, planted):
    terms = [(rng.choice([1, 2, 3, 6, 6, 12]), x) for x in random_literals(rng, count, rng.randint(2, 5))]
    return [Row(terms, EQUAL, sum(weight for weight, x in terms if planted(x)))]


def unit(rng, count, planted):
    (literal,) = random_literals(rng, count, 1)
    return [Row([(1, literal ^ (not planted(literal)))], AT_LEAST, 1)]


def anything(rng, count, planted):
    return random_rows(rng, count, rng.choice([2, 3, 5, 62]))


KINDS = [equivalence, equality, equality, unit, anything, anything, anything]


def reducible_problem(rng, kinds=KINDS):
    count = rng.randint(4, 10)
    model = [rng.randrange(2) for _ in range(count)]

    def planted(literal):
        return model[literal >> 1] != literal & 1

    rows = [row for _ in range(rng.randint(1, count)) for row in rng.choice(kinds)(rng, count, planted)]
    bits, scale = rng.choice([1, 3, 3, 55, 70]), rng.choice([1, 1, 6, 2**80])
    terms = [(scale * rng.getrandbits(bits), x) for x in random_literals(rng, count, rng.randint(0, count))]
    return problem_of(count, rows, Objective(terms, rng.randint(-3, 3)) if rng.random() < 0.7 else None)


def lifted(derived, model):
    values = Values().items
    values.extend(list(model))
    return bytes(derived.lift(values)[: derived.original.variable_count])


def assert_stated(log, proof_id, terms, degree):
    log_text(log, f"e {inequality_text(log, terms, degree)} : {proof_id} ;\n")


def assert_proof_names_it(derived, writer):
    """Each side of each row is the step that it claims to be."""
    engine, ids = new_engine(Options(), 0, writer.log, derived.numbering), iter(derived.row_ids)
    for row in derived.problem.rows:
        assert_stated(writer.log, next(ids), row.terms, row.bound)
        if row.relation == EQUAL:
            assert_stated(writer.log, next(ids), [(-weight, x) for weight, x in row.terms], -row.bound)
    assert next(ids, None) is None
    assert_steps_hold(engine, writer)


def presolved(problem, **options):
    """The derived problem, or None for a refutation, held against brute force and with its proof checked."""
    writer, models = proof_writer(problem), solutions(problem)
    engine = loaded(problem, Options(**options), writer)
    incumbent = Incumbent(underived(problem), new_search(engine))
    if not engine.refuted:
        presolver = Presolver(incumbent.derived, incumbent.search, incumbent.normal)
        deque(presolver.reduce(), 0)
    if engine.refuted:
        assert not models
        assert_steps_hold(engine, writer)
        return None
    derived = presolver.result()
    assert_proof_names_it(derived, writer)
    if derived.problem.variable_count <= 12:  # carry variables can make it more
        assert_is_tight_relaxation(derived, models)
    return derived


def assert_is_tight_relaxation(derived, models):
    def cost(problem, model):
        return problem.objective.cost(model) if problem.objective else 0

    left = solutions(derived.problem)
    for model in left:
        assert lifted(derived, model) in models
        assert cost(derived.original, lifted(derived, model)) == cost(derived.problem, model)
    for model in models:
        values = bytes(derived.project(model).view())
        costs = [cost(derived.problem, each) for each in left if each.startswith(values)]
        assert costs and min(costs) <= cost(derived.original, model)
