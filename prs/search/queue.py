"""Variables in the order of their last part in a conflict (move to front: Ryan 2004; Biere and Fröhlich 2015).

It forgets at once, which suits focused search, and costs less than the heap. While it is in use it holds every
variable, and none in front of the cursor is free.
"""

from prs.native import Int32, Span, Struct, Vector, inline, kernel
from prs.native.sorting import Ranked, push_ranked, sort_ranking
from prs.propagate.engine import NONE


class Link(Struct):
    stamp: int  # higher towards the front
    ahead: Int32
    behind: Int32


class Queue(Struct):
    links: Vector[Link]  # by variable; empty while it is not in use
    front: int
    cursor: int


@inline
def is_in_use(queue: Queue) -> bool:
    return len(queue.links) > 0


@inline
def put_in_front(queue: Queue, variable: int) -> None:
    link = queue.links[variable]
    link.ahead, link.behind = NONE, queue.front
    if queue.front != NONE:
        queue.links[queue.front].ahead, link.stamp = variable, queue.links[queue.front].stamp + 1
    queue.front = queue.cursor = variable


@kernel
def move_to_front(queue: Queue, variables: Span[Int32], ranking: Vector[Ranked]) -> None:
    """They keep their order among themselves."""
    ranking.clear()
    for variable in variables:
        push_ranked(ranking, queue.links[variable].stamp, variable)
    sort_ranking(ranking)
    for ranked in ranking:
        link = queue.links[ranked.item]
        if link.ahead != NONE:
            queue.links[link.ahead].behind = link.behind
            if link.behind != NONE:
                queue.links[link.behind].ahead = link.ahead
            put_in_front(queue, ranked.item)
