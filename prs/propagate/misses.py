"""What a cache miss costs, in work. Without this, a unit takes 15 times as long on a huge random problem as on others.

It grows with the memory that the engine takes. But rows that follow each other often share their variables, and then
most steps from a variable to its rows or back miss nothing. A small model of a cache measures how many do. It reads
only the problem, so a run still repeats.
"""

from prs.native import entry, kernel
from prs.propagate.engine import Engine, variable_count
from prs.propagate.store import literals_of

BYTES_PER_VARIABLE = 150
BYTES_PER_MISS_WORK, MOST_MISS_WORK = 16_000_000, 12
CACHE_LINES, VARIABLES_PER_LINE = 4096, 8


@kernel
def missed_share(engine: Engine) -> float:
    """Of the literals of the constraints, read in order."""
    lines, reads, misses = engine.ranking, 1, 0
    lines.clear()
    lines.resize(CACHE_LINES)
    for reference in engine.constraints:
        for literal in literals_of(engine, reference):
            block = literal // (2 * VARIABLES_PER_LINE)
            reads, misses = reads + 1, misses + (lines[block % CACHE_LINES].key != block)
            lines[block % CACHE_LINES].key = block
    return misses / reads


@entry
def gauge_misses(engine: Engine) -> None:
    """Call after adding rows. It reads them only if the engine has grown much."""
    size = 4 * len(engine.arena) + BYTES_PER_VARIABLE * variable_count(engine)
    far_work = min(MOST_MISS_WORK, size // BYTES_PER_MISS_WORK)
    if far_work != engine.far_work:
        engine.far_work, engine.miss_work = far_work, int(far_work * missed_share(engine) + 0.5)
