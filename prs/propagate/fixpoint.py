"""Running the propagators until nothing more follows."""

from prs.native import Int32, Span, copy_items, entry, inline, kernel, rare
from prs.prooflog.log import log_clause
from prs.propagate.cardinalities import attach_cardinality, propagate_cardinalities
from prs.propagate.clauses import attach_clause, propagate_clauses
from prs.propagate.engine import NONE, Engine
from prs.propagate.store import CARDINALITY, CLAUSE, allocate, header_of, literals_of
from prs.propagate.weighted import attach_weighted, propagate_weighted

NEAR, MISSES_PER_JUMP = 200, 5


@kernel
def attach(engine: Engine, reference: int) -> None:
    """Start watching a stored constraint, at any level. It assigns what it forces, or becomes the conflict."""
    kind = header_of(engine, reference).kind
    if kind == CLAUSE:
        attach_clause(engine, reference)
    elif kind == CARDINALITY:
        attach_cardinality(engine, reference)
    else:
        attach_weighted(engine, reference)


@inline
def attach_new_clause(engine: Engine, literals: Span[Int32], origin: int, glue: int) -> int:
    """Log, store and attach as it stands a clause of two or more literals that follows by propagation."""
    reference = allocate(engine, CLAUSE, len(literals), origin, glue, log_clause(engine.proof, literals))
    copy_items(literals_of(engine, reference), literals)
    attach(engine, reference)
    return reference


@rare
def count_jumps(engine: Engine, first: int) -> None:
    """A literal far from the one before it misses the cache for its value, its lists, and its place in search."""
    for position in range(max(1, first), engine.head):
        if abs(engine.trail[position] - engine.trail[position - 1]) > NEAR:
            engine.work += MISSES_PER_JUMP * engine.miss_work


@inline
def propagate_unweighted(engine: Engine) -> None:
    """Cardinalities go first, so that they and not the clauses that encode them become the reasons."""
    first = engine.head
    has_cardinalities = len(engine.cardinality_watches) > 0
    while engine.head < len(engine.trail) and engine.conflict == NONE:
        falsified = engine.trail[engine.head] ^ 1
        engine.head += 1
        if has_cardinalities:
            propagate_cardinalities(engine, falsified)
            if engine.conflict != NONE:
                break
        propagate_clauses(engine, falsified)
    engine.statistics.propagations += engine.head - first
    if engine.miss_work > 0:
        count_jumps(engine, first)


@entry
def propagate(engine: Engine) -> bool:
    """False if a constraint is violated. The costlier weighted constraints wait until the others are done."""
    while True:
        propagate_unweighted(engine)
        if engine.conflict != NONE:
            return False
        if len(engine.weighted_watches) == 0 or engine.weighted_head == len(engine.trail):
            return True
        engine.weighted_head += 1
        propagate_weighted(engine, engine.trail[engine.weighted_head - 1] ^ 1)
