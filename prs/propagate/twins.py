"""Pairing the rows of a matrix that have the same coefficients on opposite literals: equalities and ranges."""

from prs.native import Int8, Struct, Vector, bit_length, entry, kernel
from prs.native.random import scramble
from prs.native.sorting import Ranked, push_ranked, sort_ranking, sorting_work
from prs.problem.inequality import PREMISE, Inequality, add_term, coefficient_of, record_addition, restart_from
from prs.propagate.engine import NONE, Engine
from prs.propagate.matrix import Matrix, proof_id_of, terms_of

LOW_32_BITS = (1 << 32) - 1
POSITIVE, NEGATIVE = 1, 2  # as bits


class Digests(Struct):
    ranking: Vector[Ranked]
    signs: Vector[Int8]  # by the last bits of a digest's size: the signs that it has been seen with


@kernel
def digest_of(matrix: Matrix, row: int) -> int:
    """A hash that negating every literal only negates."""
    digest = 0
    for term in terms_of(matrix, row):
        share = (scramble((scramble(term.literal >> 1) >> 8) ^ term.coefficient) >> 30) & LOW_32_BITS
        digest += -share if term.literal & 1 else share
    return digest


@kernel
def rank_candidates(digests: Digests, matrix: Matrix) -> None:
    """Most rows have no twin, and the table of signs spares sorting them."""
    ranking, mask, kept = digests.ranking, (4 << bit_length(len(matrix.rows))) - 1, 0
    digests.signs.resize(mask + 1)
    for row in range(len(matrix.rows)):
        push_ranked(ranking, digest_of(matrix, row), row)
    for ranked in ranking:
        digests.signs[abs(ranked.key) & mask] |= POSITIVE * (ranked.key >= 0) + NEGATIVE * (ranked.key <= 0)
    for ranked in ranking:
        size, row = abs(ranked.key), ranked.item
        ranking[kept].key, ranking[kept].item = size, row
        kept += digests.signs[size & mask] == POSITIVE + NEGATIVE
    ranking.truncate(kept)
    sort_ranking(ranking)


@kernel
def are_twins(matrix: Matrix, row: int, other: int, scratch: Inequality) -> bool:
    restart_from(scratch, 0, 0)
    for term in terms_of(matrix, row):
        add_term(scratch, term.coefficient, term.literal ^ 1)
    for term in terms_of(matrix, other):
        if coefficient_of(scratch, term.literal) != term.coefficient:
            return False
    return matrix.rows[row].total == matrix.rows[other].total


@entry
def pair_by_digests(digests: Digests, matrix: Matrix, engine: Engine) -> bool:
    ranking, lower, upper = digests.ranking, NONE, NONE
    rank_candidates(digests, matrix)
    engine.work += 4 * len(matrix.rows) + len(matrix.terms) // 2 + sorting_work(len(ranking))
    for index in range(1, len(ranking)):
        row, other = ranking[index - 1].item, ranking[index].item
        is_candidate = ranking[index - 1].key == ranking[index].key and matrix.rows[row].twin == NONE
        if is_candidate and are_twins(matrix, row, other, engine.draft):
            if matrix.rows[row].degree + matrix.rows[other].degree > matrix.rows[row].total:
                lower, upper = row, other
            else:
                matrix.rows[row].twin, matrix.rows[other].twin = other, row
    if lower != NONE:
        restart_from(engine.draft, proof_id_of(matrix, lower), 1)
        record_addition(engine.draft, PREMISE, proof_id_of(matrix, upper), 1)
    return lower == NONE


def pair_twins(matrix: Matrix, engine: Engine) -> bool:
    """Two rows that leave no range stay apart, since HiGHS gives no ray for them.

    Then it returns False, and their sum is in the engine's draft.
    """
    return pair_by_digests(Digests(), matrix, engine)
