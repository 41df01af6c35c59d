"""Tasks that share a machine or a resource. A task runs from its start up to, but not at, its start plus its duration.

On a machine, one literal for each pair of tasks says which goes first. A resource has a row for each point in time
(Schutt et al. 2011) or, where those are too many, for each task's start. `workloads.py` adds what follows from both.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from prs.encode.encoder import FALSE, TRUE, Encoder, Guard, Resource, Use
from prs.encode.functions import product
from prs.encode.gates import all_of, any_of
from prs.encode.linear import as_one_term, require, truth_of
from prs.encode.sums import Sum, combine, indicator, weighted
from prs.encode.views import exceeds, give_ladder
from prs.problem.rows import AT_LEAST, AT_MOST

LONGEST_TIMETABLE = 1000  # points in time
LARGEST_TIMETABLE = 200_000  # pairs of a task and a point in time


class Task(NamedTuple):
    """Neither its duration nor its demand can be negative."""

    start: Sum
    duration: Sum
    demand: Sum = Sum({}, {}, 1)
    presence: int = TRUE


class Interval(NamedTuple):
    start: Sum
    end: Sum
    least_duration: int
    demand: Sum
    presence: int  # false also if it takes no time


def _intervals(encoder: Encoder, tasks: Sequence[Task]) -> list[Interval]:
    intervals = []
    for start, duration, demand, presence in tasks:
        presence = all_of(encoder, [presence, truth_of(encoder, duration - 1, AT_LEAST)])
        if presence != FALSE and demand.upper > 0:
            start = as_one_term(encoder, start)
            intervals.append(
                Interval(start, as_one_term(encoder, start + duration), max(0, duration.lower), demand, presence)
            )
    return intervals


def require_no_overlap(encoder: Encoder, tasks: Sequence[Task], guard: Guard) -> None:
    intervals, orders = _intervals(encoder, tasks), {}
    for (i, first), (j, second) in combinations(enumerate(intervals), 2):
        orders[i, j] = order = _require_apart(encoder, first, second, guard)
        orders[j, i] = order ^ 1
    _note_resource(encoder, intervals, 1, orders, guard)


def _require_apart(encoder: Encoder, first: Interval, second: Interval, guard: Guard) -> int:
    """Returns a literal for the first's going first."""
    forwards, backwards = second.start - first.end, first.start - second.end
    order = FALSE if forwards.upper < 0 else TRUE if backwards.upper < 0 else encoder.new_literal()
    guard = guard.unless(first.presence ^ 1, second.presence ^ 1)
    require(encoder, forwards, AT_LEAST, guard.unless(order ^ 1))
    require(encoder, backwards, AT_LEAST, guard.unless(order))
    return order


def _note_resource(
    encoder: Encoder, intervals: list[Interval], capacity: int, orders: dict[tuple[int, int], int], guard: Guard
) -> None:
    if len(intervals) > 2 and capacity > 0 and not guard.literals and not guard.is_void:
        uses = [Use(each.start, each.least_duration, max(0, each.demand.lower), each.presence) for each in intervals]
        encoder.resources.append(Resource(uses, capacity, orders))


def truth_of_no_overlap(encoder: Encoder, tasks: Sequence[Task]) -> int:
    def are_apart(first: Interval, second: Interval) -> int:
        orders = [truth_of(encoder, gap, AT_LEAST) for gap in (second.start - first.end, first.start - second.end)]
        return any_of(encoder, [*orders, first.presence ^ 1, second.presence ^ 1])

    return all_of(encoder, [are_apart(*pair) for pair in combinations(_intervals(encoder, tasks), 2)])


def require_cumulative(encoder: Encoder, tasks: Sequence[Task], capacity: Sum, guard: Guard) -> None:
    """The capacity cannot be negative."""
    intervals = _intervals(encoder, tasks)
    for load in _loads(encoder, intervals):
        if load.upper > capacity.lower:
            require(encoder, load - capacity, AT_MOST, guard)
    _note_resource(encoder, intervals, capacity.upper, {}, guard)


def truth_of_cumulative(encoder: Encoder, tasks: Sequence[Task], capacity: Sum) -> int:
    loads = _loads(encoder, _intervals(encoder, tasks))
    return all_of(encoder, [truth_of(encoder, load - capacity, AT_MOST) for load in loads])


def _loads(encoder: Encoder, intervals: list[Interval]) -> Iterator[Sum]:
    """The total demand at each of some times, among which is a peak."""
    if not intervals:
        return
    times = min([each.start.lower for each in intervals]), max([each.start.upper for each in intervals]) + 1
    if times[1] - times[0] <= min(LONGEST_TIMETABLE, LARGEST_TIMETABLE // len(intervals)) and all(
        each.end.upper - each.end.lower <= 2 * LONGEST_TIMETABLE for each in intervals
    ):
        timetables = [_timetable(encoder, each, times[1]) for each in intervals]
        for time in range(*times):
            yield _load(encoder, intervals, [timetable.get(time, FALSE) for timetable in timetables])
    else:
        for own in intervals:
            yield _load(encoder, intervals, [_runs_at(encoder, each, own.start) for each in intervals])


def _load(encoder: Encoder, intervals: list[Interval], running: list[int]) -> Sum:
    uses = [(each.demand, literal) for each, literal in zip(intervals, running, strict=True) if literal != FALSE]
    fixed = weighted([(demand.constant, literal) for demand, literal in uses if not demand.size])
    varying = [(1, product(encoder, demand, indicator(literal))) for demand, literal in uses if demand.size]
    return combine([(1, fixed), *varying]) if varying else fixed


def _runs_at(encoder: Encoder, interval: Interval, time: Sum) -> int:
    has_begun = truth_of(encoder, time - interval.start, AT_LEAST)
    return all_of(encoder, [interval.presence, has_begun, truth_of(encoder, time - interval.end, AT_LEAST) ^ 1])


def _timetable(encoder: Encoder, interval: Interval, stop: int) -> dict[int, int]:
    """By each time before `stop` at which the task may run, a literal for its doing so. Resources share them."""
    start, end, _, _, presence = interval
    times = range(start.lower, min(stop, end.upper))
    key = (start.key, end.key, presence)
    timetable = encoder.timetables.setdefault(key, {})
    for x in (*start.integers, *end.integers):
        give_ladder(encoder, x)
    for time in times[len(timetable) :]:
        parts = [presence, exceeds(start, time) ^ 1, exceeds(end, time)]
        running = encoder.new_literal()
        encoder.clause([running, *[part ^ 1 for part in parts]])
        for part in parts:
            encoder.clause([running ^ 1, part])
        timetable[time] = running
    return timetable
