"""Bounded integers, and linear sums of them and of literals."""

from collections.abc import Hashable, Iterable

from prs.problem.literals import MOST_VARIABLES
from prs.problem.rows import Term

# Constants in the place of literals. They belong to no variable, and never reach a row.
TRUE, FALSE = 2 * MOST_VARIABLES, 2 * MOST_VARIABLES + 1
NO_LITERALS = range(0)


class Integer:
    """It has three values or more. `views.py` gives it each kind of literals when that is first needed."""

    __slots__ = ("bits", "definition", "ladder", "line", "lower", "name", "span", "upper", "values")

    def __init__(self, lower: int, upper: int, name: str | None = None, line: int = 0) -> None:
        self.lower, self.upper, self.span = lower, upper, upper - lower
        self.name, self.line = name, line
        self.bits = NO_LITERALS  # of its distance from `lower`, lowest first
        self.ladder = NO_LITERALS  # rung k says that it exceeds `lower + k`
        self.values = NO_LITERALS  # literal k says that it is `lower + k`
        self.definition: Sum | None = None  # in the literals of others, as a product has

    @property
    def is_spelled(self) -> bool:
        return bool(self.bits or self.ladder or self.values or self.definition)

    def spelling(self) -> "Sum":
        """Itself, as a sum of literals alone."""
        assert self.is_spelled
        if self.bits:
            return Sum({}, {bit: 1 << place for place, bit in enumerate(self.bits)}, self.lower)
        if self.definition:
            return self.definition
        weights = dict.fromkeys(self.ladder, 1) or {each: offset for offset, each in enumerate(self.values[1:], 1)}
        return Sum({}, weights, self.lower)


class Sum:
    """It never changes. No weight is 0, and no literal is negated."""

    __slots__ = ("constant", "integers", "literals")

    def __init__(self, integers: dict[Integer, int], literals: dict[int, int], constant: int = 0) -> None:
        self.integers, self.literals, self.constant = integers, literals, constant

    @property
    def size(self) -> int:
        return len(self.integers) + len(self.literals)

    @property
    def terms(self) -> list[Term]:
        """Of its literals."""
        return [(weight, literal) for literal, weight in self.literals.items()]

    @property
    def lower(self) -> int:
        least = sum([weight * (x.lower if weight > 0 else x.upper) for x, weight in self.integers.items()])
        return self.constant + least + sum([weight for weight in self.literals.values() if weight < 0])

    @property
    def upper(self) -> int:
        most = sum([weight * (x.upper if weight > 0 else x.lower) for x, weight in self.integers.items()])
        return self.constant + most + sum([weight for weight in self.literals.values() if weight > 0])

    @property
    def key(self) -> Hashable:
        """Equal for equal sums."""
        return frozenset(self.integers.items()), frozenset(self.literals.items()), self.constant

    def value_in(self, model: bytes) -> int:
        total = sum([weight * x.spelling().value_in(model) for x, weight in self.integers.items()])
        return self.constant + total + sum([weight for bit, weight in self.literals.items() if model[bit >> 1]])

    def pattern_of(self, value: int) -> list[int]:
        """For the spelling of an integer: the literals that give it that value."""
        pattern, rest = [], value - self.constant
        for weight, literal in sorted(self.terms, key=lambda term: -term[0]):
            pattern.append(literal ^ (weight > rest))
            rest -= weight * (weight <= rest)
        return pattern

    def __add__(self, other: "Sum | int") -> "Sum":
        if isinstance(other, int):
            return Sum(self.integers, self.literals, self.constant + other)
        return combine([(1, self), (1, other)])

    def __sub__(self, other: "Sum | int") -> "Sum":
        return self + -other if isinstance(other, int) else combine([(1, self), (-1, other)])

    def __mul__(self, factor: int) -> "Sum":
        return combine([(factor, self)])

    __rmul__ = __mul__

    def __neg__(self) -> "Sum":
        return self * -1


def constant(number: int) -> Sum:
    return Sum({}, {}, number)


def indicator(literal: int) -> Sum:
    """1 if the literal is true, and otherwise 0."""
    if literal >= TRUE:
        return constant(int(literal == TRUE))
    return Sum({}, {literal ^ 1: -1}, 1) if literal & 1 else Sum({}, {literal: 1})


def weighted(terms: Iterable[Term], shift: int = 0) -> Sum:
    """The terms may repeat a variable, and have any literals."""
    weights: dict[int, int] = {}
    for weight, literal in terms:
        if literal & 1:
            weight, literal, shift = -weight, literal ^ 1, shift + weight
        weights[literal] = weights.get(literal, 0) + weight
    shift += weights.pop(TRUE, 0)
    return Sum({}, {literal: weight for literal, weight in weights.items() if weight}, shift)


def combine(parts: Iterable[tuple[int, Sum]]) -> Sum:
    integers: dict[Integer, int] = {}
    literals: dict[int, int] = {}
    shift = 0
    for factor, part in parts:
        shift += factor * part.constant
        for x, weight in part.integers.items():
            integers[x] = integers.get(x, 0) + factor * weight
        for literal, weight in part.literals.items():
            literals[literal] = literals.get(literal, 0) + factor * weight
    if not all(integers.values()):
        integers = {x: weight for x, weight in integers.items() if weight}
    if not all(literals.values()):
        literals = {literal: weight for literal, weight in literals.items() if weight}
    return Sum(integers, literals, shift)
