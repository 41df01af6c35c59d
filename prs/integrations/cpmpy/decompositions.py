"""CPMpy's global constraints: as the encoder's own where it has them, and otherwise by CPMpy's decomposition."""

from collections.abc import Callable
from typing import Any

from cpmpy.exceptions import NotSupportedError
from cpmpy.expressions.core import Expression

from prs.encode.circuits import require_circuit
from prs.encode.different import require_all_different
from prs.encode.encoder import FALSE, Encoder, Guard
from prs.encode.linear import cases_of, is_listable, require
from prs.encode.scheduling import Task, require_cumulative, require_no_overlap
from prs.encode.sums import Sum, constant
from prs.encode.tables import forbid_table, require_table
from prs.problem.rows import EQUAL

SumOf = Callable[[Any], Sum]


def decompose(expression: Expression, must_hold: bool) -> tuple[Any, list[Expression]]:
    """By CPMpy's own rules: what can take its place, and the constraints that define the new variables in that."""
    methods = ["decompose"]
    if must_hold:  # elsewhere the linear decomposition of Regular loses solutions
        methods = ["decompose_linear_positive", "decompose_linear", "decompose_positive", "decompose"]
    for method in methods:
        if hasattr(expression, method):
            replacement, definitions = getattr(expression, method)()
            return replacement, definitions
    raise NotSupportedError(f"PRS cannot express {expression}")


def require_global(encoder: Encoder, constraint: Expression, sum_of: SumOf, guard: Guard) -> bool:
    """False if it must be decomposed."""
    arguments = constraint.args
    match constraint.name:
        case "alldifferent":
            require_all_different(encoder, [*map(sum_of, arguments)], guard)
        case "table" | "negative_table":
            state = require_table if constraint.name == "table" else forbid_table
            state(encoder, [*map(sum_of, arguments[0])], arguments[1].tolist(), guard)
        case "circuit":
            return _require_successors(encoder, [*map(sum_of, arguments)], guard)
        case "no_overlap":
            return _require_tasks(encoder, [[*map(sum_of, column)] for column in arguments], None, guard)
        case "cumulative":
            columns = [[*map(sum_of, column)] for column in arguments[:-1]]
            return _require_tasks(encoder, columns, sum_of(arguments[-1]), guard)
        case _:
            return False
    return True


def _require_successors(encoder: Encoder, successors: list[Sum], guard: Guard) -> bool:
    if not all(map(is_listable, successors)):
        return False
    cases, nodes = [cases_of(encoder, successor) for successor in successors], range(len(successors))
    arcs = [(tail, head, cases[tail].get(head, FALSE)) for tail in nodes for head in nodes if tail != head]
    require_circuit(encoder, len(nodes), arcs, guard)
    return True


def _require_tasks(encoder: Encoder, columns: list[list[Sum]], capacity: Sum | None, guard: Guard) -> bool:
    """The columns are the starts, the durations, perhaps the ends and, if there is a capacity, the demands."""
    demands = [constant(1)] * len(columns[0]) if capacity is None else columns.pop()
    starts, durations, *ends = columns
    if any(amount.lower < 0 for amount in (*durations, *demands, capacity or constant(0))):
        return False
    for start, duration, end in zip(starts, durations, ends[0] if ends else (), strict=False):
        require(encoder, start + duration - end, EQUAL, guard)
    tasks = list(map(Task, starts, durations, demands))
    if capacity is None:
        require_no_overlap(encoder, tasks, guard)
    else:
        require_cumulative(encoder, tasks, capacity, guard)
    return True
