"""One round trip along the chosen arcs. A node is skipped if its loop is chosen.

Every node is entered and left once, and positions that grow along each arc (Miller, Tucker and Zemlin 1960) rule out a
second trip. `subtours.py` adds what the relaxation needs.
"""

from collections.abc import Sequence

from prs.encode.encoder import FALSE, TRUE, Encoder, Guard, Tour
from prs.encode.gates import all_of, any_of
from prs.encode.linear import require, truth_of
from prs.encode.subtours import forbid_subtour
from prs.encode.sums import Sum, weighted
from prs.encode.views import new_integer
from prs.problem.rows import AT_LEAST, EQUAL

Arc = tuple[int, int, int]  # tail, head, literal


def require_circuit(encoder: Encoder, node_count: int, arcs: Sequence[Arc], guard: Guard) -> None:
    arcs = [arc for arc in arcs if arc[2] != FALSE]
    choices = _choices(node_count, arcs)
    for choice in choices:
        require(encoder, _surplus(choice), EQUAL, guard)
    skips, roots = _skips_and_roots(encoder, node_count, arcs)
    moves = [(tail, head, literal) for tail, head, literal in arcs if tail != head]
    last = node_count - 1 - (TRUE in roots)
    positions = [new_integer(encoder, 0, 0 if root == TRUE else last) for root in roots]
    for tail, head, literal in moves:
        if roots[tail] != TRUE:
            require(encoder, positions[head] - positions[tail] - 1, AT_LEAST, guard.unless(literal ^ 1, roots[head]))
    visited = {node for node, skip in enumerate(skips) if skip == FALSE}
    tour = Tour(node_count, moves, choices, visited, guard)
    encoder.positions.update(x for position in positions for x in position.integers)
    pairs: dict[frozenset[int], list[int]] = {}
    for tail, head, literal in moves:
        pairs.setdefault(frozenset([tail, head]), []).append(literal)
    for pair, literals in pairs.items():
        forbid_subtour(encoder, tour, pair, literals)
    encoder.tours.append(tour)


def truth_of_circuit(encoder: Encoder, node_count: int, arcs: Sequence[Arc]) -> int:
    """Every node that is not skipped is reached from the root, within as many steps as there are nodes."""
    skips, reached = _skips_and_roots(encoder, node_count, arcs)
    for _ in range(node_count - 1):
        ways = [[literal] for literal in reached]
        for tail, head, literal in arcs:
            ways[head].append(all_of(encoder, [reached[tail], literal]))
        reached = [any_of(encoder, literals) for literals in ways]
    covered = [any_of(encoder, pair) for pair in zip(skips, reached, strict=True)]
    return all_of(
        encoder, [*covered, *[truth_of(encoder, _surplus(each), EQUAL) for each in _choices(node_count, arcs)]]
    )


def _choices(node_count: int, arcs: Sequence[Arc]) -> list[list[int]]:
    """The ways out of each node, and then those into each."""
    choices: list[list[int]] = [[] for _ in range(2 * node_count)]
    for tail, head, literal in arcs:
        choices[tail].append(literal)
        choices[node_count + head].append(literal)
    return choices


def _surplus(choice: list[int]) -> Sum:
    return weighted([(1, literal) for literal in choice], -1)


def _skips_and_roots(encoder: Encoder, node_count: int, arcs: Sequence[Arc]) -> tuple[list[int], list[int]]:
    """A literal of each for each node. The root is one that cannot be skipped, or else the first that is not."""
    skips = [FALSE] * node_count
    for tail, head, literal in arcs:
        if tail == head:
            skips[tail] = any_of(encoder, [skips[tail], literal])
    if FALSE in skips:
        root = skips.index(FALSE)
        return skips, [TRUE if node == root else FALSE for node in range(node_count)]
    return skips, [all_of(encoder, [*skips[:node], skip ^ 1]) for node, skip in enumerate(skips)]
