"""Assigning literals, and taking assignments back."""

from prs.native import entry, inline, kernel, prefetch
from prs.propagate.engine import FALSE, NONE, TRUE, UNASSIGNED, Engine

LAST_POSITION = 1 << 30


@inline
def current_level(engine: Engine) -> int:
    return len(engine.level_starts)


@inline
def level_of(engine: Engine, literal: int) -> int:
    return engine.assignments[literal >> 1].level


@inline
def position_of(engine: Engine, literal: int) -> int:
    return engine.assignments[literal >> 1].position


@inline
def is_false_before(engine: Engine, literal: int, position: int) -> bool:
    return engine.values[literal] == FALSE and position_of(engine, literal) < position


@inline
def falsified_at(engine: Engine, literal: int) -> int:
    """The position at which a literal turned false, or one past every position."""
    return position_of(engine, literal) if engine.values[literal] == FALSE else LAST_POSITION


@inline
def root_size(engine: Engine) -> int:
    return engine.level_starts[0] if current_level(engine) > 0 else len(engine.trail)


@inline
def assign(engine: Engine, literal: int, reason: int, cause: int) -> None:
    assert engine.values[literal] == UNASSIGNED
    engine.values[literal] = TRUE
    engine.values[literal ^ 1] = FALSE
    assignment = engine.assignments[literal >> 1]
    assignment.level = current_level(engine)
    assignment.position = len(engine.trail)
    assignment.reason = reason
    assignment.cause = cause
    engine.trail.push(literal)
    prefetch(engine.watches[literal ^ 1], 0)


@entry
def decide(engine: Engine, literal: int) -> None:
    engine.level_starts.push(len(engine.trail))
    assign(engine, literal, NONE, NONE)


@kernel
def restore_tallies(engine: Engine, size: int) -> None:
    tallies = engine.tallies[:]
    for literal in engine.trail[size : engine.weighted_head]:
        watches = engine.weighted_watches[literal ^ 1][:]
        engine.work += len(watches) >> 2
        for watch in watches:
            tallies[watch.tally].margin += watch.coefficient
    engine.weighted_head = size


@entry
def backtrack(engine: Engine, level: int) -> None:
    if level >= current_level(engine):
        return
    size = engine.level_starts[level]
    if engine.weighted_head > size:
        restore_tallies(engine, size)
    values = engine.values[:]
    for literal in engine.trail[size:]:
        values[literal] = values[literal ^ 1] = UNASSIGNED
    engine.trail.truncate(size)
    engine.level_starts.truncate(level)
    engine.head = min(engine.head, size)
    engine.epoch += 1
    engine.conflict = NONE
