"""The half of a model that states the problem."""

import builtins
import math
import threading
from collections.abc import Iterable
from itertools import product
from typing import Any, SupportsFloat, TypeAlias, overload

from prs.encode.encoder import UNEQUAL
from prs.formats.limits import TOO_MANY_VARIABLES
from prs.model.arguments import checked_name, literal_of
from prs.model.expressions import (
    FOREIGN,
    Constraint,
    Expression,
    Integer,
    Literal,
    Operand,
    constraint_of,
    number_for,
    variable_of,
)
from prs.model.helpers import Condition, conditions_array, is_collection, refuse_plain_array, required_items
from prs.model.numbers import whole
from prs.model.slips import recent
from prs.model.store import Statement, Store
from prs.model.symbols import SymbolTable
from prs.problem.literals import MOST_VARIABLES
from prs.problem.problem import Objective
from prs.problem.rows import flattened, pairs

Shape: TypeAlias = int | tuple[int, ...]
ROWS_AT_ONCE = 500


class Builder:
    """What is stated while a solver runs waits in the store, and counts from the next question on."""

    def __init__(self) -> None:
        self._symbols = SymbolTable()
        self._store = Store(self._symbols)
        self._lock = threading.Lock()  # held by whoever uses the store's problem
        self._added_count = 0
        self._tags: dict[str, int] = {}  # of the constraints that have a name

    def bool(self, name: str | None = None) -> Literal:
        """A new Boolean variable."""
        return Literal(self._symbols, 2 * self._store.declared.declare_bool(checked_name(name)))

    def bools(self, shape: Shape, name: str | None = None) -> Any:
        """A numpy array of new Boolean variables, named like `name[1,2]`."""
        from prs.model.arrays import array_of

        sizes, names = self._places(shape, name)
        variables = self._store.declared.declare_bools(names)
        return array_of([Literal(self._symbols, 2 * variable) for variable in variables], sizes)

    def int(self, lower: builtins.int, upper: builtins.int, name: str | None = None) -> Integer:
        """A new integer variable. Both bounds are included."""
        variable = self._store.declared.declare_integer(checked_name(name), *_checked_bounds(lower, upper))
        return Integer(self._symbols, 2 * variable)

    def ints(self, shape: Shape, lower: Any, upper: Any, name: str | None = None) -> Any:
        """A numpy array of new integer variables. A bound may be an array too."""
        from prs.model.arrays import array_of, spread

        sizes, names = self._places(shape, name)
        bounds = list(map(_checked_bounds, spread(lower, sizes), spread(upper, sizes)))
        return array_of([self.int(*pair, each) for pair, each in zip(bounds, names, strict=True)], sizes)

    def _places(self, shape: Shape, name: str | None) -> tuple[tuple[builtins.int, ...], list[str | None]]:
        """The sizes of an array, and a name for each item."""
        sizes = tuple(map(whole, shape if isinstance(shape, Iterable) else [shape]))
        if min(sizes, default=0) < 0:
            raise ValueError(f"an array cannot have the shape {shape}")
        if len(self._symbols.names) + math.prod(sizes) > MOST_VARIABLES:
            raise ValueError(TOO_MANY_VARIABLES)
        if checked_name(name) is None or 0 in sizes:
            return sizes, [None] * math.prod(sizes)
        return sizes, [f"{name}[{','.join(place)}]" for place in product(*[map(str, range(size)) for size in sizes])]

    def variables(self) -> list[Literal | Integer]:
        """All that were made or read, in order."""
        return [variable_of(self._symbols, variable) for variable in self._store.declared.variables]

    def variable(self, name: str) -> Literal | Integer:
        """The one with this name. Raises KeyError."""
        return variable_of(self._symbols, self._store.declared.find(name))

    def add(self, constraint: Condition | Iterable[Any], name: str | None = None) -> None:
        """Require a constraint, or all in a list or array. To `explain`, those that share a name are one."""
        symbols, store = self._symbols, self._store
        if type(constraint) is Constraint and constraint._symbols is symbols and not (constraint._slip or recent.tests):
            constraints: Any = (constraint,)
        else:
            try:
                constraints = self._constraints_within(constraint)
            finally:
                recent.tests.clear()
        tag = -self._added_count - 1
        if name is not None:
            tag = self._tags.setdefault(str(checked_name(name)), tag)
        self._added_count += 1
        for each in constraints:
            if each._excuses or each._relation == UNEQUAL or (symbols.nodes and min(each._terms[1::2], default=0) < 0):
                store.statements.append(Statement(each._form(), each._relation, each._excuses, tag))
            else:
                store.rows.append((each._terms, each._relation, each._bound, tag))
        if len(store.rows) >= ROWS_AT_ONCE and not self._lock.locked():
            with self._lock:
                store.pack_rows()

    def _constraints_within(self, value: Any) -> list[Constraint]:
        if is_collection(value):
            refuse_plain_array(value)
            return [constraint for item in required_items(value) for constraint in self._constraints_within(item)]
        return [constraint_of(value, self._symbols, is_required=True)]

    @overload
    def reify(self, constraint: Condition) -> Literal: ...
    @overload
    def reify(self, constraint: Iterable[Any]) -> Any: ...
    def reify(self, constraint: Any) -> Any:
        """A literal that is true exactly when the constraint holds. For a list or an array, an array of them."""
        if is_collection(constraint):
            from prs.model.arrays import mapped

            return mapped(self.reify, conditions_array(constraint))
        return Literal(self._symbols, literal_of(self._symbols, constraint))

    @overload
    def soft(self, constraint: Condition, weight: SupportsFloat = 1) -> Literal: ...
    @overload
    def soft(self, constraint: Iterable[Any], weight: Any = 1) -> Any: ...
    def soft(self, constraint: Any, weight: Any = 1) -> Any:
        """Let breaking it, or each of several, worsen the objective by its weight. Returns `reify(constraint)`."""
        holds = self.reify(constraint)
        literals, weights = [holds], [weight]
        if not isinstance(holds, Literal):
            from prs.model.arrays import spread

            literals, weights = holds.ravel().tolist(), spread(weight, holds.shape)
        weights = [number_for(self._symbols, each) for each in weights]
        if min(weights, default=0) < 0:
            raise ValueError("a weight cannot be negative; negate the constraint with `~` instead")
        self._store.add_penalties(flattened([(each, x._code ^ 1) for each, x in zip(weights, literals, strict=True)]))
        return holds

    def minimize(self, objective: "Operand | None") -> None:
        """Replace the objective. None removes it."""
        self._set_objective(objective, 1)

    def maximize(self, objective: "Operand | None") -> None:
        """Replace the objective. None removes it."""
        self._set_objective(objective, -1)

    def _set_objective(self, objective: "Operand | None", sign: builtins.int) -> None:
        if objective is None:
            self._store.state_objective(None, 1)
        elif not isinstance(objective, Expression):
            self._store.state_objective(Objective([], sign * number_for(self._symbols, objective)), sign)
        elif objective._symbols is self._symbols:
            cost = objective * sign
            self._store.state_objective(Objective(pairs(cost._flat()), cost._constant), sign)
        else:
            raise ValueError(FOREIGN)


def _checked_bounds(lower: object, upper: object) -> tuple[int, int]:
    if whole(lower) > whole(upper):
        raise ValueError(f"no integer lies from {lower} to {upper}; give the lower bound first")
    return whole(lower), whole(upper)
