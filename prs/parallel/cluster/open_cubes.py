"""Which parts of the search space are still open. Only this decides that a search is complete."""

from collections import defaultdict
from collections.abc import Iterable

from sortedcontainers import SortedSet

Cube = tuple[int, ...]  # literals, in the order in which they were split on


class OpenCubes:
    """Every assignment extends an open cube, or else a core that has been reported.

    That holds even in the middle of a method, because another thread reads `is_done`.
    """

    def __init__(self) -> None:
        self.open: dict[Cube, frozenset[int]] = {(): frozenset()}
        # Those that nobody is searching, the largest part of the space first.
        self.waiting: SortedSet[Cube] = SortedSet(self.open, key=lambda cube: (len(cube), cube))
        self.bounds: dict[Cube, int] = {}  # on the cost of the solutions that are better than the best, in open cubes
        self.cores: defaultdict[int, list[frozenset[int]]] = defaultdict(list)  # under each of their literals
        self.closed_share = 0.0  # of all assignments; it is rounded, so it only shows progress

    @property
    def is_done(self) -> bool:
        return not self.open

    def take(self, preferred: list[Cube]) -> Cube:
        """The last of these that waits, or else the largest. Those that it has looked at leave the list."""
        while preferred:
            if (cube := preferred.pop()) in self.waiting:
                self.waiting.remove(cube)
                return cube
        return self.waiting.pop(0)

    def raise_bound(self, cube: Cube, bound: int | None) -> None:
        if cube in self.open and bound is not None:
            self.bounds[cube] = max(bound, self.bounds.get(cube, bound))

    def least_bound(self) -> int | None:
        """Every solution costs at least this, or at least as much as the best."""
        return min(self.bounds.values(), default=None) if len(self.bounds) == len(self.open) else None

    def give_back(self, cube: Cube) -> None:
        if cube in self.open:
            self.waiting.add(cube)

    def split(self, cube: Cube, literal: int) -> list[Cube]:
        """Returns the halves that no core rules out. A cube that is no longer open has none."""
        if literal in cube or literal ^ 1 in cube:
            raise ValueError("a cube cannot be split on one of its own variables")
        if cube not in self.open:
            return []
        halves = []
        for side in (literal, literal ^ 1):
            half, members = (*cube, side), self.open[cube] | {side}
            if any(core <= members for core in self.cores[side]):
                self.closed_share += 0.5 ** len(half)
            else:
                self.open[half] = members
                self.raise_bound(half, self.bounds.get(cube))
                halves.append(half)
        del self.open[cube]
        self.bounds.pop(cube, None)
        self.waiting.discard(cube)
        self.waiting.update(halves)
        return halves

    def refute(self, literals: Iterable[int]) -> list[Cube]:
        """Note that these cannot hold together. Returns the cubes that this closes."""
        core = frozenset(literals)
        closed = [cube for cube, members in self.open.items() if core <= members]
        for cube in closed:
            del self.open[cube]
            self.bounds.pop(cube, None)
            self.closed_share += 0.5 ** len(cube)
        self.waiting.difference_update(closed)
        if all(len(cube) > len(core) for cube in closed):  # no later cube can contain the whole of an earlier one
            for literal in core:
                self.cores[literal].append(core)
        return closed
