"""The LP on integers that are written in bits, and have switches."""

from collections import Counter, deque
from functools import cache
from random import Random
from unittest import mock

from hypothesis import given

from prs.options import Options
from prs.problem.problem import Objective
from prs.problem.rows import AT_LEAST, AT_MOST, EQUAL, Row
from prs.problem.verify import holds
from prs.solve.solver import Solver
from prs.strategies.lp.cuts import separation
from prs.strategies.lp.sifting import is_worth_sifting
from tests.strategies.test_lp import SEPARATORS, branch_and_cut_on, cuts_of, fewer
from tests.support.engines import assert_steps_hold, proof_writer
from tests.support.problems import clause, problem_of, random_literals, randoms, solutions
from tests.support.solving import assert_agrees_with_brute_force, led_by, solve_with_proof

ONLY_LP = Options(first_turn=1, lattice=False, knapsack=False, symmetry=False)


class Flows:
    def __init__(self, bit_count):
        self.bit_count, self.count, self.rows, self.costs = bit_count, 0, [], []

    def integer(self, cost):
        bits = [(1 << place, 2 * (self.count + place)) for place in range(self.bit_count)]
        self.count += self.bit_count
        self.costs += times(cost, bits)
        return bits

    def switched(self, cost, fixed_cost, capacity):
        bits, self.count = self.integer(cost), self.count + 1
        self.rows.append(Row([*bits, (-capacity, 2 * self.count - 2)], AT_MOST, 0))
        self.costs.append((fixed_cost, 2 * self.count - 2))
        return bits

    def problem(self):
        return problem_of(self.count, self.rows, Objective(self.costs))


def times(factor, terms):
    return [(factor * coefficient, literal) for coefficient, literal in terms]


def network(rng, bit_count, arc_count, node_count):
    """Node 0 supplies the others. Some rows are scaled, and some variables negated."""
    flows, balances = Flows(bit_count), [[] for _ in range(node_count)]
    for arc in range(arc_count):
        head = 1 + arc % (node_count - 1)
        bits = flows.switched(
            rng.randint(0, 2), rng.randint(5, 40), rng.randint(2 ** (bit_count - 1), 2**bit_count + 2)
        )
        balances[head] += bits
        balances[rng.randrange(head)] += times(-1, bits)
    for balance in balances[1:]:
        factor, demand = rng.choice([1, 1, 1, 3, 10**9]), rng.randint(0, 1 + 2**bit_count // node_count)
        flows.rows.append(Row(times(factor, balance), rng.choice([EQUAL, EQUAL, AT_LEAST]), factor * demand))
    flows.rows += [clause(random_literals(rng, flows.count, 3)) for _ in range(rng.choice([0, 0, 3]))]
    negated = [rng.random() < 0.1 for _ in range(flows.count)]
    flows.rows = [row._replace(terms=[(c, x ^ negated[x >> 1]) for c, x in row.terms]) for row in flows.rows]
    flows.costs = [(cost, literal ^ negated[literal >> 1]) for cost, literal in flows.costs]
    return flows.problem()


def lot_sizing(demands, setup_cost):
    flows, stock = Flows(sum(demands).bit_length()), []
    for demand in demands:
        earlier, made, stock = stock, flows.switched(0, setup_cost, sum(demands)), flows.integer(1)
        flows.rows.append(Row([*earlier, *made, *times(-1, stock)], EQUAL, demand))
    return flows.problem()


def least_lot_sizing_cost(demands, setup_cost):
    @cache
    def from_period(first):
        lots = range(first + 1, len(demands) + 1)
        held = [sum(wait * demand for wait, demand in enumerate(demands[first:end])) for end in lots]
        return min((setup_cost + cost + from_period(end) for cost, end in zip(held, lots, strict=True)), default=0)

    return from_period(0)


def root_with_paths_alone(problem, writer):
    branch_and_cut = branch_and_cut_on(problem, writer)
    with mock.patch.multiple(separation, **{name: mock.Mock() for name in SEPARATORS}):
        deque(branch_and_cut.prepare_root(10**9), 0)
    assert_steps_hold(branch_and_cut.engine, writer)
    return branch_and_cut


def test_path_cuts_keep_every_solution_and_are_proved():
    totals = Counter()

    @fewer
    @given(randoms)
    def are_valid(rng):
        problem = network(rng, 2, 4, 3)
        cuts, models = cuts_of(root_with_paths_alone(problem, proof_writer(problem)).relaxation), solutions(problem)
        assert all(holds(cut, model) for cut in cuts for model in models)
        totals["cuts"] += len(cuts)

    are_valid()
    assert totals["cuts"] > 5


def test_path_cuts_nearly_close_the_gap_of_lot_sizing():
    demands = Random(1).choices(range(5, 60), k=12)
    problem, optimum = lot_sizing(demands, 150), least_lot_sizing_cost(demands, 150)
    assert 0.99 * optimum <= root_with_paths_alone(problem, proof_writer(problem)).incumbent.bound <= optimum


@fewer
@given(randoms)
def test_the_tree_agrees_with_brute_force_on_flows(rng):
    with led_by("lp"):
        assert_agrees_with_brute_force(network(rng, 2, 4, 3), ONLY_LP.changed(cuts=rng.random() < 0.5))


@fewer
@given(randoms)
def test_larger_flows_are_proved(rng):
    with led_by("lp"):
        assert solve_with_proof(network(rng, 5, 9, 5), ONLY_LP.changed(cuts=rng.random() < 0.7)).is_settled


def test_integers_are_recovered_after_strengthening_has_changed_their_rows():
    demands = Random(2).choices(range(5, 60), k=12)
    solver, sizes = Solver(lot_sizing(demands, 150), Options(cores=False)), Counter()

    def has_bits():
        for strategy in solver.run.strategies:
            if strategy.name == "lp" and strategy.branch_and_cut and strategy.branch_and_cut.root.bits:
                sizes.update(Counter(strategy.branch_and_cut.root.bits.integers.tolist()).values())
        return bool(sizes)

    solver.solve(has_bits)
    assert sum(count for size, count in sizes.items() if size >= 4) >= 2 * len(demands) - 3
    assert solver.solve().cost == least_lot_sizing_cost(demands, 150)


def test_many_bits_alone_do_not_call_for_sifting():
    flows, rng = Flows(8), Random(3)
    integers = [flows.integer(rng.randint(1, 9)) for _ in range(700)]
    for first in range(0, 700, 2):
        flows.rows.append(Row([bit for bits in integers[first : first + 4] for bit in bits], AT_LEAST, 300))
    root = branch_and_cut_on(flows.problem()).root
    assert is_worth_sifting(root.relaxation) and root.sifting is None
