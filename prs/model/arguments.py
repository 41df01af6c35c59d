"""From the arguments of a model's methods to the solver's numbers, with an error for each mistake."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from numbers import Real
from typing import Any, TypeAlias

from prs.model.declarations import Declarations
from prs.model.expressions import FOREIGN, Expression, Integer, Literal, constraint_of
from prs.model.helpers import Condition, items_of, required_items
from prs.model.numbers import described, whole
from prs.model.results import Solution
from prs.model.symbols import SymbolTable
from prs.solve.limits import Limits

Hint: TypeAlias = Solution | Mapping[Any, int] | Iterable[Literal]


def limits_of(time_limit: float | None, conflict_limit: int | None, should_stop: Callable[[], bool]) -> Limits:
    if time_limit is not None and not isinstance(time_limit, (float, int, Real)):
        raise TypeError(f"time_limit must be a number of seconds or None, not {described(time_limit)}")
    if time_limit is not None and not time_limit >= 0:
        raise ValueError(f"time_limit must be 0 or more seconds, or None for no limit, not {time_limit}")
    if conflict_limit is not None and (conflict_limit := whole(conflict_limit)) < 0:
        raise ValueError(f"conflict_limit must be 0 or more, or None for no limit, not {conflict_limit}")
    return Limits(time_limit, conflict_limit, should_stop)


def checked_name(name: object) -> str | None:
    if name is None or isinstance(name, str):
        return name
    raise TypeError(f"a name must be a string, not {described(name)}")


def literal_of(symbols: SymbolTable, condition: Condition) -> int:
    return constraint_of(condition, symbols)._literal(symbols)


def assumed_literals(symbols: SymbolTable, assumptions: Iterable[Condition]) -> dict[int, Condition]:
    """Each with the object that the user gave for it, in order."""
    assumed: dict[int, Condition] = {}
    for condition in required_items(assumptions):
        if type(condition) is Literal and condition._symbols is symbols:
            assumed[condition._code] = condition
        else:
            assumed[literal_of(symbols, condition)] = condition
    return assumed


def variables_within(symbols: SymbolTable, items: Iterable[Any]) -> Iterator[Literal | Integer]:
    """Lists and arrays may be nested."""
    for item in items_of(items):
        if isinstance(item, Iterable) and not isinstance(item, str):
            yield from variables_within(symbols, item)
        else:
            yield _checked_variable(symbols, item)


def projected_codes(declared: Declarations, project: Iterable[Any] | None) -> list[int]:
    if project is None:
        return [2 * variable for variable in declared.variables]
    return [variable._code for variable in variables_within(declared.symbols, project)]


def hinted_values(declared: Declarations, hint: Hint) -> dict[int, int]:
    """By the code of each variable."""
    symbols = declared.symbols
    if isinstance(hint, Solution):
        if hint._declared.symbols is not symbols:
            raise ValueError("this solution belongs to another model; give the hint as a dict of variables and values")
        known = ((2 * variable, hint._value_of(variable)) for variable in declared.variables)
        return {code: value for code, value in known if value is not None}
    values = {}
    for key, value in hint.items() if isinstance(hint, Mapping) else [(literal, 1) for literal in items_of(hint)]:
        variable, number = _checked_variable(symbols, key), whole(value)
        lower, upper = (variable.lower, variable.upper) if isinstance(variable, Integer) else (0, 1)
        if not lower <= number <= upper:
            raise ValueError(f"the hint gives {variable} the value {number}, but it goes from {lower} to {upper}")
        values[variable._code] = number
    return values


def _checked_variable(symbols: SymbolTable, item: object) -> Literal | Integer:
    if not isinstance(item, Literal | Integer):
        advice = "; tie a new variable to it with `==`" if isinstance(item, Expression) else ""
        raise TypeError(f"expected a variable, not {described(item)}{advice}")
    if item._symbols is not symbols:
        raise ValueError(FOREIGN)
    return item
