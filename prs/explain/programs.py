"""Conflicts of a program whose ranges were derived from its rows.

With fewer rows the ranges may be wider, so a conflict of the 0-1 problem need not be one of the program. It is one
together with the premises of those ranges. From there each smaller set of lines is encoded and refuted afresh.
"""

from collections.abc import Iterator
from contextlib import suppress

from prs.encode.mixed.encoding import encode
from prs.encode.mixed.program import Program, RefusalError
from prs.explain.groups import decide_afresh
from prs.explain.shrinking import Conflict, find_conflict
from prs.formats.mip.program_source import ProgramSource
from prs.formats.source import Source
from prs.options import Options
from prs.solve.limits import Limits, StoppedError


def program_conflicts(source: Source, options: Options, limits: Limits) -> Iterator[Conflict]:
    """Ever smaller ones, with the bounds of the columns taken as given."""
    assert isinstance(source, ProgramSource)
    if (first := find_conflict(source.problem, [], options, limits)) is None:
        return
    stated = set(source.program.constraint_lines())
    untested = sorted(stated.intersection([*first.lines, *source.premises]))
    needed: list[int] = []
    stride, is_minimal = max(1, len(untested) // 2), True
    yield Conflict(untested, [], False)
    with suppress(StoppedError):
        while untested:
            can_hold = has_solution(source.program, {*needed, *untested[:-stride]}, options, limits)
            if can_hold is False:
                untested, stride = untested[:-stride], 2 * stride
                yield Conflict(sorted(needed + untested), [], False)
            elif stride == 1:
                needed.append(untested.pop())
                is_minimal &= can_hold is True
            else:
                stride //= 2
            stride = min(stride, len(untested))
        yield Conflict(sorted(needed) or first.lines, [], is_minimal)  # bounds can contradict each other


def has_solution(program: Program, lines: set[int], options: Options, limits: Limits) -> bool | None:
    """None if those lines make no 0-1 problem."""
    limits.check()
    try:
        problem = encode(program.restricted_to(lines), limits).encoding.problem
    except RefusalError:
        return None
    return decide_afresh(problem, [], options, limits)[0] is not None
