"""Proving a bound on a part of the objective, for which no solution can be logged.

In place of a solution, a fresh literal is defined to say that the part costs less, and search goes on supposing it.
Each step that rests on propagation gets that literal's negation as a guard, and sums inherit it from their premises.
A later supposition implies the earlier ones. When the last is refuted, its definition gives the bound.
"""

from prs.problem.exact import Exact
from prs.problem.numbering import Numbering
from prs.prooflog.log import ProofLog
from prs.prooflog.rules import inequality_text, log_rule, log_sum, spare_name


def log_supposition(log: ProofLog, limit: Exact) -> None:
    """For a limit on literals by number. It acts as the bound from a solution; its converse comes just before."""
    if not log.enabled:
        return
    earlier_converse = log.solution_id - 1 if len(log.guard) > 0 else 0
    name, numbering, log.numbering = f"{spare_name(log, 0)}{log.last_id}", log.numbering, Numbering()
    for side, literal, value in ((limit.negated(), name, 1), (limit, f"~{name}", 0)):
        log_rule(log, "red", max(1, side.degree), literal, inequality_text(log, *side), ":", name, "->", value)
    log.numbering, log.solution_id = numbering, log.last_id
    log.guard.clear()
    log.guard.extend(f"~{name} ".encode())
    if earlier_converse:
        log_sum(log, [(earlier_converse, 1), (log.solution_id, 1)])


def log_refuted_supposition(log: ProofLog, bound_id: int, cost: int) -> int:
    """Call once the part is refuted, or that step bounds it by its cost. Proves that it costs at least that."""
    if len(log.guard) == 0:
        return 0
    log_sum(log, [(log.solution_id, 1), (bound_id, 1)])
    return log_sum(log, [(log.solution_id - 1, 1), (log_rule(log, "rup", ">=", 1), max(1, cost))])
