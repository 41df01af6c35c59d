"""Flips and changes of weight, which keep the slacks, the scores and the lists of a walker exact."""

from prs.native import inline, kernel
from prs.native.random import random_below
from prs.propagate.matrix import column_of, terms_of
from prs.strategies.goal import is_true_in
from prs.strategies.local.walker import ABSENT, Walker, offer, relief


@inline
def add_score(walker: Walker, variable: int, amount: float) -> None:
    walker.variables[variable].score += amount
    if amount > 0:
        offer(walker, variable)


@kernel
def add_weight(walker: Walker, index: int, amount: float) -> None:
    row, terms = walker.rows[index], terms_of(walker.matrix, index)
    row.weight += amount
    if row.slack < row.largest and not row.is_long:
        for term in terms:
            is_true = is_true_in(walker.values, term.literal)
            add_score(walker, term.literal >> 1, amount * relief(row.slack, term.coefficient, is_true))
        walker.engine.work += 1 + (len(terms) >> 1)


@inline
def note_violation(walker: Walker, index: int) -> None:
    row = walker.rows[index]
    if row.slack < 0 and row.place == ABSENT:
        row.place = len(walker.violated)
        walker.violated.push(index)
    elif row.slack >= 0 and row.place != ABSENT:
        last = walker.violated.pop()
        if last != index:
            walker.violated[row.place], walker.rows[last].place = last, row.place
        row.place = ABSENT


@inline
def rescore_terms(walker: Walker, index: int, old: int, new: int) -> None:
    """The terms come largest first, and one that fits in the slack has no score."""
    weight, least, visited = walker.rows[index].weight, min(old, new), 0
    for term in terms_of(walker.matrix, index):
        if term.coefficient <= least:
            break
        is_true = is_true_in(walker.values, term.literal)
        difference = relief(new, term.coefficient, is_true) - relief(old, term.coefficient, is_true)
        if difference != 0:
            add_score(walker, term.literal >> 1, weight * difference)
        visited += 1
    walker.engine.work += 1 + (visited >> 1)


@inline
def rescore_counting(walker: Walker, index: int, least: int, change: int) -> None:
    """With coefficients of 1, only the true literals change between slacks 0 and 1, and only the false ones below."""
    weight, terms = walker.rows[index].weight, terms_of(walker.matrix, index)
    amount = change * weight if least == 0 else -change * weight
    for term in terms:
        if is_true_in(walker.values, term.literal) == (least == 0):
            add_score(walker, term.literal >> 1, amount)
    walker.engine.work += 1 + (len(terms) >> 1)


@inline
def shift_slack(walker: Walker, index: int, change: int, variable: int) -> None:
    """It leaves the score of the flipped variable itself wrong."""
    row = walker.rows[index]
    old, new = row.slack, row.slack + change
    row.slack, least = new, min(old, new)
    row.true_variables ^= variable
    row.false_variables ^= variable
    if least >= row.largest or max(old, new) <= -row.largest:
        return
    if least < 0:
        note_violation(walker, index)
    if row.is_clause and least == 0:
        add_score(walker, row.true_variables ^ (variable if change > 0 else 0), change * row.weight)
    elif row.is_at_most_one and least == -1:
        add_score(walker, row.false_variables ^ (variable if change < 0 else 0), -change * row.weight)
    elif row.is_long:
        return
    elif row.largest == 1:
        rescore_counting(walker, index, least, change)
    else:
        rescore_terms(walker, index, old, new)


@inline
def note_costliness(walker: Walker, variable: int) -> None:
    state = walker.variables[variable]
    if state.cost_change < 0 and not state.is_frozen:
        state.place = len(walker.costly)
        walker.costly.push(variable)
    elif state.place != ABSENT:
        last = walker.costly.pop()
        if last != variable:
            walker.costly[state.place], walker.variables[last].place = last, state.place
        state.place = ABSENT


@kernel
def note_long_terms(walker: Walker, variable: int) -> None:
    for index in range(walker.long_starts[variable], walker.long_starts[variable + 1]):
        term = walker.long_terms[index]
        false_terms = walker.long_rows[walker.rows[term.row].long_row].false_terms
        if not is_true_in(walker.values, term.literal):
            term.place = len(false_terms)
            false_terms.push(index)
        elif term.place != ABSENT:
            last = false_terms.pop()
            if last != index:
                false_terms[term.place], walker.long_terms[last].place = last, term.place
            term.place = ABSENT


@kernel
def flip(walker: Walker, variable: int) -> None:
    state, tenure = walker.variables[variable], walker.style.tenure
    score, literal, was_listed = state.score, 2 * variable + walker.values[variable], state.is_listed
    gained, lost = column_of(walker.matrix, literal), column_of(walker.matrix, literal ^ 1)
    walker.values[variable] ^= 1
    state.is_listed = True  # so that it is not offered while its score is wrong
    for entry in gained:
        shift_slack(walker, entry.row, entry.coefficient, variable)
    for entry in lost:
        shift_slack(walker, entry.row, -entry.coefficient, variable)
    if state.has_long_terms:
        note_long_terms(walker, variable)
    walker.cost += state.cost_change
    state.score, state.saving, state.cost_change = -score, -state.saving, -state.cost_change
    walker.step += 1
    state.flipped_at, state.is_listed = walker.step, was_listed
    state.tabu_until = walker.step + 1 + (tenure // 3 + random_below(walker.engine.random, tenure) if tenure else 0)
    note_costliness(walker, variable)
    offer(walker, variable)
    if len(walker.unsaved) <= len(walker.values):
        walker.unsaved.push(variable)
    walker.engine.statistics.flips += 1
    row_count = len(gained) + len(lost)
    walker.engine.work += 8 + (row_count >> 1) + walker.engine.miss_work * (4 + row_count + (row_count >> 1))
