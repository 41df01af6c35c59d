"""How constraints lie in the arena. A reference is the index of a constraint's first word.

A header comes first, then the literals. A cardinality adds its degree. A weighted constraint adds its degree, the
index of its tally, and its coefficients, largest first, each negated while its literal is watched.
"""

from prs.native import Int8, Int16, Int32, Span, Struct, inline, kernel, reinterpret
from prs.native.intrinsics import out_of_memory
from prs.problem.inequality import Inequality, add_term, restart_from
from prs.propagate.engine import Engine

CLAUSE, CARDINALITY, WEIGHTED = range(3)
# Where a constraint came from. A learned one may be forgotten. The last two are replaced by whoever added them:
# the bound on the objective, and the same in terms of cores.
GIVEN, LEARNED, BOUND, CORE_BOUND = range(4)

HEADER_WORDS = 6
DEGREE, TALLY, COEFFICIENTS = range(3)
MOST_WORDS = (1 << 31) - 1
PERMANENT = 0  # the glue of what is learned outside conflict analysis and never deleted
MOST_GLUE = (1 << 15) - 1
RETIRED_MARGIN = 1 << 61


class Header(Struct):
    proof_id: int
    glue: Int16  # how many levels its false literals spanned
    kind: Int8
    origin: Int8
    garbage: bool
    vivified: bool
    used: Int8  # how many more deletion rounds its last use protects it for
    cursor: Int32  # where the last search for a new watch ended
    size: Int32


@inline
def header_of(engine: Engine, reference: int) -> Header:
    return reinterpret(engine.arena[reference : reference + HEADER_WORDS], Header)[0]


@inline
def literals_of(engine: Engine, reference: int) -> Span[Int32]:
    start = reference + HEADER_WORDS
    return engine.arena[start : start + header_of(engine, reference).size]


@inline
def word_count(kind: int, size: int) -> int:
    numbers = 0 if kind == CLAUSE else 1 if kind == CARDINALITY else COEFFICIENTS + size
    return HEADER_WORDS + size + 2 * numbers


@inline
def numbers_of(engine: Engine, reference: int) -> Span[int]:
    header = header_of(engine, reference)
    start, end = reference + HEADER_WORDS + header.size, reference + word_count(header.kind, header.size)
    return reinterpret(engine.arena[start:end], int)


@inline
def degree_of(engine: Engine, reference: int) -> int:
    return 1 if header_of(engine, reference).kind == CLAUSE else numbers_of(engine, reference)[DEGREE]


@inline
def coefficient_at(engine: Engine, reference: int, index: int) -> int:
    if header_of(engine, reference).kind != WEIGHTED:
        return 1
    return abs(numbers_of(engine, reference)[COEFFICIENTS + index])


@kernel
def allocate(engine: Engine, kind: int, size: int, origin: int, glue: int, proof_id: int) -> int:
    reference = len(engine.arena)
    if reference + word_count(kind, size) > MOST_WORDS:
        out_of_memory()
    engine.arena.resize(reference + word_count(kind, size))
    engine.constraints.push(reference)
    header = header_of(engine, reference)
    header.proof_id, header.kind, header.size = proof_id, kind, size
    header.origin, header.glue, header.used = origin, min(glue, MOST_GLUE), 1
    return reference


@kernel
def store_inequality(engine: Engine, inequality: Inequality, origin: int, glue: int, proof_id: int) -> int:
    """Copy an inequality in normal form into the arena."""
    terms = inequality.terms[:]
    kind = CLAUSE if inequality.degree == 1 else CARDINALITY if terms[0].coefficient == 1 else WEIGHTED
    reference = allocate(engine, kind, len(terms), origin, glue, proof_id)
    literals, numbers = literals_of(engine, reference), numbers_of(engine, reference)
    for index in range(len(terms)):
        literals[index] = terms[index].literal
        if kind == WEIGHTED:
            numbers[COEFFICIENTS + index] = terms[index].coefficient
    if kind != CLAUSE:
        numbers[DEGREE] = inequality.degree
    engine.work += len(terms)
    return reference


@kernel
def load_constraint(engine: Engine, reference: int, inequality: Inequality) -> None:
    restart_from(inequality, header_of(engine, reference).proof_id, degree_of(engine, reference))
    literals = literals_of(engine, reference)
    for index in range(len(literals)):
        add_term(inequality, coefficient_at(engine, reference, index), literals[index])
    engine.work += 1 + (len(literals) >> 1)


@kernel
def discard(engine: Engine, reference: int) -> None:
    """Mark a constraint for the next collection. Until then it stays true, in the proof, and usable as a reason."""
    header = header_of(engine, reference)
    if header.garbage:
        return
    header.garbage = True
    engine.garbage_words += word_count(header.kind, header.size)
    if header.kind == WEIGHTED:  # so that it sheds each watch at the next visit
        tally = engine.tallies[numbers_of(engine, reference)[TALLY]]
        tally.margin, tally.watches_all = RETIRED_MARGIN, False
