"""The order in which the strategies start. Each function fills in `strategies`, and starts at the root."""

from collections.abc import Iterator

from prs.propagate.collect import collect_if_worthwhile
from prs.propagate.matrix import Matrix
from prs.strategies.goal import set_first_phases
from prs.strategies.improving import ImprovingSearch
from prs.strategies.incumbent import Incumbent
from prs.strategies.inprocessing import Inprocessing
from prs.strategies.role import OPENING
from prs.strategies.strategy import SolvePart, Strategy, give_turn, take_turns
from prs.strengthen.rounds import Strengthening

LEAST_LARGE = 300  # in terms, however short the turns are


def is_large(incumbent: Incumbent) -> bool:
    """Then the simplifiers take much longer than a turn."""
    return len(incumbent.problem.rows.packed.literals) > LEAST_LARGE + incumbent.engine.options.first_turn // 2


def look_for_solutions(incumbent: Incumbent, plain: ImprovingSearch) -> Iterator[None]:
    """Before any simplifier. A small problem gets only what search finds with hardly a conflict."""
    set_first_phases(incumbent.search, incumbent.goal)
    if incumbent.role.factors.get(OPENING) == 0:
        return
    if is_large(incumbent):
        from prs.strategies.opening import find_first_solution

        yield from find_first_solution(incumbent)
    else:
        yield from plain.search_while_easy(incumbent.engine.options.first_turn)


def take_first_turns(incumbent: Incumbent, strengthening: Strengthening, strategies: list[Strategy]) -> Iterator[None]:
    """Strengthening, a short search, and then the simplifiers, which easy problems never need."""
    engine, options, plain = incumbent.engine, incumbent.engine.options, ImprovingSearch(incumbent)
    is_fresh = engine.statistics.conflicts == 0  # or else its phases are worth keeping
    if is_fresh and incumbent.model is None and len(incumbent.goal.terms) > 0 and not incumbent.assumptions:
        yield from look_for_solutions(incumbent, plain)
    if options.strengthen:
        strategies.append(Inprocessing(incumbent, strengthening))
        if strengthening.has_new_rows:
            yield from strengthening.recover_counting()
            yield from give_turn(strategies[-1], 0)
    if is_fresh and not (incumbent.model and is_large(incumbent)):
        set_first_phases(incumbent.search, incumbent.goal)
    strategies.append(plain)
    yield from give_turn(plain, options.first_turn)
    if not incumbent.assumptions:
        collect_if_worthwhile(engine)
        yield
        from prs.strategies.portfolio import simplifiers  # easy problems are settled before this import

        for strategy in simplifiers(incumbent):
            strategies.append(strategy)
            yield from give_turn(strategy, 0)


def skip_first_turns(incumbent: Incumbent, strengthening: Strengthening, strategies: list[Strategy]) -> None:
    """For a problem whose parent has had them."""
    from prs.strategies.portfolio import simplifiers

    if incumbent.engine.options.strengthen:
        strategies.append(Inprocessing(incumbent, strengthening))
    strategies += [ImprovingSearch(incumbent), *([] if incumbent.assumptions else simplifiers(incumbent))]


def take_further_turns(
    incumbent: Incumbent, strategies: list[Strategy], solve_part: SolvePart | None = None, matrix: Matrix | None = None
) -> Iterator[None]:
    """It goes on for as long as the caller does."""
    if not incumbent.assumptions:
        from prs.strategies.portfolio import add_further_strategies

        add_further_strategies(incumbent, strategies, solve_part, matrix)
    incumbent.has_all_strategies = True
    yield
    yield from take_turns(strategies, incumbent.engine.options.first_turn)
