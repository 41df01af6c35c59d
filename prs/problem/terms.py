"""A long sum, such as an objective, in two arrays that kernels can read. A list of pairs takes eight times the memory.

Each function here takes terms of either kind, since numbers that are too large to pack stay in a list.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from prs.native import Bytes, Int32, Span, entry, int32s, int64s
from prs.problem.rows import PACKED_LIMIT, Term


class PackedTerms(Sequence[Term]):
    """The sizes of the coefficients add up to less than `PACKED_LIMIT`."""

    def __init__(self, coefficients: Any, literals: Any) -> None:
        self.coefficients, self.literals = coefficients, literals

    def __len__(self) -> int:
        return len(self.literals)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return PackedTerms(self.coefficients[index], self.literals[index])
        return self.coefficients[index], self.literals[index]

    def __iter__(self) -> Iterator[Term]:
        return zip(self.coefficients, self.literals, strict=True)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)

    def __repr__(self) -> str:
        return repr(list(self))


def coefficients_in(terms: Sequence[Term]) -> Sequence[int]:
    return terms.coefficients if isinstance(terms, PackedTerms) else [coefficient for coefficient, _ in terms]


def literals_in(terms: Sequence[Term]) -> Any:
    """As a `Span[Int32]` takes them."""
    return terms.literals if isinstance(terms, PackedTerms) else int32s([literal for _, literal in terms])


def terms_from(coefficients: Sequence[int], literals: Sequence[int], factor: int = 1) -> Sequence[Term]:
    """Times the factor, and packed if they can be."""
    if factor != 1:
        coefficients = [factor * coefficient for coefficient in coefficients]
    if sum(map(abs, coefficients)) < PACKED_LIMIT:
        return PackedTerms(int64s(coefficients), int32s(literals))
    return list(zip(coefficients, literals, strict=True))


def packed(terms: Sequence[Term]) -> Sequence[Term]:
    """If they can be."""
    return terms if isinstance(terms, PackedTerms) else terms_from(coefficients_in(terms), literals_in(terms))


def in_units(terms: Sequence[Term], unit: int) -> PackedTerms:
    """Positive terms divided and rounded down, which must make them fit. Those below one unit are left out."""
    if unit == 1 and isinstance(terms, PackedTerms):
        return terms
    leading = [(coefficient // unit, literal) for coefficient, literal in terms if coefficient >= unit]
    return PackedTerms(int64s(coefficients_in(leading)), literals_in(leading))


@entry
def sum_of_true(coefficients: Span[int], literals: Span[Int32], model: Bytes) -> int:
    total = 0
    for index in range(len(literals)):
        total += coefficients[index] * (model[literals[index] >> 1] != literals[index] & 1)
    return total


def value_in(terms: Sequence[Term], model: bytes) -> int:
    if isinstance(terms, PackedTerms):
        return sum_of_true(terms.coefficients, terms.literals, bytes(model))
    return sum(coefficient for coefficient, literal in terms if model[literal >> 1] != literal & 1)
