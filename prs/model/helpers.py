"""Shorter and quicker ways to say common things."""

from collections.abc import Iterable, Mapping
from numbers import Number
from typing import Any, SupportsFloat, TypeAlias, overload

from prs.model.expressions import FOREIGN, Constraint, Expression, Literal, Logic, Operand, constraint_of, expression_of
from prs.model.numbers import exact, is_numpy, whole
from prs.model.symbols import SymbolTable, scaled
from prs.problem.rows import AT_LEAST, AT_MOST, EQUAL, Flat

Condition: TypeAlias = Literal | Constraint | bool


def items_of(items: Any) -> Iterable[Any]:
    """An array of any shape gives its elements."""
    if type(items) is list or type(items) is tuple:
        return items
    if isinstance(items, Expression | Constraint):
        raise TypeError(f"expected a list, so write [{items}]")
    return items.ravel().tolist() if is_numpy(items) else items  # type: ignore[no-any-return]


def listed_operands(items: Any) -> list[Any]:
    """Of expressions or numbers. A dict gives its keys, and those of `{0: x, 1: y}` would pass for constants."""
    if isinstance(items, Mapping) and not all(isinstance(key, Logic) for key in items):
        raise TypeError("a dict would give its keys here; pass its values(), or a list")
    return list(items_of(items))


def ordered_operands(items: Any) -> list[Any]:
    """Of those whose places matter."""
    if isinstance(items, set | frozenset):
        raise TypeError("a set has no order, and the order matters here; pass a list")
    return listed_operands(items)


def required_items(items: Any) -> Iterable[Any]:
    """Of conditions that must all hold. A dict gives its keys, so `{a: False}` would mean the opposite of its look."""
    if isinstance(items, Mapping) and any(_is_zero(value) for value in items.values()):
        raise TypeError("a dict cannot give values here; list the conditions, such as [a, ~b, n == 0]")
    return items_of(items)


def is_collection(value: object) -> bool:
    return not isinstance(value, Logic) and isinstance(value, Iterable) and not isinstance(value, str)


def conditions_array(conditions: Any) -> Any:
    """From one condition, or from lists and arrays of them, which may be nested."""
    from prs.model.arrays import array_of, stacked

    if is_numpy(conditions):
        refuse_plain_array(conditions)
        return conditions
    if is_collection(conditions):
        return stacked([conditions_array(item) for item in required_items(conditions)])
    return array_of([conditions], ())


def refuse_plain_array(value: Any) -> None:
    if is_numpy(value) and value.dtype == bool:
        raise TypeError("a plain array loses the constraints when it is compared; make it with model.bools() or ints()")


def clause(conditions: Iterable[Condition]) -> Constraint:
    """At least one of them holds."""
    return _counting(conditions, AT_LEAST, 1)


def at_least(count: int, conditions: Iterable[Condition]) -> Constraint:
    """At least `count` of them hold."""
    return _counting(conditions, AT_LEAST, whole(count))


def at_most(count: int, conditions: Iterable[Condition]) -> Constraint:
    """At most `count` of them hold."""
    return _counting(conditions, AT_MOST, whole(count))


def exactly(count: int, conditions: Iterable[Condition]) -> Constraint:
    """Exactly `count` of them hold."""
    return _counting(conditions, EQUAL, whole(count))


@overload
def implies(condition: Condition, consequence: Condition) -> Constraint: ...
@overload
def implies(condition: Condition | Iterable[Any], consequence: Condition | Iterable[Any]) -> Any: ...
def implies(condition: Any, consequence: Any) -> Any:
    """If the condition holds, so does the consequence. Lists and arrays give an array, by numpy's rules for shapes."""
    if is_collection(condition) or is_collection(consequence):
        from prs.model.arrays import mapped

        return mapped(implies, conditions_array(condition), conditions_array(consequence))
    premise = constraint_of(condition)
    then = constraint_of(consequence, premise._symbols)
    if premise._symbols is None:
        return then if premise._is_true_alone() else Constraint(None, [], AT_LEAST, 0)
    code = condition._code if isinstance(condition, Literal) else premise._literal(premise._symbols)
    return Constraint(premise._symbols, then._terms, then._relation, then._bound, (code ^ 1, *then._excuses))


def dot(coefficients: Iterable[SupportsFloat], expressions: Iterable[Operand]) -> Expression | int:
    """The sum of the products, pair by pair. Like `sum()`, it is a plain number if there is no variable."""
    weights, items = listed_operands(coefficients), listed_operands(expressions)
    if len(weights) != len(items):
        raise ValueError(f"there are {len(weights)} coefficients for {len(items)} expressions")
    symbols = items[0]._symbols if items and isinstance(items[0], Expression) else None
    terms: Flat = []
    constant, has_fractions = 0, False
    for weight, item in zip(weights, items, strict=True):
        if type(weight) is not int:
            weight = exact(weight)
            has_fractions |= type(weight) is not int
        if type(item) is Literal and item._symbols is symbols:
            terms += weight, item._code
        elif not isinstance(item, Expression):
            constant += weight * exact(item)
        elif symbols is None or item._symbols is symbols:
            symbols = item._symbols
            terms += scaled(item._flat(), weight)
            constant += weight * item._constant
        else:
            raise ValueError(FOREIGN)
    if symbols is None:
        return constant
    if has_fractions or type(constant) is not int:
        symbols.has_fractions = True
    return expression_of(symbols, terms, constant)


def _counting(conditions: Iterable[Condition], relation: int, bound: int) -> Constraint:
    symbols: SymbolTable | None = None
    terms: Flat = []
    for condition in items_of(conditions):
        if type(condition) is Literal and (symbols is None or condition._symbols is symbols):
            symbols = condition._symbols
            terms += condition._terms
        elif (constraint := constraint_of(condition, symbols))._symbols is None:
            bound -= constraint._is_true_alone()
        else:
            symbols = constraint._symbols
            terms += 1, constraint._literal(symbols)
    return Constraint(symbols, terms, relation, bound)


def _is_zero(value: object) -> bool:
    return (isinstance(value, Number) or is_numpy(value, "bool_")) and not value
