"""Short zero-half cuts, from the tight rows that have an odd coefficient on at most two fractional variables.

Those rows are the edges of a graph, and a cycle whose degrees add up to an odd number gives a violated cut (Caprara and
Fischetti 1996). Breadth-first search finds short ones all over a problem that is too large for elimination modulo 2.
"""

from prs.native import Int32, Ref, Struct, Vector, entry, kernel
from prs.propagate.engine import NONE
from prs.propagate.matrix import terms_of
from prs.strategies.lp.cuts.gomory import tighter_side
from prs.strategies.lp.cuts.pool import Pool
from prs.strategies.lp.cuts.rounding import add_multiplier, round_base, sum_rows
from prs.strategies.lp.cuts.zero_half import has_odd_degree, is_tight
from prs.strategies.lp.relaxation import is_fractional

WORK_PER_ARC = 100


class Arc(Struct):
    """The two of one row are neighbours, at an even place and the next."""

    row: Int32
    head: Int32
    following: Int32  # from the same node, or NONE
    is_odd: bool


class Node(Struct):
    first_arc: Int32
    seed: Int32  # of the last search that reached it
    arrival: Int32  # the arc by which it did
    depth: Int32
    is_odd: bool  # the path from the seed
    is_done: bool  # it is on a cycle already, or none can be reached from it


class Graph(Struct):
    pool: Ref[Pool]
    nodes: Vector[Node]  # by variable, and one more, which stands in where a row has too few
    arcs: Vector[Arc]
    queue: Vector[Int32]


@kernel
def add_edge(graph: Graph, row: int) -> None:
    relaxation, one, other, count = graph.pool.relaxation, len(graph.nodes) - 1, len(graph.nodes) - 1, 0
    for term in terms_of(relaxation.matrix, row):
        if term.coefficient & 1 and is_fractional(relaxation.values[term.literal >> 1]):
            one, other, count = term.literal >> 1, one, count + 1
    if 0 < count <= 2 and is_tight(relaxation, row):
        for _ in range(2):
            arc = graph.arcs.push_new()
            arc.row, arc.head, arc.is_odd = row, other, has_odd_degree(relaxation, row)
            arc.following, graph.nodes[one].first_arc = graph.nodes[one].first_arc, len(graph.arcs) - 1
            one, other = other, one


@kernel
def cut_cycle(graph: Graph, closing: int) -> None:
    """Of that arc and the paths to its two ends, from where they part."""
    pool, one, other = graph.pool, graph.arcs[closing].head, graph.arcs[closing ^ 1].head
    pool.multipliers.clear()
    add_multiplier(pool, graph.arcs[closing].row, 1)
    while one != other:
        if graph.nodes[one].depth < graph.nodes[other].depth:
            one, other = other, one
        node = graph.nodes[one]
        add_multiplier(pool, graph.arcs[node.arrival].row, 1)
        node.is_done, one = True, graph.arcs[node.arrival ^ 1].head
    sum_rows(pool)
    round_base(pool, 2)


@kernel
def search_from(graph: Graph, seed: int) -> None:
    nodes, queue, place = graph.nodes[:], graph.queue, 0
    nodes[seed].seed, nodes[seed].depth, nodes[seed].is_odd = seed, 0, False
    queue.clear()
    queue.push(seed)
    while place < len(queue):
        tail, place = nodes[queue[place]], place + 1
        index = tail.first_arc
        while index != NONE:
            arc, head = graph.arcs[index], nodes[graph.arcs[index].head]
            graph.pool.relaxation.search.engine.work += 1
            is_odd = tail.is_odd != arc.is_odd
            if head.seed != seed:
                head.seed, head.arrival, head.depth, head.is_odd = seed, index, tail.depth + 1, is_odd
                queue.push(arc.head)
            elif head.is_odd != is_odd:
                cut_cycle(graph, index)
                return
            index = arc.following
    for reached in queue:
        nodes[reached].is_done = True


@entry
def separate_odd_cycles(graph: Graph, budget: int) -> None:
    """The graph must be new."""
    relaxation, engine = graph.pool.relaxation, graph.pool.relaxation.search.engine
    graph.nodes.resize(len(relaxation.values) + 1)
    for node in graph.nodes:
        node.first_arc = node.seed = NONE
    for row in relaxation.active:
        add_edge(graph, tighter_side(relaxation, row))
    engine.work += relaxation.active_terms
    work_limit = engine.work + budget + WORK_PER_ARC * len(graph.arcs)
    for seed in range(len(relaxation.values)):
        if not graph.nodes[seed].is_done and engine.work < work_limit:
            search_from(graph, seed)
