"""Cutting-planes arithmetic in 64 bits, on a stack of constraints.

Every coefficient and |degree| stays below LIMIT. An operation that would pass it returns False, and the stack is then
of no more use. Coefficients may be zero until `finish`.
"""

from prs.native import Int32, Span, Struct, Vector, inline, kernel, product_overflows
from prs.proof.checker.constraints import CLAUSE, COUNTING, LIMIT, Constraint, fill_constraint


class Places(Struct):
    """Where each variable stands in one operand. An entry counts only if the operand agrees, so none is cleared."""

    of_variable: Vector[Int32]
    depth: int  # of that operand, or 0


class Calculator(Struct):
    stack: Vector[Constraint]
    depth: int
    # The bottom operand is usually a long running sum, so it keeps its places while the ones above it come and go.
    bottom: Places
    upper: Places


@kernel
def reset_calculator(calculator: Calculator, variable_count: int) -> None:
    calculator.depth = 0
    if variable_count > len(calculator.bottom.of_variable):
        calculator.bottom.of_variable.resize(variable_count)
        calculator.upper.of_variable.resize(variable_count)


@inline
def top(calculator: Calculator) -> Constraint:
    return calculator.stack[calculator.depth - 1]


@kernel
def push_empty(calculator: Calculator, degree: int) -> Constraint:
    calculator.depth += 1
    if calculator.depth > len(calculator.stack):
        calculator.stack.resize(calculator.depth)
    places = calculator.bottom if calculator.depth == 1 else calculator.upper
    if places.depth == calculator.depth:
        places.depth = 0
    operand = top(calculator)
    operand.kind = COUNTING
    operand.degree = degree
    operand.literals.clear()
    operand.coefficients.clear()
    return operand


@kernel
def push_copy(calculator: Calculator, source: Constraint) -> None:
    operand = push_empty(calculator, 0)
    fill_constraint(operand, source.literals, source.coefficients, source.degree, 0)
    if source.kind == CLAUSE:
        for _ in range(len(source.literals)):
            operand.coefficients.push(1)


@kernel
def push_axiom(calculator: Calculator, literal: int) -> None:
    operand = push_empty(calculator, 0)
    operand.literals.push(literal)
    operand.coefficients.push(1)


@kernel
def places_in_top(calculator: Calculator) -> Span[Int32]:
    places = calculator.bottom if calculator.depth == 1 else calculator.upper
    if places.depth != calculator.depth:
        places.depth = calculator.depth
        literals = top(calculator).literals
        for place in range(len(literals)):
            places.of_variable[literals[place] >> 1] = place
    return places.of_variable[:]


@inline
def stands_at(operand: Constraint, variable: int, place: int) -> bool:
    return place < len(operand.literals) and operand.literals[place] >> 1 == variable


@inline
def add_term(operand: Constraint, places: Span[Int32], coefficient: int, literal: int) -> bool:
    place = places[literal >> 1]
    if not stands_at(operand, literal >> 1, place):
        places[literal >> 1] = len(operand.literals)
        operand.literals.push(literal)
        operand.coefficients.push(coefficient)
        return True
    present = operand.coefficients[place]
    if operand.literals[place] == literal:
        operand.coefficients[place] = present + coefficient
        return present + coefficient < LIMIT
    if coefficient > present:
        operand.literals[place] = literal
    operand.coefficients[place] = abs(present - coefficient)
    return raise_degree(operand, -min(present, coefficient))


@inline
def raise_degree(operand: Constraint, amount: int) -> bool:
    operand.degree += amount
    return abs(operand.degree) < LIMIT


@kernel
def add_signed_term(operand: Constraint, places: Span[Int32], coefficient: int, literal: int) -> bool:
    if coefficient >= 0:
        return add_term(operand, places, coefficient, literal)
    return raise_degree(operand, -coefficient) and add_term(operand, places, -coefficient, literal ^ 1)


@kernel
def add_top_two(calculator: Calculator) -> bool:
    addend = top(calculator)
    calculator.depth -= 1
    total, places = top(calculator), places_in_top(calculator)
    for place in range(len(addend.literals)):
        if not add_term(total, places, addend.coefficients[place], addend.literals[place]):
            return False
    return raise_degree(total, addend.degree)


@kernel
def multiply(operand: Constraint, factor: int) -> bool:
    largest = abs(operand.degree)
    for coefficient in operand.coefficients:
        largest = max(largest, coefficient)
    if product_overflows(largest, factor) or largest * factor >= LIMIT:
        return False
    for place in range(len(operand.coefficients)):
        operand.coefficients[place] *= factor
    operand.degree *= factor
    return True


@kernel
def divide(operand: Constraint, divisor: int) -> None:
    for place in range(len(operand.coefficients)):
        coefficient = operand.coefficients[place]
        operand.coefficients[place] = min(coefficient, 1) if coefficient <= divisor else -(-coefficient // divisor)
    operand.degree = -(-operand.degree // divisor)


@kernel
def saturate(operand: Constraint) -> None:
    ceiling = max(operand.degree, 0)
    for place in range(len(operand.coefficients)):
        operand.coefficients[place] = min(operand.coefficients[place], ceiling)


@kernel
def weaken_top(calculator: Calculator, variable: int) -> bool:
    operand, place = top(calculator), places_in_top(calculator)[variable]
    if not stands_at(operand, variable, place):
        return True
    coefficient = operand.coefficients[place]
    operand.coefficients[place] = 0
    return raise_degree(operand, -coefficient)


@kernel
def finish(operand: Constraint) -> bool:
    """Drop the zero terms. Returns whether the rest can be stored without being wide."""
    kept = total = 0
    for place in range(len(operand.literals)):
        coefficient = operand.coefficients[place]
        if coefficient > 0:
            operand.literals[kept], operand.coefficients[kept] = operand.literals[place], coefficient
            kept += 1
            total += coefficient
            if total >= LIMIT:
                return False
    operand.literals.truncate(kept)
    operand.coefficients.truncate(kept)
    return True


@kernel
def push_negation(calculator: Calculator) -> bool:
    """Push the negation of the top operand, which is finished."""
    negation = push_empty(calculator, 1)
    source = calculator.stack[calculator.depth - 2]
    total = 0
    for place in range(len(source.literals)):
        negation.literals.push(source.literals[place] ^ 1)
        negation.coefficients.push(source.coefficients[place])
        total += source.coefficients[place]
    return raise_degree(negation, total - source.degree)
