"""Lattice basis reduction (Lenstra, Lenstra and Lovász 1982), with deep insertions (Schnorr and Euchner 1994).

Floats only choose the steps. The vectors are exact and every step is unimodular, so they are a basis at all times, and
`duals` is its inverse.
"""

from prs.native import Span, Struct, Vector, entry, inline, kernel

LANES = 4
LARGEST = 2.0**62
SHRINKING = 0.99
# A multiple that is larger than this leaves too few good digits, so the vector is projected anew.
TRUSTED_MULTIPLE = 1000.0
MOST_REPEATS = 20


class Basis(Struct):
    count: int
    size: int  # of a vector: its coordinates, its value in each row, and zeros up to a multiple of LANES
    vectors: Vector[int]
    duals: Vector[int]
    weights: Vector[float]  # by place in a vector
    orthogonal: Vector[float]
    squares: Vector[float]
    shares: Vector[float]  # of each earlier orthogonal vector in each vector
    current: int  # those before it are reduced
    reach: int  # how far forward a vector may move at once
    has_failed: bool
    work: int


@inline
def inner_product(left: Span[float], right: Span[float]) -> float:
    """Several sums, so that no addition waits for the one before."""
    first = second = third = fourth = 0.0
    for place in range(0, len(left), LANES):
        first += left[place] * right[place]
        second += left[place + 1] * right[place + 1]
        third += left[place + 2] * right[place + 2]
        fourth += left[place + 3] * right[place + 3]
    return (first + second) + (third + fourth)


@inline
def add_scaled(target: Span[float], source: Span[float], factor: float) -> None:
    for place in range(len(target)):
        target[place] += factor * source[place]


@inline
def nearest_integer(number: float) -> int:
    return int(number + 0.5) if number > 0 else -int(0.5 - number)


@kernel
def add_vector(rows: Span[int], size: int, target: int, source: int, factor: int) -> bool:
    """False if a number would get too large."""
    changed, added = rows[target * size : (target + 1) * size], rows[source * size : (source + 1) * size]
    changed_bits = added_bits = 0
    for place in range(size):
        changed_bits |= abs(changed[place])
        added_bits |= abs(added[place])
    if float(changed_bits) + float(added_bits) * abs(factor) > LARGEST:
        return False
    for place in range(size):
        changed[place] += factor * added[place]
    return True


@kernel
def exchange_with_previous(rows: Span[int], size: int, index: int) -> None:
    for place in range(index * size, (index + 1) * size):
        rows[place], rows[place - size] = rows[place - size], rows[place]


@kernel
def orthogonalise(basis: Basis, index: int) -> None:
    size = basis.size
    rest = basis.orthogonal[index * size : (index + 1) * size]
    for place in range(size):
        rest[place] = basis.weights[place] * basis.vectors[index * size + place]
    for earlier in range(index):
        other = basis.orthogonal[earlier * size : (earlier + 1) * size]
        share = inner_product(rest, other) / basis.squares[earlier]
        basis.shares[index * basis.count + earlier] = share
        add_scaled(rest, other, -share)
    basis.squares[index] = max(inner_product(rest, rest), 1e-100)
    basis.work += 4 + index * (size + 16) // 16


@kernel
def shorten(basis: Basis, index: int) -> bool:
    """Take whole multiples of the earlier vectors off this one. Returns whether its shares can still be trusted."""
    count, is_trusted = basis.count, True
    shares = basis.shares[index * count : (index + 1) * count]
    for earlier in range(index - 1, -1, -1):
        if abs(shares[earlier]) <= 0.51:
            continue
        multiple = nearest_integer(max(-LARGEST, min(LARGEST, shares[earlier])))
        is_trusted = is_trusted and abs(shares[earlier]) < TRUSTED_MULTIPLE
        fits = add_vector(basis.vectors, basis.size, index, earlier, -multiple)
        if not (fits and add_vector(basis.duals, count, earlier, index, multiple)):
            basis.has_failed = True
            return True
        add_scaled(shares[:earlier], basis.shares[earlier * count : earlier * count + earlier], -float(multiple))
        shares[earlier] -= multiple
        basis.work += 2 + count // 4
    return is_trusted


@kernel
def insertion_place(basis: Basis, index: int) -> int:
    """The first place within reach where this vector would be shorter than the one that is there."""
    best, square = index, basis.squares[index]
    for place in range(index - 1, max(0, index - basis.reach) - 1, -1):
        share = basis.shares[index * basis.count + place]
        square += share * share * basis.squares[place]
        if square < SHRINKING * basis.squares[place]:
            best = place
    return best


@entry
def reduce_basis(basis: Basis, work_limit: int) -> bool:
    """Returns whether it has ended, reduced or failed. After a change of weights or reach, set `current` to 0."""
    while basis.current < basis.count and not basis.has_failed:
        if basis.work >= work_limit:
            return False
        index = basis.current
        for _ in range(MOST_REPEATS):
            orthogonalise(basis, index)
            if shorten(basis, index):
                break
        place = insertion_place(basis, index)
        for moved in range(index, place, -1):
            exchange_with_previous(basis.vectors, basis.size, moved)
            exchange_with_previous(basis.duals, basis.count, moved)
        basis.work += (index - place) * basis.count // 16
        basis.current = index + 1 if place == index else place
    return True
