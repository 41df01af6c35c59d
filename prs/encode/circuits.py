"""One round trip along the chosen arcs. A node is skipped if its loop is chosen.

Every node is entered and left once, and positions that grow along each arc (Miller, Tucker and Zemlin 1960) rule out a
second trip. They give the relaxation next to nothing, and the rows that do, one for each set of nodes (Dantzig,
Fulkerson and Johnson 1954), are too many. So only the sets that the objective makes tempting get theirs.
"""

from collections.abc import Iterator, Sequence

from prs.encode.encoder import FALSE, TRUE, Circuit, Encoder, Guard
from prs.encode.gates import all_of, any_of
from prs.encode.linear import require, truth_of
from prs.encode.sums import Sum, weighted
from prs.encode.views import new_integer
from prs.problem.rows import AT_LEAST, AT_MOST, EQUAL

Arc = tuple[int, int, int]  # tail, head, literal


def require_circuit(encoder: Encoder, node_count: int, arcs: Sequence[Arc], guard: Guard) -> None:
    for degree in _degrees(node_count, arcs):
        require(encoder, degree, EQUAL, guard)
    skips, roots = _skips_and_roots(encoder, node_count, arcs)
    moves = [(tail, head, literal) for tail, head, literal in arcs if tail != head and literal != FALSE]
    last = node_count - 1 - (TRUE in roots)
    positions = [new_integer(encoder, 0, 0 if root == TRUE else last) for root in roots]
    for tail, head, literal in moves:
        if roots[tail] != TRUE:
            require(encoder, positions[head] - positions[tail] - 1, AT_LEAST, guard.unless(literal ^ 1, roots[head]))
    circuit = Circuit(moves, {node for node, skip in enumerate(skips) if skip == FALSE}, guard)
    pairs: dict[frozenset[int], list[int]] = {}
    for tail, head, literal in moves:
        pairs.setdefault(frozenset([tail, head]), []).append(literal)
    for pair, literals in pairs.items():
        _forbid_subtour(encoder, circuit, pair, literals)
    encoder.circuits.append(circuit)


def truth_of_circuit(encoder: Encoder, node_count: int, arcs: Sequence[Arc]) -> int:
    """Every node that is not skipped is reached from the root, within as many steps as there are nodes."""
    skips, reached = _skips_and_roots(encoder, node_count, arcs)
    for _ in range(node_count - 1):
        ways = [[literal] for literal in reached]
        for tail, head, literal in arcs:
            ways[head].append(all_of(encoder, [reached[tail], literal]))
        reached = [any_of(encoder, literals) for literals in ways]
    covered = [any_of(encoder, pair) for pair in zip(skips, reached, strict=True)]
    return all_of(encoder, [*covered, *[truth_of(encoder, degree, EQUAL) for degree in _degrees(node_count, arcs)]])


def _degrees(node_count: int, arcs: Sequence[Arc]) -> list[Sum]:
    """Sums that must be 0."""
    ends: list[list[tuple[int, int]]] = [[] for _ in range(2 * node_count)]
    for tail, head, literal in arcs:
        ends[tail].append((1, literal))
        ends[node_count + head].append((1, literal))
    return [weighted(terms, -1) for terms in ends]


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


def _forbid_subtour(encoder: Encoder, circuit: Circuit, nodes: frozenset[int], inner: list[int]) -> None:
    if len(inner) >= len(nodes) and not circuit.visited <= nodes:
        require(encoder, weighted([(1, literal) for literal in inner], 1 - len(nodes)), AT_MOST, circuit.guard)


def forbid_likely_subtours(encoder: Encoder, costs: dict[int, int]) -> None:
    """The costs are those of positive literals."""
    for number, circuit in enumerate(encoder.circuits):
        for nodes in _clusters(circuit, costs):
            if (number, nodes) not in encoder.subtours:
                inner = [literal for tail, head, literal in circuit.arcs if tail in nodes and head in nodes]
                _forbid_subtour(encoder, circuit, nodes, inner)
                encoder.subtours.add((number, nodes))


def _clusters(circuit: Circuit, costs: dict[int, int]) -> Iterator[frozenset[int]]:
    """Those that form as ever dearer arcs join the nodes."""
    clusters = {node: frozenset([node]) for arc in circuit.arcs for node in arc[:2]}
    for tail, head, _ in sorted(circuit.arcs, key=lambda arc: costs.get(arc[2], 0) - costs.get(arc[2] ^ 1, 0)):
        if head not in clusters[tail]:
            joined = clusters[tail] | clusters[head]
            clusters |= dict.fromkeys(joined, joined)
            if len(joined) > 2:
                yield joined
