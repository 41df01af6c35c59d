"""From CPMpy's expression trees to calls of the encoder. Partial functions must have been made safe before."""

from functools import partial, reduce
from typing import Any

from cpmpy.exceptions import NotSupportedError
from cpmpy.expressions.core import BoolVal, Comparison, Expression
from cpmpy.expressions.variables import NegBoolView, _NumVarImpl

from prs.encode.different import truth_of_all_different
from prs.encode.encoder import ALWAYS, FALSE, TRUE, UNEQUAL, Encoder, Guard
from prs.encode.functions import absolute, maximum, minimum, product
from prs.encode.gates import all_of, any_of, differ
from prs.encode.linear import require, truth_of
from prs.encode.sums import Sum, combine, constant, indicator
from prs.encode.tables import element
from prs.encode.views import new_integer
from prs.integrations.cpmpy.decompositions import decompose, require_global
from prs.problem.problem import Problem
from prs.problem.rows import AT_LEAST, AT_MOST, EQUAL

# `left ? right` says that `left - right + shift` has that relation to 0.
RELATIONS = {"==": EQUAL, "!=": UNEQUAL, ">=": AT_LEAST, ">": AT_LEAST, "<=": AT_MOST, "<": AT_MOST}
SHIFTS = {">": -1, "<": 1}


def whole(number: Any) -> int:
    if number % 1 != 0:
        raise NotSupportedError(f"PRS takes only whole numbers, not {number}; scale the expression")
    return int(number)


def is_constant(expression: Any) -> bool:
    return not isinstance(expression, Expression) or isinstance(expression, BoolVal)


class Translation:
    def __init__(self) -> None:
        self.encoder = Encoder(Problem())
        self.variables: dict[str, Sum] = {}  # CPMpy tells them apart by name
        # By identity. The expression is kept so that no other can take its address.
        self.literals: dict[int, tuple[Expression, int]] = {}
        self.sums: dict[int, tuple[Expression, Sum]] = {}

    def variable_of(self, variable: _NumVarImpl) -> Sum:
        if variable.name not in self.variables:
            self.variables[variable.name] = new_integer(self.encoder, int(variable.lb), int(variable.ub))
        return self.variables[variable.name]

    def require(self, constraint: Any, guard: Guard = ALWAYS) -> None:
        """Make a constraint or a list of them hold."""
        if isinstance(constraint, list | tuple):
            for each in constraint:
                self.require(each, guard)
        elif is_constant(constraint) or isinstance(constraint, _NumVarImpl) or constraint.name in ("not", "xor"):
            self.encoder.clause([self.literal_of(constraint)], guard)
        elif isinstance(constraint, Comparison):
            require(self.encoder, self.margin_of(constraint), RELATIONS[constraint.name], guard)
        elif constraint.name == "and":
            self.require(constraint.args, guard)
        elif constraint.name == "or":
            self.encoder.clause([*map(self.literal_of, constraint.args)], guard)
        elif constraint.name == "->":
            condition, consequence = constraint.args
            self.require(consequence, guard.unless(self.literal_of(condition) ^ 1))
        elif not require_global(self.encoder, constraint, self.sum_of, guard):
            self.require(self.decomposed(constraint, must_hold=not guard.excuses), guard)

    def decomposed(self, expression: Expression, must_hold: bool = False) -> Any:
        replacement, definitions = decompose(expression, must_hold)
        self.require(definitions)
        return replacement

    def margin_of(self, comparison: Comparison) -> Sum:
        left, right = map(self.sum_of, comparison.args)
        return left - right + SHIFTS.get(comparison.name, 0)

    def literal_of(self, expression: Any) -> int:
        """A literal that is true just when a Boolean expression is."""
        if is_constant(expression):
            return TRUE if expression else FALSE
        if isinstance(expression, NegBoolView):
            return self.literal_of(~expression) ^ 1
        if isinstance(expression, _NumVarImpl):
            return truth_of(self.encoder, self.variable_of(expression) - 1, AT_LEAST)
        if id(expression) not in self.literals:
            self.literals[id(expression)] = (expression, self.reify(expression))
        return self.literals[id(expression)][1]

    def reify(self, expression: Expression) -> int:
        encoder, literals = self.encoder, map(self.literal_of, expression.args)
        match expression.name:
            case name if name in RELATIONS:
                return truth_of(encoder, self.margin_of(expression), RELATIONS[name])
            case "not":
                return next(literals) ^ 1
            case "and":
                return all_of(encoder, literals)
            case "or":
                return any_of(encoder, literals)
            case "->":
                return any_of(encoder, [next(literals) ^ 1, next(literals)])
            case "xor":
                return reduce(partial(differ, encoder), literals, FALSE)
            case "alldifferent":
                return truth_of_all_different(encoder, [*map(self.sum_of, expression.args)])
        return all_of(encoder, map(self.literal_of, self.decomposed(expression)))

    def sum_of(self, expression: Any) -> Sum:
        if is_constant(expression):
            return constant(whole(expression.value() if isinstance(expression, BoolVal) else expression))
        if isinstance(expression, NegBoolView):
            return -self.sum_of(~expression) + 1
        if isinstance(expression, _NumVarImpl):
            return self.variable_of(expression)
        if expression.is_bool():
            return indicator(self.literal_of(expression))
        if id(expression) not in self.sums:
            self.sums[id(expression)] = (expression, self.evaluate(expression))
        return self.sums[id(expression)][1]

    def evaluate(self, expression: Expression) -> Sum:
        encoder, parts = self.encoder, map(self.sum_of, expression.args)
        match expression.name:
            case "sum":
                return combine((1, part) for part in parts)
            case "wsum":
                weights, items = expression.args
                return combine(zip(map(whole, weights), map(self.sum_of, items), strict=True))
            case "sub":
                return next(parts) - next(parts)
            case "-":
                return -next(parts)
            case "mul":
                return product(encoder, next(parts), next(parts))
            case "max":
                return maximum(encoder, [*parts])
            case "min":
                return minimum(encoder, [*parts])
            case "abs":
                return absolute(encoder, next(parts))
            case "element":
                items, index = expression.args[0], self.sum_of(expression.args[1])
                if index.lower >= 0 and index.upper < len(items):  # or else the decomposition narrows the index
                    return element(encoder, [*map(self.sum_of, items)], index)
        return self.sum_of(self.decomposed(expression))
