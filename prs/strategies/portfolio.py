"""Which strategies suit a problem, beside plain search."""

from collections.abc import Iterator

from prs.propagate.census import count_given_literals, is_nearly_all_clauses
from prs.propagate.matrix import Matrix, copy_constraints, list_columns
from prs.strategies.cores.strategy import CoreGuidedSearch
from prs.strategies.eliminating import Elimination
from prs.strategies.incumbent import Incumbent
from prs.strategies.local.strategy import LocalSearch
from prs.strategies.lp.strategy import LpSearch
from prs.strategies.neighbourhoods import NeighbourhoodSearch
from prs.strategies.parity import ParityReasoning
from prs.strategies.pigeonholes import PigeonholeSearch
from prs.strategies.strategy import Strategy, give_turn

# Larger problems go without, because these strategies keep copies of the constraints.
MOST_LITERALS_TO_WALK = 8_000_000
MOST_LITERALS_TO_RELAX = 4_000_000


def add_strategies(incumbent: Incumbent, strategies: list[Strategy]) -> Iterator[None]:
    """Elimination comes after what looks for structure, and before the strategies that copy the constraints."""
    options, elimination = incumbent.engine.options, Elimination(incumbent)
    simplifiers = [
        (options.parity, ParityReasoning(incumbent)),
        (options.pigeonholes, PigeonholeSearch(incumbent)),
        (options.eliminate and incumbent.may_lose_solutions, elimination),
    ]
    for is_allowed, strategy in simplifiers:
        if options.strengthen and is_allowed:
            strategies.append(strategy)
            yield from give_turn(strategy, 0)
    strategies.extend(further_strategies(incumbent))
    # An LP would go on branching on variables that no longer propagate.
    elimination.may_go_on = not any(isinstance(strategy, LpSearch) for strategy in strategies)


def further_strategies(incumbent: Incumbent) -> list[Strategy]:
    """Call at the root."""
    engine, options, has_goal = incumbent.engine, incumbent.engine.options, len(incumbent.goal.terms) > 0
    size = count_given_literals(engine, True)
    strategies: list[Strategy] = []
    if size <= MOST_LITERALS_TO_WALK and not incumbent.is_wide and (options.local_search or options.neighbourhoods):
        matrix = Matrix()
        copy_constraints(matrix, engine, False)
        list_columns(matrix)
        if options.local_search:
            strategies.append(LocalSearch(incumbent, matrix))
        if options.neighbourhoods and has_goal:
            strategies.append(NeighbourhoodSearch(incumbent, matrix))
    if options.cores and has_goal:
        strategies.append(CoreGuidedSearch(incumbent))
    # One half for each variable satisfies any clause, so without a goal the relaxation needs rows that count.
    if options.lp and 0 < size <= MOST_LITERALS_TO_RELAX and (has_goal or not is_nearly_all_clauses(engine)):
        strategies.append(LpSearch(incumbent))
    return strategies
