"""Proving bounds on the goal: one for a node, and from those one for the whole tree.

What proves a node's bound on the trail may be deleted later. So the bound gets a constraint that stands alone: the
goal, plus the bound times each negated literal of the path, is at least the bound.
"""

from prs.native import entry, kernel
from prs.problem.inequality import PREMISE, Inequality, add_term, record_addition, restart_from
from prs.prooflog.log import close_contradiction, log_clause, log_deletion, log_derivation, open_contradiction
from prs.propagate.engine import NONE, grow_inequality
from prs.strategies.lp.duals import bound_at_level
from prs.strategies.lp.frontier import Frontier, close, negate_path
from prs.strategies.lp.relaxation import Relaxation


@kernel
def capped(relaxation: Relaxation, bound: int) -> int:
    """What is learned holds only for solutions that beat the best one."""
    return min(bound, relaxation.goal.limit + 1) if relaxation.goal.has_limit else bound


@kernel
def state_bound(frontier: Frontier, relaxation: Relaxation, node: int, bound: int) -> Inequality:
    statement = frontier.engine.draft
    restart_from(statement, 0, bound)
    for term in relaxation.goal.terms:
        add_term(statement, term.coefficient, term.literal)
    negate_path(frontier, node)
    for literal in frontier.clause:
        add_term(statement, bound, literal)
    return statement


@kernel
def raise_node_bound(frontier: Frontier, relaxation: Relaxation, index: int, level: int) -> None:
    """By the duals. The node has no children yet, and its path gives the trail up to that level."""
    node, proof = frontier.nodes[index], frontier.engine.proof
    bound, multiplier = bound_at_level(relaxation, level)
    if capped(relaxation, bound) > node.bound:
        node.bound = capped(relaxation, bound)
        if proof.enabled:
            log_deletion(proof, node.bound_id)
            statement = state_bound(frontier, relaxation, index, node.bound)
            record_addition(relaxation.combined, PREMISE, open_contradiction(proof, statement), multiplier)
            node.bound_id = close_contradiction(proof, statement, relaxation.combined)


@kernel
def log_sum(relaxation: Relaxation, proof_id: int, other_id: int) -> int:
    engine = relaxation.search.engine
    grow_inequality(engine, relaxation.combined)
    restart_from(relaxation.combined, proof_id, 0)
    record_addition(relaxation.combined, PREMISE, other_id, 1)
    return log_derivation(engine.proof, relaxation.combined)


@kernel
def prune(frontier: Frontier, relaxation: Relaxation, node: int) -> None:
    """Close a node whose bound is above the limit."""
    owner, sum_id = node, 0
    if frontier.engine.proof.enabled:
        while frontier.nodes[owner].bound_id == 0:
            owner = frontier.nodes[owner].parent
        sum_id = log_sum(relaxation, frontier.nodes[owner].bound_id, relaxation.goal.limit_id)
    close(frontier, node)
    log_deletion(frontier.engine.proof, sum_id)


@entry
def least_bound(frontier: Frontier, relaxation: Relaxation) -> int:
    """Call with every open node in the heap."""
    bound = frontier.nodes[frontier.heap[0]].bound
    for node in frontier.heap:
        bound = min(bound, frontier.nodes[node].bound)
    frontier.engine.work += len(frontier.heap) >> 2
    return capped(relaxation, bound)


@kernel
def log_least_bound(frontier: Frontier, relaxation: Relaxation, bound: int) -> int:
    """Under a lower goal, the first node with that bound on each path fails, and then each node above."""
    proof, nodes = frontier.engine.proof, frontier.nodes[:]
    if not proof.enabled:
        return 0
    statement = state_bound(frontier, relaxation, 0, bound)
    negation_id = open_contradiction(proof, statement)
    for index in range(len(nodes) - 1, -1, -1):
        node = nodes[index]
        if node.is_closed or (node.parent != NONE and nodes[node.parent].bound >= bound):
            continue
        if node.bound >= bound:
            log_sum(relaxation, node.bound_id, negation_id)
        elif node.sibling != NONE:
            negate_path(frontier, index)
            log_clause(proof, frontier.clause)
    restart_from(relaxation.combined, negation_id, 0)
    return close_contradiction(proof, statement, relaxation.combined)
