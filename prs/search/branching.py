"""Choosing the next decision, and assuming literals."""

from prs.native import entry, inline, kernel
from prs.propagate.engine import FALSE, NONE, UNASSIGNED
from prs.propagate.trail import assign, decide, level_of
from prs.search.activity import remove_most_active
from prs.search.phases import preferred_literal
from prs.search.queue import is_in_use
from prs.search.state import Search


@inline
def most_active_free(search: Search) -> int:
    """Call while some variable is free."""
    if is_in_use(search.queue):
        variable, steps = search.queue.cursor, 0
        while search.engine.values[2 * variable] != UNASSIGNED:
            variable, steps = search.queue.links[variable].behind, steps + 1
        search.queue.cursor = variable
        search.engine.work += steps >> 1
        return variable
    while search.engine.values[2 * search.activity.heap[0]] != UNASSIGNED:
        remove_most_active(search.activity)
        search.engine.work += 3 + 3 * search.engine.far_work
    return search.activity.heap[0]


@inline
def priority_of(search: Search, variable: int) -> float:
    return float(search.queue.links[variable].stamp) if is_in_use(search.queue) else search.activity.scores[variable]


@entry
def branch(search: Search) -> None:
    search.engine.statistics.decisions += 1
    decide(search.engine, preferred_literal(search, most_active_free(search)))


@kernel
def assume_all(search: Search) -> bool:
    """Put every assumption on level 1. If one is false already, `learner.clause` says so."""
    engine, clause = search.engine, search.learner.clause
    engine.level_starts.push(len(engine.trail))
    engine.work += len(search.assumptions)
    for literal in search.assumptions:
        if engine.values[literal] == UNASSIGNED:
            assign(engine, literal, NONE, NONE)
        elif engine.values[literal] == FALSE:
            clause.clear()
            clause.push(literal ^ 1)
            if level_of(engine, literal) > 0:
                clause.push(literal)
            return False
    return True
