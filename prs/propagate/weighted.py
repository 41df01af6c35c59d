"""Weighted constraints, by watched coefficients (Dixon and Ginsberg; bookkeeping after Devriendt 2020).

Watches are added until those that are not false reach the degree plus the largest coefficient, for then nothing can
be forced. If they cannot, every literal that is not false is watched and the tally gives the slack. A false literal
leaves the tally when `weighted_head` passes it, and returns on backtracking if it is still watched.
"""

from prs.native import copy_items, inline, kernel, prefetch
from prs.native.sorting import push_ranked, sort_ranking
from prs.propagate.engine import FALSE, NONE, TRUE, UNASSIGNED, Engine, Tally
from prs.propagate.store import COEFFICIENTS, DEGREE, TALLY, header_of, literals_of, numbers_of
from prs.propagate.trail import assign, falsified_at, is_false_before

# Moving watches does not pay once this share of the literals is watched anyway.
WATCH_ALL_PERCENT = 60
MOST_BLOCKERS = MOST_FORESEEN = 32


@inline
def watch_term(engine: Engine, reference: int, index: int) -> None:
    literal, numbers = literals_of(engine, reference)[index], numbers_of(engine, reference)
    coefficient = numbers[COEFFICIENTS + index]
    numbers[COEFFICIENTS + index] = -coefficient
    watch = engine.weighted_watches[literal].push_new()
    watch.coefficient, watch.tally, watch.index = coefficient, numbers[TALLY], index
    if not is_false_before(engine, literal, engine.weighted_head):
        engine.tallies[watch.tally].margin += coefficient


@kernel
def add_watches(engine: Engine, tally: Tally) -> None:
    """Watch literals that are not false until the margin is restored or none is left."""
    reference, values = tally.reference, engine.values[:]
    header, literals = header_of(engine, reference), literals_of(engine, reference)
    coefficients = numbers_of(engine, reference)[COEFFICIENTS:]
    index, left = header.cursor, len(literals)
    while left > 0:
        if coefficients[index] > 0 and values[literals[index]] != FALSE:
            watch_term(engine, reference, index)
            engine.work += 1 + engine.miss_work
            if tally.margin >= 0:
                break
        index = index + 1 if index + 1 < len(literals) else 0
        left -= 1
    header.cursor = index
    engine.work += 2 + ((len(literals) - left) >> 2)


@kernel
def force_large_terms(engine: Engine, tally: Tally) -> None:
    """With all that is not false watched: report a conflict, or assign each literal that outweighs the slack."""
    reference = tally.reference
    literals, coefficients = literals_of(engine, reference), numbers_of(engine, reference)[COEFFICIENTS:]
    slack = tally.margin + abs(coefficients[0])
    if slack < 0:
        engine.conflict = reference
        return
    first = index = tally.scanned if tally.epoch == engine.epoch else 0
    while index < len(literals) and abs(coefficients[index]) > slack:
        if engine.values[literals[index]] == UNASSIGNED:
            assign(engine, literals[index], reference, NONE)
        index += 1
    tally.epoch, tally.scanned = engine.epoch, index
    engine.work += 2 + ((index - first) >> 2)


@kernel
def watch_latest_false(engine: Engine, tally: Tally) -> None:
    """Watch the false literals that backtracking frees first, enough of them to restore the margin then."""
    literals = literals_of(engine, tally.reference)
    coefficients, ranking = numbers_of(engine, tally.reference)[COEFFICIENTS:], engine.ranking
    ranking.clear()
    for index in range(len(literals)):
        if coefficients[index] > 0:
            push_ranked(ranking, -falsified_at(engine, literals[index]), index)
    sort_ranking(ranking)
    missing = -tally.margin
    for ranked in ranking:
        if missing <= 0:
            break
        missing -= coefficients[ranked.item]
        watch_term(engine, tally.reference, ranked.item)


