"""Lists of lists of numbers, packed so that kernels can read them or make rows of them."""

from collections.abc import Sequence
from itertools import accumulate, chain

from prs.native import Int32, Span, Struct, Vector, entry, inline
from prs.problem.packing import push_term
from prs.problem.rows import AT_LEAST, PackedRows, Rows, end_row


class Lists(Struct):
    starts: Vector[int]  # one more than there are lists
    items: Vector[Int32]


def pack_lists(packed: Lists, lists: Sequence[Sequence[int]]) -> Lists:
    packed.starts.extend(accumulate(map(len, lists), initial=0))
    packed.items.extend(chain.from_iterable(lists))
    return packed


@inline
def list_count(lists: Lists) -> int:
    return len(lists.starts) - 1


@inline
def list_at(lists: Lists, index: int) -> Span[Int32]:
    return lists.items[lists.starts[index] : lists.starts[index + 1]]


@entry
def append_lists(packed: PackedRows, lists: Lists, relation: int, shift: int) -> None:
    """Each list of literals as a clause or an at-most-one, with `shift` added to every variable."""
    for index in range(list_count(lists)):
        for literal in list_at(lists, index):
            push_term(packed, 1, literal + 2 * shift)
        end_row(packed, relation, 1, 0)


def append_clauses(rows: Rows, clauses: Sequence[Sequence[int]]) -> None:
    append_lists(rows.packed, pack_lists(Lists(), clauses), AT_LEAST, 0)
