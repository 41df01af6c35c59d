"""Expressions, variables, and the constraints that comparing them gives."""

import functools
import math
import operator
import sys
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any, NoReturn, SupportsFloat, TypeAlias

from prs.encode.encoder import UNEQUAL
from prs.encode.sums import weighted
from prs.model.meanings import COMPARISONS, OPPOSITES
from prs.model.numbers import described, exact, is_numpy, whole
from prs.model.printing import Printer
from prs.model.slips import check_given, maker_of_new, note_test, recent, report
from prs.model.symbols import Form, Node, SymbolTable, made_whole, scaled
from prs.model.truth_tests import TruthTest
from prs.problem.rows import AT_LEAST, AT_MOST, EQUAL, Flat, Row, flattened, pairs

Operand: TypeAlias = "Expression | SupportsFloat"
FOREIGN = "this variable belongs to another model; make each variable with the model that uses it"
NO_TRUTH = (
    "has no truth value before solving, so `if`, `and`, `or`, `not`, `max` and chains like `1 <= x <= 2` cannot use it."
    " Pass each comparison to model.add(), use `&`, `|`, prs.clause() or prs.max(), or look it up in a result"
)

_new = object.__new__  # skipping `__init__` saves a third of the time that a term takes


class Logic:
    """`&`, `|` and `^` between conditions."""

    __slots__ = ()
    __array_ufunc__ = None  # makes numpy leave mixed operations to the methods here

    def __and__(self, other: Any) -> Any:
        return _connected("&", self, other)

    def __or__(self, other: Any) -> Any:
        return _connected("|", self, other)

    def __xor__(self, other: Any) -> Any:
        return _connected("^", self, other)

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__


class Expression(Logic):
    """A sum of multiples of literals and nodes, plus a constant. It never changes. Its numbers may be fractions.

    Its terms are the first `_size` numbers of a list that only grows. A sum goes on in the list of its longer operand
    if no other has yet, so `sum()` takes linear time.
    """

    __slots__ = ("_constant", "_size", "_symbols", "_terms")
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
            return _shifted(self, number_for(self._symbols, other))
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
            if len(terms) > 8 * (len(self._symbols.names) + len(self._symbols.nodes)):  # or doubling would fill memory
                merged = weighted(pairs(terms), self._constant + other._constant)
                return expression_of(self._symbols, flattened(merged.terms), merged.constant)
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
            other = number_for(self._symbols, other)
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
        return _broadcast(operator.sub, self, other) if is_numpy(other) else self + -number_for(self._symbols, other)

    def __rsub__(self, other: Operand) -> "Expression":
        return self * -1 + other

    def __truediv__(self, other: SupportsFloat) -> "Expression":
        if is_numpy(other):
            return _broadcast(operator.truediv, self, other)  # type: ignore[no-any-return]
        return self * Fraction(1, exact(other))

    def __floordiv__(self, other: object) -> NoReturn:
        raise TypeError("an expression has no `//` or `%`; make integers q and r, and add `x == 5 * q + r`")

    __mod__ = __floordiv__

    def __pow__(self, exponent: int) -> "Expression":
        if whole(exponent) < 1:
            raise ValueError(f"an exponent must be 1 or more, not {exponent}")
        return functools.reduce(_product, [self] * whole(exponent))

    def __abs__(self) -> "Expression":
        forms, denominator = forms_of(self._symbols, [self])
        lower, upper = self._symbols.bounds_of(forms[0])
        bounds = max(0, lower, -upper), max(upper, -lower)
        return function_of(self._symbols, Node("abs", forms, None, bounds), denominator)

    def _compared(self, other: Any, relation: int, shift: int, compare: Callable[[Any, Any], Any]) -> "Constraint":
        if type(other) is not int:
            if is_numpy(other):
                return _broadcast(compare, self, other)  # type: ignore[no-any-return]
            if isinstance(other, Constraint) and relation in (EQUAL, UNEQUAL):
                return compare(other, self)  # type: ignore[no-any-return]
            self, other = self - other, 0
        if self._symbols.has_fractions:
            [(terms, constant)], _ = forms_of(self._symbols, [self - other])
            return Constraint(self._symbols, list(terms), relation, shift - constant)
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
        return Printer(self._symbols, self._flat()[1::2]).sum(self._flat(), self._constant)


