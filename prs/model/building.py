"""The half of a model that states the problem."""

import builtins
import math
import threading
from collections.abc import Iterable
from itertools import product
from typing import Any

from prs.formats.limits import TOO_MANY_VARIABLES
from prs.model.arguments import checked_name, literal_of
from prs.model.encoding import UNEQUAL, state
from prs.model.expressions import FOREIGN, Constraint, Expression, Integer, Literal, Operand, constraint_of, variable_of
from prs.model.helpers import Condition, required_items
from prs.model.numbers import is_numpy, whole
from prs.model.slips import recent
from prs.model.store import Store
from prs.model.symbols import ALWAYS, SymbolTable
from prs.problem.literals import MOST_VARIABLES
from prs.problem.problem import Objective
from prs.problem.rows import AT_MOST, pairs

ROWS_AT_ONCE = 500


class Builder:
    """What is stated while a solver runs waits in the symbol table, and counts from the next question on."""

    def __init__(self) -> None:
        self._symbols = SymbolTable()
        self._store = Store(self._symbols)
        self._lock = threading.Lock()  # held by whoever uses the store's problem
        self._added_count = 0
        self._tags: dict[str, int] = {}  # of the constraints that have a name

    def bool(self, name: str | None = None) -> Literal:
        """A new Boolean variable."""
        return Literal(self._symbols, 2 * self._symbols.declare_bool(checked_name(name)))

    def bools(self, shape: builtins.int | tuple[builtins.int, ...], name: str | None = None) -> Any:
        """A numpy array of new Boolean variables, named like `name[1,2]`."""
        from prs.model.arrays import array_of

        sizes = tuple(map(whole, shape if isinstance(shape, Iterable) else [shape]))
        if min(sizes, default=0) < 0:
            raise ValueError(f"an array cannot have the shape {shape}")
        if len(self._symbols.names) + math.prod(sizes) > MOST_VARIABLES:
            raise ValueError(TOO_MANY_VARIABLES)
        if checked_name(name) is None or 0 in sizes:
            return array_of([self.bool() for _ in range(math.prod(sizes))], sizes)
        places = product(*[map(str, range(size)) for size in sizes])
        return array_of([self.bool(f"{name}[{','.join(place)}]") for place in places], sizes)

    def int(self, lower: builtins.int, upper: builtins.int, name: str | None = None) -> Integer:
        """A new integer variable. Both bounds are included."""
        lower, upper = whole(lower), whole(upper)
        if lower > upper:
            raise ValueError(f"no integer lies from {lower} to {upper}; give the lower bound first")
        integer = Integer(self._symbols, self._symbols.declare_integer(checked_name(name), lower, upper))
        if (upper - lower + 1).bit_count() != 1:
            self._symbols.waiting.append((integer._flat(), AT_MOST, upper - lower, ALWAYS))
        return integer

    def variables(self) -> list[Literal | Integer]:
        """All that were made or read, in order."""
        return [variable_of(self._symbols, declared) for declared in self._symbols.declared]

    def variable(self, name: str) -> Literal | Integer:
        """The one with this name. Raises KeyError."""
        return variable_of(self._symbols, self._symbols.find(name))

    def add(self, constraint: Condition | Iterable[Any], name: str | None = None) -> None:
        """Require a constraint, or all in a list or array. To `explain`, those that share a name are one."""
        symbols = self._symbols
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
            if each._excuses or each._relation == UNEQUAL:
                state(symbols, each._row(tag), list(each._excuses))
            else:
                symbols.waiting.append((each._terms, each._relation, each._bound, tag))
        if len(symbols.waiting) >= ROWS_AT_ONCE and not self._lock.locked():
            with self._lock:
                self._store.pack_waiting()

    def _constraints_within(self, value: Any) -> list[Constraint]:
        if is_numpy(value) and value.dtype == builtins.bool:
            raise TypeError("a plain array loses the constraints when it is compared; make it with model.bools()")
        if isinstance(value, Iterable) and not isinstance(value, str):
            return [constraint for item in required_items(value) for constraint in self._constraints_within(item)]
        return [constraint_of(value, self._symbols, is_required=True)]

    def reify(self, constraint: Condition) -> Literal:
        """A literal that is true exactly when the constraint holds."""
        return Literal(self._symbols, literal_of(self._symbols, constraint))

    def soft(self, constraint: Condition, weight: builtins.int = 1) -> Literal:
        """Let breaking the constraint worsen the objective by `weight`. Returns `reify(constraint)`."""
        if (weight := whole(weight)) < 0:
            raise ValueError("a weight cannot be negative; negate the constraint with `~` instead")
        holds = self.reify(constraint)
        self._store.add_penalty(weight, holds._code ^ 1)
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
            self._store.state_objective(Objective([], sign * whole(objective)), sign)
        elif objective._symbols is self._symbols:
            cost = objective * sign
            self._store.state_objective(Objective(pairs(cost._flat()), cost._constant), sign)
        else:
            raise ValueError(FOREIGN)
