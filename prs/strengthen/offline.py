"""Strengthening for its own sake, with no search."""

from collections import deque

from prs.native import int64s
from prs.options import Options
from prs.problem.problem import Problem
from prs.problem.rows import Rows
from prs.propagate.loading import new_engine
from prs.propagate.reading import stored_rows
from prs.propagate.root import add_rows
from prs.strengthen.rounds import Strengthening

MOST_ROUNDS = 20
BUDGET_FACTOR = 10  # over what comes before a search


def strengthened_rows(problem: Problem, options: Options) -> Rows:
    """Rows with the same solutions on the same variables. Wide rows are passed on as they are."""
    engine = new_engine(options, problem.variable_count)
    add_rows(engine, problem.rows.packed, 0, len(problem.rows), int64s(()), 0)
    strengthening = Strengthening(engine)
    deque(strengthening.recover_counting(), 0)
    for _ in range(MOST_ROUNDS):
        before = strengthening.findings()
        deque(strengthening.run_round(BUDGET_FACTOR * strengthening.first_budget()), 0)
        if strengthening.findings() == before:
            break
    rows = stored_rows(engine)
    for row in problem.rows.wide.values():
        rows.append(row)
    return rows
