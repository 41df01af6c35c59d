"""Candidate cuts: tidying them, judging them, and choosing those that join the relaxation."""

from prs.native import Int8, Int32, Ref, Struct, Vector, entry, inline, kernel
from prs.native.sorting import Ranked, push_ranked, sort_ranking
from prs.problem.inequality import Inequality, coefficient_sum, divide, divide_up, weaken
from prs.prooflog.log import log_deletion, log_derivation
from prs.propagate.engine import grow_inequality
from prs.propagate.matrix import Matrix, append_row, load_matrix_row, proof_id_of, terms_of
from prs.propagate.root import add_at_root, simplify
from prs.propagate.store import LEARNED, PERMANENT
from prs.strategies.lp.relaxation import Relaxation, activate, clear_changes, value_of

LEAST_EFFICACY = 1e-3
LARGEST_COEFFICIENT = 1 << 20
NOISE_RATIO = 100_000
MOST_PARALLEL = 0.9


class Multiplier(Struct):
    row: int
    amount: int
    slack: float


class Pool(Struct):
    relaxation: Ref[Relaxation]
    candidates: Matrix
    ranking: Vector[Ranked]  # the candidates, by efficacy
    chosen: Vector[Int32]
    dense: Vector[float]  # by literal: one candidate, with length 1
    longest: int
    multiples: Vector[int]  # by variable: its weight in an integer that is written in bits, or 1
    tidied: Vector[float]  # the solution with the bits of those integers in order; empty if there are none
    ends: Vector[Int8]  # by variable: its value at the nearer end of its integer; likewise
    digests: Vector[int]  # of the tableau rows tried in this round

    multipliers: Vector[Multiplier]
    base: Inequality  # their sum of rows
    is_flipped: Vector[bool]  # by term of the base: whether rounding measures it from 1
    cut: Inequality
    scratch: Inequality


@entry
def begin_separation(pool: Pool) -> None:
    engine, count = pool.relaxation.search.engine, pool.relaxation.matrix.variable_count
    grow_inequality(engine, pool.base)
    grow_inequality(engine, pool.cut)
    grow_inequality(engine, pool.scratch)
    pool.digests.clear()
    pool.dense.resize(2 * count)
    pool.longest = 100 + count // 5


@inline
def multiple_of(pool: Pool, literal: int) -> int:
    return pool.multiples[literal >> 1] if len(pool.multiples) > 0 else 1


@inline
def is_at_end(pool: Pool, literal: int) -> bool:
    """Whether it is true at the bound that is nearer to its value, or to that of its integer."""
    if len(pool.ends) == 0:
        return value_of(pool.relaxation, literal) > 0.5
    return pool.ends[literal >> 1] != literal & 1


@kernel
def tidied_violation(pool: Pool, cut: Inequality) -> float:
    violation = float(cut.degree)
    for term in cut.terms:
        violation -= min(term.coefficient, cut.degree) * abs((term.literal & 1) - pool.tidied[term.literal >> 1])
    return violation


@kernel
def efficacy_of(pool: Pool, cut: Inequality) -> float:
    """How far the relaxation's solution is from satisfying it, in whole integers and however their bits are chosen."""
    violation, norm = float(cut.degree), 1e-9
    for term in cut.terms:
        coefficient = float(min(term.coefficient, cut.degree))
        violation -= coefficient * value_of(pool.relaxation, term.literal)
        coefficient /= multiple_of(pool, term.literal)
        norm += coefficient * coefficient
    if len(pool.tidied) > 0:
        violation = min(violation, tidied_violation(pool, cut))
    pool.relaxation.search.engine.work += len(cut.terms)
    return float(violation / norm**0.5)


@kernel
def shrink_numbers(pool: Pool, cut: Inequality) -> None:
    """For a cut in normal form: drop the noise of rounded multipliers, and divide to what the LP can handle."""
    largest = cut.terms[0].coefficient
    divisor = divide_up(largest, LARGEST_COEFFICIENT)
    for term in cut.terms:
        if term.coefficient < largest // NOISE_RATIO:
            weaken(cut, term, term.coefficient)
        elif value_of(pool.relaxation, term.literal) > 0.5:
            weaken(cut, term, term.coefficient % divisor)
    if cut.degree > 0:
        divide(cut, divisor)


@kernel
def submit_cut(pool: Pool) -> None:
    """Make a candidate of `cut`, whose steps prove it."""
    engine, cut = pool.relaxation.search.engine, pool.cut
    if engine.refuted or not simplify(engine, cut):
        return
    if coefficient_sum(cut) <= cut.degree:
        add_at_root(engine, cut, LEARNED, PERMANENT)
        return
    shrink_numbers(pool, cut)
    if simplify(engine, cut) and 0 < len(cut.terms) <= pool.longest and efficacy_of(pool, cut) > LEAST_EFFICACY:
        sparsity = 1.5 - len(cut.terms) / pool.longest
        push_ranked(pool.ranking, -int(1e9 * min(efficacy_of(pool, cut), 1e3) * sparsity), len(pool.candidates.rows))
        append_row(pool.candidates, cut, log_derivation(engine.proof, cut))


@kernel
def norm_of(matrix: Matrix, row: int) -> float:
    norm = 0.0
    for term in terms_of(matrix, row):
        norm += float(term.coefficient) * term.coefficient
    return float(norm**0.5)


@kernel
def is_like_chosen(pool: Pool, row: int) -> bool:
    terms, norm, is_like = terms_of(pool.candidates, row), norm_of(pool.candidates, row), False
    for term in terms:
        pool.dense[term.literal], pool.dense[term.literal ^ 1] = term.coefficient / norm, -term.coefficient / norm
    for other in pool.chosen:
        product = 0.0
        for term in terms_of(pool.candidates, other):
            product += term.coefficient * pool.dense[term.literal]
        pool.relaxation.search.engine.work += 1 + (len(terms_of(pool.candidates, other)) >> 2)
        if product > 0 and product > MOST_PARALLEL * norm_of(pool.candidates, other):
            is_like = True
            break
    for term in terms:
        pool.dense[term.literal] = pool.dense[term.literal ^ 1] = 0.0
    return is_like


@kernel
def promote(pool: Pool, row: int) -> None:
    relaxation = pool.relaxation
    load_matrix_row(pool.cut, pool.candidates, row)
    append_row(relaxation.matrix, pool.cut, proof_id_of(pool.candidates, row))
    activate(relaxation, len(relaxation.matrix.rows) - 1)
    pool.chosen.push(row)
    relaxation.search.engine.statistics.cuts += 1


@entry
def choose_cuts(pool: Pool, most_cuts: int, most_terms: int) -> int:
    """Activate the best candidates that differ from each other, drop the rest, and return how many."""
    clear_changes(pool.relaxation.changes)
    sort_ranking(pool.ranking)
    pool.chosen.clear()
    for ranked in pool.ranking:
        has_room = len(pool.chosen) < most_cuts and len(pool.relaxation.changes.columns) < most_terms
        if has_room and not is_like_chosen(pool, ranked.item):
            promote(pool, ranked.item)
        else:
            log_deletion(pool.relaxation.search.engine.proof, proof_id_of(pool.candidates, ranked.item))
    pool.ranking.clear()
    pool.candidates.rows.clear()
    pool.candidates.terms.clear()
    return len(pool.chosen)
