"""How large the given constraints are, and how much of them counts."""

from prs.native import entry
from prs.propagate.engine import Engine
from prs.propagate.store import CLAUSE, GIVEN, WEIGHTED, degree_of, header_of

SHORTEST_BUDGET, VARIABLES_PER_BUDGET_TERM = 30, 20


@entry
def count_given_literals(engine: Engine, with_clauses: bool) -> int:
    count = 0
    for reference in engine.constraints:
        header = header_of(engine, reference)
        if header.origin == GIVEN and not header.garbage and (with_clauses or header.kind != CLAUSE):
            count += header.size
    return count


@entry
def has_budget_row(engine: Engine) -> bool:
    """A given row that counts over a good part of the variables, as a limit on an objective would."""
    least_size = max(SHORTEST_BUDGET, len(engine.assignments) // VARIABLES_PER_BUDGET_TERM)
    for reference in engine.constraints:
        header = header_of(engine, reference)
        is_long = header.origin == GIVEN and not header.garbage and header.size >= least_size
        if is_long and (header.kind == WEIGHTED or 1 < degree_of(engine, reference) < header.size - 1):
            return True
    return False


def is_nearly_all_clauses(engine: Engine) -> bool:
    """With no budget row among the rest, for that can make a problem one of optimisation in all but name."""
    is_mostly_clauses = 4 * count_given_literals(engine, False) < count_given_literals(engine, True)
    return is_mostly_clauses and not has_budget_row(engine)
