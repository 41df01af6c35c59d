from collections import Counter, deque
from itertools import product

from hypothesis import given, settings

from prs.native import int32s
from prs.presolve.derived import underived
from prs.problem.rows import AT_LEAST, AT_MOST, EQUAL, Row
from prs.problem.verify import first_broken_row
from prs.propagate.fixpoint import propagate
from prs.propagate.matrix import list_columns, matrix_of
from prs.propagate.root import propagate_root
from prs.propagate.trail import decide
from prs.search.questions import search_under
from prs.search.state import SATISFIED, new_search
from prs.strategies.incumbent import Incumbent
from prs.strategies.strategy import give_turn
from prs.strategies.sums.strategy import RowSums
from tests.support.engines import assert_steps_hold, loaded, proof_writer
from tests.support.problems import clause, problem_of, random_literals, randoms


def summed(problem):
    """The search after one pass, whose proof has been checked."""
    writer = proof_writer(problem)
    engine = loaded(problem, writer=writer)
    incumbent, matrix = Incumbent(underived(problem), new_search(engine)), matrix_of(engine)
    list_columns(matrix)
    strategy = RowSums(incumbent, matrix)
    while propagate_root(engine) and strategy.share() > 0:
        deque(give_turn(strategy, 500), 0)
    assert_steps_hold(engine, writer)
    return incumbent.search


def assignment(first, pigeons, holes):
    """The literals of each pigeon, and of each hole."""
    cells = [[2 * (first + holes * pigeon + hole) for hole in range(holes)] for pigeon in range(pigeons)]
    return cells, list(zip(*cells, strict=True))


def excused_at_most_one(literals, excuses):
    return Row([(1, x ^ 1) for x in literals] + [(1, x) for x in excuses], AT_LEAST, len(literals) - 1)


def test_a_network_leaves_a_clause_on_its_border():
    """Its first pigeon and its first hole each have two rows, with different excuses."""
    pigeons, holes = assignment(4, 16, 15)
    rows = [*map(clause, pigeons[1:]), *(excused_at_most_one(hole, []) for hole in holes[1:])]
    for excuses in ([0, 2], [4, 6]):
        rows += [clause(pigeons[0] + excuses), excused_at_most_one(holes[0], excuses)]
    engine = summed(problem_of(4 + 16 * 15, rows)).engine
    for one, other in ((0, 2), (4, 6)):
        decide(engine, one ^ 1)
        assert propagate(engine)
        assert other in engine.trail


def test_sums_of_networks_keep_every_solution():
    totals = Counter()

    @settings(max_examples=settings().max_examples // 5)
    @given(randoms)
    def keep(rng):
        size = rng.randint(5, 6)
        pigeons, holes = assignment(3, size + rng.randint(0, 1), size)

        def excuses():
            return random_literals(rng, 3, rng.choice([0, 0, 0, 1]))

        rows = [clause(each + excuses()) for each in pigeons] + [excused_at_most_one(each, excuses()) for each in holes]
        problem = problem_of(3 + len(pigeons) * size, rows)
        search, plain = summed(problem), new_search(loaded(problem))
        totals["stated"] += search.engine.statistics.strengthened
        for signs in product((0, 1), repeat=3):
            assumed = int32s(2 * variable + sign for variable, sign in enumerate(signs))
            outcomes = {search_under(each, assumed, 10**9) == SATISFIED for each in (search, plain)}
            assert len(outcomes) == 1

    keep()
    assert totals["stated"] > 0


def test_probing_a_budget_keeps_every_solution():
    totals = Counter()

    @settings(max_examples=settings().max_examples // 2)
    @given(randoms)
    def keep(rng):
        groups, _ = assignment(0, rng.randint(3, 4), 5)
        count = 5 * len(groups)
        rows = [Row([(1, x) for x in group], rng.choice([EQUAL] * 5 + [AT_MOST]), 1) for group in groups]
        costs = [(rng.randint(0, 5), x) for group in groups for x in group]
        rows.append(Row(costs, AT_MOST, rng.randint(2, 9)))
        rows += [clause(random_literals(rng, count, 2)) for _ in range(rng.randint(0, 6))]
        problem = problem_of(count, rows)
        engine, plain = summed(problem).engine, loaded(problem)
        propagate_root(plain)
        totals["fixed"] += len(engine.trail) > len(plain.trail)
        for chosen in product(*([*group, None] for group in groups)):
            model = bytes(2 * variable in chosen for variable in range(count))
            if first_broken_row(problem.rows, model) is None:
                assert not engine.refuted
                assert all(model[x >> 1] != x & 1 for x in engine.trail)

    keep()
    assert totals["fixed"] > 5


def test_a_path_must_have_ended_once_its_budget_is_spent():
    """Each step is one of six moves that cost 1, or one of two ends, which last."""
    steps, _ = assignment(0, 12, 8)
    rows = [Row([(1, x) for x in step], EQUAL, 1) for step in steps]
    rows += [clause([end ^ 1, end + 16]) for step in steps[:-1] for end in step[:2]]
    rows.append(Row([(1, x) for step in steps for x in step[2:]], AT_MOST, 4))
    engine = summed(problem_of(96, rows)).engine
    assert sorted(engine.trail) == [x ^ 1 for step in steps[4:] for x in step[2:]]
