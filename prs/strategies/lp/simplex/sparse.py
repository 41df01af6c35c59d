"""Sparse matrices and vectors of floats."""

from prs.native import Int8, Int32, Span, Struct, Vector, inline, kernel

TINY = 1e-13  # less is taken for the noise of rounding
BLOCK_BITS = 3
BLOCK = 1 << BLOCK_BITS


class Element(Struct):
    value: float
    index: Int32


class Lines(Struct):
    """The rows or the columns of a matrix."""

    starts: Vector[Int32]  # by line, and one more
    elements: Vector[Element]


class Packed(Struct):
    """The nonzeros of a vector. It has room for one more than all, so that it can be filled without a branch."""

    elements: Vector[Element]
    count: int


class Spread(Struct):
    """A vector at full length, which is zero between uses. A pass over it skips the blocks that have no mark."""

    values: Vector[float]
    marks: Vector[Int8]


@inline
def push_element(elements: Vector[Element], index: int, value: float) -> None:
    element = elements.push_new()
    element.index, element.value = index, value


@inline
def line_of(lines: Lines, line: int) -> Span[Element]:
    return lines.elements[lines.starts[line] : lines.starts[line + 1]]


@inline
def end_line(lines: Lines) -> None:
    lines.starts.push(len(lines.elements))


@kernel
def keep_lines(lines: Lines, count: int) -> None:
    lines.starts.resize(count + 1)
    lines.elements.truncate(lines.starts[count])


@kernel
def transpose(target: Lines, source: Lines, count: int) -> None:
    """The target gets that many lines."""
    target.starts.clear()
    target.starts.resize(count + 1)
    target.elements.resize(len(source.elements))
    starts, elements = target.starts[:], target.elements[:]
    for element in source.elements:
        starts[element.index] += 1
    for line in range(count):
        starts[line + 1] += starts[line]
    for line in range(len(source.starts) - 2, -1, -1):
        for element in line_of(source, line):
            place = starts[element.index] - 1
            starts[element.index] = place
            elements[place].index, elements[place].value = line, element.value


@inline
def nonzeros_of(packed: Packed) -> Span[Element]:
    return packed.elements[: packed.count]


@inline
def pack(elements: Span[Element], count: int, index: int, value: float) -> int:
    """Returns the new count, which is the old one if the value is noise."""
    elements[count].index, elements[count].value = index, value
    return count + (abs(value) > TINY)


@inline
def add_at(spread: Spread, index: int, value: float) -> None:
    spread.values[index] += value
    spread.marks[index >> BLOCK_BITS] = 1


@inline
def add_line(spread: Spread, elements: Span[Element], factor: float) -> int:
    values, marks = spread.values[:], spread.marks[:]
    for element in elements:
        values[element.index] += factor * element.value
        marks[element.index >> BLOCK_BITS] = 1
    return len(elements)


@inline
def dot(elements: Span[Element], values: Span[float]) -> float:
    total = 0.0
    for element in elements:
        total += element.value * values[element.index]
    return total


@kernel
def gather(packed: Packed, spread: Spread) -> int:
    """Move the nonzeros over. Returns the steps that it took."""
    values, marks, elements, count, steps = spread.values[:], spread.marks[:], packed.elements[:], 0, 0
    for block in range(len(marks)):
        if marks[block]:
            for index in range(block * BLOCK, block * BLOCK + BLOCK):
                count = pack(elements, count, index, values[index])
                values[index] = 0.0
            marks[block], steps = 0, steps + BLOCK
    packed.count = count
    return steps


@kernel
def list_nonempty(indexes: Vector[Int32], lines: Lines, first: int) -> None:
    indexes.clear()
    for line in range(first, len(lines.starts) - 1):
        if lines.starts[line] < lines.starts[line + 1]:
            indexes.push(line)
