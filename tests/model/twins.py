"""Random expressions and constraints, each beside a plain Python function that says what it means."""

import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

import prs

COMPARISONS = [operator.ge, operator.le, operator.ge, operator.le, operator.gt, operator.lt, operator.eq, operator.ne]


class Twin(NamedTuple):
    stated: Any
    meaning: Callable  # from a tuple with a value for each variable


def constant(value):
    return Twin(value, lambda point: value)


def combined(operation, *parts):
    return Twin(operation(*[x.stated for x in parts]), lambda point: operation(*[x.meaning(point) for x in parts]))


def negated(twin):
    stated = not twin.stated if isinstance(twin.stated, bool) else ~twin.stated
    return Twin(stated, lambda point: not twin.meaning(point))


class Twins:
    def __init__(self, model, bits):
        self.model, self.bits = model, bits
        self.variables, self.domains, self.literals, self.made = [], [], [], []

    def declare(self, variable, domain):
        twin = Twin(variable, operator.itemgetter(len(self.variables)))
        self.variables.append(twin)
        self.domains.append(domain)
        if isinstance(variable, prs.Literal):
            self.literals += [twin, negated(twin)]

    def number(self, rng):
        return rng.choice([1, 1, -1]) * rng.getrandbits(rng.choice([2, self.bits]))

    def expression(self, rng, depth=2):
        """Earlier ones come up again, since expressions share their lists."""
        kind = rng.randrange(11) if depth else 0
        if kind < 2:
            return rng.choice(self.variables + self.literals + self.made[-4:] * (depth > 0))
        if kind < 6:
            parts = [self.expression(rng, 0) for _ in range(rng.randint(1, 5))]
            weights = [self.number(rng) for _ in parts]
            twin = combined(lambda *values: sum(map(operator.mul, weights, values)), *parts)
            if kind == 5:
                twin = twin._replace(stated=prs.dot(weights, [part.stated for part in parts]))
        elif kind == 6:
            factors = [combined(operator.add, self.expression(rng, 0), constant(rng.randrange(2))) for _ in range(2)]
            twin = combined(operator.mul, *rng.choice([factors, rng.choices(self.literals, k=2)]))
        elif kind > 8:
            twin = self.function(rng, [self.expression(rng, rng.randrange(depth)) for _ in range(2)])
        else:
            parts = [self.expression(rng, depth - 1), self.expression(rng, depth - 1), constant(self.number(rng))]
            twin = combined(rng.choice([operator.add, operator.sub]), *rng.sample(parts, 2))
        self.made.append(twin)
        return twin

    def function(self, rng, parts):
        index = combined(operator.add, *rng.choices(self.literals, k=2))
        make, meaning, parts = rng.choice(
            [
                (prs.max, max, parts),
                (prs.min, min, [*parts, constant(self.number(rng))]),
                (abs, abs, parts[:1]),
                (operator.mul, operator.mul, [parts[0], constant(Fraction(rng.randint(-3, 3), rng.randint(1, 4)))]),
                (lambda i, *items: prs.element(items, i), lambda i, *items: items[i], [index, *parts, constant(1)]),
            ]
        )
        return Twin(make(*[x.stated for x in parts]), lambda point: meaning(*[x.meaning(point) for x in parts]))

    def condition(self, rng, depth=2):
        kind = rng.randrange(15 if depth else 6)
        if kind < 2:
            return rng.choice(self.literals)
        if kind < 6:
            left = self.expression(rng)
            near = constant(int(left.meaning([rng.choice(domain) for domain in self.domains])))
            sides = [left, self.expression(rng) if kind == 2 else near]
            return combined(rng.choice(COMPARISONS), *rng.sample(sides, 2))
        if kind < 9:
            return self.counting(rng, depth)
        first, second = self.condition(rng, depth - 1), self.condition(rng, depth - 1)
        if kind == 9:
            stated = prs.implies(first.stated, second.stated)
            return Twin(stated, lambda point: not first.meaning(point) or second.meaning(point))
        if kind == 14:
            parts = [self.expression(rng, rng.randrange(2)) for _ in range(3)]
            stated = prs.all_different([part.stated for part in parts])
            return Twin(stated, lambda point: len({part.meaning(point) for part in parts}) == 3)
        if kind > 11:
            return combined(rng.choice([operator.and_, operator.or_, operator.xor]), first, second)
        if kind == 10:
            return combined(rng.choice([operator.eq, operator.ne]), first, second)
        return rng.choice([negated(first), first._replace(stated=self.model.reify(first.stated))])

    def counting(self, rng, depth):
        parts = [self.condition(rng, rng.randrange(depth)) for _ in range(rng.choice([0, 2, 3, 3, 4, 4]))]
        stated, count = [part.stated for part in parts], rng.randrange(3)
        if rng.random() < 0.1:
            parts.append(constant(rng.random() < 0.5))
            stated.append(parts[-1].stated)
        constraint, compare, count = rng.choice(
            [
                (prs.clause(stated), operator.ge, 1),
                (prs.at_least(count, stated), operator.ge, count),
                (prs.at_most(count, stated), operator.le, count),
                (prs.exactly(count, iter(stated)), operator.eq, count),
            ]
        )
        return Twin(constraint, lambda point: compare(sum(bool(part.meaning(point)) for part in parts), count))
