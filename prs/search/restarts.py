"""Restarts. Focused search restarts when glue rises; stable search seldom does, in Luby's rhythm (Oh 2015).

Rising glue shows that the first decisions no longer suit the conflicts. The first mode favours refutations and the
second solutions, so they take turns. A restart keeps the assumptions, the phases and all that was learned.
"""

from prs.native import entry, inline, kernel
from prs.propagate.trail import current_level
from prs.search.branching import most_active_free, priority_of
from prs.search.state import NO_LIMIT, Pace, Search, retreat, use_heap, use_queue

FAST_WINDOW, SLOW_WINDOW = 33, 10_000
GLUE_MARGIN = 1.1
STABLE_PERIOD = 512


@inline
def note_glue(pace: Pace, glue: int) -> None:
    """Stable search has other glue, which would mislead the next focused spell."""
    if pace.stable:
        return
    pace.samples += 1
    pace.fast_glue += (glue - pace.fast_glue) / min(pace.samples, FAST_WINDOW)
    pace.slow_glue += (glue - pace.slow_glue) / min(pace.samples, SLOW_WINDOW)


@inline
def is_restart_due(search: Search) -> bool:
    pace = search.pace
    conflicts = search.engine.statistics.conflicts - pace.last_restart
    if pace.stable:
        return conflicts >= STABLE_PERIOD * (1 if pace.is_seeking else pace.luby_step)
    return conflicts >= search.engine.options.restart_interval and pace.fast_glue > GLUE_MARGIN * pace.slow_glue


@kernel
def reusable_level(search: Search) -> int:
    """The levels whose decisions would be taken again first (van der Tak, Ramos and Heule 2011)."""
    engine = search.engine
    level, rival = min(1, len(search.assumptions)), priority_of(search, most_active_free(search))
    while level < current_level(engine) and priority_of(search, engine.trail[engine.level_starts[level]] >> 1) > rival:
        level += 1
    return level


@kernel
def restart(search: Search) -> None:
    """Call while some variable is free."""
    pace = search.pace
    search.engine.statistics.restarts += 1
    pace.last_restart = search.engine.statistics.conflicts
    if pace.stable and pace.luby_count & -pace.luby_count == pace.luby_step:
        pace.luby_count, pace.luby_step = pace.luby_count + 1, 1
    elif pace.stable:
        pace.luby_step *= 2
    retreat(search, reusable_level(search))


@entry
def seek_solutions(search: Search) -> None:
    """For good. Long runs serve a refutation, but give the time to a solution a heavy tail (Gomes and others 1998)."""
    retreat(search, 0)
    use_heap(search)
    search.pace.stable = search.pace.is_seeking = True
    search.pace.mode_changes, search.pace.mode_end = 1, NO_LIMIT


@inline
def is_mode_change_due(search: Search) -> bool:
    engine = search.engine
    if search.pace.mode_changes == 0:
        return engine.statistics.conflicts >= engine.options.mode_interval
    return engine.work >= search.pace.mode_end


@kernel
def change_mode(search: Search) -> None:
    """Both modes get the same work, in ever longer spells."""
    engine, pace = search.engine, search.pace
    if pace.mode_changes == 0:
        pace.mode_work = engine.work - pace.mode_end
    pace.mode_changes += 1
    pace.stable = not pace.stable
    spell = pace.mode_changes // 2 + 1
    pace.mode_end = engine.work + pace.mode_work * spell * spell
    pace.luby_count = pace.luby_step = 1
    search.phases.target_size = 0
    retreat(search, 0)
    if search.is_clausal and not pace.stable:
        use_queue(search)
    else:
        use_heap(search)
