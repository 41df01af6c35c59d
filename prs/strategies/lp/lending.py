"""Sharing out the tree among workers that have the same derived problem.

A lent node leaves the heap but is never closed, and a cube that comes in hangs from the root by branches whose other
sides are never opened. So neither implies anything above it, and an empty heap says only that this part is done.
"""

from math import inf

from prs.native import Int32, Span, entry, int32s
from prs.propagate.engine import NONE
from prs.strategies.cubes import Cube, Grant, Holding, spare_count
from prs.strategies.lp.bounds import least_bound
from prs.strategies.lp.frontier import pop_best, push_open, split
from prs.strategies.lp.nodes import Tree


@entry
def lend_best(tree: Tree) -> int:
    """Returns the node, and leaves its literals in `plunge.cube`. Counting variables mean nothing to another worker."""
    nodes, cube, lent = tree.frontier.nodes[:], tree.plunge.cube, pop_best(tree.frontier)
    cube.clear()
    node = nodes[lent]
    while node.parent != NONE:
        if node.literal >> 1 < tree.simplex.column_count:
            cube.push(node.literal)
        elif node.sibling != NONE:
            cube.clear()
            push_open(tree.frontier, lent)
            return NONE
        node = nodes[node.parent]
    return lent


@entry
def graft(tree: Tree, literals: Span[Int32], bound: int, estimate: float, basis: Span[Int32]) -> None:
    frontier, index = tree.frontier, 0
    for literal in literals:
        index = split(frontier, index, literal)
    node = frontier.nodes[index]
    node.bound, node.estimate = bound, estimate
    node.first_name, node.end_name = len(frontier.names), len(frontier.names) + len(basis)
    for name in basis:
        frontier.names.push(name)
    push_open(frontier, index)


class Lending:
    """Call its methods between turns, when every open node is in the heap."""

    def __init__(self, tree: Tree, row_count: int) -> None:
        """All workers have that many active rows in common, in the same order."""
        self.tree, self.frontier = tree, tree.frontier
        self.name_count = tree.simplex.column_count + row_count
        tree.is_shared = True

    def holding(self, wanted: int) -> Holding:
        heap = self.frontier.heap
        lent = [cube for _ in range(spare_count(wanted, len(heap))) if (cube := self.lend())]
        if len(heap) == 0:
            return Holding(lent, None, inf)
        return Holding(lent, least_bound(self.frontier, self.tree.relaxation), self.frontier.nodes[heap[0]].estimate)

    def lend(self) -> Cube | None:
        if (index := lend_best(self.tree)) == NONE:
            return None
        node = self.frontier.nodes[index]
        basis = int32s(filter(self.name_count.__gt__, self.frontier.names[node.first_name : node.end_name]))
        return Cube(node.estimate, tuple(self.tree.plunge.cube)[::-1], node.bound, basis)

    def accept(self, grant: Grant) -> None:
        tree, cube = self.tree, grant.cube
        tree.bound = max(tree.bound, grant.bound or 0)
        if cube is not None:
            graft(tree, int32s(cube.literals), cube.bound, cube.rank, int32s(cube.basis))
