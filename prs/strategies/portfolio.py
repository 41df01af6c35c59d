"""Which strategies suit a problem, beside plain search."""

from prs.propagate.census import count_given_literals, is_nearly_all_clauses
from prs.propagate.matrix import Matrix, copy_constraints, list_columns
from prs.strategies.cores.strategy import CoreGuidedSearch
from prs.strategies.eliminating import Elimination
from prs.strategies.incumbent import Incumbent
from prs.strategies.knapsacks.choosing import knapsack_strategies
from prs.strategies.local.strategy import LocalSearch
from prs.strategies.lp.strategy import LpSearch
from prs.strategies.neighbourhoods import NeighbourhoodSearch
from prs.strategies.parity import ParityReasoning
from prs.strategies.pigeonholes import PigeonholeSearch
from prs.strategies.strategy import SolvePart, Strategy

# Larger problems go without, because these strategies keep copies of the constraints.
MOST_LITERALS_TO_WALK = 8_000_000
MOST_LITERALS_TO_RELAX = 4_000_000


def simplifiers(incumbent: Incumbent) -> list[Strategy]:
    """Elimination comes after what looks for structure."""
    options = incumbent.engine.options
    choices = [
        (options.parity, ParityReasoning(incumbent)),
        (options.pigeonholes, PigeonholeSearch(incumbent)),
        (options.eliminate and incumbent.may_lose_solutions, Elimination(incumbent)),
    ]
    return [strategy for is_allowed, strategy in choices if options.strengthen and is_allowed]


def add_further_strategies(incumbent: Incumbent, strategies: list[Strategy], solve_part: SolvePart | None) -> None:
    """Those that copy the constraints. Call at the root."""
    engine, options, has_goal = incumbent.engine, incumbent.engine.options, len(incumbent.goal.terms) > 0
    size = count_given_literals(engine, True)
    strategies.extend(knapsack_strategies(incumbent))
    if size <= MOST_LITERALS_TO_WALK and (options.local_search or options.neighbourhoods):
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
        # An LP would go on branching on variables that no longer propagate.
        for strategy in strategies:
            strategy.is_retired |= isinstance(strategy, Elimination)
        strategies.append(LpSearch(incumbent, solve_part))
