import random
from itertools import combinations, pairwise

from prs.options import Options
from prs.problem.problem import Objective
from prs.problem.rows import AT_LEAST, AT_MOST, Row
from prs.solve.solver import Solver
from prs.strategies.run import Start
from tests.support.problems import (
    clause,
    problem_of,
    vertex_cover,
)
from tests.support.solving import ALL_STRATEGIES, led_by, solve_with_proof


def test_a_counting_constraint_gives_one_core_of_its_degree():
    terms = [(1, 2 * variable) for variable in range(30)]
    problem = problem_of(30, [Row([(5 - x // 40, x) for _, x in terms], AT_LEAST, 61)], Objective(terms))
    with led_by("cores"):
        solver = solve_with_proof(problem, Options(symmetry=False, **ALL_STRATEGIES))
    assert (solver.answer.cost, solver.statistics()["cores"]) == (13, 1)


def test_cores_need_counting_variables_and_prove_them():
    with led_by("cores"):
        solver = solve_with_proof(vertex_cover(random.Random(1), 50), Options(**ALL_STRATEGIES))
    assert len(solver.run.engine.assignments) > 60


def test_cores_go_on_to_counting_variables_without_a_better_solution():
    """Each block needs two of its five variables, and its clauses give cores of one."""
    blocks = [range(first, first + 10, 2) for first in range(0, 200, 10)]
    rows = [clause(subset) for block in blocks for subset in combinations(block, 4)]
    problem = problem_of(100, rows, Objective([(1, literal) for literal in range(0, 200, 2)]))
    start = Start(hint=[literal ^ (literal % 10 >= 4) for literal in range(0, 200, 2)])
    solver = Solver(problem, Options(strengthen=False, symmetry=False, lp=False, first_turn=1000), start=start)
    assert solver.solve(lambda: solver.run.work > 5_000_000).bound == 40


def test_a_long_chain_of_conflicts_does_not_overrun_a_slice():
    rng = random.Random(1)
    weights = [(rng.randint(1, 10_000), 2 * item) for item in range(20_000)]
    capacity = Row(weights, AT_MOST, sum(weight for weight, _ in weights) // 20)
    problem = problem_of(len(weights), [capacity], Objective([(-weight - 1000, item) for weight, item in weights]))
    options = Options(knapsack=False, lp=False, local_search=False, neighbourhoods=False)
    solver, works = Solver(problem, options), [0]
    with led_by("cores"):
        solver.solve(lambda: works.append(solver.run.work) or works[-1] > 30_000_000)
    assert solver.statistics()["cores"] > 0
    assert max(after - before for before, after in pairwise(works)) < 15_000_000
