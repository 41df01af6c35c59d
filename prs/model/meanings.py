"""What each kind of node means: its value, from those of its operands. No encoding takes part."""

import operator
from collections.abc import Callable, Sequence
from typing import Any

from prs.encode.encoder import UNEQUAL
from prs.problem.rows import AT_LEAST, AT_MOST, EQUAL

COMPARISONS = {AT_LEAST: operator.ge, AT_MOST: operator.le, EQUAL: operator.eq, UNEQUAL: operator.ne}
# The opposite of `total ? bound` is `total ? bound + shift`, with another relation.
OPPOSITES = {AT_LEAST: (AT_MOST, -1), AT_MOST: (AT_LEAST, 1), EQUAL: (UNEQUAL, 0), UNEQUAL: (EQUAL, 0)}


def _fits(values: Sequence[int], detail: None) -> bool:
    """The operands are a start, duration, demand and presence for each task, and then the capacity."""
    tasks = list(zip(*[values[field:-1:4] for field in range(4)], strict=True))
    return all(
        sum(demand for start, duration, demand, is_present in tasks if is_present and start <= time < start + duration)
        <= values[-1]
        for time, *_ in tasks
    )


def _is_circuit(values: Sequence[int], ends: Sequence[tuple[Any, Any]]) -> bool:
    chosen = [arc for arc, value in zip(ends, values, strict=True) if value]
    nodes, successors = {node for arc in ends for node in arc}, dict(chosen)
    if not len(nodes) == len(chosen) == len(successors) == len(set(successors.values())):
        return False
    left = {tail for tail, head in chosen if tail != head}
    node = next(iter(left), None)
    while node in left:
        left.remove(node)
        node = successors[node]
    return not left


MEANINGS: dict[str, Callable[[Sequence[int], Any], int]] = {
    "compare": lambda values, relation: COMPARISONS[relation](values[0], 0),
    "&": lambda values, _: all(values),
    "|": lambda values, _: any(values),
    "^": lambda values, _: values[0] != values[1],
    "bit": lambda values, place: values[0] >> place & 1,
    "*": lambda values, _: values[0] * values[1],
    "max": lambda values, _: max(values),
    "min": lambda values, _: min(values),
    "abs": lambda values, _: abs(values[0]),
    "element": lambda values, _: values[values[-1]],
    "all_different": lambda values, _: len(set(values)) == len(values),
    "table": lambda values, tuples: tuple(values) in tuples,
    "no_overlap": _fits,
    "cumulative": _fits,
    "circuit": _is_circuit,
}
