"""When a run hands on a smaller problem: after its first turns, and whenever many variables have been fixed since."""

from collections.abc import Iterator

from prs.presolve.derived import Derived
from prs.presolve.presolver import Presolver
from prs.strategies.components import ComponentSearch, has_components
from prs.strategies.incumbent import Incumbent
from prs.strategies.role import Role
from prs.strategies.schedule import take_further_turns
from prs.strategies.strategy import SolvePart, Strategy


def take_turns_and_presolve(
    incumbent: Incumbent, strategies: list[Strategy], is_presolved: bool, solve_part: SolvePart
) -> Iterator[Derived | None]:
    """The presolver copies the rows now, before cores tie them to counting variables that a restart must not keep."""
    engine = incumbent.engine
    presolver = Presolver(incumbent.derived, incumbent.search, incumbent.normal)
    if not is_presolved:
        yield from presolver.reduce()
        yield presolver.result() if presolver.is_worthwhile() else None
    if engine.options.components and not incumbent.derived.is_part and has_components(presolver):
        presolver.list_rows()
        if not engine.refuted and has_components(presolver):
            strategies.append(ComponentSearch(incumbent, presolver, solve_part))
    if incumbent.problem.objective is None and not isinstance(strategies[-1], ComponentSearch):
        return  # no limit will fix many variables, so the copy is not worth its memory
    if isinstance(strategies[-1], ComponentSearch):
        presolver.workspace.matrix.entries.release()
    else:
        presolver.shelve()
    for _ in take_further_turns(incumbent, strategies, solve_part, presolver.matrix):
        yield None
        if incumbent.is_between_turns and is_restart_due(presolver, strategies, incumbent.role):
            yield from presolver.reduce()
            yield presolver.result()


def is_restart_due(presolver: Presolver, strategies: list[Strategy], role: Role) -> bool:
    may_restart = role.may_restart and all(each.may_restart() for each in strategies)
    return presolver.is_due or (may_restart and presolver.has_many_fixed())
