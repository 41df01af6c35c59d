"""Leading the engine to an assignment that was found outside it, so that it checks and logs every solution."""

from prs.native import Int8, Span, entry
from prs.propagate.engine import UNASSIGNED
from prs.propagate.trail import decide
from prs.search.branching import branch
from prs.search.loop import settle
from prs.search.state import PAUSED, Search


@entry
def follow(search: Search, values: Span[Int8]) -> int:
    """Decide as the values say, up to the first conflict. Returns as `settle` does."""
    engine, outcome = search.engine, settle(search)
    conflicts, variable = engine.statistics.conflicts, 0
    while outcome == PAUSED and engine.statistics.conflicts == conflicts:
        while variable < len(values) and engine.values[2 * variable] != UNASSIGNED:
            variable += 1
        if variable < len(values):
            decide(engine, 2 * variable + 1 - values[variable])
        else:
            branch(search)
        outcome = settle(search)
    return outcome
