"""Writing many clauses of one shape, which is most of an order encoding."""

from collections.abc import Sequence

from prs.native import Span, entry, int64s
from prs.problem.packing import push_term
from prs.problem.rows import AT_LEAST, PackedRows, end_row


@entry
def append_run(packed: PackedRows, firsts: Span[int], steps: Span[int], count: int, line: int) -> None:
    """From one clause to the next, each literal moves on by its step."""
    for clause in range(count):
        for place in range(len(firsts)):
            push_term(packed, 1, firsts[place] + clause * steps[place])
        end_row(packed, AT_LEAST, 1, line)


def add_clauses(packed: PackedRows, columns: Sequence[range], common: Sequence[int], line: int) -> None:
    """The nth has the nth literal of each column, and all the common ones."""
    firsts = int64s([*[column.start for column in columns], *common])
    steps = int64s([column.step for column in columns] + [0] * len(common))
    append_run(packed, firsts, steps, len(columns[0]), line)
