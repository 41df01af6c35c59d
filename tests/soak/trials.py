"""One trial: a seed gives a problem and options, and brute force judges the solver's answer."""

from contextlib import nullcontext
from itertools import combinations
from random import Random

from prs.problem.answer import Status
from prs.problem.packing import unpack_rows
from prs.problem.problem import Objective
from prs.problem.rows import AT_LEAST, AT_MOST, EQUAL, Row
from tests.presolve.problems import reducible_problem
from tests.strategies.symmetry.problems import symmetric_problem
from tests.strengthen.problems import circuit, hidden_pigeonhole, parity_problem
from tests.support.problems import (
    clause,
    hard_problem,
    problem_of,
    random_literals,
    random_options,
    random_problem,
    side_by_side,
)
from tests.support.solving import ALL_STRATEGIES, TURNS, led_by, solve_with_proof, solve_without_proof
from tests.support.truth_tables import at_most, number_of, table_of

PROOF_SHARE = 0.1


def weights_on(rng, literals, bits):
    return [(1 + rng.getrandbits(bits), literal) for literal in literals]


def mixed(rng, count, objective):
    """Every kind of row, with any signs and repeated variables."""
    return random_problem(rng, objective, count - 2)


def weighted(rng, count, objective):
    return hard_problem(rng, objective, count, bits=rng.choice([1, 2, 4, 10, 40]))


def clausal(rng, count, objective):
    """Short clauses, with cliques, parities and equivalences to recover."""
    rows = [clause(rng.choices(range(2 * count), k=3)) for _ in range((3 if objective else 5) * count // 2)]
    rows += map(clause, combinations(random_literals(rng, count, rng.randint(2, 4)), 2))
    for _ in range(rng.randint(0, count // 3)):
        first, second, third = random_literals(rng, count, 3)
        rows += [clause([first ^ one, second ^ other, third ^ one ^ other]) for one in (0, 1) for other in (0, 1)]
    first, second = random_literals(rng, count, 2)
    rows += [clause([first, second]), clause([first ^ 1, second ^ 1])] * rng.randrange(2)
    terms = weights_on(rng, random_literals(rng, count, count), rng.choice([0, 2, 10]))
    return problem_of(count, rows, Objective(terms) if objective else None)


def knapsacks(rng, count, objective):
    """Rows that pull against the profit, so that bounds are weak and the search is long."""
    items, bits = random_literals(rng, count, count), rng.choice([2, 4, 6, 20])
    rows = []
    for _ in range(rng.randint(2, 4)):
        terms = weights_on(rng, rng.sample(items, 2 * count // 3), bits)
        rows.append(Row(terms, AT_MOST, sum(weight for weight, _ in terms) // 2))
    profits = weights_on(rng, items, min(bits, 6))
    if objective:
        return problem_of(count, rows, Objective([(-profit, item) for profit, item in profits]))
    return problem_of(count, [*rows, Row(profits, AT_LEAST, sum(profit for profit, _ in profits) * 7 // 10)])


def splits(rng, count, objective):
    """Equalities on all the variables, which take the most conflicts for their size."""
    rows, bits = [], rng.choice([3, 5])
    for _ in range(2):
        terms = weights_on(rng, random_literals(rng, count, count), bits)
        rows.append(Row(terms, EQUAL, sum(weight for weight, _ in terms) // 2))
    return problem_of(count, rows, Objective(weights_on(rng, range(0, 2 * count, 2), 4)) if objective else None)


def symmetric(rng, count, objective):
    return symmetric_problem(rng, objective, min(count, 10))


def parities(rng, count, objective):
    terms = weights_on(rng, random_literals(rng, count, count // 2), 3)
    return parity_problem(rng, count, Objective(terms) if objective else None)


def pigeons(rng, count, objective):
    problem = hidden_pigeonhole(rng, 5, max(2, (count - 2) // 5), 2, missing=rng.choice([0, 0.05, 0.2]))
    if objective:
        problem.objective = Objective(weights_on(rng, random_literals(rng, problem.variable_count, 6), 3))
    return problem


def reducible(rng, count, objective):
    return reducible_problem(rng)


def components(rng, count, objective):
    return side_by_side(
        [rng.choice([knapsacks, splits, clausal])(rng, max(4, count // 3), objective) for _ in range(3)]
    )


FAMILIES = [
    *[mixed, clausal, knapsacks, splits] * 2,
    weighted,
    symmetric,
    circuit,
    parities,
    pigeons,
    reducible,
    components,
]


def assert_is_right(problem, answer, bounds):
    count, objective = problem.variable_count, problem.objective
    solutions = table_of(count, unpack_rows(problem.rows))
    solved = Status.SATISFIABLE if objective is None else Status.OPTIMAL
    assert answer.status is (solved if solutions else Status.UNSATISFIABLE), f"{answer.status.value} is wrong"
    if not solutions:
        return
    assert solutions >> number_of(answer.model) & 1, "the model is no solution"
    if objective is not None:
        assert objective.cost(answer.model) == answer.cost, "the model has another cost"
        assert not solutions & at_most(count, objective.terms, answer.cost - objective.constant - 1), "not the optimum"
        assert all(bound <= answer.cost for bound in bounds), "a bound on the way was above the optimum"


def run_trial(seed, most_variables):
    """Returns the solver's statistics. Any exception is a fault."""
    rng = Random(seed)
    family = rng.choice(FAMILIES)
    problem = family(rng, rng.randint(most_variables - 4, most_variables), rng.random() < 0.5)
    # Plain search would settle a small problem before any other strategy had a turn.
    leaders = rng.sample(sorted(TURNS), rng.choice([0, 0, 0, 1, 1, 2]))
    fixed = ALL_STRATEGIES if leaders else {"first_turn": rng.choice([1, 30, 1000])}
    if family is symmetric:
        fixed = fixed | {"symmetry": True, "symmetry_delay": rng.choice([0, 0, 1])}
    solve, bounds = solve_with_proof if rng.random() < PROOF_SHARE else solve_without_proof, []
    with led_by(*leaders, plain_turn=100) if leaders else nullcontext():
        solver = solve(problem, random_options(rng, **fixed), lambda solver: bounds.append(solver.answer.bound))
    solver.close()
    assert_is_right(problem, solver.answer, bounds)
    return {solver.answer.status.value.lower(): 1, "proofs": int(solver.proof is not None)} | solver.statistics()
