import random
from collections import Counter, deque
from itertools import combinations
from types import SimpleNamespace
from unittest import mock

import highspy
import pytest
from hypothesis import given, settings

from prs.options import Options
from prs.presolve.derived import underived
from prs.problem.answer import Status
from prs.problem.problem import Objective
from prs.problem.rows import AT_LEAST, AT_MOST, EQUAL, Row
from prs.problem.verify import holds
from prs.search.state import new_search
from prs.strategies.incumbent import Incumbent
from prs.strategies.lp.branch_and_cut import BranchAndCut
from prs.strategies.lp.cuts import separation
from prs.strategies.lp.strategy import LpSearch
from prs.strategies.portfolio import add_further_strategies
from tests.support.engines import assert_steps_hold, loaded, proof_writer
from tests.support.problems import clause, problem_of, random_literals, random_options, randoms, solutions
from tests.support.solving import ALL_STRATEGIES, assert_agrees_with_brute_force, led_by, solve_with_proof

SEPARATORS = ["cut_tableau_row", "separate_knapsacks", "separate_zero_half", "separate_odd_cycles", "separate_cliques"]
fewer = settings(max_examples=settings().max_examples // 4)


def branch_and_cut_on(problem, writer=None):
    incumbent = Incumbent(underived(problem), new_search(loaded(problem, writer=writer)))
    return BranchAndCut(incumbent, LpSearch(incumbent).relaxation)


def cuts_of(relaxation):
    terms = [(term.coefficient, term.literal) for term in relaxation.matrix.terms]
    cuts = list(relaxation.matrix.rows)[relaxation.given_count :]
    return [Row(terms[cut.first : cut.end], AT_LEAST, cut.degree) for cut in cuts]


def packing(rng, count=10):
    bits = rng.choice([3, 6, 30, 50])
    rows = [clause([2 * each + 1 for each in rng.sample(range(count), 2)]) for _ in range(rng.randrange(2 * count))]
    for _ in range(rng.randint(1, 3)):
        terms = [(1 + rng.getrandbits(bits), each & ~(rng.random() < 0.9)) for each in random_literals(rng, count, 7)]
        rows.append(Row(terms, AT_MOST, sum(weight for weight, _ in terms) // 2))
    return problem_of(count, rows, Objective([(-rng.randint(5, 9), 2 * each) for each in range(count)]))


@pytest.mark.parametrize("separator", SEPARATORS)
def test_cuts_keep_every_solution_and_are_proved(separator):
    totals = Counter()

    @fewer
    @given(randoms)
    def are_valid(rng):
        problem = packing(rng)
        writer = proof_writer(problem)
        branch_and_cut = branch_and_cut_on(problem, writer)
        with mock.patch.multiple(separation, **{name: mock.Mock() for name in SEPARATORS if name != separator}):
            deque(branch_and_cut.prepare_root(10**9), 0)
        cuts, models = cuts_of(branch_and_cut.relaxation), solutions(problem)
        assert all(holds(cut, model) for cut in cuts for model in models)
        assert all(branch_and_cut.incumbent.bound <= problem.objective.cost(model) for model in models)
        assert_steps_hold(branch_and_cut.engine, writer)
        totals["cuts"] += len(cuts)

    are_valid()
    assert totals["cuts"] > 10


def test_opposite_rows_are_refuted_at_the_root():
    branch_and_cut = branch_and_cut_on(
        problem_of(6, [Row([(1, x + sign) for x in range(0, 12, 2)], AT_LEAST, 4) for sign in (0, 1)])
    )
    deque(branch_and_cut.prepare_root(10**9), 0)
    assert (branch_and_cut.engine.refuted, branch_and_cut.engine.statistics.decisions) == (True, 0)


def test_odd_cycles_close_a_cover_of_a_torus():
    rows, columns = 6, 41
    cells = [[2 * (columns * row + column) for column in range(columns)] for row in range(rows)]
    lines = [*cells, *zip(*cells, strict=True)]
    edges = [clause([line[place - 1], line[place]]) for line in lines for place in range(len(line))]
    problem = problem_of(rows * columns, edges, Objective([(1, x) for line in cells for x in line]))
    branch_and_cut = branch_and_cut_on(problem)
    with mock.patch.multiple(separation, **{name: mock.Mock() for name in SEPARATORS if "cycles" not in name}):
        deque(branch_and_cut.prepare_root(10**9), 0)
    assert branch_and_cut.tree.bound == rows * 21


@pytest.mark.parametrize(("limit", "has_lp"), [(None, False), (1, False), (25, True)])
def test_clauses_without_an_objective_get_the_lp_for_a_budget_row(limit, has_lp):
    rng = random.Random(0)
    rows = [clause(random_literals(rng, 60, 3)) for _ in range(200)]
    rows += [] if limit is None else [Row([(1, 2 * each) for each in range(60)], AT_MOST, limit)]
    problem, strategies = problem_of(60, rows), []
    add_further_strategies(Incumbent(underived(problem), new_search(loaded(problem))), strategies, None)
    assert any(each.name == "lp" for each in strategies) == has_lp


def test_an_odd_graph_has_no_perfect_matching():
    edges = list(combinations(range(15), 2))
    rows = [Row([(1, 2 * index) for index, edge in enumerate(edges) if end in edge], EQUAL, 1) for end in range(15)]
    with led_by("lp"):
        solver = solve_with_proof(problem_of(len(edges), rows), Options(**ALL_STRATEGIES))
    assert solver.answer.status is Status.UNSATISFIABLE
    assert solver.statistics()["conflicts"] < 50


class UnreliableHighs:
    """Answers as HiGHS does, but for one call in four."""

    def __init__(self, real, rng):
        self.real, self.rng = real, rng

    def noise(self, count):
        extremes = [0.0, 1.0, -1.0, 0.5, 1e-300, 1e25, -1e300] + [float("nan"), float("inf")] * (
            self.rng.random() < 0.2
        )
        count += self.rng.random() < 0.1
        return [self.rng.choice([*extremes, self.rng.uniform(-9, 9)]) for _ in range(count)]

    def __getattr__(self, name):
        rows, columns, ok = self.real.getNumRow(), self.real.getNumCol(), highspy.HighsStatus.kOk
        lies = {
            "run": lambda: self.rng.choice([ok, highspy.HighsStatus.kError]),
            "getModelStatus": lambda: self.rng.choice(list(highspy.HighsModelStatus.__members__.values())),
            "getObjectiveValue": lambda: self.noise(1)[0],
            "getSolution": lambda: SimpleNamespace(row_dual=self.noise(rows), col_value=self.noise(columns)),
            "getDualRay": lambda: (ok, True, self.noise(rows)),
            "getBasisInverseRow": lambda place: (ok, self.noise(rows)),
            "getBasicVariables": lambda: (ok, [self.rng.randint(-99, 99) for _ in range(rows)]),
            "getInfoValue": mock.Mock(side_effect=RuntimeError),
            "addRows": mock.Mock(side_effect=RuntimeError),
            "deleteRows": mock.Mock(side_effect=RuntimeError),
            "changeColsBounds": mock.Mock(),
        }
        return lies[name] if name in lies and self.rng.random() < 0.25 else getattr(self.real, name)


@fewer
@given(randoms)
def test_nonsense_from_highs_changes_no_answer(rng):
    real, liar = highspy._core._Highs, random.Random(rng.random())
    with led_by("lp"), mock.patch("highspy._core._Highs", lambda: UnreliableHighs(real(), liar)):
        assert_agrees_with_brute_force(packing(rng), random_options(rng, **ALL_STRATEGIES))


@pytest.mark.parametrize("status", ["kTimeLimit", "kIterationLimit", "kSolveError", "kInfeasible"])
def test_the_search_goes_on_if_highs_never_succeeds(status):
    class Failing(highspy._core._Highs):
        def getModelStatus(self):
            return getattr(highspy.HighsModelStatus, status)

    with led_by("lp"), mock.patch("highspy._core._Highs", Failing):
        solver = assert_agrees_with_brute_force(packing(random.Random(4)), Options(**ALL_STRATEGIES))
    assert solver.statistics()["lp_solves"] > 0


def test_the_search_goes_on_if_highs_cannot_be_loaded():
    with led_by("lp"), mock.patch.dict("sys.modules", {"prs.strategies.lp.branch_and_cut": None}):
        assert_agrees_with_brute_force(packing(random.Random(4)), Options(**ALL_STRATEGIES))
