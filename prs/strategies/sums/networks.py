"""Networks: rows joined by variables that one of them has, one opposes, and no other row has, as in an assignment.

Their sum leaves only what crosses the border. If that is short, it spares search a counting argument over the inside,
and search takes its variables first. Every solution is kept.
"""

from prs.native import kernel
from prs.problem.inequality import coefficient_of, copy_inequality, drop_zeros, restart_from_nothing
from prs.propagate.engine import NONE
from prs.propagate.matrix import column_of, terms_of
from prs.propagate.root import add_at_root, propagate_root
from prs.propagate.store import LEARNED
from prs.search.activity import bump
from prs.strategies.sums.partners import Summing, add_row, list_partners

LEAST_ROWS, MOST_PARTNERS = 5, 16
SHRINKAGE = 10  # a network has so many times the terms of a sum that is worth stating
GLUE = 1  # it lasts, and passes to the next run


@kernel
def list_network(summing: Summing, first: int) -> int:
    """Leave its rows in `rows`, and return how many terms they have."""
    matrix, rows, place, term_count = summing.matrix, summing.rows, 0, 0
    rows.clear()
    rows.push(first)
    summing.is_summed[first] = True
    while place < len(rows):
        terms = terms_of(matrix, rows[place])
        for term in terms:
            opposite = column_of(matrix, term.literal ^ 1)
            is_link = len(opposite) == 1 and len(column_of(matrix, term.literal)) == 1
            if is_link and opposite[0].coefficient == term.coefficient and not summing.is_summed[opposite[0].row]:
                summing.is_summed[opposite[0].row] = True
                rows.push(opposite[0].row)
        place, term_count = place + 1, term_count + len(terms)
    summing.search.engine.work += term_count
    return term_count


@kernel
def complete(summing: Summing, row: int) -> None:
    """Add that partner to the draft, and then whichever shortens it most, for as long as one does."""
    engine, draft = summing.search.engine, summing.search.engine.draft
    while row != NONE:
        add_row(summing, draft, row)
        row, most = NONE, 0
        for partner in summing.rows:
            saved = 0
            for term in terms_of(summing.matrix, partner):
                opposed = coefficient_of(draft, term.literal ^ 1)
                saved += (opposed == term.coefficient) - (opposed + coefficient_of(draft, term.literal) == 0)
            engine.work += len(terms_of(summing.matrix, partner))
            if saved > most:
                row, most = partner, saved
    drop_zeros(draft)


@kernel
def state_draft(summing: Summing) -> None:
    engine, activity = summing.search.engine, summing.search.activity
    for term in engine.draft.terms:
        bump(activity, term.literal >> 1, activity.increment)
    add_at_root(engine, engine.draft, LEARNED, GLUE)
    propagate_root(engine)
    engine.statistics.strengthened += 1


@kernel
def sum_network(summing: Summing, first: int) -> None:
    """Several rows may share its border, and then each of them begins a sum of its own."""
    total, draft, term_count = summing.total, summing.search.engine.draft, list_network(summing, first)
    if len(summing.rows) < LEAST_ROWS:
        return
    restart_from_nothing(total)
    for row in summing.rows:
        add_row(summing, total, row)
    drop_zeros(total)
    if total.degree <= 0 or SHRINKAGE * len(total.terms) > term_count:
        return
    list_partners(summing, True)
    summing.rows.truncate(min(len(summing.rows), MOST_PARTNERS))
    is_completed = False
    for row in summing.rows:
        copy_inequality(draft, total)
        complete(summing, row)
        if draft.degree > 0 and 2 * len(draft.terms) < len(total.terms):
            state_draft(summing)
            is_completed = True
    if not is_completed:
        copy_inequality(draft, total)
        state_draft(summing)
