"""Handing a polytope to the kernels."""

from collections.abc import Iterable
from typing import NamedTuple

from prs.strategies.knapsacks.lattice.program import dot
from prs.strategies.knapsacks.lattice.tree import LARGEST_SUM, OVERSHOOT, UNBOUNDED, Tree


class Bounded(NamedTuple):
    """`low <= constant + sum(entry * coordinate) <= high`."""

    entries: list[int]
    constant: int
    low: int | None
    high: int | None


def plant_tree(forms: Iterable[Bounded], ranges: list[tuple[int, int]], dimension: int) -> Tree | None:
    """Each coordinate's range must hold 0. None if the numbers are too large."""
    tree = Tree(dimension=dimension)
    reaches = [high - low + OVERSHOOT + 1 for low, high in ranges]
    for entries, constant, low, high in forms:
        size = dot(list(map(abs, entries)), reaches) + max(abs((bound or 0) - constant) for bound in (low, high))
        if size > LARGEST_SUM:
            return None
        tree.table.extend(entries)
        form = tree.forms.push_new()
        form.low = -UNBOUNDED if low is None else low - constant
        form.high = UNBOUNDED if high is None else high - constant
        form.size = float(size)
    for low, high in ranges:
        level = tree.levels.push_new()
        level.low, level.high = low, high
    return tree
