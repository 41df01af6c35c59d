"""One pass over the rows, for networks and budgets."""

from collections.abc import Iterator

from prs.native import entry
from prs.prooflog.log import log_deletion
from prs.propagate.engine import NONE, grow_inequality
from prs.propagate.matrix import Matrix
from prs.strategies.incumbent import Incumbent
from prs.strategies.shares import SLICE, sums_share
from prs.strategies.strategy import Strategy
from prs.strategies.sums.budgets import add_group, may_have_groups, probe_group
from prs.strategies.sums.networks import sum_network
from prs.strategies.sums.partners import LARGEST_COEFFICIENT, Summing

CALL_WORK = 300
FIRST_WORK = 10  # for each term: enough for the networks, without which the other strategies would go astray


@entry
def next_budget(summing: Summing, work_limit: int) -> int:
    """Call at the root. It sums the networks on the way. Returns the row, or NONE."""
    engine, count = summing.search.engine, len(summing.matrix.rows)
    grow_inequality(engine, summing.total)
    summing.is_summed.resize(count)
    summing.shared.resize(count)
    while summing.next_row < count and engine.work < work_limit:
        row, summing.next_row = summing.next_row, summing.next_row + 1
        if not summing.is_summed[row]:
            sum_network(summing, row)
        if may_have_groups(summing, row):
            return row
    return NONE


def pass_over(summing: Summing) -> Iterator[None]:
    engine = summing.search.engine
    while summing.next_row < len(summing.matrix.rows):
        budget = next_budget(summing, engine.work + SLICE)
        yield
        if budget != NONE:
            yield from (add_group(summing, row) for row in summing.rows)
            yield from (probe_group(summing, budget, group) for group in range(len(summing.groups.rows)))
            for proof_id in summing.groups.proof_ids:
                log_deletion(engine.proof, proof_id)


class RowSums(Strategy):
    name = "sums"

    def __init__(self, incumbent: Incumbent, matrix: Matrix) -> None:
        super().__init__(incumbent)
        self.term_count, self.is_retired = len(matrix.terms), matrix.largest >= LARGEST_COEFFICIENT
        self.steps = pass_over(Summing(search=self.search, matrix=matrix))

    def share(self) -> float:
        return 0.0 if self.is_retired else sums_share(self.spent, self.term_count)

    def take_turn(self, work_limit: int) -> Iterator[None]:
        engine, slice_end = self.engine, self.engine.work + SLICE
        work_limit = max(work_limit, engine.work + FIRST_WORK * self.term_count - self.spent)
        for _ in self.steps:
            engine.work += CALL_WORK
            if engine.work >= work_limit or engine.refuted:
                return
            if engine.work >= slice_end:
                slice_end = engine.work + SLICE
                yield
        self.is_retired = True
