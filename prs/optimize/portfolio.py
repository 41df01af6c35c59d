"""Which strategies suit a problem, beside plain search."""

from prs.native import entry
from prs.optimize.cores.strategy import CoreGuidedSearch
from prs.optimize.incumbent import Incumbent
from prs.optimize.local.strategy import LocalSearch
from prs.optimize.lp.strategy import LpSearch
from prs.optimize.matrix import Matrix, copy_constraints, list_columns
from prs.optimize.neighbourhoods import NeighbourhoodSearch
from prs.optimize.strategy import Strategy
from prs.propagate.engine import Engine
from prs.propagate.store import CLAUSE, GIVEN, header_of

# Larger problems go without, because these strategies keep copies of the constraints.
MOST_LITERALS_TO_WALK = 8_000_000
MOST_LITERALS_TO_RELAX = 4_000_000


@entry
def count_given_literals(engine: Engine, in_clauses: bool) -> int:
    count = 0
    for reference in engine.constraints:
        header = header_of(engine, reference)
        if header.origin == GIVEN and not header.garbage and (header.kind == CLAUSE) == in_clauses:
            count += header.size
    return count


def further_strategies(incumbent: Incumbent) -> list[Strategy]:
    """Call at the root."""
    engine, options, has_goal = incumbent.engine, incumbent.engine.options, len(incumbent.goal.terms) > 0
    counting = count_given_literals(engine, False)
    size = counting + count_given_literals(engine, True)
    strategies: list[Strategy] = []
    if size <= MOST_LITERALS_TO_WALK and not incumbent.is_wide:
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
    if options.lp and 0 < size <= MOST_LITERALS_TO_RELAX and (has_goal or 4 * counting >= size):
        strategies.append(LpSearch(incumbent))
    return strategies
