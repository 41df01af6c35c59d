"""Models for the tests of `prs.logic`, and their meaning by brute force."""

from functools import cache
from itertools import product

from hypothesis import settings

import prs
from prs.model import Solution
from prs.model.declarations import Declarations
from prs.problem.rows import AT_LEAST, AT_MOST
from tests.support.problems import row

fewer = settings(max_examples=settings().max_examples // 3)
fewest = settings(max_examples=settings().max_examples // 8)


class Lettered(prs.Model):
    """Its variables are a, b, c and so on."""

    def __init__(self, count, *texts):
        super().__init__()
        self.letters = [self.bool(chr(ord("a") + index)) for index in range(count)]
        self.add([self.parse(text) for text in texts])

    def total(self, terms):
        return sum(weight * (~self.letters[x >> 1] if x & 1 else self.letters[x >> 1]) for weight, x in terms)

    def constraint(self, row):
        total = self.total(row.terms)
        if row.relation == AT_LEAST:
            return total >= row.bound
        return total <= row.bound if row.relation == AT_MOST else total == row.bound

    def parse(self, text):
        return self.constraint(row(text))


def model_of(problem):
    model = Lettered(problem.variable_count)
    model.add([model.constraint(each) for each in problem.rows])
    return model


def points(count):
    return [bytes(point) for point in product((0, 1), repeat=count)]


def satisfying(constraints, candidates):
    return [point for point in candidates if all(holds_at(point, constraint) for constraint in constraints)]


def holds_at(point, constraint):
    return Solution(Declarations(constraint._symbols), point, None)[constraint]


def texts(constraints):
    """Sorted, and with each one's literals in order."""
    parts = [str(constraint).split(" >= ") for constraint in constraints]
    return sorted(" + ".join(sorted(left.split(" + "), key=lambda x: x[-1])) + f" >= {right}" for left, right in parts)


def clauses_of(constraints):
    assert all(set(constraint._terms[::2]) <= {1} for constraint in constraints)
    clauses = [(frozenset(constraint._terms[1::2]), constraint._bound) for constraint in constraints]
    assert len(set(clauses)) == len(clauses)
    return set(clauses)


@cache
def literal_sets(count):
    signs = product((None, 0, 1), repeat=count)
    return [frozenset(2 * variable + sign for variable, sign in enumerate(each) if sign is not None) for each in signs]


def true_literals(point):
    return {2 * variable + 1 - value for variable, value in enumerate(point)}


def primes_of(solutions, candidates):
    """The implied extended clauses on those sets of literals that no other dominates, by Barth's Lemma 2.5."""
    if not solutions:
        return {(frozenset(), 1)}
    truths = [true_literals(point) for point in solutions]
    implied = [(each, degree) for each in candidates if (degree := min(len(each & truth) for truth in truths))]
    return {
        (literals, degree)
        for literals, degree in implied
        if not any(other != literals and len(other - literals) <= larger - degree for other, larger in implied)
    }
