import random
from collections import Counter

from hypothesis import given, settings

from prs.options import Options
from prs.presolve.derived import underived
from prs.problem.problem import Objective
from prs.problem.rows import AT_MOST, Row
from prs.propagate.root import propagate_root
from prs.search.state import new_search
from prs.strategies.incumbent import Incumbent
from prs.strategies.lp.branch_and_cut import BranchAndCut
from prs.strategies.lp.plunging import FEWEST_NODES
from prs.strategies.lp.strategy import LpSearch
from tests.support.engines import loaded, proof_writer, verdict_of
from tests.support.problems import clause, hard_problem, optimum, problem_of, random_literals, randoms

fewer = settings(max_examples=settings().max_examples // 5)


def knapsacks(rng, count):
    bits = rng.choice([4, 10, 40])
    rows = [clause(random_literals(rng, count, 3)) for _ in range(rng.randrange(count))]
    weights = [[1 + rng.getrandbits(bits) for _ in range(count)] for _ in range(rng.randint(2, 5))]
    rows += [Row(list(zip(row, range(0, 2 * count, 2), strict=True)), AT_MOST, sum(row) // 2) for row in weights]
    gains = [sum(column) + rng.getrandbits(bits) for column in zip(*weights, strict=True)]
    return problem_of(count, rows, Objective([(-gain, 2 * variable) for variable, gain in enumerate(gains)]))


def search_in_short_turns(problem, rng, most_turns=10_000):
    """The tree alone, suspended at every turn's end. Returns the answer and the bounds on the way, all proved."""
    writer = proof_writer(problem)
    options = Options(cuts=rng.random() < 0.3, dense_lp=rng.random() < 0.85, reduce_interval=rng.choice([1, 300]))
    incumbent = Incumbent(underived(problem), new_search(loaded(problem, options, writer)))
    branch_and_cut, bounds = BranchAndCut(incumbent, LpSearch(incumbent).relaxation), []
    branch_and_cut.heuristic_credit = rng.choice([0, -1e18])
    turn = rng.choice([30, 1000]) * (1 if options.dense_lp else 200)
    while not incumbent.is_settled and len(bounds) < most_turns:
        for _ in branch_and_cut.take_turn(incumbent.engine.work + turn * (1 + len(bounds))):
            if incumbent.is_settled:
                break
        else:
            propagate_root(incumbent.engine)
            bounds.append(incumbent.bound)
    writer.flush()
    answer = incumbent.answer()
    assert verdict_of(writer, answer) == ("BOUNDS", answer.bound, answer.cost)
    return answer, bounds


@fewer
@given(randoms)
def test_the_answer_and_every_bound_agree_with_brute_force(source):
    rng = random.Random(source.random())
    problem = knapsacks(rng, 10)
    (answer, bounds), best = search_in_short_turns(problem, rng), optimum(problem)
    assert answer.cost == answer.bound == best
    assert best is None or all(bound <= best for bound in bounds)


def test_the_proved_bound_rises_above_the_roots():
    totals = Counter()

    @fewer
    @given(randoms)
    def is_proved(source):
        rng = random.Random(source.random())
        problem = knapsacks(rng, 20) if rng.random() < 0.6 else hard_problem(rng, True, bits=10)
        answer, bounds = search_in_short_turns(problem, rng, rng.choice([20, 10_000]))
        assert answer.cost is None or all(bound <= answer.cost for bound in bounds)
        totals["runs that rose"] += len(set(bounds)) > 5
        totals["runs cut short"] += answer.bound != answer.cost

    is_proved()
    assert totals["runs that rose"] > 5 < totals["runs cut short"]


def test_long_plunges_are_proved():
    problem = knapsacks(random.Random(5), 60)
    writer = proof_writer(problem)
    incumbent = Incumbent(underived(problem), new_search(loaded(problem, Options(cuts=False), writer)))
    branch_and_cut = BranchAndCut(incumbent, LpSearch(incumbent).relaxation)
    for _ in branch_and_cut.take_turn(4_000_000):
        if incumbent.is_settled:
            break
    writer.flush()
    answer = incumbent.answer()
    assert verdict_of(writer, answer) == ("BOUNDS", answer.bound, answer.cost)
    assert branch_and_cut.tree.nodes > 5 * FEWEST_NODES
