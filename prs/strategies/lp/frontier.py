"""The part of the tree that outlasts the trail: the open nodes, and the way to each from the root.

A node adds a literal to those of its parent. If it has no sibling, then the other side is closed, and a lemma in the
proof says that the branches above imply its literal. So a node's *path* needs only the literals that have a sibling.
Every solution that beats the best one lies below some open node. Parents come before their children.
"""

from prs.native import Int32, Ref, Struct, Vector, entry, inline, kernel
from prs.prooflog.log import log_clause, log_deletion
from prs.propagate.engine import NONE, Engine
from prs.propagate.root import refute


class Node(Struct):
    estimate: float  # of its relaxation's objective
    parent_objective: float
    value: float  # of its literal in the parent's relaxation, or 1 if there is nothing to learn from the branch
    bound: int  # on the goal
    bound_id: int  # 0 if the bound is its parent's
    lemma_id: int
    literal: Int32
    parent: Int32
    sibling: Int32
    first_name: Int32  # of a basis to start from
    end_name: Int32
    is_closed: bool


class Frontier(Struct):
    engine: Ref[Engine]
    nodes: Vector[Node]  # the root is the first
    heap: Vector[Int32]  # the open nodes, other than the one being searched
    names: Vector[Int32]
    tidy_size: int  # of nodes and names together, after the last compaction
    clause: Vector[Int32]
    scratch: Vector[Int32]


@inline
def is_better(frontier: Frontier, node: int, other: int) -> bool:
    """Among equals the newest goes first, which is depth first."""
    estimate, rival = frontier.nodes[node].estimate, frontier.nodes[other].estimate
    return estimate < rival or (estimate == rival and node > other)


@kernel
def push_open(frontier: Frontier, node: int) -> None:
    heap, place = frontier.heap, len(frontier.heap)
    heap.push(node)
    while place > 0 and is_better(frontier, node, heap[(place - 1) >> 1]):
        heap[place] = heap[(place - 1) >> 1]
        place = (place - 1) >> 1
    heap[place] = node


@kernel
def pop_best(frontier: Frontier) -> int:
    heap, best, place = frontier.heap, frontier.heap[0], 0
    node = heap.pop()
    while 2 * place + 1 < len(heap):
        child = 2 * place + 1
        child += child + 1 < len(heap) and is_better(frontier, heap[child + 1], heap[child])
        if is_better(frontier, node, heap[child]):
            break
        heap[place], place = heap[child], child
    if len(heap) > 0:
        heap[place] = node
    return best


@entry
def plant(frontier: Frontier) -> None:
    """Begin with the root alone."""
    frontier.nodes.resize(1)
    root = frontier.nodes[0]
    root.literal = root.parent = root.sibling = NONE
    root.value = 1.0
    push_open(frontier, 0)


@kernel
def add_child(frontier: Frontier, parent: int, literal: int) -> int:
    frontier.nodes.push_new()
    child = frontier.nodes.last()
    frontier.nodes[len(frontier.nodes) - 1] = frontier.nodes[parent]
    child.literal, child.parent, child.sibling, child.bound_id, child.lemma_id = literal, parent, NONE, 0, 0
    child.value = 1.0
    return len(frontier.nodes) - 1


@kernel
def split(frontier: Frontier, parent: int, literal: int) -> int:
    """Returns the child with that literal. Neither child is in the heap yet."""
    other, child = add_child(frontier, parent, literal ^ 1), add_child(frontier, parent, literal)
    frontier.nodes[child].sibling, frontier.nodes[other].sibling = other, child
    return child


@kernel
def negate_path(frontier: Frontier, node: int) -> None:
    """Fill `clause`."""
    frontier.clause.clear()
    while node != NONE:
        if frontier.nodes[node].sibling != NONE:
            frontier.clause.push(frontier.nodes[node].literal ^ 1)
        node = frontier.nodes[node].parent


@kernel
def imply(frontier: Frontier, parent: int, literal: int) -> int:
    """For a literal that follows from the parent's path by propagation. Returns the only child."""
    child = add_child(frontier, parent, literal)
    if frontier.engine.proof.enabled:
        negate_path(frontier, parent)
        frontier.clause.push(literal)
        frontier.nodes[child].lemma_id = log_clause(frontier.engine.proof, frontier.clause)
    return child


@kernel
def close(frontier: Frontier, node: int) -> None:
    """For a node whose path fails by propagation. Its ancestors go with it, up to one that has another child."""
    engine = frontier.engine
    negate_path(frontier, node)
    if len(frontier.clause) == 0:
        refute(engine)
        return
    lemma_id = log_clause(engine.proof, frontier.clause)
    while True:
        closed = frontier.nodes[node]
        closed.is_closed = True
        log_deletion(engine.proof, closed.lemma_id)
        log_deletion(engine.proof, closed.bound_id)
        if closed.sibling != NONE:
            frontier.nodes[closed.sibling].sibling, frontier.nodes[closed.sibling].lemma_id = NONE, lemma_id
            return
        node = closed.parent


@kernel
def compact_names(frontier: Frontier) -> None:
    kept = frontier.scratch
    kept.clear()
    for index in frontier.heap:
        node, first = frontier.nodes[index], len(kept)
        for name in frontier.names[node.first_name : node.end_name]:
            kept.push(name)
        node.first_name, node.end_name = first, len(kept)
    frontier.names.clear()
    for name in kept:
        frontier.names.push(name)


@kernel
def compact_nodes(frontier: Frontier) -> None:
    nodes, places, kept = frontier.nodes, frontier.scratch, 0
    places.resize(len(nodes))
    for index in range(len(nodes)):
        places[index] = kept
        nodes[kept] = nodes[index]
        kept += not nodes[index].is_closed
    nodes.truncate(kept)
    for node in nodes[1:]:
        node.parent, node.sibling = places[node.parent], NONE if node.sibling == NONE else places[node.sibling]
    for place in range(len(frontier.heap)):
        frontier.heap[place] = places[frontier.heap[place]]


@kernel
def compact_if_grown(frontier: Frontier) -> None:
    """Call with every open node in the heap."""
    if 16 * len(frontier.nodes) + len(frontier.names) > 2 * frontier.tidy_size:
        compact_names(frontier)
        compact_nodes(frontier)
        frontier.tidy_size = 16 * len(frontier.nodes) + len(frontier.names)
        frontier.engine.work += frontier.tidy_size >> 3
