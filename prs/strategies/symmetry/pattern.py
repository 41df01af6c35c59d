"""What a symmetry must preserve: the set of input rows, less what is fixed, and the objective.

The rows are not normalised any further, so that a proof checker can see by itself that a symmetry keeps them.
"""

from collections.abc import Sequence

from prs.native import Int8, Int32, Span, Struct, Vector, entry, inline, int64s, kernel
from prs.native.random import scramble
from prs.problem.exact import Exact, at_least, sides_of
from prs.problem.inequality import Inequality, Term, coefficient_of, drop_zeros, push_term, restart_from, weaken
from prs.problem.normal_form import load_row
from prs.problem.problem import Problem
from prs.problem.rows import AT_LEAST, AT_MOST, EQUAL, PACKED_LIMIT, PackedRows
from prs.problem.terms import PackedTerms, coefficients_in, literals_in

# Two hashes add up without overflow.
HASH_MASK = (1 << 61) - 1
# No row has this degree, so none is taken for the objective.
OBJECTIVE_DEGREE = 0


class Line(Struct):
    """A row or the objective. Its numbers are only ever compared for equality."""

    first: int
    end: int
    degree: int


class Pattern(Struct):
    lines: Vector[Line]
    terms: Vector[Term]
    table: Vector[Int32]  # open addressing: 1 + the index of a line, or 0
    values: Vector[Int8]  # by literal: 1 if it is fixed to true
    draft: Inequality


@inline
def mix(left: int, right: int) -> int:
    return (scramble(scramble(left) ^ right) >> 3) & HASH_MASK


@inline
def terms_in(pattern: Pattern, line: Line) -> Span[Term]:
    return pattern.terms[line.first : line.end]


@kernel
def is_draft(pattern: Pattern, line: Line) -> bool:
    draft = pattern.draft
    if line.degree != draft.degree or line.end - line.first != len(draft.terms):
        return False
    for term in terms_in(pattern, line):
        if coefficient_of(draft, term.literal) != term.coefficient:
            return False
    return True


@kernel
def slot_of_draft(pattern: Pattern) -> int:
    """Where the table has the draft, or would have it."""
    code = mix(pattern.draft.degree, 0)
    for term in pattern.draft.terms:
        code = (code + mix(term.coefficient, term.literal)) & HASH_MASK
    slot = code % len(pattern.table)
    while pattern.table[slot] != 0 and not is_draft(pattern, pattern.lines[pattern.table[slot] - 1]):
        slot = (slot + 1) % len(pattern.table)
    return slot


@entry
def keep_draft(pattern: Pattern) -> None:
    slot = slot_of_draft(pattern)
    if pattern.table[slot] == 0:
        line = pattern.lines.push_new()
        line.first, line.degree = len(pattern.terms), pattern.draft.degree
        for term in pattern.draft.terms:
            pattern.terms.push(term)
        line.end = len(pattern.terms)
        pattern.table[slot] = len(pattern.lines)


@kernel
def keep_side(pattern: Pattern, packed: PackedRows, row: int, sign: int) -> None:
    draft = pattern.draft
    load_row(draft, packed, row, sign, 0)
    for term in draft.terms:
        if pattern.values[term.literal]:
            weaken(draft, term, term.coefficient)
        elif pattern.values[term.literal ^ 1]:
            term.coefficient = 0
    drop_zeros(draft)
    if draft.degree > 0:
        keep_draft(pattern)


@entry
def keep_packed_rows(pattern: Pattern, packed: PackedRows) -> None:
    for row in range(len(packed.rows)):
        relation = packed.rows[row].relation
        if relation == AT_LEAST or relation == EQUAL:
            keep_side(pattern, packed, row, 1)
        if relation == AT_MOST or relation == EQUAL:
            keep_side(pattern, packed, row, -1)


@entry
def is_symmetry(pattern: Pattern, images: Span[Int32]) -> bool:
    """Whether a permutation of the literals that respects negation takes each line to a line."""
    for line in pattern.lines:
        is_moved = False
        for term in terms_in(pattern, line):
            is_moved = is_moved or images[term.literal] != term.literal
        if is_moved:
            restart_from(pattern.draft, 0, line.degree)
            for term in terms_in(pattern, line):
                push_term(pattern.draft, term.coefficient, images[term.literal])
            if pattern.table[slot_of_draft(pattern)] == 0:
                return False
    return True


@entry
def keep_open_terms(pattern: Pattern, degree: int, coefficients: Span[int], literals: Span[Int32]) -> None:
    restart_from(pattern.draft, 0, degree)
    for index in range(len(literals)):
        if not pattern.values[literals[index]] and not pattern.values[literals[index] ^ 1]:
            push_term(pattern.draft, coefficients[index], literals[index])
    keep_draft(pattern)


def pattern_of(problem: Problem, units: Sequence[int]) -> Pattern:
    pattern = Pattern()
    pattern.table.resize(2 * problem.rows.inequality_count() + 3)
    pattern.draft.places.resize(problem.variable_count)
    pattern.values.resize(2 * problem.variable_count)
    values = pattern.values.view()
    for literal in units:
        values[literal] = 1
    keep_packed_rows(pattern, problem.rows.packed)
    stand_ins: dict[int, int] = {}

    def packable(number: int) -> int:
        return number if number < PACKED_LIMIT else stand_ins.setdefault(number, PACKED_LIMIT + len(stand_ins))

    def keep(inequality: Exact, degree: int) -> None:
        terms = inequality.terms
        weights = coefficients_in(terms) if isinstance(terms, PackedTerms) else map(packable, coefficients_in(terms))
        keep_open_terms(pattern, packable(degree), int64s(weights), literals_in(terms))

    for row in problem.rows.wide.values():
        for side in sides_of(row):
            if (degree := side.degree - sum(weight for weight, literal in side.terms if values[literal])) > 0:
                keep(side, degree)
    if problem.objective is not None:
        keep(at_least(problem.objective.terms, 0), OBJECTIVE_DEGREE)
    return pattern
