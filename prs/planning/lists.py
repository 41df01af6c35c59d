"""Lists of lists of numbers, packed so that kernels can read them."""

from collections.abc import Sequence
from itertools import accumulate, chain

from prs.native import Int32, Span, Struct, Vector, inline


class Lists(Struct):
    starts: Vector[int]  # one more than there are lists
    items: Vector[Int32]


def pack_lists(packed: Lists, lists: Sequence[Sequence[int]]) -> None:
    packed.starts.extend(accumulate(map(len, lists), initial=0))
    packed.items.extend(chain.from_iterable(lists))


@inline
def list_count(lists: Lists) -> int:
    return len(lists.starts) - 1


@inline
def list_at(lists: Lists, index: int) -> Span[Int32]:
    return lists.items[lists.starts[index] : lists.starts[index + 1]]
