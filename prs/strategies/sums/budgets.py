"""Budgets: a row that limits the cost of choosing one literal from each of several groups.

Propagation sees only what has been chosen, but every group will cost at least its cheapest open literal. So for each
group this probes doing without its cheapest ones, and adds up what all groups must then cost. If that is over the
budget, the group's other literals are false. Every solution is kept.
"""

from prs.native import Int32, Span, entry, kernel
from prs.presolve.cliques import is_at_most_one
from prs.problem.inequality import (
    PREMISE,
    add_term,
    coefficient_of,
    draft_clause,
    record_addition,
    restart_from_nothing,
)
from prs.prooflog.log import log_clause, log_deletion, log_derivation, log_propagated
from prs.propagate.engine import FALSE, NONE, UNASSIGNED, Engine
from prs.propagate.fixpoint import propagate
from prs.propagate.matrix import append_row, proof_id_of, terms_of
from prs.propagate.root import add_at_root, propagate_root
from prs.propagate.store import LEARNED
from prs.propagate.trail import assign, backtrack
from prs.strategies.sums.partners import LARGEST_COEFFICIENT, LEAST_SHARED, Summing, add_row, list_partners
from prs.strengthen.failed import survives_probe

LEAST_GROUPS = 3


@kernel
def can_do_without(engine: Engine, literals: Span[Int32]) -> bool:
    """Call at the root. It leaves them false on level 1, with what that propagates."""
    engine.level_starts.push(len(engine.trail))
    for literal in literals:
        if engine.values[literal] == UNASSIGNED:
            assign(engine, literal ^ 1, NONE, NONE)
        elif engine.values[literal] != FALSE:
            return False
    return propagate(engine)


@kernel
def may_have_groups(summing: Summing, budget: int) -> bool:
    """If so, it is left in the total, and the candidates in `rows`."""
    matrix, groups, kept = summing.matrix, summing.groups, 0
    row = matrix.rows[budget]
    if row.end - row.first < LEAST_GROUPS * LEAST_SHARED or not 1 < row.degree < row.total - 1:
        return False
    restart_from_nothing(summing.total)
    add_row(summing, summing.total, budget)
    list_partners(summing, False)
    for partner in summing.rows:
        summing.rows[kept] = partner
        kept += is_at_most_one(matrix, partner)
    summing.rows.truncate(kept)
    groups.rows.clear()
    groups.terms.clear()
    groups.proof_ids.clear()
    return kept >= LEAST_GROUPS


@entry
def add_group(summing: Summing, row: int) -> None:
    """If that at-most-one must have one. The total loses its literals, so that no cost is counted twice."""
    engine, groups = summing.search.engine, summing.groups
    summing.literals.clear()
    for member in terms_of(summing.matrix, row):
        summing.literals.push(member.literal ^ 1)
    is_needed = not can_do_without(engine, summing.literals)
    backtrack(engine, 0)
    if is_needed:
        draft_clause(engine.draft, summing.literals)
        for term in engine.draft.terms:
            cost = coefficient_of(summing.total, term.literal ^ 1)
            add_term(summing.total, cost, term.literal)
            term.coefficient += cost
        append_row(groups, engine.draft, log_clause(engine.proof, summing.literals))
        groups.rows.last().twin = row


@kernel
def least_cost(summing: Summing, group: int) -> int:
    least = LARGEST_COEFFICIENT
    for term in terms_of(summing.groups, group):
        if summing.search.engine.values[term.literal] != FALSE:
            least = min(least, term.coefficient - 1)
        if least == 0:
            break
        summing.search.engine.work += 1
    return least


@kernel
def log_overrun(summing: Summing, budget: int) -> int:
    """The sum of the budget and the groups, which the trail violates."""
    total, groups = summing.total, summing.groups
    restart_from_nothing(total)
    record_addition(total, PREMISE, proof_id_of(summing.matrix, budget), 1)
    for group in range(len(groups.rows)):
        cost = least_cost(summing, group)
        if cost > 0:
            record_addition(total, PREMISE, proof_id_of(groups, group), cost)
    return log_derivation(summing.search.engine.proof, total)


@kernel
def list_cheapest(summing: Summing, group: int) -> bool:
    """Leave them in `literals`, and return whether they are few."""
    least = least_cost(summing, group)
    summing.literals.clear()
    for term in terms_of(summing.groups, group):
        if term.coefficient - 1 == least and summing.search.engine.values[term.literal] != FALSE:
            summing.literals.push(term.literal)
    return 2 * len(summing.literals) <= len(terms_of(summing.groups, group))


@kernel
def probe_cheapest(summing: Summing) -> None:
    """One that fails by itself would make its group look cheap. One that another has implied cannot fail."""
    engine = summing.search.engine
    summing.is_implied.resize(len(engine.values))
    for literal in summing.literals:
        is_open = not engine.refuted and engine.values[literal] == UNASSIGNED and not summing.is_implied[literal]
        if is_open and survives_probe(engine, literal):
            for implied in engine.trail[engine.level_starts[0] :]:
                summing.is_implied[implied] = True
            backtrack(engine, 0)


@kernel
def probe_the_rest(summing: Summing, budget: int, group: int) -> None:
    """Call with its cheapest listed."""
    engine, row = summing.search.engine, summing.matrix.rows[budget]
    is_possible, cost, overrun_id = can_do_without(engine, summing.literals), 0, 0
    for other in range(len(summing.groups.rows) if is_possible else 0):
        cost += least_cost(summing, other)
    if cost > row.total - row.degree:
        is_possible, overrun_id = False, log_overrun(summing, budget)
    backtrack(engine, 0)
    if not is_possible:
        draft_clause(engine.draft, summing.literals)
        log_propagated(engine.proof, engine.draft)
        log_deletion(engine.proof, overrun_id)
        add_row(summing, engine.draft, summing.groups.rows[group].twin)
        add_at_root(engine, engine.draft, LEARNED, 0)
        propagate_root(engine)


@entry
def probe_group(summing: Summing, budget: int, group: int) -> None:
    if list_cheapest(summing, group):
        probe_cheapest(summing)
    if not summing.search.engine.refuted and list_cheapest(summing, group):
        probe_the_rest(summing, budget, group)
