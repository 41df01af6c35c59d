"""Which sets of a tour's nodes an objective tempts into a trip of their own.

The relaxation of the tour alone is solved, sets whose rows it breaks are found by growing one from each node, and their
rows are added, until there are none. Every set's row is valid, so the floats here choose among rows and decide nothing.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import highspy
import numpy

from prs.encode.encoder import Tour
from prs.strategies.lp.highs import new_highs
from prs.strategies.lp.side_thread import SideThread

MOST_ROUNDS = 30
MOST_TERMS = 200_000  # in the rows of all the sets
LEAST_VIOLATION = 0.01


def tempting_sets(tour: Tour, costs: dict[int, int]) -> list[frozenset[int]]:
    """The costs are those of positive literals."""
    return SideThread().call(lambda: list(_separate(tour, costs)))  # type: ignore[no-any-return]


def _separate(tour: Tour, costs: dict[int, int]) -> Iterator[frozenset[int]]:
    columns = {x: column for column, x in enumerate(dict.fromkeys(x for choice in tour.choices for x in choice))}
    prices = [costs.get(literal, 0) - costs.get(literal ^ 1, 0) for literal in columns]
    lp, count, largest = new_highs(), len(prices), max(map(abs, prices)) or 1
    lp.addVars(count, numpy.zeros(count), numpy.ones(count))
    lp.changeColsCost(count, numpy.arange(count), numpy.array([price / largest for price in prices]))
    for choice in tour.choices:
        _add_row(lp, [columns[literal] for literal in choice], 1, 1)
    tails, heads, arcs = numpy.array([(tail, head, columns[literal]) for tail, head, literal in tour.arcs]).T
    for _ in range(MOST_ROUNDS):
        lp.run()
        if lp.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return
        flows = numpy.zeros((tour.node_count, tour.node_count))
        numpy.add.at(flows, (tails, heads), numpy.array(lp.getSolution().col_value)[arcs])
        sets = [nodes for nodes in _crowded_sets(flows + flows.T) if not tour.visited <= nodes]
        for nodes in sets:
            _add_row(lp, arcs[numpy.isin(tails, list(nodes)) & numpy.isin(heads, list(nodes))], 0, len(nodes) - 1)
        yield from sets
        if not sets or lp.getNumNz() > MOST_TERMS:
            return


def _add_row(lp: Any, columns: Sequence[int], lower: int, upper: int) -> None:
    distinct, counts = numpy.unique(columns, return_counts=True)
    lp.addRow(lower, upper, len(distinct), distinct, counts.astype(float))


def _crowded_sets(flows: Any) -> dict[frozenset[int], None]:
    """Each node starts a set, which takes in the node most tied to it until it holds more flow than a path can."""
    count, starts = len(flows), numpy.arange(len(flows))
    members, ties, excess = numpy.eye(count, dtype=bool), flows.copy(), numpy.zeros(count)
    found: dict[frozenset[int], None] = {}
    is_growing = numpy.ones(count, bool)
    for _ in range(count - 1):
        joining = numpy.where(members, -1, ties).argmax(axis=1)
        excess += ties[starts, joining] - 1
        members[starts, joining] = True
        ties += flows[joining]
        is_crowded = is_growing & (excess > LEAST_VIOLATION)
        found |= {frozenset(numpy.flatnonzero(row).tolist()): None for row in members[is_crowded]}
        is_growing &= ~is_crowded
    return found
