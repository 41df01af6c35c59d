"""Which rows link integers that are written in bits, and which give one a *switch*, as `x <= 100 y` does."""

from prs.native import Int32, Ref, Struct, Vector, inline, kernel
from prs.propagate.engine import NONE
from prs.propagate.matrix import terms_of
from prs.strategies.lp.cuts.pool import Pool, is_at_end
from prs.strategies.lp.relaxation import slack_of, value_of

NO_INTEGER = -1.0


class Switch(Struct):
    row: int  # or NONE
    value: float
    room: float  # that the row leaves its integer


class Survey(Struct):
    """An integer stands at its lowest bit."""

    pool: Ref[Pool]
    amounts: Vector[float]  # by variable: how far its integer is from its end, or NO_INTEGER
    switches: Vector[Switch]  # by variable: the tightest
    integer_counts: Vector[Int32]  # by given row
    slacks: Vector[float]  # likewise


@inline
def is_bit(survey: Survey, literal: int) -> bool:
    return survey.pool.multiples[literal >> 1] > 1 or survey.amounts[literal >> 1] != NO_INTEGER


@kernel
def note_switch(survey: Survey, row: int, literal: int, coefficient: int) -> None:
    """For a row whose only integer has that lowest term."""
    relaxation, switch = survey.pool.relaxation, survey.switches[literal >> 1]
    room, value, count = survey.slacks[row] / coefficient, 0.0, 0
    for term in terms_of(relaxation.matrix, row):
        if not is_bit(survey, term.literal):
            value, count = value + value_of(relaxation, term.literal), count + 1
    if count > 0 and is_at_end(survey.pool, literal) and (switch.row == NONE or room < switch.room):
        switch.row, switch.value, switch.room = row, value, room


@kernel
def survey_row(survey: Survey, row: int) -> None:
    relaxation, count, place = survey.pool.relaxation, 0, 0
    terms = terms_of(relaxation.matrix, row)
    for index in range(len(terms)):
        if survey.amounts[terms[index].literal >> 1] != NO_INTEGER:
            count, place = count + 1, index
    relaxation.search.engine.work += 1 + len(terms)
    survey.integer_counts[row] = count
    survey.slacks[row] = slack_of(relaxation, row)
    if count == 1:
        note_switch(survey, row, terms[place].literal, terms[place].coefficient)


@kernel
def survey_rows(survey: Survey) -> None:
    """Call with the amounts set."""
    count = survey.pool.relaxation.given_count
    survey.switches.resize(len(survey.amounts))
    survey.integer_counts.resize(count)
    survey.slacks.resize(count)
    for switch in survey.switches:
        switch.row = NONE
    for row in range(count):
        survey_row(survey, row)
