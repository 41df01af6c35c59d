"""The methods that work beside the simplex method at the root, each forced on problems far smaller than it is for."""

import random
from collections import Counter, deque
from contextlib import ExitStack, contextmanager
from unittest import mock

import numpy
import pytest
from hypothesis import given

from prs.options import Options
from prs.presolve.derived import underived
from prs.problem.problem import Objective
from prs.problem.rows import AT_LEAST, AT_MOST, EQUAL, Row
from prs.propagate.matrix import matrix_of
from prs.search.state import new_search
from prs.solve.solving import solve_part
from prs.strategies.incumbent import Incumbent
from prs.strategies.lp import first_order, highs, rens, sifting
from prs.strategies.lp import root as root_module
from prs.strategies.lp.first_order import FirstOrder
from prs.strategies.lp.floats import FloatLp, estimate_of
from prs.strategies.lp.pump import Pump
from prs.strategies.lp.relaxation import OPTIMAL, UNFINISHED
from prs.strategies.lp.strategy import LpSearch
from prs.strategies.neighbourhoods import subsearch
from tests.strategies.test_lp import branch_and_cut_on, fewer, packing
from tests.support.engines import assert_steps_hold, loaded, proof_writer
from tests.support.problems import clause, problem_of, random_options, randoms, solutions
from tests.support.solving import ALL_STRATEGIES, assert_agrees_with_brute_force, led_by, solve_with_proof


@contextmanager
def forced():
    with ExitStack() as patches:
        patches.enter_context(mock.patch.multiple(first_order, HEAD_START=0, LEAST_TO_PUMP=1))
        patches.enter_context(mock.patch.object(rens, "LEAST_SIZE", 1))
        patches.enter_context(mock.patch.object(subsearch, "START_WORK", 0))
        patches.enter_context(mock.patch.multiple(sifting, LEAST_COLUMNS=0, COLUMNS_PER_ROW=1, LEAST_JOINING=0))
        yield


def columns_problem(rng, count, row_count):
    """Each column is in two rows. Half of the problems have every literal negated."""
    sign, columns = rng.randrange(2), [rng.sample(range(row_count), 2) for _ in range(count)]
    rows = [[(1, 2 * index + sign) for index in range(count) if row in columns[index]] for row in range(row_count)]
    costs = [(rng.randint(-20, 99), 2 * index + sign) for index in range(count)]
    return problem_of(count, [Row(row, rng.choice([AT_LEAST, AT_MOST, EQUAL]), 1) for row in rows], Objective(costs))


def knapsacks(rng, count):
    gains, *loads = [[(rng.randint(10, 99), 2 * each) for each in range(count)] for _ in range(4)]
    rows = [Row(load, AT_MOST, 20 * count) for load in loads]
    return problem_of(count, rows, Objective([(-gain, literal) for gain, literal in gains]))


def any_problem(rng):
    return rng.choice([packing, lambda rng: columns_problem(rng, 12, 4)])(rng)


def test_every_method_together_agrees_with_brute_force():
    calls = Counter()

    def counted(kind, name):
        def count(self, *arguments):
            calls[name] += 1
            return method(self, *arguments)

        method = getattr(kind, name)
        return mock.patch.object(kind, name, count)

    @fewer
    @given(randoms)
    def agrees(rng):
        assert_agrees_with_brute_force(any_problem(rng), random_options(rng, **ALL_STRATEGIES))

    methods = [(FirstOrder, "publish"), (rens.Rens, "search"), (Pump, "step"), (sifting.Sifting, "hand_over")]
    with led_by("lp"), forced(), ExitStack() as patches:
        for method in methods:
            patches.enter_context(counted(*method))
        agrees()
        for seed in range(3):  # too large for brute force, but not for the checker
            solve_with_proof(knapsacks(random.Random(seed), 24), Options(**ALL_STRATEGIES))
    assert len(calls) == len(methods)


@fewer
@given(randoms)
def test_rough_duals_prove_only_what_holds(rng):
    problem = any_problem(rng)
    writer = proof_writer(problem)
    root = branch_and_cut_on(problem, writer).root
    lp = FloatLp(root.relaxation, estimate_of(root.relaxation))
    for count in (1, 3, 10, 100):
        deque(lp.iterate(count), 0)
        deque(root.bound_by(lp.estimate()), 0)
    assert all(root.incumbent.bound <= problem.objective.cost(model) for model in solutions(problem))
    assert_steps_hold(root.engine, writer)


@fewer
@given(randoms)
def test_the_first_order_method_reaches_the_optimum_of_the_relaxation(rng):
    root = branch_and_cut_on(columns_problem(rng, 60, 8)).root
    lp = FloatLp(root.relaxation, estimate_of(root.relaxation))
    deque(lp.iterate(3000), 0)
    if root.highs.solve(1000, False) == OPTIMAL:
        assert lp.estimate().bound == pytest.approx(root.relaxation.objective, abs=0.01)
        assert lp.violations(lp.values).max() < 1e-3


