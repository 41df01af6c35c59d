"""The order in which the strategies start."""

from collections.abc import Iterator

from prs.propagate.collect import collect_if_worthwhile
from prs.strategies.goal import set_first_phases
from prs.strategies.improving import ImprovingSearch
from prs.strategies.incumbent import Incumbent
from prs.strategies.inprocessing import Inprocessing
from prs.strategies.strategy import Strategy, give_turn, take_turns
from prs.strengthen.rounds import Strengthening


def run_strategies(incumbent: Incumbent, strengthening: Strengthening, strategies: list[Strategy]) -> Iterator[None]:
    """Start at the root. It fills in `strategies`, and goes on for as long as the caller does."""
    engine, options = incumbent.engine, incumbent.engine.options
    if options.strengthen:
        strategies.append(Inprocessing(incumbent, strengthening))
        if strengthening.has_new_rows:
            yield from strengthening.recover_counting()
            yield from give_turn(strategies[-1], 0)
    set_first_phases(incumbent.search, incumbent.goal)
    strategies.append(ImprovingSearch(incumbent))
    yield from give_turn(strategies[-1], options.first_turn)
    if not incumbent.assumptions:
        collect_if_worthwhile(engine)
        yield
        from prs.strategies.portfolio import add_strategies  # easy problems are settled before this import

        yield from add_strategies(incumbent, strategies)
    yield from take_turns(strategies, options.first_turn)
