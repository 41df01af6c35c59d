"""Recognising matrices of 1 and -1 whose inverses are whole, or half whole.

The rows of a *network matrix* are the arcs of a tree, and each column is a path in it. Such a matrix and its transpose
are totally unimodular, which covers flows and systems of differences. The test is Tutte's (1960): a row inside a long
path splits the tree, the parts must fit on its two sides, and each part must be a network matrix itself. With two
entries a column or a row and any signs, the inverses are still multiples of a half (Appa and Kotnyek 2004).
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import combinations, islice

from prs.encode.parts import connected_parts

Signs = dict[int, dict[int, int]]  # by row and then by column, or the other way round

FREE_WORK = 3_000_000  # entries looked at
WORK_FOR_AN_ENTRY = 10


class _ExhaustedError(Exception):
    pass


class _Budget:
    def __init__(self, matrix: Signs) -> None:
        self.left = FREE_WORK + WORK_FOR_AN_ENTRY * _size(matrix)

    def spend(self, work: int) -> None:
        self.left -= work
        if self.left < 0:
            raise _ExhaustedError


def denominator_of(matrix: Signs) -> int | None:
    """1 or 2, if that times the inverse of every square submatrix is shown to be whole."""
    budget, denominator = _Budget(matrix), 1
    try:
        core = _core(matrix, budget)
        for rows in connected_parts(core):
            both = (part := {row: core[row] for row in rows}), transposed(part)
            if not any(_is_network(each, budget) for each in sorted(both, key=len)):
                if not any(map(_is_thin, both)):
                    return None
                denominator = 2
    except _ExhaustedError:
        return None
    return denominator


def transposed(matrix: Signs) -> Signs:
    columns: Signs = defaultdict(dict)
    for row, signs in matrix.items():
        for column, sign in signs.items():
            columns[column][row] = sign
    return dict(columns)


def _size(matrix: Signs) -> int:
    return sum(map(len, matrix.values()))


def _is_thin(matrix: Signs) -> bool:
    return all(len(signs) <= 2 for signs in matrix.values())


def _core(matrix: Signs, budget: _Budget) -> Signs:
    """Or its transpose. Lines with one entry, and copies of others, change no denominator."""
    idle_turns = 0
    while idle_turns < 2:
        if _is_thin(matrix) and _is_balanced(matrix.values()):
            return {}
        budget.spend(_size(matrix))
        distinct = {_direction(signs): line for line, signs in matrix.items() if len(signs) > 1}
        idle_turns = idle_turns + 1 if len(distinct) == len(matrix) else 0
        matrix = transposed({line: matrix[line] for line in distinct.values()})
    return matrix


def _direction(signs: dict[int, int]) -> frozenset[tuple[int, int]]:
    first = signs[min(signs)]
    return frozenset([(place, sign * first) for place, sign in signs.items()])


def _is_balanced(pairs: Iterable[dict[int, int]]) -> bool:
    """Whether some places can be negated so that the two signs of each pair differ."""
    neighbours: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for pair in pairs:
        if len(pair) == 2:
            (one, sign), (other, other_sign) = pair.items()
            neighbours[one].append((other, -sign * other_sign))
            neighbours[other].append((one, -sign * other_sign))
    factors: dict[int, int] = {}
    for first in neighbours:
        reached = [] if first in factors else [first]
        factors.setdefault(first, 1)
        for place in reached:
            for other, ratio in neighbours[place]:
                if other not in factors:
                    factors[other] = ratio * factors[place]
                    reached.append(other)
                elif factors[other] != ratio * factors[place]:
                    return False
    return True


def _is_network(matrix: Signs, budget: _Budget) -> bool:
    pending = [matrix]
    while pending:
        rows = pending.pop()
        budget.spend(3 * _size(rows))
        columns = transposed(rows)
        if _is_thin(columns):
            if not _is_balanced(columns.values()):
                return False
            continue
        longest = max(columns.values(), key=len)
        if (split := _split(rows, longest)) is None:
            return False
        pivot, parts = split
        if not _fit_on_two_sides([[rows[row].keys() & rows[pivot].keys() for row in part] for part in parts], budget):
            return False
        for part in parts:
            shared = {column: rows[pivot][column] for row in part for column in rows[row] if column in rows[pivot]}
            pending.append({pivot: shared} | {row: rows[row] for row in part})
    return True


def _split(rows: Signs, path: Iterable[int]) -> tuple[int, list[list[int]]] | None:
    """Of any three arcs of a path, one lies between the others."""
    for pivot in islice(path, 3):
        parts = list(connected_parts({row: signs for row, signs in rows.items() if row != pivot}, rows[pivot]))
        if len(parts) > 1:
            return pivot, parts
    return None


def _fit_on_two_sides(parts: list[list[set[int]]], budget: _Budget) -> bool:
    """Each part has, for each of its rows, the paths that go on to the pivot. On one side, parts must nest."""
    paths = [set().union(*part) for part in parts]
    crossed: dict[int, list[int]] = defaultdict(list)
    for index, through in enumerate(paths):
        for path in through:
            crossed[path].append(index)
    budget.spend(sum(len(each) ** 2 for each in crossed.values()))

    def divides(one: int, other: int) -> bool:
        budget.spend(len(parts[one]))
        return any(not paths[other] <= row and not paths[other].isdisjoint(row) for row in parts[one])

    pairs = {pair for each in crossed.values() for pair in combinations(each, 2)}
    return _is_balanced({one: 1, other: 1} for one, other in pairs if divides(one, other) and divides(other, one))
