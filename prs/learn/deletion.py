"""Relevance-bounded deletion (Bayardo and Schrag 1997; for counting constraints, Dixon and Ginsberg).

Restarts empty the trail, so relevance is judged against the saved phases, which is where search will return to. Only
learned constraints go, and only at the root, so no solution is gained and no reason is lost.
"""

from prs.learn.glue import LASTING_GLUE
from prs.native import Int8, Span, entry, kernel
from prs.native.sorting import push_ranked, sort_ranking
from prs.propagate.engine import Engine
from prs.propagate.store import CLAUSE, LEARNED, PERMANENT, coefficient_at, degree_of, discard, header_of, literals_of

# Of the idle constraints that are still relevant, this share goes too, slowest first, so that memory levels off.
QUOTA_PERCENT = 75
# Low glue protects a constraint that counts only if it is this short, for long ones are slow to propagate.
LONGEST_LASTING = 30
LONGEST_LASTING_CLAUSE = 10_000  # longer ones would fill the memory


@entry
def irrelevance(engine: Engine, reference: int, phases: Span[Int8]) -> int:
    """How many average literals must turn false before the constraint is tight: for a clause, the true ones less 1."""
    literals = literals_of(engine, reference)
    total = count = 0
    for index in range(len(literals)):
        if phases[literals[index] >> 1] != literals[index] & 1:
            total += coefficient_at(engine, reference, index)
            count += 1
    engine.work += len(literals) >> 1
    return (total - degree_of(engine, reference)) // max(1, total // max(1, count))


@kernel
def is_lasting(engine: Engine, reference: int) -> bool:
    header = header_of(engine, reference)
    if header.kind == CLAUSE and header.size <= LONGEST_LASTING_CLAUSE:
        return header.glue <= LASTING_GLUE or header.size == 2
    return header.glue == PERMANENT or (header.glue <= LASTING_GLUE and header.size <= LONGEST_LASTING)


@entry
def delete_irrelevant(engine: Engine, phases: Span[Int8], bound: int) -> None:
    """Call at the root, where no learned constraint is a reason in use."""
    idle = engine.ranking
    idle.clear()
    for reference in engine.constraints:
        header = header_of(engine, reference)
        if header.origin != LEARNED or header.garbage or is_lasting(engine, reference):
            continue
        if header.used > 0:
            header.used -= 1
        elif irrelevance(engine, reference, phases) > bound:
            discard(engine, reference)
            engine.statistics.deleted += 1
        else:
            push_ranked(idle, -(((header.kind != CLAUSE) << 48) + (header.glue << 32) + header.size), reference)
    sort_ranking(idle)
    for ranked in idle[: len(idle) * QUOTA_PERCENT // 100]:
        discard(engine, ranked.item)
        engine.statistics.deleted += 1
