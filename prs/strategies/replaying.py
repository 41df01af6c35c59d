"""Taking a solution from a solver that writes another proof. The engine must reach it, so that it is logged here."""

from prs.propagate.root import propagate_root
from prs.search.state import retreat
from prs.strategies.run import Run


def replay(run: Run, model: bytes) -> None:
    """Call when a turn has just ended. The run may have ruled the solution out, and then does without it."""
    if run.derived.is_broken:
        from prs.strategies.symmetry.unbroken import UnbrokenSearch

        for guest in [each for each in run.strategies if isinstance(each, UnbrokenSearch)][:1]:
            guest.report(model)
    else:
        run.incumbent.replay(run.derived.project(model))
    retreat(run.search, 0)
    propagate_root(run.engine)