def test_the_first_order_method_refutes_an_infeasible_relaxation():
    holes = [Row([(1, 2 * (5 * pigeon + hole)) for pigeon in range(6)], AT_MOST, 1) for hole in range(5)]
    problem = problem_of(30, [clause(range(10 * pigeon, 10 * pigeon + 10, 2)) for pigeon in range(6)] + holes)
    writer = proof_writer(problem)
    root = branch_and_cut_on(problem, writer).root
    with forced():
        deque(FirstOrder(root).take_turn(10**5), 0)
    assert (root.engine.refuted, root.engine.statistics.lp_solves) == (True, 0)
    assert_steps_hold(root.engine, writer)


@fewer
@given(randoms)
def test_sifting_leaves_an_optimal_basis(rng):
    problem = columns_problem(rng, 300, 8)
    plain, sifted = branch_and_cut_on(problem).highs, branch_and_cut_on(problem).highs
    with forced():
        method = sifting.Sifting(sifted)
        while method.run_round():
            pass
    assert len(method.columns) < 150
    assert plain.solve(1000, False) == sifted.solve(1, False) == OPTIMAL
    assert sifted.relaxation.objective == pytest.approx(plain.relaxation.objective)


def test_kept_duals_fix_variables_when_a_solution_comes():
    problem = problem_of(6, [clause(range(0, 12, 2))], Objective([(10 * each + 10, 2 * each) for each in range(6)]))
    writer = proof_writer(problem)
    branch_and_cut = branch_and_cut_on(problem, writer)
    root, engine = branch_and_cut.root, branch_and_cut.engine
    lp = FloatLp(root.relaxation, estimate_of(root.relaxation))
    deque(lp.iterate(200), 0)
    deque(root.bound_by(lp.estimate()), 0)
    assert (root.incumbent.bound, len(engine.trail)) == (10, 0)
    search = rens.Rens(root, solve_part)
    search.restriction.values.extend([0, 0, 1, 0, 0, 0])
    search.replay()
    deque(root.reuse_duals(), 0)
    assert (root.incumbent.cost, sorted(engine.trail)) == (30, [5, 7, 9, 11])
    assert_steps_hold(engine, writer)


def test_the_pump_finds_a_best_matching_from_the_middle_of_all():
    lines = [[8 * one + other for other in range(8)] for one in range(8)]
    rows = [Row([(1, 2 * cell) for cell in line], AT_MOST, 1) for line in [*lines, *zip(*lines, strict=True)]]
    root = branch_and_cut_on(problem_of(64, rows, Objective([(-1, 2 * cell) for cell in range(64)]))).root
    lp = FloatLp(root.relaxation, estimate_of(root.relaxation))
    deque(lp.iterate(500), 0)
    pump = Pump(lp, numpy.random.default_rng(0))
    while not pump.is_done:
        deque(pump.step(), 0)
    assert (pump.counts[0], lp.values.round().sum(), lp.violations(lp.values.round()).max()) == (64, 8, 0)


@fewer
@given(randoms)
def test_rens_alone_finds_a_solution(rng):
    problem = columns_problem(rng, 300, 8)
    branch_and_cut = branch_and_cut_on(problem)
    incumbent, root = branch_and_cut.incumbent, branch_and_cut.root
    assert root.highs.solve(1000, False) == OPTIMAL
    root.guide_by(estimate_of(root.relaxation))
    with forced():
        search = rens.Rens(root, solve_part)
        while search.share() > 0 and not incumbent.is_settled:
            next((step for step in search.take_turn(root.engine.work + 1) if incumbent.is_settled), None)
    assert incumbent.cost == problem.objective.cost(incumbent.model)