class Variable(Expression):
    """It can be a key of a dict or be sought in a list: `==` between variables also tells whether they are the same."""

    __slots__ = ("_code",)

    def __init__(self, symbols: SymbolTable, code: int) -> None:
        self._symbols = symbols
        self._terms = [1, code]
        self._size = 2
        self._constant = 0
        self._code = code

    def __hash__(self) -> int:
        return hash((id(self._symbols), self._code))

    def __repr__(self) -> str:
        return Printer(self._symbols, [self._code]).literal(self._code, is_alone=True)

    def _compared(self, other: Any, relation: int, shift: int, compare: Callable[[Any, Any], Any]) -> "Constraint":
        constraint = super()._compared(other, relation, shift, compare)
        if isinstance(other, Variable) and relation in (EQUAL, UNEQUAL):
            constraint._truth = compare(self._code, other._code)
        return constraint


class Literal(Variable):
    """A Boolean variable, the truth of a condition, or the negation of either. In arithmetic it is 0 or 1."""

    __slots__ = ()

    def __invert__(self) -> "Literal":
        return Literal(self._symbols, self._code ^ 1)


class Integer(Variable):
    """A variable that takes the whole numbers from `lower` to `upper`."""

    __slots__ = ()

    @property
    def lower(self) -> int:
        return self._symbols.bounds_of(Form((1, self._code)))[0]

    @property
    def upper(self) -> int:
        return self._symbols.bounds_of(Form((1, self._code)))[1]


class Constraint(Logic):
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

    def _row(self) -> Row:
        return Row(pairs(self._terms), self._relation, self._bound)

    def _form(self) -> Form:
        """What it compares with 0."""
        return Form(tuple(self._terms), -self._bound)

    def _lone_condition(self) -> int | None:
        """The literal whose truth it states, apart from excuses, if that is all it does."""
        terms, sense = self._terms, (self._relation, self._bound)
        if len(terms) == 2 and terms[0] == 1 and sense in ((AT_LEAST, 1), (AT_MOST, 0)):
            assert self._symbols
            return terms[1] ^ (self._relation == AT_MOST) if self._symbols.is_condition(terms[1]) else None
        return None

    def _literal(self, symbols: SymbolTable) -> int:
        code = self._lone_condition()
        if code is None:
            code = symbols.code_of(Node("compare", (self._form(),), self._relation))
        return _connective(symbols, "|", [*self._excuses, code]) if self._excuses else code

    def _is_true_alone(self) -> bool:
        """For one with no variable."""
        return bool(COMPARISONS[self._relation](0, self._bound))

    def __add__(self, other: object) -> NoReturn:
        raise TypeError(f"{described(self)} is a constraint, not a number; model.reify() makes it a 0 or 1")

    __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __add__

    def __invert__(self) -> "Constraint":
        if self._slip:
            report(self._slip)
        if self._excuses and self._symbols:
            return Constraint(self._symbols, [1, self._literal(self._symbols)], AT_MOST, 0)
        relation, shift = OPPOSITES[self._relation]
        return Constraint(self._symbols, self._terms, relation, self._bound + shift)

    def __bool__(self) -> bool:
        if self._truth is None:
            raise TypeError(f"a constraint {NO_TRUTH}. To compare whole arrays, make them with model.bools()")
        if self._symbols and self._truth == (self._relation == UNEQUAL):  # of a thing and itself, the answer is right
            self._slip = note_test(sys._getframe().f_back, self._truth) or self._slip
        return self._truth

    def __eq__(self, other: object) -> "Constraint":  # type: ignore[override]
        if is_numpy(other):
            return _broadcast(operator.eq, self, other)  # type: ignore[no-any-return]
        if not isinstance(other, Constraint | Expression):
            raise TypeError("a constraint cannot be compared with a number; model.reify() gives a literal that can")
        return _equivalence(self, other)

    def __ne__(self, other: object) -> "Constraint":  # type: ignore[override]
        if is_numpy(other):
            return _broadcast(operator.ne, self, other)  # type: ignore[no-any-return]
        opposite = ~(self == other)
        opposite._truth = self is not other
        return opposite

    __hash__ = object.__hash__

    def __repr__(self) -> str:
        printer = Printer(self._symbols or SymbolTable(), [*self._terms[1::2], *self._excuses])
        conditions = "".join(f"{printer.literal(code ^ 1, is_alone=True)} -> " for code in self._excuses)
        if (code := self._lone_condition()) is not None and (code < 0 or conditions):
            return conditions + printer.literal(code, is_alone=True)
        return conditions + printer.comparison(self._terms, self._relation, self._bound)


