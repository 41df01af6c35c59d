"""Which value to try first: saved phases, target phases and rephasing (Biere and Fleury 2020).

A variable gets its last value again, so that a restart keeps the parts that were solved. Stable search steers towards
the best solution, or else the longest trail without conflict. Phases order the search and rule nothing out.
"""

from prs.native import Int8, Int32, Span, copy_items, entry, inline, kernel
from prs.native.random import random_below
from prs.search.state import Search

REPHASE_INTERVAL = 1000


@kernel
def note_values(values: Span[Int8], literals: Span[Int32]) -> None:
    for literal in literals:
        values[literal >> 1] = 1 - (literal & 1)


@inline
def note_consistent_trail(search: Search) -> None:
    """At a conflict: the levels below it may be the largest consistent assignment yet."""
    phases, size = search.phases, search.engine.level_starts.last()
    if size > phases.target_size:
        phases.target_size = size
        note_values(phases.target, search.engine.trail[:size])
    if size > phases.best_size:
        phases.best_size = size
        note_values(phases.best, search.engine.trail[:size])


@inline
def preferred_literal(search: Search, variable: int) -> int:
    phases = search.phases
    if not search.pace.stable:
        value = phases.saved[variable]
    elif variable < len(phases.solution):
        value = phases.solution[variable]
    else:
        value = phases.target[variable]
    return 2 * variable + 1 - value


@kernel
def rephase(search: Search) -> None:
    """Every other time go back to the best phases. In between, try the first ones, their opposites, and random ones."""
    phases, engine = search.phases, search.engine
    turn = phases.rephasings % 6
    if turn % 2 == 1 or len(phases.solution) > 0:
        copy_items(phases.saved, phases.best)
        copy_items(phases.saved, phases.solution)
    else:
        for variable in range(len(phases.saved)):
            phases.saved[variable] = (
                phases.first[variable] ^ (turn // 2) if turn < 4 else random_below(engine.random, 2)
            )
    copy_items(phases.target, phases.saved)
    phases.target_size = phases.best_size = 0
    phases.rephasings += 1
    phases.next_rephasing = engine.statistics.conflicts + REPHASE_INTERVAL * phases.rephasings


@inline
def is_rephasing_due(search: Search) -> bool:
    return search.pace.stable and search.engine.statistics.conflicts > search.phases.next_rephasing + REPHASE_INTERVAL


@entry
def suggest_phases(search: Search, values: Span[Int8]) -> None:
    """Call at the root. The values may stop short of the last variables."""
    copy_items(search.phases.saved, values)
    copy_items(search.phases.target, values)
    search.phases.target_size = 0
