"""Functions of expressions, and the global constraints. Given plain numbers alone, each gives a plain answer."""

import builtins
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from prs.model.expressions import (
    Constraint,
    Expression,
    Logic,
    Operand,
    constraint_of,
    forms_of,
    function_of,
    symbols_of,
)
from prs.model.helpers import Condition, is_collection, listed_operands, ordered_operands
from prs.model.meanings import MEANINGS
from prs.model.numbers import described, exact, is_numpy, whole
from prs.model.symbols import Form, Node, SymbolTable
from prs.problem.rows import AT_LEAST


def max(*items: Any) -> Any:
    """The largest of several expressions, or of those in one list or array."""
    return _extreme("max", items)


def min(*items: Any) -> Any:
    """The smallest of several expressions, or of those in one list or array."""
    return _extreme("min", items)


def abs(item: Any) -> Any:
    """As Python's own `abs`, which takes expressions too."""
    return builtins.abs(item)


def _extreme(kind: str, arguments: Sequence[Any]) -> Any:
    items = listed_operands(arguments[0] if len(arguments) == 1 and is_collection(arguments[0]) else arguments)
    if any(map(is_collection, items)):
        raise TypeError(f"{kind} takes several expressions or one flat list, and does not work item by item")
    if not items:
        raise ValueError(f"{kind} needs at least one expression")
    pick = builtins.max if kind == "max" else builtins.min
    if (symbols := symbols_of(items)) is None:
        return pick(items, key=exact)
    forms, denominator = forms_of(symbols, items)
    lowers, uppers = zip(*map(symbols.bounds_of, forms), strict=True)
    return function_of(symbols, Node(kind, forms, None, (pick(lowers), pick(uppers))), denominator)


def element(items: Iterable[Operand], index: Operand) -> Any:
    """`items[index]`. The bounds of the index must lie from 0 to the last place."""
    if is_numpy(items) and len(items.shape) != 1:  # type: ignore[attr-defined]
        raise ValueError(
            "element takes a list or a flat array; for a matrix, use matrix.ravel() and row * width + column"
        )
    listed = ordered_operands(items)
    symbols = symbols_of([*listed, index]) or SymbolTable()
    [place] = _whole_forms(symbols, [index], "an index")
    first, last = symbols.bounds_of(place)
    if first < 0 or last >= len(listed):
        raise ValueError(f"the index {index} goes from {first} to {last}, but there are {len(listed)} items; narrow it")
    if not isinstance(index, Expression):
        return listed[first]
    forms, denominator = forms_of(symbols, listed)
    lowers, uppers = zip(*map(symbols.bounds_of, forms[first : last + 1]), strict=True)
    bounds = builtins.min(lowers), builtins.max(uppers)
    return function_of(symbols, Node("element", (*forms, place), None, bounds), denominator)


def all_different(items: Iterable[Operand]) -> Constraint:
    """No two of them are equal."""
    listed = listed_operands(items)
    symbols = symbols_of(listed)
    return _global(symbols, "all_different", forms_of(symbols, listed)[0])


def table(items: Iterable[Operand], tuples: Iterable[Iterable[int]]) -> Constraint:
    """Their values are those of one of the tuples. Its negation forbids the tuples."""
    listed, rows = ordered_operands(items), tuple(map(_tuple_of, tuples))
    for row in rows:
        if len(row) != len(listed):
            raise ValueError(f"the tuple {described(row)} has {len(row)} values for {len(listed)} expressions")
    symbols = symbols_of(listed)
    return _global(symbols, "table", _whole_forms(symbols, listed, "an item of a table"), rows)


def _tuple_of(row: Any) -> tuple[int, ...]:
    if not is_collection(row):
        raise TypeError(f"a table lists tuples such as (1, 2) or (1,), not {described(row)}")
    return tuple(map(whole, ordered_operands(row)))


def no_overlap(starts: Iterable[Operand], durations: Any, *, present: Any = True) -> Constraint:
    """No two tasks run at once. A task runs from its start for its duration, if it is present."""
    return _resource("no_overlap", starts, durations, 1, 1, present)


def cumulative(
    starts: Iterable[Operand], durations: Any, demands: Any, capacity: Operand, *, present: Any = True
) -> Constraint:
    """The demands of the tasks that run at any one time add up to no more than the capacity."""
    return _resource("cumulative", starts, durations, demands, capacity, present)


def _resource(kind: str, starts: Any, durations: Any, demands: Any, capacity: Operand, present: Any) -> Constraint:
    starts = ordered_operands(starts)
    count = len(starts)
    durations, demands = _for_each(durations, count, "durations"), _for_each(demands, count, "demands")
    presences = [constraint_of(each) for each in _for_each(present, count, "conditions of presence")]
    symbols = symbols_of([*starts, *durations, *demands, capacity, *presences])
    times, amounts = forms_of(symbols, [*starts, *durations])[0], forms_of(symbols, [*demands, capacity])[0]
    for given, form in zip([*durations, *demands, capacity], [*times[count:], *amounts], strict=True):
        if (symbols.bounds_of(form)[0] if symbols else form.constant) < 0:
            raise ValueError(f"a duration, demand or capacity cannot be negative, but the bounds of {given} allow that")
    tasks = zip(times[:count], times[count:], amounts, _flags(presences), strict=False)
    return _global(symbols, kind, (*[form for task in tasks for form in task], amounts[-1]))


def circuit(arcs: Iterable[tuple[Hashable, Hashable, Condition]]) -> Constraint:
    """The arcs `(tail, head, condition)` whose conditions hold make one round trip, through every node that they name.

    A node that has an arc to itself is left out of the trip if that arc is chosen.
    """
    triples = list(arcs)
    for arc in triples:
        if not isinstance(arc, tuple | list) or len(arc) != 3 or any(isinstance(end, Logic) for end in arc[:2]):
            raise TypeError(f"an arc is a tuple (tail, head, condition), not {described(arc)}")
    conditions = [constraint_of(condition) for _, _, condition in triples]
    ends = tuple((tail, head) for tail, head, _ in triples)
    return _global(symbols_of(conditions), "circuit", _flags(conditions), ends)


def _for_each(given: Any, count: int, things: str) -> list[Any]:
    """One value stands for all tasks."""
    items = ordered_operands(given) if isinstance(given, Iterable) else [given] * count
    if len(items) != count:
        raise ValueError(f"there are {len(items)} {things} for {count} starts")
    return items


def _flags(conditions: list[Constraint]) -> tuple[Form, ...]:
    return tuple(
        Form((1, each._literal(each._symbols))) if each._symbols else Form((), int(each._is_true_alone()))
        for each in conditions
    )


def _whole_forms(symbols: SymbolTable | None, items: list[Any], role: str) -> tuple[Form, ...]:
    forms, denominator = forms_of(symbols, items)
    if denominator != 1:
        raise ValueError(f"{role} cannot have fractions")
    return forms


def _global(symbols: SymbolTable | None, kind: str, operands: tuple[Form, ...], detail: Any = None) -> Constraint:
    if symbols is None:
        return constraint_of(bool(MEANINGS[kind]([form.constant for form in operands], detail)))
    return Constraint(symbols, [1, symbols.code_of(Node(kind, operands, detail))], AT_LEAST, 1)
