"""A coloured graph whose automorphisms are the symmetries (after Crawford and others 1996, Aloul and others 2004).

The literals of the movable variables are its first vertices. What cannot move shows only in the colours of the lines.
"""

from prs.native import Int32, Ref, Struct, Vector, entry, inline, kernel
from prs.native.sorting import Ranked, push_ranked, sort_ranking
from prs.strategies.symmetry.colours import Colouring, colour_of_line
from prs.strategies.symmetry.pattern import Line, mix, terms_in

VARIABLE_COLOUR = 0


class Graph(Struct):
    colouring: Ref[Colouring]
    colours: Vector[int]  # by vertex
    tails: Vector[Int32]  # by edge
    heads: Vector[Int32]
    vertices: Vector[Int32]  # by literal: 1 + its vertex, or 0
    ranking: Vector[Ranked]


@inline
def add_vertex(graph: Graph, colour: int) -> int:
    graph.colours.push(colour)
    return len(graph.colours) - 1


@inline
def add_edge(graph: Graph, tail: int, head: int) -> None:
    graph.tails.push(tail)
    graph.heads.push(head)


@kernel
def draw_line(graph: Graph, line: Line) -> None:
    """A binary clause is an edge. Any other line is a vertex, with one more for each coefficient but the least."""
    ranking, terms = graph.ranking, terms_in(graph.colouring.pattern, line)
    ranking.clear()
    for term in terms:
        if graph.vertices[term.literal] != 0:
            push_ranked(ranking, term.coefficient, graph.vertices[term.literal] - 1)
    if len(ranking) == 0:
        return
    sort_ranking(ranking)
    if len(terms) == 2 and len(ranking) == 2 and line.degree == 1 and ranking[1].key == 1:
        add_edge(graph, ranking[0].item, ranking[1].item)
        return
    hub = vertex = add_vertex(graph, colour_of_line(graph.colouring, line))
    for place in range(len(ranking)):
        if place > 0 and ranking[place].key != ranking[place - 1].key:
            vertex = add_vertex(graph, mix(ranking[place].key, 2))
            add_edge(graph, hub, vertex)
        add_edge(graph, vertex, ranking[place].item)


@entry
def draw_graph(graph: Graph) -> None:
    colouring = graph.colouring
    graph.vertices.resize(len(colouring.colours))
    for variable in colouring.movable:
        for literal in range(2 * variable, 2 * variable + 2):
            graph.vertices[literal] = 1 + add_vertex(graph, colouring.colours[literal])
    for index in range(len(colouring.movable)):
        vertex = add_vertex(graph, VARIABLE_COLOUR)
        add_edge(graph, vertex, 2 * index)
        add_edge(graph, vertex, 2 * index + 1)
    for line in colouring.pattern.lines:
        draw_line(graph, line)
