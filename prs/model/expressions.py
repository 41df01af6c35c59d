"""Linear expressions, variables, and the constraints that comparing them gives."""

import operator
import sys
from collections.abc import Callable
from typing import Any, NoReturn, SupportsFloat, TypeAlias

from prs.formats.normalising import plain_terms
from prs.model.encoding import UNEQUAL, product_terms, truth_of
from prs.model.numbers import described, is_numpy, whole
from prs.model.slips import check_given, maker_of_new, note_test, recent, report
from prs.model.symbols import Range, SymbolTable, scaled
from prs.model.truth_tests import TruthTest
from prs.problem.digits import integer_text
from prs.problem.rows import AT_LEAST, AT_MOST, EQUAL, Flat, Row, flattened, pairs
from prs.problem.verify import holds

Operand: TypeAlias = "Expression | SupportsFloat"
SIGNS = {AT_LEAST: ">=", AT_MOST: "<=", EQUAL: "==", UNEQUAL: "!="}
FOREIGN = "this variable belongs to another model; make each variable with the model that uses it"
NO_TRUTH = (
    "has no truth value before solving, so `if`, `and`, `or`, `not`, `max` and chains like `1 <= x <= 2` cannot use it."
    " Pass each comparison to model.add(), use prs.implies() or prs.clause() for logic, or look it up in a result"
)

_new = object.__new__  # skipping `__init__` saves a third of the time that a term takes


class Expression:
    """A sum of whole multiples of literals, plus a constant. It never changes.

    Its terms are the first `_size` numbers of a list that only grows. A sum goes on in the list of its longer operand
    if no other has yet, so `sum()` takes linear time.
    """

    __slots__ = ("_constant", "_size", "_symbols", "_terms")
    __array_ufunc__ = None  # makes numpy leave mixed operations to the methods below
    _symbols: SymbolTable
    _terms: Flat
    _size: int
    _constant: int

    def _flat(self) -> Flat:
        return self._terms[: self._size]

    def __add__(self, other: Operand) -> "Expression":
        if not isinstance(other, Expression):
            if type(other) is not int and is_numpy(other):
                return _broadcast(operator.add, self, other)  # type: ignore[no-any-return]
            return _shifted(self, whole(other))
        if other._symbols is not self._symbols:
            raise ValueError(FOREIGN)
        if other._size > self._size:
            self, other = other, self
        terms, size = self._terms, self._size
        if size <= 2 or len(terms) != size:  # a variable does not lend its list, or it would keep the sum alive
            terms = terms[:size]
        if other._size == 2:
            terms += other._terms
        else:
            terms += other._terms[: other._size]
            if len(terms) > 8 * len(self._symbols.names):  # or repeated doubling would fill the memory
                return _merged(self._symbols, terms, self._constant + other._constant)
        total = _new(Expression)
        total._symbols = self._symbols
        total._terms = terms
        total._size = size + other._size
        total._constant = self._constant + other._constant
        return total

    def __mul__(self, other: Operand) -> "Expression":
        if type(other) is not int:
            if isinstance(other, Expression):
                return _product(self, other)
            if is_numpy(other):
                return _broadcast(operator.mul, self, other)  # type: ignore[no-any-return]
            other = whole(other)
        terms, multiple = self._terms, _new(Expression)
        multiple._symbols = self._symbols
        multiple._terms = [terms[0] * other, terms[1]] if self._size == 2 else scaled(self._flat(), other)
        multiple._size = self._size
        multiple._constant = self._constant * other
        return multiple

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> "Expression":
        return self * -1

    def __pos__(self) -> "Expression":
        return self

    def __sub__(self, other: Operand) -> "Expression":
        if isinstance(other, Expression):
            return self + other * -1
        return _broadcast(operator.sub, self, other) if is_numpy(other) else _shifted(self, -whole(other))

    def __rsub__(self, other: Operand) -> "Expression":
        return self * -1 + other

    def __truediv__(self, other: object) -> NoReturn:
        raise TypeError("an expression cannot be divided; multiply the other side of the constraint instead")

    __floordiv__ = __truediv__

    def _compared(self, other: Any, relation: int, shift: int, compare: Callable[[Any, Any], Any]) -> "Constraint":
        if type(other) is not int:
            if is_numpy(other):
                return _broadcast(compare, self, other)  # type: ignore[no-any-return]
            if isinstance(other, Constraint) and relation in (EQUAL, UNEQUAL):
                return compare(other, self)  # type: ignore[no-any-return]
            self, other = self - other, 0
        return Constraint(self._symbols, self._terms[: self._size], relation, other + shift - self._constant)

    def __ge__(self, other: Operand) -> "Constraint":
        return self._compared(other, AT_LEAST, 0, operator.ge)

    def __le__(self, other: Operand) -> "Constraint":
        return self._compared(other, AT_MOST, 0, operator.le)

    def __gt__(self, other: Operand) -> "Constraint":
        return self._compared(other, AT_LEAST, 1, operator.gt)

    def __lt__(self, other: Operand) -> "Constraint":
        return self._compared(other, AT_MOST, -1, operator.lt)

    def __eq__(self, other: Operand) -> "Constraint":  # type: ignore[override]
        return self._compared(other, EQUAL, 0, operator.eq)

    def __ne__(self, other: Operand) -> "Constraint":  # type: ignore[override]
        return self._compared(other, UNEQUAL, 0, operator.ne)

    def __bool__(self) -> bool:
        raise TypeError(f"an expression {NO_TRUTH}")

    def __deepcopy__(self, memo: object) -> "Expression":
        """A copy of a list of variables still speaks of the same model."""
        return self

    def __repr__(self) -> str:
        return _sum_text(self._symbols, self._flat(), self._constant)


