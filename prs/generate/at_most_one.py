"""Clauses that let at most one of some DIMACS literals be true. Helper variables are drawn from `fresh`."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations

Clauses = Iterator[list[int]]
COMMANDER_GROUP = 3


def pairwise(literals: Sequence[int], fresh: Iterator[int]) -> Clauses:
    return map(list, combinations([-literal for literal in literals], 2))


def ladder(literals: Sequence[int], fresh: Iterator[int]) -> Clauses:
    """Sinz's sequential counter (2005): a rung is true once any literal up to it is."""
    below = None
    for place, literal in enumerate(literals, 1):
        if below is not None:
            yield [-below, -literal]
        if place < len(literals):
            rung = next(fresh)
            yield [-literal, rung]
            if below is not None:
                yield [-below, rung]
            below = rung


def commander(literals: Sequence[int], fresh: Iterator[int]) -> Clauses:
    """Klieber and Kwon (2007): a commander is true exactly when one of its group is, and at most one commander is."""
    while len(literals) > COMMANDER_GROUP:
        commanders = []
        for start in range(0, len(literals), COMMANDER_GROUP):
            group = literals[start : start + COMMANDER_GROUP]
            commanders.append(next(fresh))
            yield from pairwise(group, fresh)
            yield from ([-member, commanders[-1]] for member in group)
            yield [-commanders[-1], *group]
        literals = commanders
    yield from pairwise(literals, fresh)


def totalizer(literals: Sequence[int], fresh: Iterator[int]) -> Clauses:
    """Bailleux and Boufkhad (2003): a tree of unary sums, each cut off at two, whose root may not reach two."""
    clauses: list[list[int]] = []

    def unary_sum(part: Sequence[int]) -> Sequence[int]:
        if len(part) == 1:
            return part
        left, right = unary_sum(part[: len(part) // 2]), unary_sum(part[len(part) // 2 :])
        total = [next(fresh), next(fresh)]
        clauses.extend([-side[digit], total[digit]] for side in (left, right) for digit in range(len(side)))
        clauses.append([-left[0], -right[0], total[1]])
        return total

    if len(literals) > 1:
        clauses.append([-unary_sum(literals)[1]])
    return iter(clauses)


ENCODINGS: dict[str, Callable[[Sequence[int], Iterator[int]], Clauses]] = {
    "pairwise": pairwise,
    "ladder": ladder,
    "commander": commander,
    "totalizer": totalizer,
}
