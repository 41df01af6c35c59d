"""RELSAT, and Dixon and Ginsberg's PRS (2002), which adds probing and linear combination by its options.

There are no restarts. A learned constraint goes as soon as the trail leaves it more irrelevant than the bound.
The engine jumps back further than RELSAT, to where the new constraint first propagates. That would make irrelevant all
that was learned on the levels between, so their decisions are taken again before relevance is judged.
"""

from collections.abc import Iterator

from prs.native import Int32, Ref, Struct, Vector, entry, kernel
from prs.propagate.collect import collect_garbage
from prs.propagate.engine import FALSE, NONE, TRUE, UNASSIGNED, Engine
from prs.propagate.store import LEARNED, coefficient_at, degree_of, discard, header_of, literals_of
from prs.propagate.trail import decide
from prs.search.loop import is_pause_due, settle
from prs.search.state import PAUSED, Search, retreat
from prs.solve.presets.lookahead import Lookahead, look_ahead
from prs.solve.presets.running import improve
from prs.strategies.following import follow
from prs.strategies.incumbent import Incumbent
from prs.strategies.shares import SLICE
from prs.strengthen.rounds import Strengthening

MOST_PROBING_PASSES = 3


class Relsat(Struct):
    search: Ref[Search]
    lookahead: Lookahead
    decisions: Vector[Int32]
    judged_conflicts: int  # the engine's count when relevance was last judged


@kernel
def is_relevant(engine: Engine, reference: int) -> bool:
    """Whether it is a reason, or is tight after as many average literals turn false as the bound allows."""
    literals = literals_of(engine, reference)
    engine.work += len(literals)
    total = count = 0
    for index in range(len(literals)):
        value = engine.values[literals[index]]
        if value == TRUE and engine.assignments[literals[index] >> 1].reason == reference:
            return True
        if value != FALSE:
            total, count = total + coefficient_at(engine, reference, index), count + 1
    return (total - degree_of(engine, reference)) // (total // count) <= engine.options.relevance


@kernel
def note_decisions(relsat: Relsat) -> None:
    engine = relsat.search.engine
    relsat.decisions.clear()
    for start in engine.level_starts:
        relsat.decisions.push(engine.trail[start])


@kernel
def decide_again(relsat: Relsat) -> bool:
    """Take the noted decisions up to the first that is now false. False if a conflict or an answer came between."""
    search, engine = relsat.search, relsat.search.engine
    conflicts = engine.statistics.conflicts
    for decision in relsat.decisions:
        if settle(search) != PAUSED or engine.statistics.conflicts > conflicts or engine.values[decision] == FALSE:
            break
        if engine.values[decision] == UNASSIGNED:
            decide(engine, decision)
    return settle(search) == PAUSED and engine.statistics.conflicts == conflicts


@kernel
def forget_irrelevant(relsat: Relsat) -> None:
    """Constraints can only be removed at the root, so go there and come back."""
    engine = relsat.search.engine
    relsat.judged_conflicts = engine.statistics.conflicts
    for reference in engine.constraints:
        header = header_of(engine, reference)
        if header.origin == LEARNED and not header.garbage and not is_relevant(engine, reference):
            discard(engine, reference)
            engine.statistics.deleted += 1
    if engine.garbage_words > 0:
        note_decisions(relsat)
        retreat(relsat.search, 0)
        collect_garbage(engine)
        decide_again(relsat)


@entry
def advance_relsat(relsat: Relsat, work_limit: int) -> int:
    search, engine = relsat.search, relsat.search.engine
    outcome = settle(search)
    while outcome == PAUSED:
        if engine.statistics.conflicts == relsat.judged_conflicts:
            literal = look_ahead(engine, relsat.lookahead)
            if literal == NONE:
                return follow(search, search.phases.first)
            note_decisions(relsat)
            engine.statistics.decisions += 1
            decide(engine, literal)
        elif decide_again(relsat):
            forget_irrelevant(relsat)
        outcome = settle(search)
        if is_pause_due(search, work_limit):
            break
    return outcome


def probe_all(engine: Engine) -> Iterator[None]:
    """Pass over the literals until that finds nothing. On weighted rows it could go on for very long, hence a limit."""
    strengthening = Strengthening(engine)
    for passes in range(1, MOST_PROBING_PASSES + 1):
        before = strengthening.findings()
        while strengthening.strengthener.probes < passes * len(engine.values):
            yield from strengthening.run_round(SLICE + len(engine.arena))
            yield
        if strengthening.findings() == before:
            return


def search(incumbent: Incumbent) -> Iterator[None]:
    if incumbent.engine.options.probe:
        yield from probe_all(incumbent.engine)
    relsat = Relsat(search=incumbent.search)
    if incumbent.problem.objective is not None:
        relsat.lookahead.cheap_values.extend(incumbent.search.phases.first)
    yield from improve(incumbent, lambda work_limit: advance_relsat(relsat, work_limit))
