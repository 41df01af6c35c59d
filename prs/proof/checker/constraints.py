"""A constraint as the checker's kernels hold it, and what it says under an assignment."""

from prs.native import Int8, Int32, Span, Struct, Vector, copy_items, entry, inline, kernel

DELETED, CLAUSE, COUNTING, WIDE = 0, 1, 2, 3
# Unless a constraint is wide, its |degree| and the sum of its coefficients are below this: two such add up safely.
LIMIT = 1 << 62
DIGIT_BITS = 32
DIGIT_MASK = (1 << DIGIT_BITS) - 1
FALSE, OPEN, TRUE = -1, 0, 1
NO_REASON = -1


class Constraint(Struct):
    """`sum(coefficient * literal) >= degree`, with positive coefficients and distinct variables.

    A clause stores no coefficients. A wide constraint stores rows of `width` digits there, lowest first and in two's
    complement: a row for each term, one for the degree, and one to compute the slack in.
    """

    kind: Int8
    core: bool  # deleting it needs a justification
    queued: bool
    width: Int32
    literals: Vector[Int32]
    slack: int  # of the watched literals alone
    largest: int
    coefficients: Vector[int]
    watched: Vector[Int8]
    next_watch: Int32  # where the search for a watch resumes
    next_forced: Int32  # the terms before this one are assigned, as long as `epoch` is the database's
    epoch: int
    degree: int
    id: int
    stamp: int


class Trail(Struct):
    values: Vector[Int8]  # by literal
    reasons: Vector[Int32]  # by variable
    literals: Vector[Int32]


@inline
def assign(trail: Trail, literal: int, reason: int) -> None:
    trail.values[literal] = TRUE
    trail.values[literal ^ 1] = FALSE
    trail.reasons[literal >> 1] = reason
    trail.literals.push(literal)


@entry
def assume_all(trail: Trail, literals: Span[Int32]) -> bool:
    """Make the literals true, unless one is false."""
    for literal in literals:
        if trail.values[literal] == FALSE:
            return False
        if trail.values[literal] == OPEN:
            assign(trail, literal, NO_REASON)
    return True


@entry
def shorten_trail(trail: Trail, size: int) -> None:
    for literal in trail.literals[size:]:
        trail.values[literal] = OPEN
        trail.values[literal ^ 1] = OPEN
    trail.literals.truncate(size)


@inline
def coefficient_at(constraint: Constraint, place: int) -> int:
    return 1 if constraint.kind == CLAUSE else constraint.coefficients[place]


@entry
def fill_constraint(target: Constraint, literals: Span[Int32], numbers: Span[int], degree: int, width: int) -> None:
    target.kind = WIDE if width > 0 else COUNTING
    target.width = width
    target.degree = degree
    target.literals.resize(len(literals))
    copy_items(target.literals, literals)
    target.coefficients.resize(len(numbers))
    copy_items(target.coefficients, numbers)


@inline
def digit_row(constraint: Constraint, row: int) -> Span[int]:
    return constraint.coefficients[row * constraint.width : (row + 1) * constraint.width]


@kernel
def wide_slack_sign(constraint: Constraint, values: Span[Int8], least: int) -> int:
    """Leave the slack in the last row. Returns -1 if it is negative, else 0."""
    size = len(constraint.literals)
    degree, slack = digit_row(constraint, size), digit_row(constraint, size + 1)
    for digit in range(len(slack)):
        slack[digit] = -degree[digit]
    for place in range(size):
        if values[constraint.literals[place]] >= least:
            coefficient = digit_row(constraint, place)
            for digit in range(len(slack)):
                slack[digit] += coefficient[digit]
    carry = 0
    for digit in range(len(slack)):
        carry += slack[digit]
        slack[digit] = carry & DIGIT_MASK
        carry >>= DIGIT_BITS
    return -(slack.last() >> (DIGIT_BITS - 1))


@kernel
def exceeds_wide_slack(constraint: Constraint, place: int) -> bool:
    coefficient, slack = digit_row(constraint, place), digit_row(constraint, len(constraint.literals) + 1)
    for digit in range(len(slack) - 1, -1, -1):
        if coefficient[digit] != slack[digit]:
            return coefficient[digit] > slack[digit]
    return False


@kernel
def slack_of(constraint: Constraint, values: Span[Int8], least: int) -> int:
    """The coefficients of literals whose value is at least `least`, minus the degree. If wide, only the sign holds."""
    if constraint.kind == WIDE:
        return wide_slack_sign(constraint, values, least)
    slack = -constraint.degree
    for place in range(len(constraint.literals)):
        if values[constraint.literals[place]] >= least:
            slack += coefficient_at(constraint, place)
    return slack


@kernel
def is_satisfied(constraint: Constraint, values: Span[Int8]) -> bool:
    if constraint.kind != CLAUSE:
        return slack_of(constraint, values, TRUE) >= 0
    for literal in constraint.literals:
        if values[literal] == TRUE:
            return True
    return False


@kernel
def propagate_by_scan(constraint: Constraint, trail: Trail, reason: int) -> bool:
    """Assign what the constraint forces, without the help of watches. Returns False if it is violated."""
    slack = slack_of(constraint, trail.values, OPEN)
    if slack < 0:
        return False
    for place in range(len(constraint.literals)):
        literal = constraint.literals[place]
        if trail.values[literal] == OPEN:
            wide = constraint.kind == WIDE
            if exceeds_wide_slack(constraint, place) if wide else coefficient_at(constraint, place) > slack:
                assign(trail, literal, reason)
    return True
