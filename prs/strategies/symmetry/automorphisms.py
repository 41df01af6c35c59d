"""Generators of the symmetry group, from bliss (Junttila and Kaski 2007).

It refines and splits the graph's colours, on a budget of counted work. Each generator is checked against the rows, so a
search that is cut short, or two colours with one hash, can only give a smaller group.
"""

from collections import deque
from typing import Any

import numpy as np
import pybliss

from prs.strategies.symmetry.graph import Graph
from prs.strategies.symmetry.pattern import is_symmetry
from prs.strategies.symmetry.permutations import CALL, Literals, Permutation

# What bliss's search costs, in units of work for each vertex and edge of the graph.
NODE_COST, DEAD_END_COST, LEAF_COST = 0.03, 1, 15
# Graphs on which the search runs into many dead ends seldom have any symmetry.
DEAD_END_BUDGET = 5_000_000
# How far the search may overrun its budget, once it was expected to keep it.
OVERRUN = 2


def library_graph(graph: Graph) -> pybliss.Graph:
    result = pybliss.Graph()
    colours = np.unique(np.asarray(graph.colours.view()), return_inverse=True)[1]
    deque(map(result.add_vertex, colours.tolist()), maxlen=0)
    deque(map(result.add_edge, graph.tails.view(), graph.heads.view()), maxlen=0)
    result.set_splitting_heuristic(pybliss.Graph.SplittingHeuristic.shs_f)
    result.set_component_recursion(False)  # these three cost more than they save on graphs of constraints
    result.set_failure_recording(False)
    result.set_long_prune_activity(False)
    return result


class Group:
    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.size = len(graph.colours) + len(graph.tails)
        variables = np.array(graph.colouring.movable.view(), dtype=np.intp)
        self.literals: Literals = np.column_stack([2 * variables, 2 * variables + 1]).ravel()  # the movable ones
        self.generators: list[Permutation] = []
        self.order = 1.0  # roughly, how many symmetries they generate

    def keep_if_symmetry(self, _: int, automorphism: Any) -> None:
        """Colours are hashes, so each generator is checked against the rows."""
        pattern, table = self.graph.colouring.pattern, automorphism[: len(self.literals)].astype(np.intp)
        generator = Permutation.of(table)
        if len(generator.moved) > 0 and table.max() < len(table) and np.array_equal(table[::2] ^ 1, table[1::2]):
            images = np.arange(len(pattern.values), dtype=np.int32)
            images[self.literals] = self.literals[table]
            if is_symmetry(pattern, images.data):  # type: ignore[arg-type]
                self.generators.append(generator)

    def cost(self, nodes: int, leaves: int) -> int:
        return int(self.size * (NODE_COST * nodes + LEAF_COST * leaves) + CALL * nodes)

    def search(self, budget: int) -> int:
        """Fill in the generators, and return the expected cost. If that is beyond the budget, it stops at once.

        The search's first path tells the cost: each of its levels needs about one generator, and a path to find it.
        """
        counts = pybliss.Stats()

        def expected_cost() -> int:
            return self.cost(counts.max_level**2 // 2, counts.max_level)

        def must_stop() -> bool:
            bad_leaves = max(0, counts.n_leaf_nodes - counts.n_generators - 1)
            wasted = self.size * (DEAD_END_COST * counts.n_bad_nodes + LEAF_COST * bad_leaves)
            spent = self.cost(counts.n_nodes, counts.n_leaf_nodes)
            return wasted > DEAD_END_BUDGET or expected_cost() > budget or spent > OVERRUN * budget

        self.generators.clear()
        library_graph(self.graph).find_automorphisms(counts, self.keep_if_symmetry, must_stop)
        self.order = counts.group_size_approx
        return expected_cost()

    def moved_count(self) -> int:
        """In variables."""
        is_moved = np.zeros(len(self.literals), dtype=bool)
        for generator in self.generators:
            is_moved[generator.moved] = True
        return int(is_moved.sum()) // 2
