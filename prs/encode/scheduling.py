"""Tasks that share a machine or a resource. A task runs from its start up to, but not at, its start plus its duration.

On a machine, one literal for each pair of tasks says which goes first. A resource has a row for each point in time
(Schutt et al. 2011) or, where those are too many, for each task's start. `workloads.py` adds what follows from both.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from prs.encode.encoder import ALWAYS, FALSE, TRUE, Encoder, Guard, Resource, Use
from prs.encode.functions import product
from prs.encode.gates import all_of, any_of
from prs.encode.ladders import Steps, exceeding, is_unit, require_any_at_each
from prs.encode.linear import as_one_term, require, truth_of
from prs.encode.sums import Sum, combine, indicator
from prs.problem.rows import AT_LEAST, AT_MOST

LONGEST_TIMETABLE = 1000  # points in time
MOST_TIMES_FOR_A_TASK = 30  # with more, rows for the tasks' starts are quicker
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
        encoder.resources.append(Resource(uses, capacity, orders, guard.line))


def truth_of_no_overlap(encoder: Encoder, tasks: Sequence[Task]) -> int:
    def are_apart(first: Interval, second: Interval) -> int:
        orders = [truth_of(encoder, gap, AT_LEAST) for gap in (second.start - first.end, first.start - second.end)]
        return any_of(encoder, [*orders, first.presence ^ 1, second.presence ^ 1])

    return all_of(encoder, [are_apart(*pair) for pair in combinations(_intervals(encoder, tasks), 2)])


def require_cumulative(encoder: Encoder, tasks: Sequence[Task], capacity: Sum, guard: Guard) -> None:
    """The capacity cannot be negative."""
    intervals = _intervals(encoder, tasks)
    is_plain = not guard.excuses and not any(each.size for each in (capacity, *[x.demand for x in intervals]))
    demands = [each.demand.constant for each in intervals]
    for running in _moments(encoder, intervals, is_exact=False):
        if is_plain and TRUE not in running:  # the usual case, and several times quicker
            terms = [term for term in zip(demands, running, strict=True) if term[1] != FALSE]
            encoder.row(terms, AT_MOST, capacity.constant, guard.line)
        else:
            require(encoder, _load(encoder, intervals, running) - capacity, AT_MOST, guard)
    _note_resource(encoder, intervals, capacity.upper, {}, guard)


def truth_of_cumulative(encoder: Encoder, tasks: Sequence[Task], capacity: Sum) -> int:
    intervals = _intervals(encoder, tasks)
    loads = [_load(encoder, intervals, running) for running in _moments(encoder, intervals, is_exact=True)]
    return all_of(encoder, [truth_of(encoder, load - capacity, AT_MOST) for load in loads])


def _moments(encoder: Encoder, intervals: list[Interval], is_exact: bool) -> Iterator[Sequence[int]]:
    """For each of some times, among which is one of peak demand, a literal for each task's running then.

    Unless they are to be exact, one may also be true without need, which only adds to the demand.
    """
    if not intervals:
        return
    times = range(min([each.start.lower for each in intervals]), max([each.start.upper for each in intervals]) + 1)
    longest = min(LONGEST_TIMETABLE, MOST_TIMES_FOR_A_TASK * len(intervals), LARGEST_TIMETABLE // len(intervals))
    ends = [end for each in intervals for end in (each.start, each.end)]
    if times.stop - times.start <= longest and all(is_unit(x) and x.upper - x.lower <= 2 * longest for x in ends):
        yield from zip(*[_timetable(encoder, each, times, is_exact) for each in intervals], strict=True)
    else:
        for own in intervals:
            yield [_runs_at(encoder, each, own.start) for each in intervals]


def _load(encoder: Encoder, intervals: list[Interval], running: Sequence[int]) -> Sum:
    uses = zip(intervals, running, strict=True)
    return combine([(1, product(encoder, each.demand, indicator(literal))) for each, literal in uses])


def _runs_at(encoder: Encoder, interval: Interval, time: Sum) -> int:
    has_begun = truth_of(encoder, time - interval.start, AT_LEAST)
    return all_of(encoder, [interval.presence, has_begun, truth_of(encoder, time - interval.end, AT_LEAST) ^ 1])


def _timetable(encoder: Encoder, interval: Interval, times: range, is_exact: bool) -> list[int]:
    """For each of the times, a literal for the task's running then. Resources share them."""
    start, end, _, _, presence = interval
    window = range(start.lower, max(start.lower, min(times.stop, end.upper)))
    if (key := (start.key, end.key, presence, window, is_exact)) not in encoder.timetables:
        running = Steps(window.start, encoder.new_literals(len(window)), FALSE, FALSE)
        is_waiting, is_unfinished = exceeding(encoder, start), exceeding(encoder, end)
        require_any_at_each(encoder, window, [running, is_waiting, ~is_unfinished], ALWAYS.unless(presence ^ 1))
        if is_exact:
            require_any_at_each(encoder, window, [~running, ~is_waiting])
            require_any_at_each(encoder, window, [~running, is_unfinished])
            require_any_at_each(encoder, window, [~running], ALWAYS.unless(presence))
        encoder.timetables[key] = running.literals
    return [FALSE] * (window.start - times.start) + [*encoder.timetables[key]] + [FALSE] * (times.stop - window.stop)
