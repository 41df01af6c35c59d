"""Starting a preset's strategy, and what those strategies share."""

from collections.abc import Callable, Iterator
from pkgutil import resolve_name

from prs.options import PRESETS
from prs.propagate.collect import collect_garbage
from prs.search.state import SATISFIED, retreat
from prs.strategies.goal import set_first_phases
from prs.strategies.incumbent import Incumbent
from prs.strategies.shares import SLICE


def run_preset(incumbent: Incumbent) -> Iterator[None]:
    """Start at the root. It goes on for as long as the caller does. Raises UnsuitableError."""
    preset = list(PRESETS.values())[incumbent.engine.options.preset - 1]
    collect_garbage(incumbent.engine)
    set_first_phases(incumbent.search, incumbent.goal)
    yield
    yield from resolve_name(f"prs.solve.presets.{preset.strategy}")(incumbent)


def improve(incumbent: Incumbent, advance: Callable[[int], int]) -> Iterator[None]:
    """`advance` takes a work limit and returns as `run_search` does. After a solution it finds the trail empty."""
    while True:
        if advance(incumbent.engine.work + SLICE) == SATISFIED:
            incumbent.record_solution()
            if not incumbent.is_settled:  # collecting would log DPLH's monotone literals, which do not follow
                retreat(incumbent.search, 0)
                collect_garbage(incumbent.engine)
        yield
