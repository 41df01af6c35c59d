"""Which parts of the search space are still open. Only this decides that a search is complete."""

from collections import defaultdict
from collections.abc import Iterable

Cube = tuple[int, ...]  # literals, in the order in which they were split on


class OpenCubes:
    """Every assignment extends exactly one open cube, or else a core that has been reported."""

    def __init__(self) -> None:
        self.open: dict[Cube, frozenset[int]] = {(): frozenset()}
        self.cores: defaultdict[int, list[frozenset[int]]] = defaultdict(list)  # under each of their literals
        self.closed_share = 0.0  # of all assignments; it is rounded, so it only shows progress

    @property
    def is_done(self) -> bool:
        return not self.open

    def split(self, cube: Cube, literal: int) -> list[Cube]:
        """Returns the halves that no core rules out. A cube that is no longer open has none."""
        if literal in cube or literal ^ 1 in cube:
            raise ValueError("a cube cannot be split on one of its own variables")
        if cube not in self.open:
            return []
        halves, literals = [], self.open.pop(cube)
        for side in (literal, literal ^ 1):
            half, members = (*cube, side), literals | {side}
            if any(core <= members for core in self.cores[side]):
                self.closed_share += 0.5 ** len(half)
            else:
                self.open[half] = members
                halves.append(half)
        return halves

    def refute(self, literals: Iterable[int]) -> list[Cube]:
        """Note that these cannot hold together. Returns the cubes that this closes."""
        core = frozenset(literals)
        closed = [cube for cube, members in self.open.items() if core <= members]
        for cube in closed:
            del self.open[cube]
            self.closed_share += 0.5 ** len(cube)
        if all(len(cube) > len(core) for cube in closed):  # no later cube can contain the whole of an earlier one
            for literal in core:
                self.cores[literal].append(core)
        return closed
