"""From CPMpy's expression trees to rows, in one pass. Partial functions must have been made safe before."""

from collections.abc import Sequence
from functools import reduce
from typing import Any

from cpmpy.exceptions import NotSupportedError
from cpmpy.expressions.core import BoolVal, Comparison, Expression
from cpmpy.expressions.variables import NegBoolView, _NumVarImpl

from prs.integrations.cpmpy.arithmetic import Arithmetic, Integer, Sum, combine
from prs.integrations.cpmpy.decompositions import decompose, margins_of_all_different
from prs.integrations.cpmpy.gates import FALSE, TRUE, Gates

# `left ? right` says that `sign * (left - right) + shift` is not negative.
SIGN_AND_SHIFT = {">=": (1, 0), ">": (1, -1), "<=": (-1, 0), "<": (-1, -1)}


def whole(number: Any) -> int:
    if number % 1 != 0:
        raise NotSupportedError(f"PRS takes only whole numbers, not {number}; scale the expression")
    return int(number)


def is_constant(expression: Any) -> bool:
    return not isinstance(expression, Expression) or isinstance(expression, BoolVal)


class Translation:
    def __init__(self) -> None:
        self.gates = Gates()
        self.arithmetic = Arithmetic(self.gates)
        self.integers: dict[str, Integer] = {}  # CPMpy tells variables apart by name
        # By identity. The expression is kept so that no other can take its address.
        self.literals: dict[int, tuple[Expression, int]] = {}
        self.sums: dict[int, tuple[Expression, Sum]] = {}

    def integer_of(self, variable: _NumVarImpl) -> Integer:
        if variable.name not in self.integers:
            self.integers[variable.name] = self.arithmetic.new_integer(int(variable.lb), int(variable.ub))
        return self.integers[variable.name]

    def require(self, constraint: Any, unless: Sequence[int] = ()) -> None:
        """Make a constraint or a list of them hold, unless one of those literals does."""
        if isinstance(constraint, list | tuple):
            for each in constraint:
                self.require(each, unless)
        elif is_constant(constraint) or isinstance(constraint, _NumVarImpl) or constraint.name in ("!=", "not", "xor"):
            self.gates.require_any([*unless, self.literal_of(constraint)])
        elif isinstance(constraint, Comparison):
            require = self.arithmetic.require_zero if constraint.name == "==" else self.arithmetic.require_nonnegative
            require(self.margin_of(constraint), unless)
        elif constraint.name == "and":
            self.require(constraint.args, unless)
        elif constraint.name == "or":
            self.gates.require_any([*unless, *map(self.literal_of, constraint.args)])
        elif constraint.name == "->":
            condition, consequence = constraint.args
            self.require(consequence, [*unless, self.literal_of(condition) ^ 1])
        elif constraint.name == "alldifferent":
            for margin in margins_of_all_different(self.arithmetic, [*map(self.sum_of, constraint.args)]):
                self.arithmetic.require_nonnegative(margin, unless)
        else:
            self.require(self.decomposed(constraint, must_hold=not unless), unless)

    def decomposed(self, expression: Expression, must_hold: bool = False) -> Any:
        replacement, definitions = decompose(expression, must_hold)
        self.require(definitions)
        return replacement

    def margin_of(self, comparison: Comparison) -> Sum:
        """A sum that is not negative just when an inequality holds, or zero just when the sides are equal."""
        sign, shift = SIGN_AND_SHIFT.get(comparison.name, (1, 0))
        left, right = map(self.sum_of, comparison.args)
        return combine([(sign, left), (-sign, right), (1, Sum({}, shift))])

    def literal_of(self, expression: Any) -> int:
        """A literal that is true just when a Boolean expression is."""
        if is_constant(expression):
            return TRUE if expression else FALSE
        if isinstance(expression, NegBoolView):
            return self.literal_of(~expression) ^ 1
        if isinstance(expression, _NumVarImpl):
            return self.arithmetic.reaches(self.integer_of(expression), 1)
        if id(expression) not in self.literals:
            self.literals[id(expression)] = (expression, self.reify(expression))
        return self.literals[id(expression)][1]

    def reify(self, expression: Expression) -> int:
        gates, literals = self.gates, map(self.literal_of, expression.args)
        match expression.name:
            case "==" | "!=":
                return self.arithmetic.is_zero(self.margin_of(expression)) ^ int(expression.name == "!=")
            case name if name in SIGN_AND_SHIFT:
                return self.arithmetic.is_nonnegative(self.margin_of(expression))
            case "not":
                return next(literals) ^ 1
            case "and":
                return gates.all_of(literals)
            case "or":
                return gates.any_of(literals)
            case "->":
                return gates.any_of([next(literals) ^ 1, next(literals)])
            case "xor":
                return reduce(gates.differ, literals, FALSE)
            case "alldifferent":
                margins = margins_of_all_different(self.arithmetic, [*map(self.sum_of, expression.args)])
                return gates.all_of(map(self.arithmetic.is_nonnegative, margins))
        return gates.all_of(map(self.literal_of, self.decomposed(expression)))

    def sum_of(self, expression: Any) -> Sum:
        if is_constant(expression):
            return Sum({}, whole(expression.value() if isinstance(expression, BoolVal) else expression))
        if isinstance(expression, _NumVarImpl) and not isinstance(expression, NegBoolView):
            return Sum({self.integer_of(expression): 1})
        if isinstance(expression, NegBoolView):
            return self.sum_of(~expression).scaled(-1, 1)
        if expression.is_bool():
            return self.arithmetic.indicator(self.literal_of(expression))
        if id(expression) not in self.sums:
            self.sums[id(expression)] = (expression, self.evaluate(expression))
        return self.sums[id(expression)][1]

    def evaluate(self, expression: Expression) -> Sum:
        parts = map(self.sum_of, expression.args)
        match expression.name:
            case "sum":
                return combine((1, part) for part in parts)
            case "wsum":
                weights, items = expression.args
                return combine(zip(map(whole, weights), map(self.sum_of, items), strict=True))
            case "sub":
                return combine(zip((1, -1), parts, strict=True))
            case "-":
                return next(parts).scaled(-1)
            case "mul":
                return self.arithmetic.product(next(parts), next(parts))
        return self.sum_of(self.decomposed(expression))