@kernel
def needs_most_watches(engine: Engine, reference: int) -> bool:
    numbers = numbers_of(engine, reference)
    coefficients = numbers[COEFFICIENTS:]
    missing = numbers[DEGREE] + coefficients[0]
    for coefficient in coefficients[: len(coefficients) * WATCH_ALL_PERCENT // 100]:
        missing -= coefficient
    return missing > 0


@kernel
def attach_weighted(engine: Engine, reference: int) -> None:
    engine.weighted_watches.resize(len(engine.values))
    numbers = numbers_of(engine, reference)
    for index in range(COEFFICIENTS, len(numbers)):
        numbers[index] = abs(numbers[index])
    numbers[TALLY] = len(engine.tallies)
    header_of(engine, reference).cursor = 0
    tally = engine.tallies.push_new()
    tally.margin, tally.reference, tally.epoch = -numbers[DEGREE] - numbers[COEFFICIENTS], reference, -1
    tally.watches_all, tally.blocker = needs_most_watches(engine, reference), NONE
    literals = literals_of(engine, reference)
    for literal in literals[: min(len(literals), MOST_FORESEEN)]:  # so that the cache misses overlap
        prefetch(engine.weighted_watches[literal], len(engine.weighted_watches[literal]))
    if tally.watches_all:
        for index in range(len(numbers) - COEFFICIENTS):
            watch_term(engine, reference, index)
    else:
        add_watches(engine, tally)
        if tally.margin < 0:
            watch_latest_false(engine, tally)
    if tally.margin < 0:
        force_large_terms(engine, tally)


@kernel
def detach_weighted(engine: Engine, reference: int) -> None:
    """For one that is discarded, and whose watches would otherwise wait for their next visit. Most are the latest."""
    literals, numbers = literals_of(engine, reference), numbers_of(engine, reference)
    for index in range(len(literals)):
        if numbers[COEFFICIENTS + index] < 0:
            watches = engine.weighted_watches[literals[index]]
            place = len(watches) - 1
            while watches[place].tally != numbers[TALLY]:
                place -= 1
            copy_items(watches[place:], watches[place + 1 :])
            watches.truncate(len(watches) - 1)
            numbers[COEFFICIENTS + index] = -numbers[COEFFICIENTS + index]
    engine.work += len(literals) * (1 + engine.far_work // 4)


@inline
def is_blocked(engine: Engine, tally: Tally) -> bool:
    return tally.blocker != NONE and engine.values[tally.blocker] == TRUE


@inline
def find_blocker(engine: Engine, tally: Tally) -> bool:
    literals, numbers = literals_of(engine, tally.reference), numbers_of(engine, tally.reference)
    for index in range(min(len(literals), MOST_BLOCKERS)):
        if abs(numbers[COEFFICIENTS + index]) < numbers[DEGREE]:
            break
        engine.work += index & 3 == 0
        if engine.values[literals[index]] == TRUE:
            tally.blocker = literals[index]
            return True
    return False


@kernel
def restore_margin(engine: Engine, tally: Tally) -> None:
    if tally.epoch != engine.epoch:
        engine.work += 2 * engine.miss_work
        if find_blocker(engine, tally):
            engine.work += 3
            return
        if not tally.watches_all:
            add_watches(engine, tally)
    if tally.margin < 0:
        force_large_terms(engine, tally)


@inline
def propagate_weighted(engine: Engine, falsified: int) -> None:
    watches, tallies = engine.weighted_watches[falsified][:], engine.tallies[:]
    kept = 0
    for watch in watches:
        tally = tallies[watch.tally]
        tally.margin -= watch.coefficient
        if tally.margin < 0 and engine.conflict == NONE and not is_blocked(engine, tally):
            restore_margin(engine, tally)
        if tally.margin >= 0 and not tally.watches_all:
            numbers_of(engine, tally.reference)[COEFFICIENTS + watch.index] = watch.coefficient
        else:
            watches[kept] = watch
            kept += 1
    engine.weighted_watches[falsified].truncate(kept)
    engine.work += 1 + (len(watches) * (4 + engine.miss_work) >> 3)
