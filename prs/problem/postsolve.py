"""Giving removed variables their values, so that a solution of what is left becomes one of the whole.

Whatever removes a variable leaves steps of one form: if this inequality fails, make that literal true. They are taken
latest first, so a step may use any variable that was still there when it was made (Järvisalo and Biere 2010).
"""

from prs.native import Int8, Int32, Span, Struct, Vector, entry, inline, kernel
from prs.problem.inequality import Term
from prs.problem.numbering import Numbering, numbered


class Restoration(Struct):
    first: int  # its terms run from here to the next one's first
    degree: int
    witness: int


class Postsolve(Struct):
    steps: Vector[Restoration]
    terms: Vector[Term]
    is_gone: Vector[bool]  # by variable, where they keep their places in an engine


@kernel
def begin_step(postsolve: Postsolve, degree: int, witness: int) -> None:
    """With no terms and a degree of 1, it always makes the witness true."""
    step = postsolve.steps.push_new()
    step.first, step.degree, step.witness = len(postsolve.terms), degree, witness


@inline
def keep_term(postsolve: Postsolve, coefficient: int, literal: int) -> None:
    term = postsolve.terms.push_new()
    term.coefficient, term.literal = coefficient, literal


@kernel
def keep_clause(postsolve: Postsolve, literals: Span[Int32], witness: int) -> None:
    begin_step(postsolve, 1, witness)
    for literal in literals:
        keep_term(postsolve, 1, literal)


@entry
def append_steps(postsolve: Postsolve, later: Postsolve, numbering: Numbering) -> None:
    for step in later.steps:
        begin_step(postsolve, step.degree, numbered(numbering, step.witness))
        postsolve.steps.last().first += step.first
    for term in later.terms:
        keep_term(postsolve, term.coefficient, numbered(numbering, term.literal))


@kernel
def restore(postsolve: Postsolve, values: Span[Int8]) -> None:
    end = len(postsolve.terms)
    for index in range(len(postsolve.steps) - 1, -1, -1):
        step, total = postsolve.steps[index], 0
        for term in postsolve.terms[step.first : end]:
            total += term.coefficient * (values[term.literal >> 1] != term.literal & 1)
        if total < step.degree:
            values[step.witness >> 1] = 1 - (step.witness & 1)
        end = step.first
