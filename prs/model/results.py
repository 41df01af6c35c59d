"""What a model answers."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, overload

from prs.formats.decimals import divide, number_text
from prs.model.expressions import FOREIGN, Constraint, Expression, Literal, constraint_of, variable_of
from prs.model.helpers import Condition
from prs.model.numbers import is_numpy, whole
from prs.model.symbols import SymbolTable, value_of
from prs.problem.answer import Status
from prs.problem.rows import pairs


class Solution:
    """Values for a model's variables. Later changes to the model do not touch it."""

    __slots__ = ("_symbols", "_values", "objective")
    __iter__ = None  # or Python would try `solution[0]`, `solution[1]` and so on

    def __init__(self, symbols: SymbolTable, values: bytes | None, objective: int | Fraction | None) -> None:
        self._symbols = symbols
        self._values = values
        self.objective = objective

    @overload
    def __getitem__(self, key: Literal | Constraint) -> bool: ...
    @overload
    def __getitem__(self, key: Expression | int) -> int: ...
    @overload
    def __getitem__(self, key: str | Iterable[Any]) -> Any: ...
    def __getitem__(self, key: Any) -> Any:
        """The value of a variable, a name, an expression or a constraint, or of each in a list, dict or array."""
        if self._values is None:
            raise ValueError("there is no solution to look into; test the result's status first")
        if isinstance(key, Expression):
            return self._evaluate(key)
        if isinstance(key, Constraint):
            literals = [*constraint_of(key, self._symbols)._terms[1::2], *key._excuses]
            return key._holds(self._covering(literals))
        if isinstance(key, str):
            column = self._symbols.continuous.get(key)
            return column.value(self._values) if column else self[variable_of(self._symbols, self._symbols.find(key))]
        if is_numpy(key):
            from prs.model.arrays import numbers_like

            return numbers_like(key, self[key.ravel().tolist()])
        if isinstance(key, dict):
            return {name: self[item] for name, item in key.items()}
        return [self[item] for item in key] if isinstance(key, Iterable) else whole(key)

    def _evaluate(self, expression: Expression) -> int:
        if expression._symbols is not self._symbols:
            raise ValueError(FOREIGN)
        if isinstance(expression, Literal):
            code = expression._code
            return self._covering([code])[code >> 1] != code & 1
        terms = expression._flat()
        return expression._constant + value_of(pairs(terms), self._covering(terms[1::2]))

    def _covering(self, literals: list[int]) -> bytes:
        """The values, with those of any helpers that were made since."""
        values, symbols = self._values or b"", self._symbols
        later = {literal >> 1 for literal in literals if literal >> 1 >= len(values)}
        if not later:
            return values
        while later:
            variable = later.pop()
            if variable not in symbols.definitions:
                raise ValueError(f"{symbols.name_of(variable)} was made after this solution was found; solve again")
            later.update(part >> 1 for _, part in symbols.definitions[variable].terms if part >> 1 >= len(values))
        return symbols.with_helpers(values, len(values))

    def __repr__(self) -> str:
        return f"<Solution{_fields_text(objective=self.objective)}>"


class Result(Solution):
    """What `Model.solve` found out. It is true if it has a solution."""

    __slots__ = ("bound", "core", "is_core_minimal", "status")

    def __init__(self, symbols: SymbolTable, values: bytes | None, status: Status) -> None:
        self._symbols = symbols
        self._values = values
        self.status = status
        self.objective = None
        self.bound: int | Fraction | None = None
        self.core: list[Condition] = []
        self.is_core_minimal = False

    def __bool__(self) -> bool:
        return self._values is not None

    def __repr__(self) -> str:
        core = f" core={self.core}" if self.core else ""
        return f"<Result {self.status.value}{_fields_text(objective=self.objective, bound=self.bound)}{core}>"


@dataclass(frozen=True)
class Explanation:
    """Constraints and assumptions that cannot hold together."""

    names: list[str]  # of constraints that were added; the nth is "#n" if it has no name
    lines: list[int]  # of the file that was read
    assumptions: list[Condition]
    is_minimal: bool  # whether the rest can hold together once any one is dropped


def in_user_units(cost: int | None, scale: int) -> int | Fraction | None:
    return None if cost is None else divide(cost, scale)


def _fields_text(**fields: int | Fraction | None) -> str:
    return "".join(f" {name}={number_text(value)}" for name, value in fields.items() if value is not None)
