"""Searching nodes of another worker's tree. Its rows, cuts, basis and pseudo-costs come along, so it needs no HiGHS."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from prs.native import Vector, int32s
from prs.propagate.matrix import Matrix
from prs.strategies.incumbent import Incumbent
from prs.strategies.lp.lending import Lending
from prs.strategies.lp.nodes import WHOLE_TREE, Tree, new_tree
from prs.strategies.lp.relaxation import Relaxation, begin_relaxation, count_terms
from prs.strategies.lp.simplex.loading import load_simplex
from prs.strategies.lp.simplex.state import BASIC
from prs.strategies.lp.tasks import run_task
from prs.strategies.shares import EVEN
from prs.strategies.strategy import Strategy


class SolvedRoot(NamedTuple):
    matrix: Matrix  # with the cuts; nobody changes it any more
    vectors: Sequence[tuple[int, bytes]]  # those of `vectors_of`, with their lengths
    basic_variables: Sequence[int]

    @property
    def row_count(self) -> int:
        return self.vectors[0][0]


def vectors_of(tree: Tree) -> list[Vector[Any]]:
    relaxation, integers = tree.relaxation, tree.brancher.integers
    return [relaxation.active, relaxation.waiting, tree.brancher.costs, integers.bits, integers.first_bits]


def solved_root(tree: Tree) -> SolvedRoot:
    count, sides = tree.simplex.column_count, tree.root_vertex.sides
    basics = [name if name < count else count - 1 - name for name, side in enumerate(sides) if side == BASIC]
    return SolvedRoot(tree.relaxation.matrix, [(len(each), bytes(each.raw())) for each in vectors_of(tree)], basics)


def tree_at(root: SolvedRoot, incumbent: Incumbent) -> Tree:
    """It has no open node."""
    relaxation = Relaxation(search=incumbent.search, goal=incumbent.goal, matrix=root.matrix)
    begin_relaxation(relaxation, True)
    tree = new_tree(relaxation)
    for vector, (length, contents) in zip(vectors_of(tree), root.vectors, strict=True):
        vector.resize(length)
        vector.raw()[:] = contents
    overall, costs = tree.brancher.overall, tree.brancher.costs.raw()
    overall.total, overall.count = sum(costs.cast("d")[::2]), sum(costs.cast("q")[1::2])
    relaxation.active_terms, tree.trial_credit = count_terms(root.matrix, relaxation.active), 0
    load_simplex(tree.simplex, int32s(root.basic_variables))
    tree.frontier.heap.clear()
    return tree


class NodeSearch(Strategy):
    name = "nodes"

    def __init__(self, incumbent: Incumbent, root: SolvedRoot) -> None:
        super().__init__(incumbent)
        self.tree = tree_at(root, incumbent)
        self.lending = Lending(self.tree, root.row_count)

    def share(self) -> float:
        """Its role says how much the tree deserves."""
        return EVEN if len(self.tree.frontier.heap) > 0 else 0.0

    def take_turn(self, work_limit: int) -> Iterator[None]:
        self.tree.failures = 0
        yield from run_task(self.incumbent, self.tree, WHOLE_TREE, work_limit)
