"""The papers' figures and worked examples, and what sets each method apart."""

from itertools import product

import pytest
from hypothesis import given, settings

from prs.generate.balls_and_slots import balls_and_slots_clauses
from prs.generate.pigeonhole import pigeonhole_clauses
from prs.generate.random_clauses import random_clauses
from prs.options import Options
from prs.problem.answer import Status
from prs.problem.literals import from_dimacs
from prs.problem.problem import Objective
from prs.propagate.loading import load_rows
from prs.propagate.matrix import matrix_of
from prs.search.state import PAUSED, new_search
from prs.solve.presets.benders import advance_benders, new_benders
from prs.solve.presets.resolvents import Resolvents, separate_resolvents
from prs.solve.solver import Solver
from prs.strategies.lp.cuts.pool import Pool, begin_separation
from prs.strategies.lp.relaxation import FAILED, Relaxation
from prs.strategies.lp.tree import MOST_FAILURES
from tests.support.engines import loaded
from tests.support.problems import from_clauses, optimum, problem_of, randoms, row
from tests.support.solving import solve_with_proof

HOOKERS_CLAUSES = [[1, 2, 3], [1, 2, -3, 4], [1, -2, 4], [-2, 3, -4]]


def refutation(name, variable_count, clauses, **options):
    solver = solve_with_proof(from_clauses(variable_count, clauses), Options(preset=name, **options))
    assert solver.answer.status is Status.UNSATISFIABLE
    return solver


@pytest.mark.parametrize(
    ("name", "sizes"), [("dplh-seq", [1, 3, 11, 47, 239, 1439]), ("dplh", [1, 3, 13, 61, 327, 2055])]
)
def test_the_trees_of_jeroslow_and_wangs_table_9(name, sizes):
    solvers = [refutation(name, *balls_and_slots_clauses(balls, balls - 1)) for balls in range(2, 8)]
    assert [1 + solver.statistics()["decisions"] for solver in solvers] == sizes


def test_a_monotone_literal_at_the_root_stays_out_of_the_proof():
    problem = from_clauses(3, [[1, 2], [2, 3], [-2, -3]])
    solver = solve_with_proof(problem, Options(preset="dplh"))
    assert solver.answer.model[0] == 1


def test_dplh_needs_no_split_where_all_is_monotone():
    solver = solve_with_proof(from_clauses(3, [[1, 2], [-2, 3], [-3, -2]]), Options(preset="dplh"))
    assert (solver.answer.status, solver.statistics()["decisions"]) == (Status.SATISFIABLE, 0)


@pytest.mark.parametrize(("holes", "published"), [(8, 11), (9, 12), (12, 20)])
def test_prs_needs_no_more_nodes_than_in_dixon_and_ginsbergs_table_1(holes, published):
    assert refutation("prs", *pigeonhole_clauses(holes)).statistics()["decisions"] <= published


def test_without_probing_prs_is_no_better_than_relsat():
    unprobed, clausal = (
        refutation("prs", *pigeonhole_clauses(6), probe=False),
        refutation("relsat", *pigeonhole_clauses(6)),
    )
    assert min(unprobed.statistics()["decisions"], clausal.statistics()["decisions"]) > 100


def test_the_relevance_bound_decides_what_is_kept():
    strict, lax = (refutation("relsat", *pigeonhole_clauses(5), relevance=bound).statistics() for bound in (0, 1000))
    assert strict["deleted"] > strict["conflicts"] // 2
    assert lax["deleted"] == 0


@pytest.mark.parametrize("name", ["opbdp", "dplh"])
def test_enumeration_learns_nothing(name):
    problem = from_clauses(*pigeonhole_clauses(4))
    solver = refutation(name, *pigeonhole_clauses(4))
    assert len(solver.run.engine.constraints) == len(problem.rows)


def test_hookers_example_7_has_one_separating_resolvent():
    engine = loaded(from_clauses(4, HOOKERS_CLAUSES))
    relaxation = Relaxation(search=new_search(engine), matrix=matrix_of(engine))
    relaxation.given_count = len(HOOKERS_CLAUSES)
    relaxation.values.extend([0, 1 / 3, 2 / 3, 1 / 3])
    pool = Pool(relaxation=relaxation)
    begin_separation(pool)
    separate_resolvents(Resolvents(pool=pool), 10_000)
    assert len(pool.candidates.rows) == 1
    assert {term.literal for term in pool.candidates.terms} == {from_dimacs(1), from_dimacs(4)}


def test_resolvents_shrink_the_tree_of_branch_and_cut():
    clauses = random_clauses(200, 35, 3, 3, seed=1)
    cut, uncut = (refutation("branch-and-cut", 35, clauses, cuts=cuts).statistics() for cuts in (True, False))
    assert cut["cuts"] > uncut["cuts"] == 0
    assert cut["decisions"] < uncut["decisions"]


def started_benders(problem):
    solver = Solver(problem, Options(preset="benders"))
    list(load_rows(solver.run.engine, problem))
    return solver, new_benders(solver.run.incumbent)


def test_hookers_example_10_has_the_cut_x4():
    solver, benders = started_benders(from_clauses(4, [*HOOKERS_CLAUSES, [-1]]))
    benders.in_subproblem.clear()
    benders.in_subproblem.extend([True, True, True, False])
    while solver.statistics()["cuts"] == 0:
        assert advance_benders(benders, 0) == PAUSED
    assert list(solver.run.search.learner.clause) == [from_dimacs(4)]


@settings(max_examples=10)
@given(randoms)
def test_benders_cuts_have_only_master_variables(rng):
    solver, benders = started_benders(from_clauses(16, random_clauses(80, 16, 3, 3, rng.getrandbits(32))))
    while advance_benders(benders, 0) == PAUSED:
        assert not any(benders.in_subproblem[literal >> 1] for literal in solver.run.search.learner.clause)
    assert 0 < len(benders.master) < 16
    assert solver.statistics()["cuts"] > 0


def test_a_benders_cut_explains_a_weighted_conflict_afresh():
    rows = [row("5d + 5~f + 3b + 2~a + c >= 5"), row("~c + ~d + ~a >= 1"), row("~e + c + d + f + ~a + b >= 3")]
    for signs in product((1, -1), repeat=6):
        objective = Objective([(sign, 2 * variable) for variable, sign in enumerate(signs)])
        problem = problem_of(6, rows, objective)
        assert solve_with_proof(problem, Options(preset="benders")).answer.cost == optimum(problem)


def test_branch_and_cut_finishes_when_every_lp_fails(monkeypatch):
    monkeypatch.setattr("prs.strategies.lp.highs.Highs.solve", lambda *arguments: FAILED)
    assert refutation("branch-and-cut", *pigeonhole_clauses(5)).statistics()["lp_solves"] == MOST_FAILURES
