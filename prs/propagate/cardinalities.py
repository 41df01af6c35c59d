"""Cardinalities: the first degree + 1 literals are watched (Chai and Kuehlmann 2003).

While none of those is false, nothing is forced. A watch stays false only if every unwatched literal is false too, and
then the other watched ones must hold. Backtracking moves no watch.
"""

from prs.native import Int32, Span, inline, kernel, prefetch
from prs.native.sorting import push_ranked, sort_ranking
from prs.propagate.clauses import find_unfalsified
from prs.propagate.engine import FALSE, NONE, UNASSIGNED, Engine
from prs.propagate.store import degree_of, header_of, literals_of
from prs.propagate.trail import assign, falsified_at


@inline
def watch_cardinality(engine: Engine, literal: int, reference: int, index: int) -> None:
    watch = engine.cardinality_watches[literal].push_new()
    watch.reference, watch.index = reference, index


@kernel
def move_false_literals_back(engine: Engine, literals: Span[Int32]) -> None:
    """Put the false literals last, the latest of them first."""
    ranking = engine.ranking
    ranking.clear()
    kept = 0
    for literal in literals:
        if engine.values[literal] == FALSE:
            push_ranked(ranking, -falsified_at(engine, literal), literal)
        else:
            literals[kept] = literal
            kept += 1
    sort_ranking(ranking)
    for index in range(len(ranking)):
        literals[kept + index] = ranking[index].item


@inline
def force_watched(engine: Engine, reference: int, degree: int, falsified: int) -> None:
    """One watched literal and all unwatched ones are false, so the other watched literals must hold."""
    literals = literals_of(engine, reference)
    cause = falsified if len(literals) == degree + 1 else NONE
    engine.work += degree >> 2
    for literal in literals[: degree + 1]:
        if engine.values[literal] == UNASSIGNED:
            assign(engine, literal, reference, cause)
        elif engine.values[literal] == FALSE and literal != falsified:
            engine.conflict = reference
            return


@kernel
def attach_cardinality(engine: Engine, reference: int) -> None:
    engine.cardinality_watches.resize(len(engine.values))
    literals, degree = literals_of(engine, reference), degree_of(engine, reference)
    move_false_literals_back(engine, literals)
    header_of(engine, reference).cursor = degree + 1
    for literal in literals[: degree + 1]:  # so that the cache misses overlap
        prefetch(engine.cardinality_watches[literal], len(engine.cardinality_watches[literal]))
    for index in range(degree + 1):
        watch_cardinality(engine, literals[index], reference, index)
    if engine.values[literals[degree - 1]] == FALSE:
        engine.conflict = reference
    elif engine.values[literals[degree]] == FALSE:
        force_watched(engine, reference, degree, literals[degree])


@inline
def move_cardinality_watch(engine: Engine, reference: int, place: int) -> bool:
    """Watch another literal instead of the false one at `place`, or else propagate. A discarded one sheds the watch."""
    header, literals, degree = (
        header_of(engine, reference),
        literals_of(engine, reference),
        degree_of(engine, reference),
    )
    if header.garbage:
        return True
    index = find_unfalsified(engine.values, literals, degree + 1, header.cursor)
    if index == NONE:
        engine.work += (len(literals) - degree) >> 2
        force_watched(engine, reference, degree, literals[place])
        return False
    header.cursor = index
    literals[place], literals[index] = literals[index], literals[place]
    watch_cardinality(engine, literals[place], reference, place)
    return True


@inline
def propagate_cardinalities(engine: Engine, falsified: int) -> None:
    watches = engine.cardinality_watches[falsified][:]
    kept = 0
    for watch in watches:
        if engine.conflict != NONE or not move_cardinality_watch(engine, watch.reference, watch.index):
            watches[kept] = watch
            kept += 1
    engine.cardinality_watches[falsified].truncate(kept)
    engine.work += (3 + engine.miss_work) * len(watches)
