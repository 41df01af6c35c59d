"""Sorting items by an integer key."""

from prs.native.intrinsics import bit_length
from prs.native.kernels import entry, inline, kernel
from prs.native.memory import Span, Struct, Vector

SHORT_RUN = 16


class Ranked(Struct):
    key: int
    item: int


@inline
def push_ranked(ranking: Vector[Ranked], key: int, item: int) -> None:
    ranked = ranking.push_new()
    ranked.key = key
    ranked.item = item


@inline
def sorting_work(count: int) -> int:
    return count * bit_length(count) >> 2


@inline
def precedes(key: int, item: int, other: Ranked) -> bool:
    return key < other.key or (key == other.key and item < other.item)


@inline
def follows(key: int, item: int, other: Ranked) -> bool:
    return key > other.key or (key == other.key and item > other.item)


@kernel
def sort_by_insertion(ranking: Span[Ranked]) -> None:
    for end in range(1, len(ranking)):
        key, item = ranking[end].key, ranking[end].item
        place = end
        while place > 0 and precedes(key, item, ranking[place - 1]):
            ranking[place] = ranking[place - 1]
            place -= 1
        ranking[place].key, ranking[place].item = key, item


@kernel
def partition(ranking: Span[Ranked], pivot: int) -> int:
    """Hoare's scheme around the entry at `pivot`, which is not the last. Returns the size of the lower part."""
    key, item = ranking[pivot].key, ranking[pivot].item
    low, high = 0, len(ranking) - 1
    while True:
        while follows(key, item, ranking[low]):
            low += 1
        while precedes(key, item, ranking[high]):
            high -= 1
        if low >= high:
            return high + 1
        left, right = ranking[low], ranking[high]
        left.key, right.key = right.key, left.key
        left.item, right.item = right.item, left.item
        low += 1
        high -= 1


@entry
def sort_ranking(ranking: Span[Ranked]) -> None:
    """Ascending by key, then by item. Scattered pivots keep patterned input from taking quadratic time."""
    scatter = len(ranking)
    while len(ranking) > SHORT_RUN:
        scatter = (scatter * 48271 + 1) % 2147483647
        split = partition(ranking, scatter % (len(ranking) - 1))
        if 2 * split < len(ranking):
            sort_ranking(ranking[:split])
            ranking = ranking[split:]
        else:
            sort_ranking(ranking[split:])
            ranking = ranking[:split]
    sort_by_insertion(ranking)
