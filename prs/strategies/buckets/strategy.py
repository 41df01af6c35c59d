"""Turns of bucket elimination. It knows its effort before it fills a table, and does nothing if that is too much."""

from collections.abc import Generator, Iterator

from prs.propagate.matrix import Matrix
from prs.strategies.buckets.order import Bucket, narrow_buckets, read_rows
from prs.strategies.incumbent import Incumbent
from prs.strategies.knapsacks.script import Script
from prs.strategies.shares import SLICE, buckets_share
from prs.strategies.strategy import Strategy

LARGEST_SIZE = 100_000_000
WORK_PER_TERM, WORK_PER_BUCKET, WORK_PER_FACTOR = 60, 500, 700


class Computation:
    """Apart from the strategy, which would otherwise hold its own generator and leave the engine to the collector."""

    def __init__(self, incumbent: Incumbent, matrix: Matrix) -> None:
        self.incumbent, self.engine, self.matrix = incumbent, incumbent.engine, matrix
        self.size: int | None = None  # once the order is known to be narrow
        self.is_proving = False

    def find_order(self) -> Generator[None, None, list[Bucket]]:
        engine, matrix, buckets, size = self.engine, self.matrix, [], 0
        rows, goal_terms = read_rows(matrix, self.incumbent.goal, list(engine.values))
        engine.work += WORK_PER_TERM * (len(matrix.terms) + 3 * matrix.variable_count)
        for bucket in narrow_buckets(rows, goal_terms, matrix.variable_count):
            buckets.append(bucket)
            engine.work += WORK_PER_BUCKET + WORK_PER_TERM * len(bucket.scope)
            if (size := size + bucket.size) > LARGEST_SIZE:
                return []
            yield
        if len(buckets) < matrix.variable_count:
            return []
        self.size = size
        yield
        return buckets

    def solve(self) -> Iterator[None]:
        """Its proof takes one turn and no work, so a run is the same without it."""
        if not (buckets := (yield from self.find_order())):
            return
        from prs.strategies.buckets.proving import TablesProof  # these import numpy
        from prs.strategies.buckets.tables import IMPOSSIBLE, Tables

        engine, incumbent, tables, bound_id = self.engine, self.incumbent, Tables(), 0
        for bucket in buckets:
            tables.fill(bucket)
            factors = 2 + len(bucket.rows) + len(bucket.children)
            engine.work += factors * (WORK_PER_FACTOR + (1 << len(bucket.scope)))
            yield
        cost, self.is_proving = tables.least_cost(), True
        if cost > 0 and engine.proof.enabled:
            script = Script(engine.proof)
            for _ in TablesProof(script, tables).write():
                script.flush()
                yield
            script.flush()
            bound_id = script.last_id
        if cost >= IMPOSSIBLE:
            incumbent.refute(bound_id)
        else:
            incumbent.try_literals(tables.best_literals())
            incumbent.raise_bound(cost, bound_id)


class BucketElimination(Strategy):
    name = "buckets"
    is_solo = True

    def __init__(self, incumbent: Incumbent, matrix: Matrix) -> None:
        super().__init__(incumbent)
        self.computation = Computation(incumbent, matrix)
        self.steps = self.computation.solve()

    def share(self) -> float:
        return 0.0 if self.is_retired else buckets_share(self.computation.size, self.engine.work)

    def take_turn(self, work_limit: int) -> Iterator[None]:
        slice_end = self.engine.work + SLICE
        for _ in self.steps:
            if self.computation.is_proving or self.engine.work >= slice_end:
                slice_end = self.engine.work + SLICE
                yield
            if not self.computation.is_proving and (self.engine.work >= work_limit or self.share() == 0):
                return
        self.is_retired = True
