"""Dropping groups of rows for as long as the rest cannot hold together.

This is the deletion method with clause-set refinement (Marques-Silva and Lynce 2011): a refutation drops all that
is outside its core, and a solution shows a needed group. The members never have a solution, so it can stop anywhere.
"""

from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from prs.explain.groups import Aids, Groups, Judge, decide_afresh
from prs.explain.rotation import Rotation
from prs.options import Options
from prs.problem.problem import Problem
from prs.solve.limits import Limits, StoppedError

FIRST_PARTS = 16  # without a first core, one of this many parts is left out
NO_AIDS = Aids()


class Conflict(NamedTuple):
    lines: list[int]  # ascending
    assumptions: list[int]
    is_minimal: bool


def find_conflict(
    problem: Problem, assumptions: Sequence[int], options: Options, limits: Limits, aids: Aids = NO_AIDS
) -> Conflict | None:
    """Lines and assumed literals that cannot hold together with the rows on line 0, or None if all can.

    Raises StoppedError if the limits are reached before that is known. After that, they only cost minimality.
    """
    last = deque(ever_smaller_conflicts(problem, assumptions, options, limits, aids), maxlen=1)
    return last[0] if last else None


def ever_smaller_conflicts(
    problem: Problem, assumptions: Sequence[int], options: Options, limits: Limits, aids: Aids = NO_AIDS
) -> Iterator[Conflict]:
    """The steps of `find_conflict`."""
    whole = Problem(problem.variable_count, problem.rows, aids.objective)
    model, conflicts = decide_afresh(whole, assumptions, options, limits)
    if model is not None:
        return
    groups = Groups(problem, assumptions)
    members, first_assumed = set(range(1, len(groups.rows))), len(groups.lines)

    def conflict(is_minimal: bool) -> Conflict:
        lines = [groups.lines[group] for group in sorted(members) if group < first_assumed]
        assumed = [assumptions[group - first_assumed] for group in sorted(members) if group >= first_assumed]
        return Conflict(lines, assumed, is_minimal)

    yield conflict(is_minimal=False)
    with suppress(StoppedError):
        for _ in shrink(members, Judge(groups, options, limits, conflicts, aids)):
            yield conflict(is_minimal=False)
        yield conflict(is_minimal=True)


def shrink(members: set[int], judge: Judge) -> Iterator[None]:
    """Take members out, and yield each time. Where answers bring no core, ever more are left out at once."""
    rotation: Rotation | None = None
    untested, stride = sorted(members), 0
    while untested:
        answer = judge.decide(untested[: max(0, len(untested) - stride)])
        if answer.model is None:
            dropped = set(untested).difference(answer.core)
            members -= dropped
            judge.drop(sorted(dropped))
            has_core, untested = len(dropped) > stride, sorted(answer.core)
            stride = 1 if has_core else 2 * stride or 1 + len(untested) // FIRST_PARTS
            yield
            continue
        rotation = rotation or Rotation(judge.groups, members, judge.limits)
        judge.keep(rotation.newly_needed(answer.model))
        untested, stride = [group for group in untested if group not in rotation.needed], max(1, stride // 2)
