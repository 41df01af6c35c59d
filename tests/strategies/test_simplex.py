import random
from collections import Counter
from unittest import mock

import pytest
from hypothesis import given, settings

from prs.native import int32s
from prs.presolve.derived import underived
from prs.problem.problem import Objective
from prs.problem.rows import AT_LEAST, EQUAL, Row
from prs.propagate.engine import UNASSIGNED
from prs.propagate.trail import backtrack, decide
from prs.search.state import new_search
from prs.strategies.incumbent import Incumbent
from prs.strategies.lp.branch_and_cut import BranchAndCut
from prs.strategies.lp.relaxation import INCOMPLETE, INFEASIBLE, OPTIMAL
from prs.strategies.lp.simplex.loading import load_simplex
from prs.strategies.lp.simplex.saving import restore_vertex, save_vertex
from prs.strategies.lp.simplex.solving import solve_simplex
from prs.strategies.lp.simplex.state import Vertex
from prs.strategies.lp.strategy import LpSearch
from tests.support.engines import loaded
from tests.support.problems import hard_problem, problem_of, random_literals, randoms

fewer = settings(max_examples=settings().max_examples // 5)


def branch_and_cut_on(problem):
    incumbent = Incumbent(underived(problem), new_search(loaded(problem)))
    return BranchAndCut(incumbent, LpSearch(incumbent).relaxation)


def planted_problem(rng, count):
    """Sparse rows that one assignment satisfies, some of them equalities."""
    model, bits, rows = [rng.getrandbits(1) for _ in range(count)], rng.choice([0, 1, 4, 10]), []
    for _ in range(rng.randint(count // 3, 2 * count)):
        terms = [(1 + rng.getrandbits(bits), x) for x in random_literals(rng, count, rng.randint(5, 12))]
        total = sum(weight for weight, x in terms if model[x >> 1] != x & 1)
        rows.append(Row(terms, EQUAL, total) if rng.random() < 0.1 else Row(terms, AT_LEAST, total * 4 // 5))
    return problem_of(count, rows, Objective([(rng.getrandbits(bits + 1), x) for x in range(0, 2 * count, 2)]))


def random_problem(rng):
    if rng.random() < 0.5:
        return planted_problem(rng, rng.randint(20, 150))
    return hard_problem(rng, True, bits=rng.choice([1, 4, 10]))


def solve_fully(simplex):
    while (outcome := solve_simplex(simplex, 10_000, False)) == INCOMPLETE:
        pass
    return outcome


@fewer
@given(randoms)
def test_it_agrees_with_highs_from_any_basis(source):
    rng = random.Random(source.random())
    problem, saved = random_problem(rng), []
    with mock.patch("prs.strategies.lp.highs.MANY_ROWS", rng.choice([0, 10**9])):
        ours = branch_and_cut_on(problem)
    with mock.patch("prs.strategies.lp.highs.MANY_ROWS", 10**9):
        theirs = branch_and_cut_on(problem)
    simplex, engine = ours.tree.simplex, ours.engine
    if engine.refuted:
        return
    load_simplex(simplex, int32s(rng.randint(-200, 200) for _ in range(rng.randrange(300))))
    for _ in range(20):
        outcome = solve_fully(simplex)
        assert theirs.highs.solve(10_000, True) == outcome in (OPTIMAL, INFEASIBLE)
        if outcome == OPTIMAL:
            assert ours.relaxation.objective == pytest.approx(theirs.relaxation.objective, rel=1e-4, abs=0.01)
        saved.append(Vertex())
        save_vertex(simplex, saved[-1])
        if rng.random() < 0.4:
            restore_vertex(simplex, rng.choice(saved))
        free = [literal for literal, value in enumerate(engine.values) if value == UNASSIGNED]
        literal, level = rng.choice(free or [None]), rng.randrange(max(1, len(engine.level_starts)))
        for each in (engine, theirs.engine):
            decide(each, literal) if outcome == OPTIMAL and free else backtrack(each, level)


def test_a_basis_from_highs_needs_almost_no_pivots():
    pivots = Counter()
    for seed in range(5):
        for is_warm in (False, True):
            branch_and_cut = branch_and_cut_on(planted_problem(random.Random(seed), 100))
            highs, simplex = branch_and_cut.highs, branch_and_cut.tree.simplex
            assert highs.solve(10_000, True) == OPTIMAL
            load_simplex(simplex, int32s(highs.basic_variables() if is_warm else []))
            assert solve_fully(simplex) == OPTIMAL
            pivots[is_warm] += simplex.pivots
    assert 20 * pivots[True] < pivots[False]
