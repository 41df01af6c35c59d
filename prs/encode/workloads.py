"""Rows that follow from a resource and the precedences around it, and that search would be slow to find.

The tasks that go before another on a machine must fit between their earliest start and its start, and those after it
between its end and a finale, such as the makespan (Dyer and Wolsey 1990; Applegate and Cook 1991). All the work on a
resource must fit before the finale too. These rows rest on several constraints, so they are on the line IMPLIED.
"""

from collections.abc import Container

from prs.encode.encoder import IMPLIED, TRUE, Encoder, Guard, Resource
from prs.encode.linear import require, write_row
from prs.encode.precedences import Precedences
from prs.encode.sums import Integer, Sum, constant, weighted
from prs.encode.views import in_literals
from prs.problem.literals import MOST_VARIABLES
from prs.problem.problem import Problem
from prs.problem.rows import AT_LEAST, Rows

GUARD = Guard(IMPLIED)
MOST_FINALES = 2
MOST_ORDERED_TASKS = 100


def add_workloads(encoder: Encoder) -> None:
    """For new resources, and for old ones if there is a new finale."""
    precedences = Precedences(margin for margin, _ in encoder.margins)
    finales = precedences.finales(MOST_FINALES)
    for number, resource in enumerate(encoder.resources):
        heads = [precedences.lower(start) for start, *_ in resource.uses]
        tails = {x: _tails(resource, distances) for x, distances in finales.items()}
        tails = {x: found for x, found in tails.items() if 2 * len(found) > len(heads)}
        if (number, None) not in encoder.workloads:
            _require_room(encoder, resource, dict(enumerate(heads)), None)
        for x in tails:
            if (number, x) not in encoder.workloads:
                _require_before(encoder, resource, heads, tails[x], Sum({x: 1}, {}))
        if not tails and (number, None) not in encoder.workloads:
            deadlines = [precedences.lower(-start) - duration for start, duration, *_ in resource.uses]
            _require_before(encoder, resource, heads, dict(enumerate(deadlines)), constant(0))
        encoder.workloads.update((number, x) for x in (None, *tails))


def workloads_under(encoder: Encoder, lines: Container[int]) -> Rows:
    """The rows that follow from the constraints on those lines alone. The encoder must be finished, and stays so."""
    part = Encoder(Problem())
    part.margins = [margin for margin in encoder.margins if margin[1] in lines]
    part.resources = [resource for resource in encoder.resources if resource.line in lines]
    if part.resources:
        add_workloads(part)
    for total, _, _ in part.comparisons:
        write_row(part, in_literals(part, total, MOST_VARIABLES), False, GUARD)
    part.flush()
    return part.problem.rows


def _tails(resource: Resource, distances: dict[Integer, int]) -> dict[int, int]:
    """By the place of each task that is known to precede the finale."""
    return {
        place: distances[x] - start.constant - duration
        for place, (start, duration, *_) in enumerate(resource.uses)
        for x, weight in start.integers.items()
        if weight == 1 and x in distances
    }


def _require_before(encoder: Encoder, resource: Resource, heads: list[int], tails: dict[int, int], finale: Sum) -> None:
    _require_room(encoder, resource, tails, finale)
    uses, capacity = resource.uses, resource.capacity
    works = {place: duration * demand for place, (_, duration, demand, _) in enumerate(uses) if place in tails}
    sure = [(heads[place], tails[place], work) for place, work in works.items() if uses[place].presence == TRUE]
    if sure:
        require(encoder, finale - _least_span(sure, capacity), AT_LEAST, GUARD)
    if len(sure) < len(works):
        idle = min([heads[place] for place in works]) + min(tails.values())
        busy = weighted([(work, uses[place].presence) for place, work in works.items()])
        require(encoder, capacity * (finale - idle) - busy, AT_LEAST, GUARD)


def _least_span(tasks: list[tuple[int, int, int]], capacity: int) -> int:
    """For heads, tails and amounts of work: the most that any head, the work after it and the least tail add up to."""
    by_tail, spans = sorted(tasks, key=lambda task: -task[1]), []
    for least_head in sorted({head for head, _, _ in tasks})[:MOST_ORDERED_TASKS]:
        total = 0
        for head, tail, work in by_tail:
            if head >= least_head:
                total += work
                spans.append(least_head - (-total // capacity) + tail)
    return max(spans)


def _require_room(encoder: Encoder, resource: Resource, margins: dict[int, int], finale: Sum | None) -> None:
    """Before each task, given the heads. With a finale it is after each, given the tails."""
    uses, orders = resource.uses, resource.orders
    places = [place for place in margins if uses[place].presence == TRUE]
    if not orders or len(places) > MOST_ORDERED_TASKS:
        return
    for own in places:
        start, duration, *_ = uses[own]
        room = start if finale is None else finale - start - duration
        others = [(place, orders[(place, own) if finale is None else (own, place)]) for place in places if place != own]
        for edge in {margins[own], min([margins[place] for place in places])}:
            parts = [(uses[place].duration - max(0, edge - margins[place]), order) for place, order in others]
            require(encoder, room - weighted([part for part in parts if part[0] > 0], edge), AT_LEAST, GUARD)
