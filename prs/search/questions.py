"""Whole questions to a search that is kept between them, each in one call because calls cost time."""

from prs.native import Int32, Ref, Span, Struct, Vector, copy_items, entry, kernel
from prs.problem.postsolve import restore
from prs.propagate.engine import TRUE, UNASSIGNED
from prs.propagate.fixpoint import propagate
from prs.propagate.trail import decide
from prs.search.loop import run_search
from prs.search.state import ASSUMPTIONS_FAILED, PAUSED, REFUTED, SATISFIED, Search, retreat


class Enumeration(Struct):
    """Depth-first over the projected variables. The path is assumed, so no clause has to block a solution."""

    search: Ref[Search]
    projected: Vector[Int32]
    path: Vector[Int32]
    is_last_try: Vector[bool]  # by place on the path; the caller's assumptions come first and have it set
    is_exhausted: bool
    count: int


@entry
def keep_solution(search: Search) -> None:
    """Take the complete trail as the best solution."""
    engine, solution = search.engine, search.phases.solution
    solution.resize(len(engine.assignments))
    for variable in range(len(solution)):
        solution[variable] = engine.values[2 * variable] == TRUE
    restore(search.eliminated, solution)
    copy_items(search.phases.best, solution)
    engine.work += len(solution) + len(search.eliminated.terms) // 2


@entry
def search_under(search: Search, assumptions: Span[Int32], budget: int) -> int:
    """Returns as `run_search` does. A model is left in `phases.solution`."""
    retreat(search, 0)
    search.assumptions.resize(len(assumptions))
    copy_items(search.assumptions, assumptions)
    outcome = run_search(search, search.engine.work + budget)
    if outcome == SATISFIED:
        keep_solution(search)
    return outcome


@kernel
def turn_back(enumeration: Enumeration) -> None:
    path, is_last_try = enumeration.path, enumeration.is_last_try
    while len(path) > 0 and is_last_try.last():
        path.pop()
        is_last_try.pop()
    enumeration.is_exhausted = len(path) == 0
    if len(path) > 0:
        path[len(path) - 1] ^= 1
        is_last_try[len(path) - 1] = True


@kernel
def extend_path(enumeration: Enumeration) -> None:
    """By those values of the solution that settle its projected variables."""
    search, engine = enumeration.search, enumeration.search.engine
    retreat(search, min(1, len(enumeration.path)))
    for variable in enumeration.projected:
        if engine.values[2 * variable] == UNASSIGNED:
            literal = 2 * variable + 1 - search.phases.solution[variable]
            enumeration.path.push(literal)
            enumeration.is_last_try.push(False)
            decide(engine, literal)
            propagate(engine)


@entry
def enumerate_solutions(enumeration: Enumeration, budget: int, only_counts: bool) -> int:
    """SATISFIED with the next solution in `phases.solution`, REFUTED when there is no more, or PAUSED."""
    search, engine = enumeration.search, enumeration.search.engine
    work_limit = engine.work + budget
    while not enumeration.is_exhausted:
        outcome = search_under(search, enumeration.path, work_limit - engine.work)
        if outcome == SATISFIED:
            enumeration.count += 1
            extend_path(enumeration)
        elif outcome != ASSUMPTIONS_FAILED:
            return outcome
        turn_back(enumeration)
        if outcome == SATISFIED and not only_counts:
            return outcome
        if engine.work >= work_limit:
            return PAUSED
    return REFUTED
