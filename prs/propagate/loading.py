"""From a problem to an engine that holds it."""

from collections.abc import Iterator, Sequence

from prs.native import int64s
from prs.native.random import seed_random
from prs.options import Options
from prs.problem.exact import sides_of
from prs.problem.numbering import Numbering
from prs.problem.problem import Problem
from prs.prooflog.log import ProofLog
from prs.propagate.engine import NONE, Engine, grow_engine
from prs.propagate.misses import gauge_misses
from prs.propagate.root import add_rows, propagate_root
from prs.propagate.wide import add_exact

ROWS_AT_ONCE = 100_000


def new_engine(
    options: Options, variable_count: int, proof: ProofLog | None = None, numbering: Numbering | None = None
) -> Engine:
    """From now on the proof names variables as this engine does."""
    engine = Engine(options=options, conflict=NONE, proof=proof or ProofLog(), numbering=numbering or Numbering())
    engine.proof.numbering = engine.numbering
    seed_random(engine.random, options.seed)
    grow_engine(engine, variable_count)
    return engine


def load_rows(engine: Engine, problem: Problem, first: int = 0, proof_ids: Sequence[int] = ()) -> Iterator[None]:
    """Yields now and then, so that the caller can stop. Without ids, a proof counts the sides from the first row."""
    rows, side_count, ids = problem.rows, 0, int64s(proof_ids)
    stops = {*rows.wide, *range(ROWS_AT_ONCE, len(rows), ROWS_AT_ONCE), len(rows)}
    for end in sorted(stop for stop in stops if stop >= first):
        side_count = add_rows(engine, rows.packed, first, end, ids, side_count)
        first = end
        if end in rows.wide:
            first += 1
            for side in sides_of(rows.wide[end]):
                add_exact(engine, side, ids[side_count] if ids else side_count + 1)
                side_count += 1
        yield
    gauge_misses(engine)
    propagate_root(engine)
