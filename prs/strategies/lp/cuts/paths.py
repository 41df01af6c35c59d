"""Cuts for flows and stocks, from a path of rows in which integers cancel (Marchand and Wolsey 2001).

The balances of some nodes add up to their demand, which the inflows must meet. An inflow may give way to its switch,
whose coefficient then falls to that demand. Doing so after each row, and going on from the result, gives the
inequalities of lot sizing (Barany, Van Roy and Wolsey 1984). Each step adds, weakens or saturates, and so is exact.
"""

from prs.native import Int32, Struct, Vector, entry, inline, kernel
from prs.problem.inequality import (
    PREMISE,
    Inequality,
    Term,
    coefficient_of,
    copy_inequality,
    divide_up,
    drop_zeros,
    record_addition,
    saturate,
    weaken,
)
from prs.propagate.engine import NONE, grow_inequality
from prs.propagate.matrix import add_row_multiple, column_of, load_matrix_row, proof_id_of, terms_of
from prs.strategies.lp.cuts.pool import LEAST_EFFICACY, efficacy_of, is_at_end, submit_cut
from prs.strategies.lp.cuts.switches import Survey, is_bit, survey_rows

LONGEST_PATH = 20
LARGEST_WEIGHT = 1 << 56
NEAR = 1e-4
INEQUALITY_APPEAL = 0.01  # against an equality's; it mostly ties the path to others, as a shared capacity does


class Paths(Struct):
    survey: Survey
    total: Inequality
    rows: Vector[Int32]  # of the path
    weight: int  # of all that it has added up, which bounds every number
    next_row: int


@kernel
def cancel(paths: Paths, inequality: Inequality, literal: int, row: int) -> None:
    """Add the least multiple of a row with its negation that leaves nothing of the literal."""
    relaxation, multiplier = paths.survey.pool.relaxation, 0
    for term in terms_of(relaxation.matrix, row):
        if term.literal == literal ^ 1:
            multiplier = divide_up(coefficient_of(inequality, literal), term.coefficient)
    if 0 < multiplier < (LARGEST_WEIGHT - paths.weight) // relaxation.matrix.rows[row].total:
        paths.weight += multiplier * relaxation.matrix.rows[row].total
        add_row_multiple(inequality, relaxation.matrix, row, multiplier)
        record_addition(inequality, PREMISE, proof_id_of(relaxation.matrix, row), multiplier)
    relaxation.search.engine.work += 2 * len(terms_of(relaxation.matrix, row))


@kernel
def drop_outflows(survey: Survey, inequality: Inequality) -> None:
    for term in inequality.terms:
        if is_bit(survey, term.literal) and is_at_end(survey.pool, term.literal):
            weaken(inequality, term, term.coefficient)
    drop_zeros(inequality)
    survey.pool.relaxation.search.engine.work += 3 * len(inequality.terms)


@inline
def inflow_of(survey: Survey, term: Term) -> float:
    return -1.0 if is_at_end(survey.pool, term.literal) else term.coefficient * survey.amounts[term.literal >> 1]


@kernel
def is_switch_better(survey: Survey, term: Term, demand: int) -> bool:
    switch, inflow = survey.switches[term.literal >> 1], inflow_of(survey, term)
    return switch.row != NONE and inflow >= 0 and (switch.room < NEAR or demand * switch.value < inflow + NEAR)


@kernel
def draft_cut(paths: Paths) -> int:
    """From the total. Returns the demand."""
    survey, cut = paths.survey, paths.survey.pool.cut
    copy_inequality(cut, paths.total)
    drop_outflows(survey, cut)
    demand = cut.degree
    for index in range(len(cut.terms) * (demand > 0)):
        if is_switch_better(survey, cut.terms[index], demand):
            cancel(paths, cut, cut.terms[index].literal, survey.switches[cut.terms[index].literal >> 1].row)
    drop_outflows(survey, cut)
    if cut.degree > 0:
        saturate(cut)
    return cut.degree


@kernel
def is_on_path(paths: Paths, row: int) -> bool:
    for other in paths.rows:
        if other == row or other == paths.survey.pool.relaxation.matrix.rows[row].twin:
            return True
    return False


@kernel
def linking_row(paths: Paths, literal: int) -> int:
    """A tight row with the negation and other integers: an equality if there is one, and the shorter the better."""
    survey, matrix, best, least = paths.survey, paths.survey.pool.relaxation.matrix, NONE, 0.0
    for column_entry in column_of(matrix, literal ^ 1):
        row, count = column_entry.row, survey.integer_counts[column_entry.row]
        length = count / (INEQUALITY_APPEAL if matrix.rows[row].twin == NONE else 1.0)
        is_tight = 2 * survey.slacks[row] < column_entry.coefficient * survey.amounts[literal >> 1]
        if count > 1 and is_tight and (best == NONE or length < least) and not is_on_path(paths, row):
            best, least = row, length
    survey.pool.relaxation.search.engine.work += 2 + len(column_of(matrix, literal ^ 1))
    return best


@kernel
def extend_path(paths: Paths, demand: int) -> bool:
    """Cancel the inflow that does most to meet the demand."""
    survey, most, literal, best = paths.survey, NEAR, NONE, NONE
    for term in paths.total.terms:
        appeal = inflow_of(survey, term)
        if is_switch_better(survey, term, demand):
            appeal = min(appeal, demand * survey.switches[term.literal >> 1].value)
        row = linking_row(paths, term.literal) if appeal > most else NONE
        if row != NONE and survey.pool.relaxation.matrix.rows[row].twin == NONE:
            appeal *= INEQUALITY_APPEAL
        if row != NONE and appeal > most:
            most, literal, best = appeal, term.literal, row
    if best != NONE:
        paths.rows.push(best)
        cancel(paths, paths.total, literal, best)
    return best != NONE


@kernel
def follow_path(paths: Paths, row: int, is_stepwise: bool) -> None:
    """A stepwise one ends at its first cut, which the next would only repeat with more terms."""
    pool = paths.survey.pool
    load_matrix_row(paths.total, pool.relaxation.matrix, row)
    paths.weight = pool.relaxation.matrix.rows[row].total
    paths.rows.clear()
    paths.rows.push(row)
    while len(paths.rows) <= LONGEST_PATH:
        demand = draft_cut(paths)
        if demand <= 0:
            return
        if is_stepwise:
            copy_inequality(paths.total, pool.cut)
        is_violated = efficacy_of(pool, pool.cut) > LEAST_EFFICACY
        if is_violated:
            submit_cut(pool)
        if (is_violated and is_stepwise) or not extend_path(paths, demand):
            return


@entry
def separate_paths(paths: Paths, budget: int) -> None:
    """Each round goes on where the last one stopped."""
    survey, engine = paths.survey, paths.survey.pool.relaxation.search.engine
    grow_inequality(engine, paths.total)
    survey_rows(survey)
    work_limit = engine.work + budget
    for _ in range(len(survey.slacks)):
        row = paths.next_row = (paths.next_row + 1) % len(survey.slacks)
        if survey.integer_counts[row] > 1 and survey.slacks[row] < NEAR:
            follow_path(paths, row, False)
            follow_path(paths, row, True)
        if engine.work > work_limit:
            return
