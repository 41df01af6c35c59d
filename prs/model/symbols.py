"""What a model's expressions share: its variables, and the rows that wait to be packed.

It holds no native memory and no expression, so a variable that outlives its model keeps little alive, and nothing
waits for the cycle collector.
"""

from collections.abc import Iterable
from typing import NamedTuple

from prs.formats.limits import TOO_MANY_VARIABLES
from prs.formats.mip.program_source import Expansion
from prs.problem.exact import Exact
from prs.problem.literals import MOST_VARIABLES
from prs.problem.rows import Flat, FlatRow, Term

# A row's tag goes in the place of its line. Lines of a file are positive, and the user's constraints count down.
ALWAYS = 0  # the tag of a row that defines a helper or bounds an integer


class Range(NamedTuple):
    """An integer variable: `lower` plus a binary number, so that each value has exactly one encoding."""

    name: str
    lower: int
    upper: int
    bits: range


class SymbolTable:
    def __init__(self) -> None:
        self.names: list[str | None] = []  # by 0-1 variable; None for the default
        self.declared: list[int | Range] = []  # the user's variables, in order
        self.own: list[int] = []  # the 0-1 variables that make those up; the rest are helpers
        self.definitions: dict[int, Exact] = {}  # a helper is true exactly when its inequality holds
        self.helpers: dict[tuple[frozenset[Term], int], int] = {}  # the other way round
        self.continuous: dict[str, Expansion] = {}  # the columns that a reader substituted out
        self.waiting: list[FlatRow] = []
        self.by_name: dict[str, int | Range | None] = {}  # None where a name is ambiguous
        self.indexed_count = 0

    def new_variable(self, name: str | None = None) -> int:
        variable = len(self.names)
        if variable >= MOST_VARIABLES:
            raise ValueError(TOO_MANY_VARIABLES)
        self.names.append(name)
        return variable

    def declare_bool(self, name: str | None) -> int:
        variable = self.new_variable(name)
        self.own.append(variable)
        self.declared.append(variable)
        return variable

    def declare_integer(self, name: str | None, lower: int, upper: int) -> Range:
        first, bit_count = len(self.names), (upper - lower).bit_length()
        name = f"n{len(self.declared) + 1}" if name is None else name
        self.own += [self.new_variable(f"bit {bit} of {name}") for bit in range(bit_count)]
        integer = Range(name, lower, upper, range(first, first + bit_count))
        self.declared.append(integer)
        return integer

    def name_of(self, variable: int) -> str:
        name = self.names[variable]
        return f"x{variable + 1}" if name is None else name

    def find(self, name: str) -> int | Range:
        for entry in self.declared[self.indexed_count :]:
            key = entry.name if isinstance(entry, Range) else self.name_of(entry)
            self.by_name[key] = entry if self.by_name.get(key, entry) is entry else None
        self.indexed_count = len(self.declared)
        if name not in self.by_name:
            raise KeyError(f"the model has no variable named {name!r}")
        found = self.by_name[name]
        if found is None:
            raise KeyError(f"the model has several variables named {name!r}")
        return found

    def with_helpers(self, values: bytes, first: int) -> bytes:
        """Those values with the helpers from `first` on worked out. Missing values of other variables are 0."""
        model = bytearray(values.ljust(len(self.names), b"\0"))
        for variable in range(first, len(model)):
            if definition := self.definitions.get(variable):
                model[variable] = value_of(definition.terms, model) >= definition.degree
        return bytes(model)


def value_of(terms: Iterable[Term], model: bytes | bytearray) -> int:
    return sum([coefficient for coefficient, literal in terms if model[literal >> 1] != literal & 1])


def scaled(flat: Flat, factor: int) -> Flat:
    copy = flat[:]
    copy[::2] = [factor * coefficient for coefficient in flat[::2]]
    return copy
