"""Dropping groups of rows for as long as the rest cannot hold together."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from prs.explain.groups import Groups, Judge, decide_afresh
from prs.explain.rotation import Rotation
from prs.limits import Limits, StoppedError
from prs.options import Options
from prs.problem.problem import Problem


class Conflict(NamedTuple):
    lines: list[int]  # ascending
    assumptions: list[int]
    is_minimal: bool


def find_conflict(problem: Problem, assumptions: Sequence[int], options: Options, limits: Limits) -> Conflict | None:
    """Lines and assumed literals that cannot hold together with the rows on line 0, or None if all can.

    Raises StoppedError if the limits are reached before that is known. After that, they only cost minimality.
    """
    if decide_afresh(Problem(problem.variable_count, problem.rows), assumptions, options, limits) is not None:
        return None
    groups = Groups(problem, assumptions)
    members, is_minimal = set(range(1, len(groups.rows))), False
    with suppress(StoppedError):
        shrink(members, groups, options, limits)
        is_minimal = True
    first_assumed = len(groups.lines)
    lines = [groups.lines[group] for group in sorted(members) if group < first_assumed]
    assumed = [assumptions[group - first_assumed] for group in sorted(members) if group >= first_assumed]
    return Conflict(lines, assumed, is_minimal)


def shrink(members: set[int], groups: Groups, options: Options, limits: Limits) -> None:
    """The members cannot hold together at any moment. The stride grows while drops succeed, for want of cores."""
    judge = Judge(groups, options, limits)
    rotation: Rotation | None = None
    untested, stride = sorted(members), 0
    while untested:
        answer = judge.decide(untested[: max(0, len(untested) - stride)])
        if answer.model is None:
            dropped = set(untested).difference(answer.core)
            members -= dropped
            judge.drop(sorted(dropped))
            has_core = len(dropped) > stride
            untested, stride = sorted(answer.core), 1 if has_core else max(1, 2 * stride)
            continue
        rotation = rotation or Rotation(groups, members, limits)
        judge.keep(rotation.newly_needed(answer.model))
        untested, stride = [group for group in untested if group not in rotation.needed], max(1, stride // 2)
