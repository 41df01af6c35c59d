"""The first try at a question under assumptions. Most end here, so one call finds the model and checks it."""

from prs.native import Bytes, Int32, Ref, Span, Struct, copy_items, entry, kernel
from prs.problem.rows import PackedRows
from prs.problem.verify import first_broken_packed_row
from prs.propagate.engine import UNASSIGNED, variable_count
from prs.propagate.trail import decide
from prs.search.loop import run_search, settle
from prs.search.phases import preferred_literal
from prs.search.questions import keep_solution
from prs.search.state import NO_LIMIT, PAUSED, SATISFIED, Search, retreat

MISTAKEN = -1  # an outcome: the model fails its check


class QuickSearch(Struct):
    search: Ref[Search]
    stated: Ref[PackedRows]
    conflicts: int  # that the latest question took


@kernel
def descend_in_order(search: Search) -> int:
    """Decide the variables by number until the first conflict, which saves taking each off the heap and back."""
    engine, conflicts = search.engine, search.engine.statistics.conflicts
    outcome = settle(search)
    for variable in range(variable_count(engine)):
        if outcome != PAUSED or engine.statistics.conflicts != conflicts:
            break
        if engine.values[2 * variable] == UNASSIGNED:
            engine.statistics.decisions += 1
            decide(engine, preferred_literal(search, variable))
            outcome = settle(search)
    if outcome == PAUSED:
        retreat(search, 0)
    return outcome


@kernel
def is_model_right(stated: PackedRows, assumptions: Span[Int32], model: Bytes) -> bool:
    for literal in assumptions:
        if model[literal >> 1] == literal & 1:
            return False
    return first_broken_packed_row(stated, model) == len(stated.rows)


@entry
def search_quickly(quick: QuickSearch, assumptions: Span[Int32], most_conflicts: int, model: Bytes) -> int:
    """Returns as `run_search` does, or MISTAKEN. After SATISFIED, `model` holds the values of the first variables."""
    search, engine = quick.search, quick.search.engine
    earlier, work_limit = engine.statistics.conflicts, engine.work + engine.options.first_turn // 4
    search.conflict_limit = min(NO_LIMIT, earlier + most_conflicts)
    retreat(search, 0)
    search.assumptions.resize(len(assumptions))
    copy_items(search.assumptions, assumptions)
    outcome = descend_in_order(search) if quick.conflicts <= 1 else PAUSED
    if outcome == PAUSED:
        outcome = run_search(search, work_limit)
    quick.conflicts = engine.statistics.conflicts - earlier
    if outcome != SATISFIED:
        return outcome
    keep_solution(search)
    for variable in range(len(model)):
        model[variable] = search.phases.solution[variable]  # type: ignore[index]
    return SATISFIED if is_model_right(quick.stated, assumptions, model) else MISTAKEN
