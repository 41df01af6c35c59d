import random

import pytest
from hypothesis import given

from prs.native import int32s, int64s
from prs.problem.exact import at_least
from prs.problem.problem import Objective
from prs.problem.rows import AT_LEAST, Row
from prs.propagate.matrix import Matrix, copy_constraints, list_columns
from prs.propagate.root import propagate_root
from prs.strategies.goal import Goal, fill_goal
from prs.strategies.local.starting import classify_rows, end_walk, start_walk
from prs.strategies.local.styles import DECISION_STYLES, OPTIMISATION_STYLES
from prs.strategies.local.walk import walk
from prs.strategies.local.walker import Style, Walker
from tests.support.engines import loaded
from tests.support.problems import clause, hard_problem, optimum, problem_of, random_problem, randoms

CHAINS = next(style for style in OPTIMISATION_STYLES if style.acceptance > 0)


def walker_of(problem, longest_scored=1000):
    engine, goal, matrix = loaded(problem), Goal(), Matrix()
    propagate_root(engine)
    terms = at_least(problem.objective.terms, 0).terms if problem.objective else []
    fill_goal(goal, int64s([weight for weight, _ in terms]), int32s([literal for _, literal in terms]))
    copy_constraints(matrix, engine, False)
    list_columns(matrix)
    walker = Walker(engine=engine, goal=goal, matrix=matrix, style=Style())
    classify_rows(walker, longest_scored)
    return walker


def start(walker, style, values):
    end_walk(walker)
    walker.style = style
    source = Walker()
    source.values.extend(values)
    start_walk(walker, source.values)


def sum_of(terms, values):
    return sum(weight for weight, literal in terms if values[literal >> 1] != literal & 1)


def assert_books_are_right(walker):
    matrix, values = walker.matrix, list(walker.values)
    terms = [(term.coefficient, term.literal) for term in matrix.terms]
    goal = [(term.coefficient, term.literal) for term in walker.goal.terms]
    rows = [(terms[row.first : row.end], row.degree) for row in matrix.rows]
    free = [variable for variable, state in enumerate(walker.variables) if not state.is_frozen]
    slacks = [sum_of(own, values) - degree for own, degree in rows]
    assert [row.slack for row in walker.rows] == slacks
    assert sorted(walker.violated) == [index for index, slack in enumerate(slacks) if slack < 0]
    assert walker.cost == sum_of(goal, values)

    scores = [0.0] * len(values)
    for row, (own, _), slack in zip(walker.rows, rows, slacks, strict=True):
        false = [literal for _, literal in own if values[literal >> 1] == literal & 1]
        if row.is_long:
            listed = [walker.long_terms[index].literal for index in walker.long_rows[row.long_row].false_terms]
            assert sorted(listed) == sorted(literal for literal in false if literal >> 1 in free)
            continue
        for weight, literal in own:
            after = slack + (weight if literal in false else -weight)
            scores[literal >> 1] += row.weight * (min(0, after) - min(0, slack))
    assert [state.score for state in walker.variables] == pytest.approx(scores, abs=1e-6)

    changes = {x >> 1: weight if values[x >> 1] == x & 1 else -weight for weight, x in goal}
    assert [state.cost_change for state in walker.variables] == [changes.get(each, 0) for each in range(len(values))]
    assert sorted(walker.costly) == [variable for variable in free if changes.get(variable, 0) < 0]
    assert sorted(walker.promising) == [each for each, state in enumerate(walker.variables) if state.is_listed]
    assert all(values[literal >> 1] != literal & 1 for literal in walker.engine.trail)

    best = list(walker.best)
    assert walker.best_violations == sum(sum_of(own, best) < degree for own, degree in rows)
    assert walker.best_violations > 0 or walker.own_best == sum_of(goal, best)


@given(randoms)
def test_the_books_agree_with_recomputation(rng):
    has_goal, bits = rng.random() < 0.8, rng.choice([1, 2, 4, 20])
    problem = rng.choice([hard_problem, random_problem])(rng, has_goal, bits=bits)
    walker = walker_of(problem, rng.choice([2, 5, 1000]))
    if walker.engine.refuted:
        return
    for style in rng.choices(OPTIMISATION_STYLES if has_goal else DECISION_STYLES, k=3):
        start(walker, style, [rng.getrandbits(1) for _ in range(walker.matrix.variable_count)])
        walk(walker, walker.engine.work + rng.choice([0, 100, 20_000]))
        assert_books_are_right(walker)


@pytest.mark.parametrize("style", OPTIMISATION_STYLES)
@pytest.mark.parametrize("longest_scored", [3, 1000])
def test_each_style_solves_a_small_covering_problem_with_a_budget(style, longest_scored):
    rng = random.Random(5)
    rows = [clause([2 * each for each in rng.sample(range(12), 3)]) for _ in range(14)]
    rows.append(Row([(rng.randint(1, 5), 2 * each + 1) for each in range(12)], AT_LEAST, 18))
    problem = problem_of(12, rows, Objective([(rng.randint(1, 9), 2 * each) for each in range(12)]))
    walker = walker_of(problem, longest_scored)
    start(walker, style, [1] * 12)
    walk(walker, 1_000_000)
    assert walker.own_best == optimum(problem)


def test_a_chain_swaps_within_a_group_and_takes_defined_variables_along():
    """Each of 20 groups takes one of three choices, and each choice forces a variable that carries its cost."""
    rows, costs = [], []
    for first in range(0, 120, 6):
        choices = [2 * (first + each) for each in range(3)]
        rows += [clause(choices), Row([(1, each ^ 1) for each in choices], AT_LEAST, 2)]
        rows += [clause([each ^ 1, each + 6]) for each in choices]
        costs += [(cost, each + 6) for cost, each in zip((9, 5, 1), choices, strict=True)]
    walker = walker_of(problem_of(120, rows, Objective(costs)))
    start(walker, CHAINS, [1, 0, 0] * 40)
    while walker.engine.work < 200_000:
        walk(walker, walker.engine.work + 1)
        assert len(walker.violated) == 0
    assert walker.own_best == 20
