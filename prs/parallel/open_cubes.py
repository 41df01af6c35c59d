"""Which parts of a shared tree are still open. Only this decides that its search is complete."""

from math import inf
from operator import attrgetter

from sortedcontainers import SortedList

from prs.strategies.cubes import Cube, Grant, Holding

RESERVE = 1  # cubes that should wait even while nobody is idle, so that nobody need be


class OpenCubes:
    """Every solution that beats the best lies in a waiting cube, or in what some worker has left of those it took.

    The workers keep the trees below their cubes to themselves, so a trade costs the same however large those grow.
    """

    def __init__(self, first_holder: int | None = None) -> None:
        self.waiting: SortedList[Cube] = SortedList(key=attrgetter("rank"))
        self.taken: dict[int, list[Cube]] = {}  # by worker, since it last had nothing left
        self.bounds: dict[int, int] = {}  # on what each of those has left
        self.idle: set[int] = set()
        self.closed_share = 0.0
        self.waiting.add(Cube(0.0))
        if first_holder is not None:
            self.hand_out(first_holder)

    @property
    def bound(self) -> int | None:
        """None once every cube is closed."""
        return min([*self.bounds.values(), *(cube.bound for cube in self.waiting)], default=None)

    def hand_out(self, place: int) -> Cube:
        cube = self.waiting.pop(0)
        self.taken.setdefault(place, []).append(cube)
        self.bounds[place] = min(cube.bound, self.bounds.get(place, cube.bound))
        return cube

    def trade(self, place: int, holding: Holding) -> Grant:
        """What a worker lends comes back to it only if nobody has taken that by its next trade."""
        if holding.bound is None:
            self.forget(place)
        else:
            self.bounds[place] = holding.bound
        cube = self.hand_out(place) if self.waiting and self.waiting[0].rank < holding.rank else None
        self.waiting.update(holding.lent)
        if cube is None and holding.rank == inf:
            self.idle.add(place)
        self.closed_share += holding.closed_share
        return Grant(cube, self.bound, max(0, len(self.idle) + RESERVE - len(self.waiting)), self.closed_share)

    def forget(self, place: int) -> list[Cube]:
        self.idle.discard(place)
        self.bounds.pop(place, None)
        return self.taken.pop(place, [])

    def give_back(self, place: int) -> None:
        """For a lost worker. Its cubes wait again whole, with the bounds that they came with."""
        self.waiting.update(self.forget(place))
