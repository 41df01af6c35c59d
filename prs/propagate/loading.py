"""From a problem to an engine that holds it."""

from collections.abc import Iterator

from prs.native.random import seed_random
from prs.options import Options
from prs.problem.exact import sides_of
from prs.problem.problem import Problem
from prs.prooflog.writer import ProofWriter
from prs.propagate.engine import NONE, Engine, grow_engine
from prs.propagate.root import add_rows, propagate_root
from prs.propagate.store import GIVEN
from prs.propagate.wide import add_exact

ROWS_AT_ONCE = 100_000


def new_engine(options: Options, variable_count: int, proof: ProofWriter | None = None) -> Engine:
    engine = Engine(options=options, conflict=NONE)
    seed_random(engine.random, options.seed)
    if proof is not None:
        proof.connect(engine.proof)
    grow_engine(engine, variable_count)
    return engine


def load_rows(engine: Engine, problem: Problem, first: int = 0) -> Iterator[None]:
    """Yields now and then, so that the caller can stop. A proof needs all rows, from the first."""
    rows, last_id = problem.rows, 0
    stops = {*rows.wide, *range(ROWS_AT_ONCE, len(rows), ROWS_AT_ONCE), len(rows)}
    for end in sorted(stop for stop in stops if stop >= first):
        last_id = add_rows(engine, rows.packed, first, end, last_id)
        first = end
        if end in rows.wide:
            first += 1
            for side in sides_of(rows.wide[end]):
                last_id += 1
                add_exact(engine, side, last_id, GIVEN)
        yield
    propagate_root(engine)
