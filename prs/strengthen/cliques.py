"""At-most-one constraints, as greedy cliques of literals of which no two can be false (Biere and others 2014).

A clique of binary clauses is replaced by its cardinality. One that only propagation shows, through helper variables, is
added beside its encoding. Either way the solutions stay the same.
"""

from prs.native import entry, inline, kernel
from prs.native.sorting import push_ranked, sort_ranking
from prs.propagate.engine import NONE
from prs.propagate.root import propagate_root
from prs.propagate.store import GIVEN, LEARNED, discard
from prs.strengthen.cardinality import add_cardinality
from prs.strengthen.graphs import build_binary_graph, build_probed_graph, edges_of, forget_graph, stamp_choices
from prs.strengthen.state import Graph, Strengthener, begin_round, may_go_on

# A probed graph is dense with cliques that say little. A real at-most-one stands out as large and mostly new,
# and as a good part of what its members exclude.
SMALLEST_PROBED = 4
MOST_DEGREE_PER_MEMBER = 4


@inline
def degree_in(graph: Graph, literal: int) -> int:
    return graph.starts[literal + 1] - graph.starts[literal]


@kernel
def start_clique(strengthener: Strengthener, literal: int) -> None:
    strengthener.members.clear()
    strengthener.members.push(literal)
    strengthener.candidates.clear()
    for edge in edges_of(strengthener.graph, literal):
        strengthener.candidates.push(edge.literal)


@kernel
def keep_joined(strengthener: Strengthener, literal: int) -> None:
    """Make a literal a member, and keep the candidates joined to it. Those whose edge is not covered get `stamp`."""
    graph, stamps = strengthener.graph, strengthener.stamps[:]
    strengthener.members.push(literal)
    strengthener.stamp += 2
    for edge in edges_of(graph, literal):
        stamps[edge.literal] = strengthener.stamp - edge.covered
    kept = 0
    for candidate in strengthener.candidates:
        strengthener.candidates[kept] = candidate
        kept += stamps[candidate] >= strengthener.stamp - 1
    strengthener.engine.work += 1 + ((degree_in(graph, literal) + len(strengthener.candidates)) >> 1)
    strengthener.engine.work += 2 * strengthener.engine.miss_work
    strengthener.candidates.truncate(kept)


@kernel
def reverse_members(strengthener: Strengthener) -> None:
    """Latest first is the order that the proof needs."""
    members = strengthener.members[:]
    for index in range(len(members) // 2):
        members[index], members[len(members) - 1 - index] = members[len(members) - 1 - index], members[index]


@kernel
def best_candidate(strengthener: Strengthener) -> int:
    """One whose edge is not covered yet, and then one of high degree: helper variables have a lower one."""
    best, best_score = NONE, -1
    for candidate in strengthener.candidates:
        is_new = strengthener.stamps[candidate] == strengthener.stamp
        score = (is_new << 32) + degree_in(strengthener.graph, candidate)
        if score > best_score:
            best, best_score = candidate, score
    return best


@kernel
def grow_clique(strengthener: Strengthener, first: int, second: int) -> None:
    start_clique(strengthener, first)
    literal = second
    while literal != NONE:
        keep_joined(strengthener, literal)
        literal = best_candidate(strengthener)
    reverse_members(strengthener)


@kernel
def count_uncovered(strengthener: Strengthener) -> int:
    """The ends of the clique's edges that no at-most-one covers yet. Leaves the members stamped."""
    strengthener.stamp += 1
    for member in strengthener.members:
        strengthener.stamps[member] = strengthener.stamp
    count = 0
    for member in strengthener.members:
        for edge in edges_of(strengthener.graph, member):
            count += not edge.covered and strengthener.stamps[edge.literal] == strengthener.stamp
    return count


@kernel
def cover_clique(strengthener: Strengthener, discards: bool) -> None:
    for member in strengthener.members:
        for edge in edges_of(strengthener.graph, member):
            if strengthener.stamps[edge.literal] == strengthener.stamp:
                edge.covered = True
                if discards:
                    discard(strengthener.engine, edge.reference)


@kernel
def try_clique(strengthener: Strengthener, probed: bool) -> bool:
    size = len(strengthener.members)
    if size < (SMALLEST_PROBED if probed else 3):
        return False
    if probed and MOST_DEGREE_PER_MEMBER * size < degree_in(strengthener.graph, strengthener.members.last()):
        return False
    uncovered = count_uncovered(strengthener)
    if uncovered < (size * (size - 1) // 2 if probed else 2 * (size - 1)):
        return False
    add_cardinality(strengthener, 2, LEARNED if probed else GIVEN)
    cover_clique(strengthener, not probed)
    return True


@kernel
def best_neighbour(graph: Graph, literal: int) -> int:
    best = NONE
    for edge in edges_of(graph, literal):
        if not edge.covered and (best == NONE or degree_in(graph, edge.literal) > degree_in(graph, best)):
            best = edge.literal
    return best


@kernel
def order_by_degree(strengthener: Strengthener) -> None:
    """Put the literals that can be in a clique into `touched`, highest degree first."""
    graph, ranking = strengthener.graph, strengthener.engine.ranking
    ranking.clear()
    for literal in range(len(graph.starts) - 1):
        if degree_in(graph, literal) >= 2:
            push_ranked(ranking, -degree_in(graph, literal), literal)
    sort_ranking(ranking)
    strengthener.touched.clear()
    for ranked in ranking:
        strengthener.touched.push(ranked.item)


@entry
def recover_pairwise(strengthener: Strengthener, budget: int) -> None:
    """Replace cliques of binary clauses."""
    build_binary_graph(strengthener)
    order_by_degree(strengthener)
    begin_round(strengthener, budget)
    for literal in strengthener.touched:
        for edge in edges_of(strengthener.graph, literal):
            if not edge.covered and may_go_on(strengthener):
                grow_clique(strengthener, literal, edge.literal)
                try_clique(strengthener, False)
    forget_graph(strengthener.graph)


@entry
def recover_encoded(strengthener: Strengthener, budget: int) -> bool:
    """Add the at-most-ones that helper variables encode. False if it needs a larger budget."""
    begin_round(strengthener, budget)
    stamp_choices(strengthener)
    finished = build_probed_graph(strengthener)
    if finished:
        order_by_degree(strengthener)
        begin_round(strengthener, budget)
        for literal in strengthener.touched:
            while may_go_on(strengthener) and best_neighbour(strengthener.graph, literal) != NONE:
                grow_clique(strengthener, literal, best_neighbour(strengthener.graph, literal))
                if not try_clique(strengthener, True):
                    break
    forget_graph(strengthener.graph)
    propagate_root(strengthener.engine)
    return finished
