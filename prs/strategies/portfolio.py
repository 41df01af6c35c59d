"""Which strategies suit a problem, beside plain search."""

from prs.propagate.census import count_given_literals, is_nearly_all_clauses
from prs.propagate.matrix import Matrix, list_columns, matrix_of
from prs.strategies.buckets.order import has_short_rows
from prs.strategies.buckets.strategy import BucketElimination
from prs.strategies.construction import Construction
from prs.strategies.cores.strategy import CoreGuidedSearch
from prs.strategies.eliminating import Elimination
from prs.strategies.factoring import Factoring
from prs.strategies.incumbent import Incumbent
from prs.strategies.knapsacks.choosing import knapsack_strategies
from prs.strategies.local.strategy import LocalSearch
from prs.strategies.lp.strategy import LpSearch
from prs.strategies.neighbourhoods.strategy import NeighbourhoodSearch
from prs.strategies.parity import ParityReasoning
from prs.strategies.pigeonholes import PigeonholeSearch
from prs.strategies.strategy import SolvePart, Strategy
from prs.strategies.sums.strategy import RowSums


def simplifiers(incumbent: Incumbent) -> list[Strategy]:
    """Elimination comes after what looks for structure."""
    options = incumbent.engine.options
    may_eliminate = options.eliminate and incumbent.may_lose_solutions
    choices = [
        (options.parity, ParityReasoning(incumbent)),
        (options.pigeonholes, PigeonholeSearch(incumbent)),
        (may_eliminate and incumbent.problem.objective is None, Factoring(incumbent)),
        (may_eliminate, Elimination(incumbent)),
    ]
    return [strategy for is_allowed, strategy in choices if options.strengthen and is_allowed]


def add_further_strategies(
    incumbent: Incumbent, strategies: list[Strategy], solve_part: SolvePart | None, matrix: Matrix | None = None
) -> None:
    """Those that share a copy of the constraints, which the caller may have made already. Call at the root."""
    engine, options, has_goal = incumbent.engine, incumbent.engine.options, len(incumbent.goal.terms) > 0
    # One half for each variable satisfies any clause, so without a goal the relaxation needs rows that count.
    relaxes = options.lp and count_given_literals(engine, True) > 0 and (has_goal or not is_nearly_all_clauses(engine))
    strategies.extend(knapsack_strategies(incumbent))
    matrix = matrix or matrix_of(engine, for_proof=relaxes or has_goal)
    list_columns(matrix)
    if options.strengthen and relaxes:
        strategies.append(RowSums(incumbent, matrix))
    if options.construct:
        strategies.append(Construction(incumbent, matrix))
    if options.local_search:
        strategies.append(LocalSearch(incumbent, matrix))
    if options.neighbourhoods and has_goal:
        strategies.append(NeighbourhoodSearch(incumbent, matrix))
    if options.cores and has_goal:
        strategies.append(CoreGuidedSearch(incumbent))
    # Its proof names every premise, so it cannot be made under a component's supposition.
    if options.knapsack and has_goal and not incumbent.derived.is_part and has_short_rows(matrix):
        strategies.append(BucketElimination(incumbent, matrix))
    if relaxes:
        # An LP would go on branching on variables that no longer propagate.
        for strategy in strategies:
            strategy.is_retired |= isinstance(strategy, Elimination)
        strategies.append(LpSearch(incumbent, solve_part, matrix))
