"""Adding a cardinality whose every subset of some size is a known clause, with its cutting-planes proof.

Resolution cannot count with those clauses, but linear combination can with their sum (Cook, Coullard and Turán 1987).
It has exactly their solutions.
"""

from prs.native import kernel
from prs.problem.inequality import PREMISE, add_term, divide, record_addition, restart_from
from prs.prooflog.log import log_deletions, log_derivation, log_propagated, rest_on
from prs.propagate.root import add_at_root
from prs.propagate.store import LEARNED, PERMANENT
from prs.strengthen.state import Strengthener, note_success


@kernel
def state_guarded(strengthener: Strengthener, count: int, degree: int) -> None:
    """Draft: unless a guard is true, at least `degree` of the first `count` members are."""
    draft = strengthener.engine.draft
    restart_from(draft, 0, degree)
    for guard in strengthener.guards:
        add_term(draft, degree, guard)
    for member in strengthener.members[:count]:
        add_term(draft, 1, member)


@kernel
def prove_guarded(strengthener: Strengthener, count: int, clause_size: int) -> int:
    """Prove that fewer than `clause_size` of the guards and the first `count` members are false, if all guards are.

    Members join one at a time. With d the degree so far and y the next member,
    (d * the claim so far + the claim so far with y as a guard) / (d + 1) is the claim with y.
    """
    proof, draft = strengthener.engine.proof, strengthener.engine.draft
    unguarded = clause_size - len(strengthener.guards)
    proved = count if unguarded == 1 else unguarded
    state_guarded(strengthener, proved, proved - unguarded + 1)
    proof_id = log_propagated(proof, draft)
    for index in range(proved, count):
        strengthener.guards.push(strengthener.members[index])
        guarded_id = prove_guarded(strengthener, index, clause_size)
        strengthener.guards.pop()
        degree = index - unguarded + 1
        restart_from(draft, guarded_id, 0)
        record_addition(draft, PREMISE, proof_id, degree)
        divide(draft, degree + 1)
        proof_id = log_derivation(proof, draft)
    return proof_id


@kernel
def draft_cardinality(strengthener: Strengthener, clause_size: int) -> int:
    """Any `clause_size` - 1 members, when false, must make each earlier member true by propagation."""
    engine, count = strengthener.engine, len(strengthener.members)
    proof_id = prove_guarded(strengthener, count, clause_size) if engine.proof.enabled else 0
    state_guarded(strengthener, count, count - clause_size + 1)
    return rest_on(engine.draft, proof_id)


@kernel
def add_cardinality(strengthener: Strengthener, clause_size: int, origin: int) -> None:
    engine, first_step = strengthener.engine, strengthener.engine.proof.last_id + 1
    proof_id = draft_cardinality(strengthener, clause_size)
    add_at_root(engine, engine.draft, origin, PERMANENT)
    log_deletions(engine.proof, first_step, proof_id + 1)
    engine.statistics.recovered += 1
    note_success(strengthener)
    if origin == LEARNED:  # it was hidden
        for member in strengthener.members:
            strengthener.recovered_variables.push(member >> 1)
