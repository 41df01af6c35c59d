"""Cuts from one weighted row: lifted covers, rounding by its coefficients, and Barth's extended clauses.

Each rounds or weakens that row alone (Crowder, Johnson and Padberg 1983; Barth 1994), so it keeps every solution.
"""

from prs.native import entry, kernel
from prs.native.sorting import push_ranked, sort_ranking
from prs.problem.inequality import add_term, coefficient_sum, restart_from, weaken
from prs.problem.normal_form import normalise, round_to_cardinality
from prs.propagate.engine import NONE
from prs.propagate.matrix import proof_id_of, terms_of
from prs.strategies.lp.cuts.pool import LEAST_EFFICACY, Pool, efficacy_of, multiple_of, submit_cut
from prs.strategies.lp.cuts.rounding import add_multiplier, estimate_efficacy, round_base, sum_rows
from prs.strategies.lp.relaxation import is_fractional, scale_of, slack_of, value_of

MOST_DIVISORS = 8


@kernel
def best_divisor(pool: Pool) -> int:
    """Among the coefficients of the fractional integers, and halves of the best of them. 0 if none gives a cut."""
    best, best_efficacy, tried = 0, LEAST_EFFICACY, 0
    for term in pool.base.terms:
        divisor = term.coefficient // multiple_of(pool, term.literal)
        if tried < MOST_DIVISORS and divisor > 1 and is_fractional(value_of(pool.relaxation, term.literal)):
            tried += 1
            efficacy = estimate_efficacy(pool, divisor)
            if efficacy > best_efficacy:
                best, best_efficacy = divisor, efficacy
    whole = best
    for shift in range(1, 4):
        if whole >> shift > 1 and estimate_efficacy(pool, whole >> shift) > best_efficacy:
            best, best_efficacy = whole >> shift, estimate_efficacy(pool, whole >> shift)
    return best


@kernel
def improve_flips(pool: Pool, divisor: int) -> None:
    best, tried = estimate_efficacy(pool, divisor), 0
    for index in range(len(pool.base.terms)):
        literal = pool.base.terms[index].literal
        is_free = multiple_of(pool, literal) == 1 and is_fractional(value_of(pool.relaxation, literal))
        if tried < MOST_DIVISORS and is_free:
            tried += 1
            pool.is_flipped[index] = not pool.is_flipped[index]
            efficacy = estimate_efficacy(pool, divisor)
            if efficacy > best:
                best = efficacy
            else:
                pool.is_flipped[index] = not pool.is_flipped[index]


@kernel
def flip_outside_cover(pool: Pool) -> int:
    """A cover is a set of literals that cannot all be false. Returns its largest coefficient."""
    terms, ranking = pool.base.terms[:], pool.relaxation.search.engine.ranking
    ranking.clear()
    for index in range(len(terms)):
        value = value_of(pool.relaxation, terms[index].literal)
        push_ranked(
            ranking,
            int(1e6 * value * terms[0].coefficient / (terms[index].coefficient + 1e-6 * terms[0].coefficient)),
            index,
        )
    sort_ranking(ranking)
    slack, largest = coefficient_sum(pool.base) - pool.base.degree, 0
    for ranked in ranking:
        pool.is_flipped[ranked.item] = slack < 0
        if slack >= 0:
            slack -= terms[ranked.item].coefficient
            largest = max(largest, terms[ranked.item].coefficient)
    return largest


@kernel
def extend_cover(pool: Pool, row: int, largest: int) -> None:
    """The extended clause on the cover and every literal that weighs as much as its largest."""
    cut, terms = pool.cut, pool.base.terms[:]
    restart_from(cut, proof_id_of(pool.relaxation.matrix, row), pool.base.degree)
    for index in range(len(terms)):
        add_term(cut, terms[index].coefficient, terms[index].literal)
        if pool.is_flipped[index] and terms[index].coefficient < largest:
            weaken(cut, cut.terms.last(), terms[index].coefficient)
    normalise(cut, pool.relaxation.search.engine.ranking)
    round_to_cardinality(cut)
    if efficacy_of(pool, cut) > LEAST_EFFICACY:
        submit_cut(pool)


@kernel
def cut_row(pool: Pool, row: int) -> None:
    matrix = pool.relaxation.matrix
    if terms_of(matrix, row)[0].coefficient == 1 or slack_of(pool.relaxation, row) >= scale_of(matrix, row):
        return
    if matrix.rows[row].total >> 58 or matrix.rows[row].total < matrix.rows[row].degree:
        return
    pool.multipliers.clear()
    add_multiplier(pool, row, 1)
    sum_rows(pool)
    divisor = best_divisor(pool)
    if divisor > 0:
        improve_flips(pool, divisor)
        round_base(pool, divisor)
    largest = flip_outside_cover(pool)
    round_base(pool, largest)
    extend_cover(pool, row, largest)


@entry
def separate_knapsacks(pool: Pool, budget: int) -> None:
    relaxation = pool.relaxation
    work_limit = relaxation.search.engine.work + budget
    for row in relaxation.active:
        if row < relaxation.given_count and relaxation.search.engine.work < work_limit:
            cut_row(pool, row)
            if relaxation.matrix.rows[row].twin != NONE:
                cut_row(pool, relaxation.matrix.rows[row].twin)
