"""Choosing the next decision, and assuming literals."""

from prs.native import entry, inline, kernel
from prs.propagate.engine import FALSE, NONE, UNASSIGNED
from prs.propagate.trail import assign, decide, level_of
from prs.search.activity import remove_most_active
from prs.search.phases import preferred_literal
from prs.search.state import Search


@inline
def most_active_free(search: Search) -> int:
    """Call while some variable is free."""
    while search.engine.values[2 * search.activity.heap[0]] != UNASSIGNED:
        remove_most_active(search.activity)
        search.engine.work += 3 + 3 * search.engine.far_work
    return search.activity.heap[0]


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