class Variable(Expression):
    """It can be a key of a dict or be sought in a list: `==` between variables also tells whether they are the same."""

    __slots__ = ()

    def _identity(self) -> object:
        raise NotImplementedError

    def __hash__(self) -> int:
        return hash((id(self._symbols), self._identity()))

    def _compared(self, other: Any, relation: int, shift: int, compare: Callable[[Any, Any], Any]) -> "Constraint":
        constraint = super()._compared(other, relation, shift, compare)
        if isinstance(other, Variable) and relation in (EQUAL, UNEQUAL):
            constraint._truth = compare(self._identity(), other._identity())
        return constraint


class Literal(Variable):
    """A Boolean variable or its negation. In arithmetic it is 0 or 1."""

    __slots__ = ("_code",)

    def __init__(self, symbols: SymbolTable, code: int) -> None:
        self._symbols = symbols
        self._terms = [1, code]
        self._size = 2
        self._constant = 0
        self._code = code

    def _identity(self) -> int:
        return self._code

    def __invert__(self) -> "Literal":
        return Literal(self._symbols, self._code ^ 1)

    def __repr__(self) -> str:
        return _literal_text(self._symbols, self._code)


class Integer(Variable):
    """A variable that takes the whole numbers from `lower` to `upper`."""

    __slots__ = ("_range",)

    def __init__(self, symbols: SymbolTable, range: Range) -> None:
        self._symbols = symbols
        self._terms = flattened([(1 << place, 2 * variable) for place, variable in enumerate(range.bits)])
        self._size = len(self._terms)
        self._constant = range.lower
        self._range = range

    @property
    def lower(self) -> int:
        return self._range.lower

    @property
    def upper(self) -> int:
        return self._range.upper

    def _identity(self) -> Range:
        return self._range

    def __repr__(self) -> str:
        return self._range.name


class Constraint:
    """A comparison, perhaps under conditions. It binds nothing until a model is given it."""

    __slots__ = ("_bound", "_excuses", "_relation", "_slip", "_symbols", "_terms", "_truth")

    def __init__(
        self, symbols: SymbolTable | None, terms: Flat, relation: int, bound: int, excuses: tuple[int, ...] = ()
    ) -> None:
        self._symbols = symbols  # None if it has no variable
        self._terms = terms
        self._relation = relation
        self._bound = bound
        self._excuses = excuses  # it also holds if one of these literals is true
        self._truth: bool | None = None
        self._slip: TruthTest | None = maker_of_new() if recent.tests else None  # of which it is what was left

    def _row(self, tag: int = 0) -> Row:
        return Row(pairs(self._terms), self._relation, self._bound, tag)

    def _literal(self, symbols: SymbolTable) -> int:
        return truth_of(symbols, self._row(), self._excuses)

    def _holds(self, model: bytes) -> bool:
        if any(model[literal >> 1] != literal & 1 for literal in self._excuses):
            return True
        row = self._row()
        return not holds(row._replace(relation=EQUAL), model) if row.relation == UNEQUAL else holds(row, model)

    def __invert__(self) -> "Constraint":
        if self._slip:
            report(self._slip)
        if self._excuses and self._symbols:
            return Constraint(self._symbols, [1, self._literal(self._symbols)], AT_MOST, 0)
        opposites = {AT_LEAST: (AT_MOST, -1), AT_MOST: (AT_LEAST, 1), EQUAL: (UNEQUAL, 0), UNEQUAL: (EQUAL, 0)}
        relation, shift = opposites[self._relation]
        return Constraint(self._symbols, self._terms, relation, self._bound + shift)

    def __bool__(self) -> bool:
        if self._truth is None:
            raise TypeError(f"a constraint {NO_TRUTH}. To compare whole arrays, make them with model.bools()")
        if self._symbols and self._truth == (self._relation == UNEQUAL):  # of a thing and itself, the answer is right
            self._slip = note_test(sys._getframe().f_back, self._truth) or self._slip
        return self._truth

    def __eq__(self, other: object) -> "Constraint":  # type: ignore[override]
        if not isinstance(other, Constraint | Expression):
            raise TypeError("a constraint cannot be compared with a number; model.reify() gives a literal that can")
        return _equivalence(self, other)

    def __ne__(self, other: object) -> "Constraint":  # type: ignore[override]
        opposite = ~(self == other)
        opposite._truth = self is not other
        return opposite

    __hash__ = object.__hash__

    def __repr__(self) -> str:
        symbols = self._symbols or SymbolTable()
        conditions = "".join(f"{_literal_text(symbols, literal ^ 1)} -> " for literal in self._excuses)
        return f"{conditions}{_sum_text(symbols, self._terms, 0)} {SIGNS[self._relation]} {integer_text(self._bound)}"