def expression_of(symbols: SymbolTable, terms: Flat, constant: int) -> Expression:
    """It takes the list over."""
    expression = _new(Expression)
    expression._symbols, expression._constant = symbols, constant
    expression._terms, expression._size = terms, len(terms)
    return expression


def variable_of(symbols: SymbolTable, variable: int) -> Literal | Integer:
    return (Integer if variable < 0 else Literal)(symbols, 2 * variable)


def number_for(symbols: SymbolTable, value: object) -> int:
    """For an expression. It may be a Fraction, which passes for an int until a constraint or a form is made."""
    number = exact(value)
    if type(number) is not int:
        symbols.has_fractions = True
    return number  # type: ignore[no-any-return]


def symbols_of(items: Iterable[object]) -> SymbolTable | None:
    """Those of the expressions and constraints among the items."""
    tables = {item._symbols for item in items if isinstance(item, Expression | Constraint)} - {None}
    if len(tables) > 1:
        raise ValueError(FOREIGN)
    return next(iter(tables), None)


def forms_of(symbols: SymbolTable | None, items: Sequence[object]) -> tuple[tuple[Form, ...], int]:
    """Expressions or numbers, times the least factor that makes them all whole, and that factor."""
    sums = [(item._flat(), item._constant) if isinstance(item, Expression) else ([], exact(item)) for item in items]
    if not (symbols and symbols.has_fractions) and all(type(constant) is int for _, constant in sums):
        return tuple([Form(tuple(terms), constant) for terms, constant in sums]), 1
    factor = math.lcm(*{number.denominator for terms, constant in sums for number in (*terms[::2], constant)})
    return tuple([Form(tuple(made_whole(terms, factor)), int(constant * factor)) for terms, constant in sums]), factor


def function_of(symbols: SymbolTable, node: Node, denominator: int) -> Expression:
    """The node's value divided by that."""
    weight = 1 if denominator == 1 else number_for(symbols, Fraction(1, denominator))
    return expression_of(symbols, [weight, symbols.code_of(node)], 0)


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
        equivalence = Constraint(None, [], AT_LEAST, int(constraint._is_true_alone() != other._is_true_alone()))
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


def _product(left: Expression, right: Expression) -> Expression:
    symbols = left._symbols
    if right._symbols is not symbols:
        raise ValueError(FOREIGN)
    if isinstance(left, Literal) and isinstance(right, Literal):
        return Literal(symbols, _connective(symbols, "&", [left._code, right._code]))
    ([first], denominator), ([second], other_denominator) = forms_of(symbols, [left]), forms_of(symbols, [right])
    corners = [end * other for end in symbols.bounds_of(first) for other in symbols.bounds_of(second)]
    bounds = max(0, min(corners)) if first == second else min(corners), max(corners)
    return function_of(symbols, Node("*", (first, second), None, bounds), denominator * other_denominator)


def _connective(symbols: SymbolTable, sign: str, codes: list[int]) -> int:
    return symbols.code_of(Node(sign, tuple([Form((1, code)) for code in codes])))


def _connected(sign: str, left: Logic, right: Any) -> Any:
    operation = {"&": operator.and_, "|": operator.or_, "^": operator.xor}[sign]
    if is_numpy(right):
        return _broadcast(operation, left, right)
    for side in (left, right):
        if not isinstance(side, Literal | Constraint | bool) and not is_numpy(side, "bool_"):
            advice = f"put each comparison in parentheses, as in `(x >= 1) {sign} (y >= 1)`"
            raise TypeError(f"`{sign}` joins conditions, not {described(side)}; {advice}")
    first, second = constraint_of(left), constraint_of(right)
    if (symbols := symbols_of([first, second])) is None:
        return constraint_of(operation(first._is_true_alone(), second._is_true_alone()))
    return Literal(symbols, _connective(symbols, sign, [first._literal(symbols), second._literal(symbols)]))


def _broadcast(operation: Callable[[Any, Any], Any], expression: Logic, array: Any) -> Any:
    from prs.model.arrays import array_of

    return operation(array_of([expression], ()), array)
