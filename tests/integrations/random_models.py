"""Random CPMpy expressions over a few variables."""

import cpmpy as cp

COMPARISONS = ["__eq__", "__ne__", "__le__", "__lt__", "__ge__", "__gt__"]


class Vocabulary:
    """One of the integers is wide enough to be written in binary."""

    def __init__(self, rng):
        self.rng = rng
        self.flags = [cp.boolvar(name=f"b{index}") for index in range(3)]
        bounds = [(rng.randint(-2, 1), rng.choice([0, 1, 2, 3, 3])) for _ in range(2)]
        bounds.append((rng.randint(-9, 1), rng.choice([3, 15, 16, 18])))
        self.integers = [cp.intvar(low, low + span, name=f"x{index}") for index, (low, span) in enumerate(bounds)]
        self.variables = self.flags + self.integers

    def literal(self):
        flag = self.rng.choice(self.flags)
        return ~flag if self.rng.randrange(2) else flag

    def numbers(self, depth, count=None):
        return [self.number(depth) for _ in range(count or self.rng.randint(2, 3))]

    def conditions(self, depth, count=None):
        return [self.condition(depth) for _ in range(count or self.rng.randint(2, 3))]

    def constants(self, count):
        return [self.rng.randint(-2, 3) for _ in range(count)]

    def number(self, depth):
        rng, inner = self.rng, depth - 1
        if depth <= 0 or rng.random() < 0.3:
            return rng.choice([*self.integers, *self.integers, self.literal()])
        plain = rng.choice(self.integers)
        makers = [
            lambda: cp.sum(self.numbers(inner)),
            lambda: cp.sum([rng.randint(-4, 4) * each for each in self.numbers(inner)]) + rng.randint(-3, 3),
            lambda: self.number(inner) - self.number(inner),
            lambda: -self.number(inner),
            lambda: self.number(inner) * self.number(0),
            lambda: self.number(inner) // rng.choice([plain, 2, -3]),
            lambda: self.number(inner) % rng.choice([plain, 2, 3]),
            lambda: plain**2,
            lambda: cp.Abs(self.number(inner)),
            lambda: cp.Minimum(self.numbers(inner)),
            lambda: cp.Maximum([*self.numbers(inner), 1]),
            lambda: cp.Element(self.numbers(inner), plain),
            lambda: cp.Element(self.constants(4), plain),
            lambda: cp.cpm_array([self.constants(3), self.constants(3)])[plain, rng.choice(self.integers)],
            lambda: cp.Count(self.numbers(inner), rng.choice([plain, 1])),
            lambda: cp.Among(self.numbers(inner), [0, 2]),
            lambda: cp.NValue(self.numbers(0)),
            lambda: self.condition(inner),
        ]
        return rng.choice(makers)()

    def comparison(self, depth):
        right = self.number(depth) if self.rng.randrange(2) else self.rng.randint(-3, 5)
        return getattr(self.number(depth), self.rng.choice(COMPARISONS))(right)

    def global_constraint(self, depth):
        rng, integers = self.rng, self.rng.sample(self.integers, 3)
        rows = [self.constants(2) for _ in range(6)]
        automaton = [("even", 0, "even"), ("even", 1, "odd"), ("odd", 0, "odd"), ("odd", 1, "even")]
        makers = [
            lambda: cp.AllDifferent(self.numbers(depth)),
            lambda: cp.AllDifferent(*integers, 1),
            lambda: cp.AllDifferent([200 * each for each in self.numbers(depth)]),
            lambda: cp.AllDifferentExcept0(self.numbers(depth)),
            lambda: cp.AllEqual(self.numbers(depth)),
            lambda: cp.Xor(self.conditions(depth)),
            lambda: cp.IfThenElse(*self.conditions(depth, 3)),
            lambda: cp.InDomain(integers[0], self.constants(3)),
            lambda: cp.Table(integers[:2], rows),
            lambda: cp.NegativeTable(integers[:2], rows),
            lambda: cp.ShortTable(integers[:2], [*rows, ["*", 1]]),
            lambda: cp.Regular(integers[:2], automaton, "even", ["odd"]),
            lambda: cp.MDD(integers[:2], [("r", 0, "a"), ("r", 1, "b"), ("a", 1, "t"), ("b", 0, "t"), ("b", 2, "t")]),
            lambda: cp.Precedence(integers, [0, 1]),
            lambda: cp.Circuit(integers),
            lambda: cp.Inverse(integers[:2], integers[1:]),
            lambda: cp.Increasing(self.numbers(depth)),
            lambda: cp.LexLess(integers[:2], self.numbers(0, 2)),
            lambda: cp.NoOverlap(integers, [1, 2, 1]),
            lambda: cp.Cumulative(integers, [2, 1, 3], demand=[1, 2, 1], capacity=2),
            lambda: cp.GlobalCardinalityCount(integers[:2], [0, 1], [integers[2], 1]),
        ]
        return rng.choice(makers)()

    def condition(self, depth):
        inner = depth - 1
        if depth <= 0:
            return self.literal() if self.rng.randrange(2) else self.comparison(0)
        makers = [
            *[lambda: self.comparison(depth)] * 4,
            *[lambda: self.global_constraint(inner)] * 3,
            lambda: cp.all(self.conditions(inner)),
            lambda: cp.any(self.conditions(inner)),
            lambda: ~self.condition(depth),
            lambda: self.condition(inner).implies(self.condition(depth)),
            lambda: self.literal() == self.condition(depth),
        ]
        return self.rng.choice(makers)()
