"""A basis that is reduced for the shape of a polytope (Lenstra 1983).

A vector is measured by how far it moves each integer and each row, as a share of the width of the polytope there.
An equality has no width, so the vectors that leave the equalities alone come first.
"""

from collections.abc import Generator, Iterator, Sequence
from math import inf

from prs.propagate.engine import Engine
from prs.strategies.knapsacks.lattice.program import Program, Row
from prs.strategies.knapsacks.lattice.reduction import LANES, Basis, reduce_basis
from prs.strategies.knapsacks.lattice.tree import Bounded, find_first_point, plant_tree, width_of
from prs.strategies.shares import SLICE

# The rows gain weight step by step, so that the floats never need many digits.
WEIGHT_STEP, MOST_WEIGHT_STEPS = 2.0**10, 16
DEEP_WORK = 30  # times the third power of the number of integers
LEAST_WIDTH = 0.01
BULK = 4  # a term seldom takes more than this many equal shares of a row's slack


def chunks(numbers: Sequence[int], size: int) -> list[list[int]]:
    return [list(numbers[start : start + size]) for start in range(0, len(numbers), size)]


def unit_vectors(count: int) -> list[list[int]]:
    return [[int(place == index) for place in range(count)] for index in range(count)]


def integer_widths(program: Program, rows: list[Row]) -> list[float]:
    """In the bulk of the polytope, which a linear program would not show."""
    widths = list(map(float, program.tops))
    for coefficients, low, high, *_ in program.equalities + rows:
        least, most = program.extremes(coefficients)
        slack = min(most - (least if low is None else low), (most if high is None else high) - least)
        portion = BULK * slack / max(1, sum(map(bool, coefficients)))
        for index, coefficient in enumerate(coefficients):
            if coefficient:
                widths[index] = max(LEAST_WIDTH, min(widths[index], portion / abs(coefficient)))
    return widths


def row_widths(engine: Engine, program: Program, rows: list[Row]) -> list[float]:
    """Other rows can press one flat: if the goal is the sum of the slacks, a low cost makes them near equalities."""
    count, widths = len(program.tops), [inf] * len(rows)
    forms = [Bounded(unit, 0, 0, top) for unit, top in zip(unit_vectors(count), program.tops, strict=True)]
    forms += [Bounded(row.coefficients, 0, row.low, row.high) for row in rows + program.equalities]
    if tree := plant_tree(forms, [(0, top) for top in program.tops], count):
        if find_first_point(tree):
            widths = [max(LEAST_WIDTH, width_of(tree, count + index)) for index in range(len(rows))]
        engine.work += tree.polytope.work + 4 * count * len(forms)
    return widths


def first_basis(widths: list[float], rows: list[Row]) -> Basis:
    count, used = len(widths), len(widths) + len(rows)
    basis = Basis(count=count, size=used + -used % LANES)
    for index, unit in enumerate(unit_vectors(count)):
        basis.duals.extend(unit)
        basis.vectors.extend(unit + [row.coefficients[index] for row in rows] + [0] * (-used % LANES))
    basis.weights.extend([1 / width for width in widths])
    for row in rows:
        basis.weights.push(1 / max(1, *(abs(a) * width for a, width in zip(row.coefficients, widths, strict=True))))
    basis.weights.resize(basis.size)
    basis.orthogonal.resize(count * basis.size)
    basis.squares.resize(count)
    basis.shares.resize(count * count)
    return basis


def reduce_within(engine: Engine, basis: Basis, reach: int) -> Iterator[None]:
    basis.reach, basis.current, has_ended = reach, 0, False
    end = basis.work + SLICE + DEEP_WORK * basis.count**3
    while not has_ended and basis.work < end:
        before = basis.work
        has_ended = reduce_basis(basis, min(end, before + SLICE))
        engine.work += basis.work - before
        yield


def reduced_basis(
    engine: Engine, program: Program, rows: list[Row], most_weight: float
) -> Generator[None, None, Basis | None]:
    """The rows are those beside the equalities. None if the numbers are too large."""
    count, rank = len(program.tops), len(program.equalities)
    full_weights = [inf] * rank + [min(most_weight, 1 / width) for width in row_widths(engine, program, rows)]
    basis = first_basis(integer_widths(program, rows), program.equalities + rows)

    def is_separated() -> bool:
        vectors = chunks(basis.vectors.view(), basis.size)[: count - rank]
        return not any(any(vector[count : count + rank]) for vector in vectors)

    def raise_weights() -> bool:
        """Returns whether the rows beside the equalities have their full weight."""
        for place, full in enumerate(full_weights, count):
            basis.weights[place] = min(full, WEIGHT_STEP * basis.weights[place])
        return list(basis.weights)[count + rank :][: len(rows)] == full_weights[rank:]

    for _ in range(MOST_WEIGHT_STEPS):
        is_full = raise_weights()
        yield from reduce_within(engine, basis, 1)
        if is_full and is_separated():
            break
    raise_weights()
    yield from reduce_within(engine, basis, count)
    yield from reduce_within(engine, basis, 1)
    return basis if is_separated() and not basis.has_failed else None
