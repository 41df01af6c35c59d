"""Strongly connected components, by Kosaraju's two searches."""

from collections.abc import Iterable, Iterator, Sequence

Graph = Sequence[Iterable[int]]  # the successors of each vertex


def inverted(count: int, lists: Iterable[Iterable[int]], first: int = 0) -> list[list[int]]:
    """For each number below the count, the places of the lists that have it, counted from `first`."""
    places: list[list[int]] = [[] for _ in range(count)]
    for place, numbers in enumerate(lists, first):
        for number in numbers:
            places[number].append(place)
    return places


def search_trees(graph: Graph, roots: Iterable[int]) -> Iterator[list[int]]:
    """The vertices that each root is the first to reach, in the order in which depth-first search leaves them."""
    is_seen = bytearray(len(graph))
    for root in roots:
        if is_seen[root]:
            continue
        is_seen[root], path, order = True, [(root, iter(graph[root]))], []
        while path:
            for vertex in path[-1][1]:
                if not is_seen[vertex]:
                    is_seen[vertex] = True
                    path.append((vertex, iter(graph[vertex])))
                    break
            else:
                order.append(path.pop()[0])
        yield order


def components(graph: Graph) -> Iterator[list[int]]:
    """Every vertex comes after its successors, as far as cycles allow."""
    roots = [vertex for tree in search_trees(inverted(len(graph), graph), range(len(graph))) for vertex in tree]
    return search_trees(graph, reversed(roots))
