"""Global constraints against brute force: required, negated, under a condition, and as truth values."""

import random
from itertools import combinations, permutations, product

import pytest

import prs
from prs.encode import choosing, linear, scheduling
from prs.encode.encoder import IMPLIED
from prs.explain import groups
from prs.problem.answer import Answer

SEEDS = 40


class Draft:
    """A model with few points. Each maker returns a constraint and a function of a lookup that says what it means."""

    def __init__(self, seed):
        self.rng, self.model = random.Random(seed), prs.Model()
        self.flag = self.model.bool()

    def integers(self, count, least=-2, spans=(0, 1, 2, 3)):
        lowers = [self.rng.randint(least, 2) for _ in range(count)]
        return [self.model.int(lower, lower + self.rng.choice(spans)) for lower in lowers]

    def views(self, count):
        """Each is a stated expression and its value at a point."""
        plain, rng = self.integers(count), self.rng
        shapes = [(rng.choice([1, 1, 1, -1, 2]), x, rng.choice([0, 0, 0, 1]), rng.choice(plain)) for x in plain]
        return [a * x + b * y for a, x, b, y in shapes], lambda at: [a * at[x] + b * at[y] for a, x, b, y in shapes]

    def all_different(self):
        items, values = self.views(self.rng.randint(1, 4))
        return prs.all_different([*items, 1]), lambda at: len({*values(at), 1}) == len(items) + 1

    def table(self):
        items, values = self.views(self.rng.randint(1, 3))
        tuples = [[self.rng.randint(-1, 3) for _ in items] for _ in range(self.rng.randrange(4 ** len(items)))]
        return prs.table(items, tuples), lambda at: values(at) in tuples

    def element(self):
        (items, values), index = self.views(2), self.model.int(1, 3)
        numbers, near = [self.rng.randint(-3, 9) for _ in range(4)], self.rng.randint(-1, 5)
        total = prs.element([0, *items, 2], index) + prs.element(numbers, index)
        return total >= near, lambda at: [0, *values(at), 2][at[index]] + numbers[at[index]] >= near

    def tasks(self):
        (starts, values), rng = self.views(3), self.rng
        [size] = self.integers(1, 0, [0, 1, 2])
        durations, demands = [[rng.choice([0, 1, 2, 2, 3, size]) for _ in starts] for _ in range(2)]
        present = [rng.choice([True, True, True, self.flag]) for _ in starts]

        def peak(at, demands):
            fields = [[at.get(x, x) for x in column] for column in (durations, demands, present)]
            tasks = list(zip(values(at), *fields, strict=True))
            return max(sum(c * p for s, d, c, p in tasks if s <= time < s + d) for time in range(-12, 20))

        return starts, durations, demands, present, rng.choice([0, 2, 3, 4, size]), peak

    def no_overlap(self):
        starts, durations, _, present, _, peak = self.tasks()
        return prs.no_overlap(starts, durations, present=present), lambda at: peak(at, [1, 1, 1]) <= 1

    def cumulative(self):
        starts, durations, demands, present, capacity, peak = self.tasks()
        stated = prs.cumulative(starts, durations, demands, capacity, present=present)
        return stated, lambda at: peak(at, demands) <= at.get(capacity, capacity)

    def circuit(self):
        """Arcs share literals, so that few points cover five nodes, and two trips are one choice away."""
        rng, count = self.rng, self.rng.randint(1, 5)
        arcs = {}
        for literal in self.model.bools(3):
            heads = rng.sample(range(count), count)
            arcs |= {(tail, heads[tail], len(arcs) + tail): literal for tail in range(count)}
        for _ in range(3):
            arcs[rng.randrange(count), rng.randrange(count), len(arcs)] = self.model.bool()

        def is_one_trip(at):
            chosen = [arc[:2] for arc, literal in arcs.items() if at[literal]]
            if not all(sorted(arc[end] for arc in chosen) == list(range(count)) for end in (0, 1)):
                return False
            moves = {tail: head for tail, head in chosen if tail != head}
            trip = list(moves)[:1]
            while trip and moves[trip[-1]] != trip[0]:
                trip.append(moves[trip[-1]])
            return len(trip) == len(moves)

        return prs.circuit([(*arc[:2], literal) for arc, literal in arcs.items()]), is_one_trip

    def points(self):
        variables = self.model.variables()
        domains = [range(x.lower, x.upper + 1) if isinstance(x, prs.Integer) else (0, 1) for x in variables]
        return [dict(zip(variables, point, strict=True)) for point in product(*domains)]


