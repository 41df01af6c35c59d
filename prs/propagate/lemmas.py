"""Constraints on their way from one engine to another. They name variables by number, which both understand."""

from prs.native import Int32, Struct, Vector, entry, kernel
from prs.problem.inequality import add_term, restart_from
from prs.problem.numbering import literal_for, number_of, numbered
from prs.propagate.engine import NONE, Engine
from prs.propagate.root import add_at_root, add_unit, propagate_root
from prs.propagate.store import LEARNED, coefficient_at, degree_of, header_of, literals_of
from prs.propagate.trail import root_size


class Lemma(Struct):
    end: int  # its terms run from the previous one's end to here
    degree: int
    glue: int
    proof_id: int


class Lemmas(Struct):
    """Once they are packed, any number of threads may unpack them."""

    variable_count: int  # what has a later number stays behind, since that means nothing to another engine
    units: Vector[Int32]
    constraints: Vector[Lemma]
    literals: Vector[Int32]
    coefficients: Vector[int]


@entry
def pack_units(lemmas: Lemmas, engine: Engine, first: int) -> int:
    """From that place on the trail. Returns the place where the root ends."""
    for literal in engine.trail[first : root_size(engine)]:
        if number_of(engine.numbering, literal >> 1) < lemmas.variable_count:
            lemmas.units.push(numbered(engine.numbering, literal))
    return root_size(engine)


@kernel
def pack_constraint(lemmas: Lemmas, engine: Engine, reference: int, glue: int) -> None:
    literals = literals_of(engine, reference)
    for literal in literals:
        if number_of(engine.numbering, literal >> 1) >= lemmas.variable_count:
            return
    for index in range(len(literals)):
        lemmas.literals.push(numbered(engine.numbering, literals[index]))
        lemmas.coefficients.push(coefficient_at(engine, reference, index))
    lemma = lemmas.constraints.push_new()
    lemma.end, lemma.degree = len(lemmas.literals), degree_of(engine, reference)
    lemma.glue, lemma.proof_id = glue, header_of(engine, reference).proof_id


@entry
def pack_learned(lemmas: Lemmas, engine: Engine, least_glue: int) -> None:
    for reference in engine.constraints:
        header = header_of(engine, reference)
        if not header.garbage and header.origin == LEARNED and header.glue >= least_glue:
            pack_constraint(lemmas, engine, reference, header.glue)


def lemmas_of(engine: Engine, variable_count: int, least_glue: int = 0) -> Lemmas:
    """The units and what is learned. The bound on the objective is left for the receiver to state."""
    lemmas = Lemmas(variable_count=variable_count)
    pack_units(lemmas, engine, 0)
    pack_learned(lemmas, engine, least_glue)
    return lemmas


@kernel
def draft_lemma(lemmas: Lemmas, engine: Engine, index: int) -> bool:
    """False if the engine lacks one of its variables."""
    lemma = lemmas.constraints[index]
    restart_from(engine.draft, lemma.proof_id, lemma.degree)
    for place in range(lemmas.constraints[index - 1].end if index > 0 else 0, lemma.end):
        literal = literal_for(engine.numbering, lemmas.literals[place])
        if literal < 0:
            return False
        add_term(engine.draft, lemmas.coefficients[place], literal)
    return True


@entry
def unpack(lemmas: Lemmas, engine: Engine) -> None:
    """Call at the root."""
    for literal in lemmas.units:
        if literal_for(engine.numbering, literal) >= 0:
            add_unit(engine, literal_for(engine.numbering, literal))
    for index in range(len(lemmas.constraints)):
        if draft_lemma(lemmas, engine, index):
            reference = add_at_root(engine, engine.draft, LEARNED, lemmas.constraints[index].glue)
            if reference != NONE:
                header_of(engine, reference).vivified = True  # the sender sees to that
    propagate_root(engine)