def expression_of(symbols: SymbolTable, terms: Flat, constant: int) -> Expression:
    """It takes the list over."""
    expression = _new(Expression)
    expression._symbols, expression._constant = symbols, constant
    expression._terms, expression._size = terms, len(terms)
    return expression


def variable_of(symbols: SymbolTable, declared: int | Range) -> Literal | Integer:
    return Integer(symbols, declared) if isinstance(declared, Range) else Literal(symbols, 2 * declared)


def constraint_of(value: object, symbols: SymbolTable | None = None, is_required: bool = False) -> Constraint:
    """A literal stands for its being true. Plain truth values come from comparing empty sums."""
    is_plain = isinstance(value, bool) or is_numpy(value, "bool_")
    if isinstance(value, Constraint) and value._slip:
        report(value._slip)
    elif recent.tests:
        check_given(bool(value) if is_plain else None, is_required)
    if isinstance(value, Literal):
        value = Constraint(value._symbols, value._terms, AT_LEAST, 1)
    elif is_plain:
        value = Constraint(None, [], AT_LEAST, 0 if value else 1)
    if not isinstance(value, Constraint):
        raise TypeError(f"expected a literal or a comparison such as `a + b >= 1`, not {described(value)}")
    if symbols and value._symbols and value._symbols is not symbols:
        raise ValueError(FOREIGN)
    return value


def _equivalence(constraint: Constraint, other: Constraint | Expression) -> Constraint:
    """As with variables, its truth value tells whether they are the same, so that a core can be searched."""
    for side in (constraint, other):
        if isinstance(side, Constraint) and side._slip:
            report(side._slip)
    symbols = constraint._symbols or other._symbols
    if symbols is None:
        assert isinstance(other, Constraint)
        equivalence = Constraint(None, [], AT_LEAST, int(constraint._holds(b"") != other._holds(b"")))
    else:
        right = other
        if not isinstance(right, Expression):
            right = Literal(symbols, constraint_of(right, symbols)._literal(symbols))
        equivalence = Literal(symbols, constraint._literal(symbols)) == right
    equivalence._truth = constraint is other
    return equivalence


def _shifted(expression: Expression, amount: int) -> Expression:
    shifted = _new(Expression)
    shifted._symbols, shifted._terms, shifted._size = expression._symbols, expression._terms, expression._size
    shifted._constant = expression._constant + amount
    return shifted


def _merged(symbols: SymbolTable, terms: Flat, constant: int) -> Expression:
    distinct, offset = plain_terms(pairs(terms))
    return expression_of(symbols, flattened(distinct), constant + offset)


def _product(left: Expression, right: Expression) -> Expression:
    symbols = left._symbols
    if right._symbols is not symbols:
        raise ValueError(FOREIGN)
    terms = flattened(product_terms(symbols, pairs(left._flat()), pairs(right._flat())))
    if isinstance(left, Literal) and isinstance(right, Literal) and terms:
        return Literal(symbols, terms[1])
    for factor, constant in ((left, right._constant), (right, left._constant)):
        terms += scaled(factor._flat(), constant) if constant else []
    return expression_of(symbols, terms, left._constant * right._constant)


def _broadcast(operation: Callable[[Any, Any], Any], expression: Expression, array: Any) -> Any:
    from prs.model.arrays import array_of

    return operation(array_of([expression], ()), array)


def _literal_text(symbols: SymbolTable, literal: int) -> str:
    return "~" * (literal & 1) + symbols.name_of(literal >> 1)


def _sum_text(symbols: SymbolTable, terms: Flat, constant: int) -> str:
    parts = [
        (weight, (f"{integer_text(abs(weight))}*" if abs(weight) != 1 else "") + _literal_text(symbols, literal))
        for weight, literal in pairs(terms)
    ]
    if constant or not parts:
        parts.append((constant, integer_text(abs(constant))))
    text = "".join(f" {'-' if weight < 0 else '+'} {part}" for weight, part in parts)
    return "-" * (parts[0][0] < 0) + text[3:]