@pytest.fixture(params=["narrow", "wide"])
def ranges(request, monkeypatch):
    """Small ranges are also treated as large ones would be."""
    if request.param == "wide":
        for module, name in [(linear, "MOST_CASES"), (linear, "SHORT_LIST"), (linear, "SHORT_LADDER")]:
            monkeypatch.setattr(module, name, 0)
        monkeypatch.setattr(choosing, "MOST_LADDER_CLAUSES", 0)
        monkeypatch.setattr(scheduling, "LONGEST_TIMETABLE", 0)
    return request.param


@pytest.mark.parametrize("kind", ["all_different", "table", "element", "no_overlap", "cumulative", "circuit"])
def test_a_global_constraint_has_the_solutions_of_brute_force(kind, ranges):
    for seed in range(SEEDS):
        draft = Draft(f"{kind}{ranges}{seed}")
        (stated, meaning), model, flag = getattr(draft, kind)(), draft.model, draft.flag
        condition, holds = [
            (stated, meaning),
            (stated, meaning),
            (~stated, lambda at: not meaning(at)),  # noqa: B023
            (prs.implies(~flag, stated), lambda at: at[flag] or meaning(at)),  # noqa: B023
            (flag ^ stated, lambda at: at[flag] != meaning(at)),  # noqa: B023
        ][seed % 5]
        model.add(condition)
        solutions, variables = list(model.solutions()), model.variables()
        assert sorted(each[variables] for each in solutions) == [[*at.values()] for at in draft.points() if holds(at)]
        assert all(each[condition] for each in solutions[:5])


def random_shop(rng, model):
    """Tasks on one resource with lags between them, which the implied rows rest on."""
    durations, demands = [[rng.randint(1, 3) for _ in range(4)] for _ in range(2)]
    starts, finale, flag = model.ints(4, 0, 5), model.int(0, 12), model.bool()
    lags = [(i, j, rng.randint(-2, 3)) for i, j in combinations(range(4), 2) if rng.random() < 0.25]
    heads, tails = [[rng.choice([0, 0, 1, 2]) for _ in range(4)] for _ in range(2)]
    capacity, present = rng.choice([1, 1, 3, 4]), [True, True, True, rng.choice([True, flag])]
    if capacity == 1:
        demands = [1] * 4
        model.add(prs.no_overlap(starts, durations, present=present))
    else:
        model.add(prs.cumulative(starts, durations, demands, capacity, present=present))
    model.add([starts >= heads, [starts[j] >= starts[i] + lag for i, j, lag in lags], flag | (starts[3] == 2)])
    if rng.random() < 0.3:
        model.solve()
    model.add(starts + durations + tails <= (limit := rng.choice([finale, finale, 8])))

    def count(times, is_flagged):
        on = [each is True or is_flagged for each in present]
        tasks = list(zip(times, durations, demands, on, strict=True))
        fits = all(sum(c * p for s, d, c, p in tasks if s <= time < s + d) <= capacity for time in times)
        is_late_enough = all(map(int.__ge__, times, heads)) and all(times[j] >= times[i] + lag for i, j, lag in lags)
        end = max(map(sum, zip(times, durations, tails, strict=True)))
        return (fits and is_late_enough and (is_flagged or times[3] == 2)) * (
            13 - end if limit is finale else 13 * (end <= 8)
        )

    return sum(count(times, is_flagged) for times in product(range(6), repeat=4) for is_flagged in (False, True))


