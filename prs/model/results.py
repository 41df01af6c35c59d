"""What a model answers."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, overload

from prs.formats.decimals import divide, number_text
from prs.model.declarations import Declarations
from prs.model.expressions import FOREIGN, Constraint, Expression, Literal, Variable, constraint_of, variable_of
from prs.model.helpers import Condition
from prs.model.meanings import COMPARISONS, MEANINGS
from prs.model.numbers import exact, is_numpy
from prs.problem.answer import Status


class Solution:
    """Values for a model's variables. Later changes to the model do not touch it."""

    __slots__ = ("_declared", "_values", "objective")
    __iter__ = None  # or Python would try `solution[0]`, `solution[1]` and so on

    def __init__(self, declared: Declarations, values: bytes | None, objective: int | Fraction | None) -> None:
        self._declared = declared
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
        if isinstance(key, (Expression, Constraint)):
            return self._evaluate(key)
        if isinstance(key, str):
            declared = self._declared
            if column := declared.continuous.get(key):
                return divide(column.value_in(self._values), 1)
            return self[variable_of(declared.symbols, declared.find(key))]
        if is_numpy(key):
            from prs.model.arrays import numbers_like

            return numbers_like(key, self[key.ravel().tolist()])
        if isinstance(key, dict):
            return {name: self[item] for name, item in key.items()}
        return [self[item] for item in key] if isinstance(key, Iterable) else exact(key)

    def _evaluate(self, key: Expression | Constraint) -> int | Fraction:
        symbols = self._declared.symbols
        if key._symbols not in (symbols, None):
            raise ValueError(FOREIGN)
        if isinstance(key, Variable) and (value := self._value_of(key._code >> 1)) is not None:
            return value != key._code & 1 if isinstance(key, Literal) else value
        if isinstance(key, Literal):
            return bool(self._sum(key._terms, self._nodes([key._code])))
        if isinstance(key, Expression):
            return divide(key._constant + self._sum(key._flat(), self._nodes(key._flat()[1::2])), 1)
        nodes = self._nodes([*constraint_of(key)._terms[1::2], *key._excuses])
        is_excused = any(self._sum([1, code], nodes) for code in key._excuses)
        return bool(COMPARISONS[key._relation](self._sum(key._terms, nodes), key._bound)) or is_excused

    def _nodes(self, codes: list[int]) -> dict[int, int]:
        """The values of those within the literals, by what they mean and not by how they were encoded."""
        symbols = self._declared.symbols
        values: dict[int, int] = {}
        for variable in symbols.nodes_within(codes, ()) if codes and symbols.nodes else ():
            kind, _, detail, _ = symbols.nodes[variable]
            if kind != "integer":
                operands = [constant + self._sum(terms, values) for terms, constant in symbols.operands_of(variable)]
                values[variable] = MEANINGS[kind](operands, detail)
        return values

    def _sum(self, terms: Sequence[int], nodes: dict[int, int]) -> int:
        total = 0
        for weight, code in zip(terms[::2], terms[1::2], strict=True):
            value = nodes[code >> 1] if code >> 1 in nodes else self._value_of(code >> 1)
            if value is None:
                name = self._declared.symbols.name_of(code >> 1)
                raise ValueError(f"{name} was made after this solution was found; solve again")
            total += weight * (1 - value if code & 1 else value)
        return total

    def _value_of(self, variable: int) -> int | None:
        """Of a 0-1 variable or an integer one, if the solution has it."""
        values = self._values or b""
        if variable >= 0:
            return values[variable] if variable < len(values) else None
        spelling = self._declared.spellings.get(variable)
        if spelling is None or max(spelling.literals, default=-1) >> 1 >= len(values):
            return None
        return spelling.value_in(values)

    def __repr__(self) -> str:
        return f"<Solution{_fields_text(objective=self.objective)}>"


class Result(Solution):
    """What `Model.solve` found out. It is true if it has a solution."""

    __slots__ = ("bound", "core", "is_core_minimal", "status")

    def __init__(self, declared: Declarations, values: bytes | None, status: Status) -> None:
        self._declared = declared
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
