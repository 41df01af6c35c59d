"""A linear inequality being derived, and the cutting-planes rules that change it.

Every rule keeps all solutions and, while `recording`, notes itself as a step that a proof can replay.
"""

from prs.native import Int32, Span, Struct, Vector, entry, inline, kernel

# The steps of a derivation, in postfix order.
PREMISE, AXIOM, ADD, MULTIPLY, DIVIDE, SATURATE, WEAKEN = range(7)


class Step(Struct):
    operation: int
    operand: int


class Term(Struct):
    coefficient: int
    literal: int


class Inequality(Struct):
    """`sum(coefficient * literal) >= degree`, with distinct variables and no negative coefficient."""

    terms: Vector[Term]
    degree: int
    places: Vector[Int32]  # by variable: 1 + the index of its term, or 0
    recording: bool
    steps: Vector[Step]


@inline
def record(inequality: Inequality, operation: int, operand: int) -> None:
    if inequality.recording:
        step = inequality.steps.push_new()
        step.operation, step.operand = operation, operand


@inline
def record_addition(inequality: Inequality, operation: int, operand: int, multiplier: int) -> None:
    """Note that a multiple of a premise or of a literal axiom was added."""
    if inequality.recording:
        is_first = len(inequality.steps) == 0
        record(inequality, operation, operand)
        if multiplier != 1:
            record(inequality, MULTIPLY, multiplier)
        if not is_first:
            record(inequality, ADD, 0)


@inline
def record_sum(inequality: Inequality, other: Inequality, multiplier: int) -> None:
    """Note that a multiple of another derived inequality was added."""
    if inequality.recording:
        for step in other.steps:
            inequality.steps.push(step)
        if multiplier != 1:
            record(inequality, MULTIPLY, multiplier)
        record(inequality, ADD, 0)


@entry
def restart_from(inequality: Inequality, proof_id: int, degree: int) -> None:
    """Begin anew with a premise, whose terms the caller adds next."""
    for term in inequality.terms:
        inequality.places[term.literal >> 1] = 0
    inequality.terms.clear()
    inequality.steps.clear()
    inequality.degree = degree
    record(inequality, PREMISE, proof_id)


@kernel
def restart_from_nothing(inequality: Inequality) -> None:
    """Begin an empty sum, to which the caller must record an addition."""
    restart_from(inequality, 0, 0)
    inequality.steps.clear()


@inline
def coefficient_of(inequality: Inequality, literal: int) -> int:
    place = inequality.places[literal >> 1]
    if place == 0 or inequality.terms[place - 1].literal != literal:
        return 0
    return inequality.terms[place - 1].coefficient


@inline
def add_term(inequality: Inequality, coefficient: int, literal: int) -> None:
    """Add to the left side. A literal and its negation cancel to a constant."""
    if coefficient < 0:
        inequality.degree -= coefficient
        coefficient, literal = -coefficient, literal ^ 1
    place = inequality.places[literal >> 1]
    if place == 0:
        term = inequality.terms.push_new()
        term.coefficient, term.literal = coefficient, literal
        inequality.places[literal >> 1] = len(inequality.terms)
        return
    term = inequality.terms[place - 1]
    if term.literal == literal:
        term.coefficient += coefficient
        return
    inequality.degree -= min(coefficient, term.coefficient)
    if coefficient > term.coefficient:
        term.literal = literal
    term.coefficient = abs(term.coefficient - coefficient)


@entry
def push_term(inequality: Inequality, coefficient: int, literal: int) -> None:
    add_term(inequality, coefficient, literal)


@kernel
def draft_clause(inequality: Inequality, literals: Span[Int32]) -> None:
    """Begin anew with a clause, which the caller goes on to prove."""
    restart_from(inequality, 0, 1)
    for literal in literals:
        add_term(inequality, 1, literal)


@kernel
def copy_inequality(target: Inequality, source: Inequality) -> None:
    restart_from(target, 0, source.degree)
    for term in source.terms:
        add_term(target, term.coefficient, term.literal)
    target.steps.clear()
    for step in source.steps:
        target.steps.push(step)


@inline
def divide_up(number: int, divisor: int) -> int:
    return (number + divisor - 1) // divisor


@kernel
def divide(inequality: Inequality, divisor: int) -> None:
    """Divide and round up."""
    if divisor > 1:
        for term in inequality.terms:
            term.coefficient = divide_up(term.coefficient, divisor)
        inequality.degree = divide_up(inequality.degree, divisor)
        record(inequality, DIVIDE, divisor)


@kernel
def saturate(inequality: Inequality) -> None:
    """Lower each coefficient to the degree, which must be positive."""
    assert inequality.degree > 0
    changed = False
    for term in inequality.terms:
        if term.coefficient > inequality.degree:
            term.coefficient = inequality.degree
            changed = True
    if changed:
        record(inequality, SATURATE, 0)


@inline
def weaken(inequality: Inequality, term: Term, amount: int) -> None:
    """Take `amount` off a coefficient and off the degree."""
    assert 0 <= amount <= term.coefficient
    if amount == 0:
        return
    term.coefficient -= amount
    inequality.degree -= amount
    if term.coefficient == 0:
        record(inequality, WEAKEN, term.literal >> 1)
    else:
        record_addition(inequality, AXIOM, term.literal ^ 1, amount)


@kernel
def drop_zeros(inequality: Inequality) -> None:
    kept = 0
    for term in inequality.terms:
        if term.coefficient == 0:
            inequality.places[term.literal >> 1] = 0
        else:
            inequality.places[term.literal >> 1] = kept + 1
            inequality.terms[kept] = term
            kept += 1
    inequality.terms.truncate(kept)


@kernel
def coefficient_sum(inequality: Inequality) -> int:
    total = 0
    for term in inequality.terms:
        total += term.coefficient
    return total
