"""Taking a tree through one task, with what only Python can do on the way."""

from collections.abc import Callable, Generator

from prs.search.state import PAUSED, SATISFIED
from prs.strategies.incumbent import Incumbent
from prs.strategies.lp.nodes import DIVE, Tree
from prs.strategies.lp.relaxation import FAILED
from prs.strategies.lp.tree import NOT_SOLVED, WANTS_SOLVE, advance, begin_task, end_task
from prs.strategies.shares import SLICE


def run_task(
    incumbent: Incumbent, tree: Tree, task: int, work_limit: int, solve_node: Callable[[], int] = lambda: FAILED
) -> Generator[None, None, int]:
    """From the root and back to it. Returns why it ended. `solve_node` serves until the tree's simplex is loaded."""
    engine = incumbent.engine
    outcome, slice_end = NOT_SOLVED, engine.work + SLICE
    begin_task(tree, task)
    while True:
        event, outcome = advance(tree, outcome, min(work_limit, slice_end)), NOT_SOLVED
        incumbent.raise_bound(tree.bound, tree.bound_id)
        if event == WANTS_SOLVE:
            outcome = solve_node()
            continue
        if event == SATISFIED:
            incumbent.record_solution()
            tree.last_success = engine.work
        yield
        slice_end = engine.work + SLICE
        if event == SATISFIED and task != DIVE:
            begin_task(tree, task)
        elif event != PAUSED or engine.work >= work_limit:
            end_task(tree)
            incumbent.raise_bound(tree.bound, tree.bound_id)
            return event
