"""An order in which actions come before those that disable them, as far as cycles allow.

It follows the components of the disabling graph (Rintanen, Heljanko and Niemelä), found by Kosaraju's two searches.
"""

from collections.abc import Iterable, Sequence

from prs.planning.strips import Action, Strips, by_fact


def finishing_order(successors: Sequence[Sequence[int]], roots: Iterable[int]) -> list[int]:
    """The vertices in the order in which depth-first search leaves them."""
    is_seen, order = bytearray(len(successors)), []
    path = [(-1, iter(roots))]
    while path:
        for vertex in path[-1][1]:
            if not is_seen[vertex]:
                is_seen[vertex] = True
                path.append((vertex, iter(successors[vertex])))
                break
        else:
            order.append(path.pop()[0])
    return order[:-1]


def disablers_last(strips: Strips) -> list[Action]:
    """The graph goes from an action to the facts that it deletes, and on to the actions that require them."""
    actions, fact_count = strips.actions, len(strips.facts)

    def graph(outgoing: list[tuple[int, ...]], incoming: list[tuple[int, ...]]) -> list[Sequence[int]]:
        from_facts = [[fact_count + place for place in places] for places in by_fact(fact_count, incoming)]
        return [*from_facts, *outgoing]

    deletions, preconditions = [action.deletions for action in actions], [action.precondition for action in actions]
    roots = finishing_order(graph(preconditions, deletions), range(fact_count + len(actions)))
    order = finishing_order(graph(deletions, preconditions), reversed(roots))
    return [actions[vertex - fact_count] for vertex in order if vertex >= fact_count]
