"""Clauses: two watched literals, a blocking literal, and binary clauses that live in their watches.

A clause is read only when a watch turns false (Moskewicz and others 2001). That watch stays only if the clause has a
true literal, has just forced one, or is the conflict. So backtracking moves no watch.
"""

from prs.native import Int8, Int32, Span, inline, kernel
from prs.propagate.engine import FALSE, NONE, TRUE, UNASSIGNED, Engine
from prs.propagate.store import header_of, literals_of
from prs.propagate.trail import assign, falsified_at


@inline
def watch_clause(engine: Engine, literal: int, blocker: int, reference: int) -> None:
    watch = engine.watches[literal].push_new()
    watch.blocker, watch.reference = blocker, reference


@inline
def find_unfalsified(values: Span[Int8], literals: Span[Int32], first: int, cursor: int) -> int:
    """The index of a literal from `first` on that is not false, searching in a circle from `cursor` (Gent 2013)."""
    for index in range(cursor, len(literals)):
        if values[literals[index]] != FALSE:
            return index
    for index in range(first, cursor):
        if values[literals[index]] != FALSE:
            return index
    return NONE


@inline
def move_latest_to(engine: Engine, literals: Span[Int32], place: int) -> None:
    """Of the literals from `place` on, put there one that is not false, or else the last to turn false."""
    for index in range(place + 1, len(literals)):
        if engine.values[literals[place]] != FALSE:
            return
        if falsified_at(engine, literals[index]) > falsified_at(engine, literals[place]):
            literals[place], literals[index] = literals[index], literals[place]


@kernel
def attach_clause(engine: Engine, reference: int) -> None:
    literals = literals_of(engine, reference)
    move_latest_to(engine, literals, 0)
    move_latest_to(engine, literals, 1)
    header_of(engine, reference).cursor = 2
    first, second, binary = literals[0], literals[1], len(literals) == 2
    watch_clause(engine, first, second, ~reference if binary else reference)
    watch_clause(engine, second, first, ~reference if binary else reference)
    if engine.values[first] == FALSE:
        engine.conflict = reference
    elif engine.values[second] == FALSE and engine.values[first] == UNASSIGNED:
        assign(engine, first, reference, second if binary else NONE)


@inline
def propagate_clauses(engine: Engine, falsified: int) -> None:
    values, watches = engine.values[:], engine.watches[falsified][:]
    visited = kept = clauses_read = 0
    while visited < len(watches):
        blocker, reference = watches[visited].blocker, watches[visited].reference
        watch = watches[kept]
        watch.blocker, watch.reference = blocker, reference
        visited, kept = visited + 1, kept + 1
        if values[blocker] == TRUE:
            continue
        if reference < 0:
            if values[blocker] == FALSE:
                engine.conflict = ~reference
                break
            assign(engine, blocker, ~reference, falsified)
            continue
        clauses_read += 1
        header, literals = header_of(engine, reference), literals_of(engine, reference)
        other = literals[0] ^ literals[1] ^ falsified
        if values[other] == TRUE:
            watch.blocker = other
            continue
        index = find_unfalsified(values, literals, 2, header.cursor)
        if index != NONE:
            header.cursor = index
            found = literals[index]
            if values[found] == TRUE:
                watch.blocker = found
                continue
            literals[0], literals[1], literals[index] = other, found, falsified
            watch_clause(engine, found, other, reference)
            kept -= 1
        elif values[other] == FALSE:
            engine.conflict = reference
            break
        else:
            assign(engine, other, reference, NONE)
    engine.work += 2 + (visited >> 2) + (2 + engine.miss_work) * clauses_read
    if kept < visited:
        for index in range(visited, len(watches)):
            watches[index - visited + kept] = watches[index]
        engine.watches[falsified].truncate(len(watches) - visited + kept)
