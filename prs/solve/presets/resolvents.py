"""Separating resolvents (Hooker 2008, section 2.3): clauses that follow by resolution and that the LP violates.

Only a clause that is violated without its truest literal can be a parent of one, so few need resolving. Each cut is a
saturated sum of rows, which is exact whatever the LP's values are.
"""

from prs.native import Ref, Struct, Vector, entry, kernel
from prs.native.sorting import push_ranked
from prs.problem.inequality import ADD, PREMISE, SATURATE, Inequality, coefficient_of, drop_zeros, record, saturate
from prs.prooflog.log import log_derivation
from prs.propagate.engine import NONE
from prs.propagate.matrix import Matrix, add_row_multiple, append_row, load_matrix_row, proof_id_of, terms_of
from prs.strategies.lp.cuts.pool import LEAST_EFFICACY, Pool, efficacy_of
from prs.strategies.lp.relaxation import value_of

TOLERANCE = 1e-6
MOST_GENERATIONS = 4


class Origin(Struct):
    first: int  # NONE for a row of the relaxation
    second: int
    generation: int


class Resolvents(Struct):
    pool: Ref[Pool]
    clauses: Matrix  # those that can still lead to a cut
    origins: Vector[Origin]  # by clause


@kernel
def can_be_parent(pool: Pool, clause: Inequality) -> bool:
    """Hooker's Proposition 4: without its truest literal it must be violated. No cut comes of a true literal."""
    total = largest = 0.0
    for term in clause.terms:
        value = value_of(pool.relaxation, term.literal)
        total, largest = total + value, max(largest, value)
    pool.relaxation.search.engine.work += len(clause.terms)
    return total - largest < 1 - TOLERANCE and largest < 1 - TOLERANCE


@kernel
def is_absorbed(resolvents: Resolvents, clause: Inequality, first: int) -> bool:
    """By one of the clauses from that one on."""
    clauses = resolvents.clauses
    resolvents.pool.relaxation.search.engine.work += len(clauses.rows) - first
    for row in range(first, len(clauses.rows)):
        lies_within = True
        for term in terms_of(clauses, row):
            if coefficient_of(clause, term.literal) <= 0:
                lies_within = False
                break
        if lies_within:
            return True
    return False


@kernel
def keep_clause(resolvents: Resolvents, proof_id: int, first: int, second: int, generation: int) -> None:
    append_row(resolvents.clauses, resolvents.pool.cut, proof_id)
    origin = resolvents.origins.push_new()
    origin.first, origin.second, origin.generation = first, second, generation


@kernel
def consider_row(resolvents: Resolvents, row: int) -> None:
    pool, matrix = resolvents.pool, resolvents.pool.relaxation.matrix
    if matrix.rows[row].degree == 1:
        load_matrix_row(pool.cut, matrix, row)
        if can_be_parent(pool, pool.cut):
            keep_clause(resolvents, proof_id_of(matrix, row), NONE, NONE, 0)


@kernel
def resolve_with_earlier(resolvents: Resolvents, row: int, work_limit: int) -> None:
    """Two clauses with exactly one clash add up to their resolvent, once that is saturated."""
    pool, clauses, engine = resolvents.pool, resolvents.clauses, resolvents.pool.relaxation.search.engine
    load_matrix_row(pool.scratch, clauses, row)
    for other in range(row):
        clashes = 0
        for term in terms_of(clauses, other):
            clashes += coefficient_of(pool.scratch, term.literal ^ 1) > 0
        engine.work += len(terms_of(clauses, other))
        if clashes != 1 or engine.work >= work_limit:
            continue
        load_matrix_row(pool.cut, clauses, row)
        add_row_multiple(pool.cut, clauses, other, 1)
        saturate(pool.cut)
        drop_zeros(pool.cut)
        if len(pool.cut.terms) > 0 and can_be_parent(pool, pool.cut) and not is_absorbed(resolvents, pool.cut, 0):
            keep_clause(resolvents, 0, row, other, resolvents.origins[row].generation + 1)


@kernel
def record_resolution(resolvents: Resolvents, row: int) -> None:
    cut, origin = resolvents.pool.cut, resolvents.origins[row]
    if origin.first == NONE:
        record(cut, PREMISE, proof_id_of(resolvents.clauses, row))
        return
    record_resolution(resolvents, origin.first)
    record_resolution(resolvents, origin.second)
    record(cut, ADD, 0)
    record(cut, SATURATE, 0)


@kernel
def offer_if_separating(resolvents: Resolvents, row: int) -> None:
    """Unlike `submit_cut`, this never touches the engine's constraints, so it works below the root."""
    pool = resolvents.pool
    load_matrix_row(pool.cut, resolvents.clauses, row)
    efficacy = efficacy_of(pool, pool.cut)
    if efficacy > LEAST_EFFICACY and not is_absorbed(resolvents, pool.cut, row + 1):
        pool.cut.steps.clear()
        record_resolution(resolvents, row)
        push_ranked(pool.ranking, -int(1e9 * efficacy), len(pool.candidates.rows))
        append_row(pool.candidates, pool.cut, log_derivation(pool.relaxation.search.engine.proof, pool.cut))


@entry
def separate_resolvents(resolvents: Resolvents, budget: int) -> None:
    """Make candidates of the strongest ones. They hold at every node, since their parents are whole rows."""
    relaxation, clauses = resolvents.pool.relaxation, resolvents.clauses
    clauses.rows.clear()
    clauses.terms.clear()
    resolvents.origins.clear()
    for row in range(relaxation.given_count):
        consider_row(resolvents, row)
    for row in relaxation.active:
        if row >= relaxation.given_count:
            consider_row(resolvents, row)
    first_resolvent, work_limit, row = len(clauses.rows), relaxation.search.engine.work + budget, 0
    while row < len(clauses.rows) and relaxation.search.engine.work < work_limit:
        if resolvents.origins[row].generation < MOST_GENERATIONS:
            resolve_with_earlier(resolvents, row, work_limit)
        row += 1
    for row in range(first_resolvent, len(clauses.rows)):
        offer_if_separating(resolvents, row)
