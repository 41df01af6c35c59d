"""Leaving a branch-and-bound tree and coming back to the same place.

The tree exists only as the trail: a finished subtree is a literal that a learned constraint forces. Those constraints
may rest on reduced costs or be deleted meanwhile, so each such literal gets a clause on the decisions alone.
"""

from prs.native import Int32, Struct, Vector, copy_items, kernel
from prs.prooflog.log import log_clause
from prs.propagate.engine import NONE, UNASSIGNED, Engine
from prs.propagate.fixpoint import attach
from prs.propagate.store import CLAUSE, LEARNED, PATH, PERMANENT, allocate, discard, header_of, literals_of
from prs.propagate.trail import current_level, decide, level_of, root_size
from prs.search.loop import settle
from prs.search.state import PAUSED, Search, retreat

MOST_LITERALS = 200_000


class Path(Struct):
    decisions: Vector[Int32]
    clause: Vector[Int32]
    references: Vector[Int32]


@kernel
def closes_subtree(engine: Engine, literal: int) -> bool:
    reason = engine.assignments[literal >> 1].reason
    if reason == NONE:
        return False
    header = header_of(engine, reason)
    return header.origin == PATH or (header.origin == LEARNED and not header.garbage and header.glue != PERMANENT)


@kernel
def store_nogood(engine: Engine, path: Path, literal: int) -> None:
    path.clause.clear()
    path.clause.push(literal)
    for decision in path.decisions[: level_of(engine, literal)]:
        path.clause.push(decision ^ 1)
    reference = allocate(engine, CLAUSE, len(path.clause), PATH, 0, log_clause(engine.proof, path.clause))
    copy_items(literals_of(engine, reference), path.clause)
    path.references.push(reference)


@kernel
def leave_tree(search: Search, path: Path) -> None:
    """Call with no conflict and no assumptions. Goes back to the root."""
    engine, old_count = search.engine, len(search.engine.constraints)
    path.decisions.clear()
    path.references.clear()
    for start in engine.level_starts:
        path.decisions.push(engine.trail[start])
    for literal in engine.trail[root_size(engine) :]:
        if closes_subtree(engine, literal) and len(path.references) * current_level(engine) < MOST_LITERALS:
            store_nogood(engine, path, literal)
    for reference in engine.constraints[:old_count]:
        if header_of(engine, reference).origin == PATH:
            discard(engine, reference)
    engine.work += old_count >> 1
    retreat(search, 0)
    for reference in path.references:
        attach(engine, reference)


@kernel
def reenter_tree(search: Search, path: Path) -> None:
    """Take the decisions again, up to the first conflict. Call `settle` afterwards."""
    engine = search.engine
    retreat(search, 0)
    outcome = settle(search)
    conflicts = engine.statistics.conflicts
    for decision in path.decisions:
        if outcome == PAUSED and engine.statistics.conflicts == conflicts and engine.values[decision] == UNASSIGNED:
            decide(engine, decision)
            outcome = settle(search)