def test_implied_workloads_lose_no_schedule(ranges):
    for seed in range(SEEDS):
        model = prs.Model()
        expected = random_shop(random.Random(f"{ranges}{seed}"), model)
        assert model.count() == expected


def test_implied_workloads_of_dropped_constraints_are_in_no_explanation(monkeypatch):
    """Every question goes to a fresh solver, with the rows that follow from its own constraints."""
    monkeypatch.setattr(groups, "decide", lambda *_: Answer())
    for seed in range(SEEDS // 2):
        rng, model = random.Random(seed), prs.Model()
        starts, finale, durations = model.ints(4, 0, 9), model.int(0, 15), [rng.randint(1, 3) for _ in range(4)]
        parts = [prs.no_overlap(starts, durations), prs.cumulative(starts, durations, 2, 5), finale < sum(durations)]
        parts += [*(starts + durations <= finale), *(starts >= rng.choices(range(3), k=4)), starts[1] > starts[0]]
        named = model.copy()
        for place in rng.sample(range(len(parts)), len(parts)):
            named.add(parts[place], str(place))
        members = [parts[int(name)] for name in named.explain().names]
        for left_out in range(len(members) + 1):
            assert bool(model.solve(assumptions=members[:left_out] + members[left_out + 1 :])) == (
                left_out < len(members)
            )


def test_an_objective_adds_rows_to_a_circuit_but_loses_no_trip():
    for seed in range(6):
        rng, model = random.Random(seed), prs.Model()
        loops = seed % 3 * 3
        arcs = [(i, j, model.bool()) for i in range(6) for j in range(6) if i != j or i < loops]
        model.add(prs.circuit(arcs))
        model.minimize(sum(rng.randint(1, 9) * literal for _, _, literal in arcs))
        costs = [solution.objective for solution in model.solutions()]
        assert (len(costs), model.solve().objective) == ({0: 120, 3: 212, 6: 410}[loops], min(costs))


@pytest.mark.parametrize("style", ["implies", "big M", "lifted"])
def test_order_variables_get_subtour_rows_that_lose_no_solution(style):
    """Two far groups of towns tempt two trips."""
    rng, model, towns = random.Random(style), prs.Model(), range(7)
    order, arcs = model.ints(7, 0, 6), {pair: model.bool() for pair in permutations(towns, 2)}
    for town, end in product(towns, (0, 1)):
        model.add(sum(arc for pair, arc in arcs.items() if pair[end] == town) == 1)
    for (tail, head), arc in arcs.items():
        rise, back = order[head] - order[tail], (style == "lifted" and tail > 0) * 5 * arcs[head, tail]
        if head:
            model.add(prs.implies(arc, rise >= 1) if style == "implies" else rise - back >= 7 * arc - 6)
    plain = model.copy()
    model.minimize(sum((rng.randint(1, 9) + 50 * ((i < 3) != (j < 3))) * arc for (i, j), arc in arcs.items()))
    costs = [solution.objective for solution in model.solutions(arcs.values())]
    assert (len(costs), model.solve().objective) == (plain.count(arcs.values()), min(costs)) and len(costs) == 720
    assert any(row.line == IMPLIED for row in model._store.problem.rows)


def test_order_variables_get_no_subtour_rows_where_a_node_is_left_twice():
    model = prs.Model()
    order, arcs = model.ints(8, 0, 7), model.bools((8, 10))  # the last two heads are outside
    model.add([arcs[:, ::2].sum(axis=1) == 1, arcs[:, 1::2].sum(axis=1) == 1])
    model.add(prs.implies(arcs[:, :8], order[None, :] > order[:, None]))
    model.minimize(arcs[:, 8:].sum() - arcs[:, :8].sum())
    assert model.solve().objective == 3 - 13