def integer_program(rng, widths, bits):
    """Returns it, and for each integer its literals from the lowest bit."""
    variables = iter(rng.sample(range(sum(widths)), sum(widths)))
    integers = [[2 * next(variables) + rng.randrange(2) for _ in range(width)] for width in widths]

    def random_sum():
        weights = [(1 << bits) + rng.getrandbits(bits + 1) for _ in integers]
        return [(weight << k, x) for weight, each in zip(weights, integers, strict=True) for k, x in enumerate(each)]

    sums = [random_sum() for _ in range(3)]
    rows = [Row(terms, AT_MOST, sum(weight for weight, _ in terms) * rng.randint(50, 60) // 100) for terms in sums]
    gains = [rng.randint(5, 20) for _ in integers]
    costs = [(-gain << k, x) for gain, each in zip(gains, integers, strict=True) for k, x in enumerate(each)]
    return problem_of(sum(widths), rows, Objective(costs)), integers


@fewer
@given(randoms)
def test_integers_are_found_and_keep_their_sums_when_tidied(rng):
    problem, integers = integer_program(rng, [rng.randint(3, 6) for _ in range(6)], rng.choice([10, 45]))
    bits, values = branch_and_cut_on(problem).root.bits, numpy.array([rng.random() for _ in range(36)])
    values = values[: problem.variable_count]
    for literals in integers:
        variables = [literal >> 1 for literal in literals]
        assert list(bits.places[variables]) == list(range(len(literals)))
        assert len(set(bits.integers[variables])) == 1
    tidied, sums = bits.tidied(values), bits.sums(values)
    assert bits.sums(tidied) == pytest.approx(sums)
    literals = bits.as_roundings(numpy.zeros(len(values), int), tidied, numpy.random.default_rng(0))
    for way in (0, 1):
        assert list(bits.sums(numpy.where(literals < 0, tidied.round(), literals ^ way))) == list(sums // 1 + way)


@fewer
@given(randoms)
def test_integer_programs_agree_with_brute_force(rng):
    problem, _ = integer_program(rng, [rng.randint(2, 4) for _ in range(3)], rng.choice([3, 10, 50]))
    with led_by("lp"), forced(), mock.patch.object(highs, "LONG_ROW", rng.choice([0, 1, 100])):
        assert_agrees_with_brute_force(problem, random_options(rng, **ALL_STRATEGIES))


@fewer
@given(randoms)
def test_huge_rows_give_the_bound_of_the_relaxation(rng):
    problem, _ = integer_program(rng, [4] * 6, 49)
    terms, _, bound, _ = problem.rows[0]
    problem.rows.append(Row(terms, AT_LEAST, bound // 2))
    writer = proof_writer(problem)
    branch_and_cut = branch_and_cut_on(problem, writer)
    deque(branch_and_cut.solve_root(10**9), 0)
    assert branch_and_cut.tree.bound >= branch_and_cut.relaxation.objective - 0.01 > 0
    assert_steps_hold(branch_and_cut.engine, writer)


@pytest.mark.parametrize("limit", [1, 50])
def test_the_simplex_method_goes_on_after_the_interior_point_method(limit):
    problem = columns_problem(random.Random(1), 300, 30)
    plain, solver = branch_and_cut_on(problem).highs, branch_and_cut_on(problem).highs
    solver.highs.setOptionValue("ipm_iteration_limit", limit)
    with mock.patch.object(highs, "STALLING", 2):
        assert (solver.solve(2, False), solver.solve(1000, False)) == (UNFINISHED, OPTIMAL)
    assert not solver.may_try_interior_point
    assert plain.solve(1000, False) == OPTIMAL
    assert solver.relaxation.objective == pytest.approx(plain.relaxation.objective)


def test_a_call_of_highs_is_limited_by_its_work():
    solver = branch_and_cut_on(columns_problem(random.Random(1), 2000, 200)).highs
    with mock.patch.object(highs, "LONGEST_CALL", 0):
        assert solver.solve(1000, False) == UNFINISHED
    assert solver.solve(1000, False) == OPTIMAL


def test_duals_of_rows_that_have_left_are_not_used():
    relaxation = branch_and_cut_on(knapsacks(random.Random(0), 8)).relaxation
    relaxation.duals.extend([1.0] * (len(relaxation.active) + 2))
    assert list(estimate_of(relaxation).duals) == [0.0] * len(relaxation.active)


def test_a_huge_relaxation_is_bounded_on_the_shared_rows_before_highs_is_loaded():
    problem = columns_problem(random.Random(3), 300, 8)
    writer = proof_writer(problem)
    incumbent = Incumbent(underived(problem), new_search(loaded(problem, writer=writer)))
    shared, engine = matrix_of(incumbent.engine), incumbent.engine
    strategy, row_count = LpSearch(incumbent, matrix=shared), len(shared.rows)
    with mock.patch.multiple(root_module, FREE_BYTES=0, WORK_PER_BYTE=10**6):
        deque(strategy.take_turn(engine.work + 10**6), 0)
    root = strategy.branch_and_cut.root
    assert root.relaxation.matrix is shared
    assert (root.highs.highs.getNumCol(), engine.statistics.lp_solves) == (0, 0)
    rough_bound, engine.work = incumbent.bound, root.simplex_start
    deque(strategy.branch_and_cut.prepare_root(engine.work + 10**8), 0)
    assert root.bounds[0] == pytest.approx(rough_bound - incumbent.offset, abs=2)
    assert root.relaxation.matrix is not shared
    assert len(shared.rows) == row_count
    assert_steps_hold(engine, writer)


@fewer
@given(randoms)
def test_a_relaxation_that_waits_for_highs_agrees_with_brute_force(rng):
    with led_by("lp"), forced(), mock.patch.multiple(root_module, FREE_BYTES=0, WORK_PER_BYTE=rng.choice([1, 10, 999])):
        assert_agrees_with_brute_force(any_problem(rng), random_options(rng, **ALL_STRATEGIES))
