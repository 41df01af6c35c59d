"""The variables that one model has made or read, and where a solution holds their values."""

from prs.encode.sums import Sum
from prs.model.symbols import Node, SymbolTable


class Declarations:
    def __init__(self, symbols: SymbolTable) -> None:
        self.symbols = symbols
        self.variables: list[int] = []  # in order; an integer's is that of its node
        self.spellings: dict[int, Sum] = {}  # of the integers that a question has seen
        self.continuous: dict[str, Sum] = {}  # of the file that was read; their numbers may be fractions
        self.by_name: dict[str, int | None] = {}  # None where a name is ambiguous
        self.indexed_count = 0

    def declare_bool(self, name: str | None) -> int:
        variable = self.symbols.new_variables([name])
        self.variables.append(variable)
        return variable

    def declare_bools(self, names: list[str | None]) -> range:
        first = self.symbols.new_variables(names)
        self.variables += range(first, first + len(names))
        return range(first, first + len(names))

    def declare_integer(self, name: str | None, lower: int, upper: int) -> int:
        name = f"n{len(self.variables) + 1}" if name is None else name
        variable = self.symbols.code_of(Node("integer", (), name, (lower, upper)), is_new=True) >> 1
        self.variables.append(variable)
        return variable

    def find(self, name: str) -> int:
        for variable in self.variables[self.indexed_count :]:
            key = self.symbols.name_of(variable)
            self.by_name[key] = variable if self.by_name.get(key, variable) == variable else None
            self.indexed_count += 1
        if name not in self.by_name:
            raise KeyError(f"the model has no variable named {name!r}")
        found = self.by_name[name]
        if found is None:
            raise KeyError(f"the model has several variables named {name!r}")
        return found

    def copy(self) -> "Declarations":
        other = Declarations(self.symbols)
        other.variables, other.spellings, other.continuous = self.variables[:], dict(self.spellings), self.continuous
        return other
