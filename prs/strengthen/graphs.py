"""Graphs of literals that cannot both be false: as binary clauses say, or as propagation shows."""

from prs.native import Span, inline, kernel
from prs.propagate.engine import NONE, UNASSIGNED
from prs.propagate.store import GIVEN, degree_of, header_of, literals_of
from prs.propagate.trail import backtrack
from prs.strengthen.failed import survives_probe
from prs.strengthen.state import Edge, Graph, Strengthener, may_go_on, note_success

MOST_PROBED_EDGES = 20_000_000
PROMISING_DEGREE = 3


@inline
def edges_of(graph: Graph, literal: int) -> Span[Edge]:
    return graph.edges[graph.starts[literal] : graph.starts[literal + 1]]


@inline
def add_edge(graph: Graph, literal: int, reference: int, covered: bool) -> None:
    edge = graph.edges.push_new()
    edge.literal, edge.reference, edge.covered = literal, reference, covered


@kernel
def forget_graph(graph: Graph) -> None:
    graph.starts.release()
    graph.edges.release()


@kernel
def build_binary_graph(strengthener: Strengthener) -> None:
    engine, graph = strengthener.engine, strengthener.graph
    for literal in range(len(engine.values)):
        graph.starts.push(len(graph.edges))
        for watch in engine.watches[literal]:
            if watch.reference < 0 and header_of(engine, ~watch.reference).origin == GIVEN:
                add_edge(graph, watch.blocker, ~watch.reference, False)
    graph.starts.push(len(graph.edges))
    engine.work += len(graph.starts) + (len(graph.edges) * (2 + engine.miss_work) >> 1)


@kernel
def stamp_choices(strengthener: Strengthener) -> None:
    """Stamp the negation of each literal of a given constraint that is more than an implication or an at-most-one."""
    engine = strengthener.engine
    strengthener.stamp += 1
    for reference in engine.constraints:
        header = header_of(engine, reference)
        if header.origin == GIVEN and header.size != degree_of(engine, reference) + 1:
            for literal in literals_of(engine, reference):
                strengthener.stamps[literal ^ 1] = strengthener.stamp
            engine.work += header.size


@kernel
def build_probed_graph(strengthener: Strengthener) -> bool:
    """Join the stamped literals, through any helper variables. False if the budget ran out."""
    engine, graph = strengthener.engine, strengthener.graph
    for literal in range(len(engine.values)):
        graph.starts.push(len(graph.edges))
        if strengthener.stamps[literal] != strengthener.stamp or engine.values[literal] != UNASSIGNED:
            continue
        if not may_go_on(strengthener) or len(graph.edges) > MOST_PROBED_EDGES:
            return False
        if survives_probe(engine, literal ^ 1):
            for implied in engine.trail[engine.level_starts[0] + 1 :]:
                if strengthener.stamps[implied] == strengthener.stamp:
                    add_edge(graph, implied, NONE, engine.assignments[implied >> 1].cause == literal)
            if len(graph.edges) >= graph.starts.last() + PROMISING_DEGREE:
                note_success(strengthener)
            backtrack(engine, 0)
    graph.starts.push(len(graph.edges))
    return True
