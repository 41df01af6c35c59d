"""Goal-directed branching, after Rintanen's planning heuristic: decide on an action that some open subgoal needs.

A goal, or a precondition of a chosen action, is supported if the initial state or a chosen action makes it true and it
is not false at any time in between. Once all are, the chosen actions are a plan, though most variables are still free.
"""

from prs.native import Int32, Ref, Span, Struct, Vector, entry, inline, kernel
from prs.planning.lists import Lists, list_at
from prs.propagate.engine import FALSE, NONE, TRUE
from prs.propagate.trail import decide
from prs.search.loop import is_reduction_due, reduce_constraints, settle
from prs.search.state import PAUSED, SATISFIED, Search, retreat

RESTART_CONFLICTS = 60


class Subgoal(Struct):
    since: Int32  # the first time from which the fact is true without a break until it is needed
    variable: Int32  # the fact at that time


class Support(Struct):
    """Variables are numbered as in `Encoding`. Those in the lists belong to the first step."""

    search: Ref[Search]
    stride: int
    adders: Lists  # by fact
    preconditions: Lists  # by variable; empty for a fact
    agenda: Vector[Subgoal]  # the most urgent comes last
    visits: Vector[int]  # by variable: the last round that met it
    round: int
    chosen: Vector[Int32]  # the true actions that support something


@inline
def value_of(support: Support, variable: int) -> int:
    return support.search.engine.values[2 * variable]


@inline
def is_first_visit(support: Support, variable: int) -> bool:
    is_first = support.visits[variable] != support.round
    support.visits[variable] = support.round
    return is_first


@kernel
def add_subgoal(support: Support, variable: int) -> None:
    """What has to be true from the earliest time on is the most urgent."""
    if not is_first_visit(support, variable):
        return
    agenda, stride, earliest = support.agenda, support.stride, variable
    while earliest >= stride and value_of(support, earliest - stride) == TRUE:
        earliest -= stride
    since, place = earliest // stride, len(agenda)
    agenda.push_new()
    while place > 0 and agenda[place - 1].since < since:
        agenda[place] = agenda[place - 1]
        place -= 1
    agenda[place].variable, agenda[place].since = earliest, since
    support.search.engine.work += 2


@kernel
def add_preconditions(support: Support, action: int) -> None:
    first = action % support.stride
    for fact in list_at(support.preconditions, first):
        add_subgoal(support, action - first + fact)


@kernel
def true_adder(support: Support, adders: Span[Int32], shift: int) -> int:
    support.search.engine.work += len(adders) >> 3
    for adder in adders:
        if value_of(support, adder + shift) == TRUE:
            return adder + shift
    return NONE


@kernel
def most_active_adder(support: Support, adders: Span[Int32], shift: int) -> int:
    """Some adder is free, or the frame axiom would have kept the fact false."""
    scores, best = support.search.activity.scores[:], NONE
    for adder in adders:
        if value_of(support, adder + shift) != FALSE and (best == NONE or scores[adder + shift] > scores[best]):
            best = adder + shift
    assert best != NONE
    return best


@kernel
def find_supporter(support: Support, variable: int) -> int:
    """Look back in time for a true action that adds the fact, or else for a free one where the fact is last false.

    NONE if the fact can last from the initial state.
    """
    stride = support.stride
    fact = variable % stride
    adders = list_at(support.adders, fact)
    for shift in range(variable - fact - stride, -1, -stride):
        before = value_of(support, shift + fact)
        support.search.engine.work += 1
        if before != TRUE and value_of(support, shift + stride + fact) == TRUE:
            action = true_adder(support, adders, shift)
            if action != NONE:
                return action
        if before == FALSE:
            return most_active_adder(support, adders, shift)
    return NONE


@kernel
def next_action(support: Support) -> int:
    """Chain back from the assumed goals to the first open subgoal, and name an action for it. NONE if none is open."""
    agenda = support.agenda
    support.round += 1
    support.chosen.clear()
    agenda.clear()
    for goal in support.search.assumptions:
        add_subgoal(support, goal >> 1)
    while len(agenda) > 0:
        action = find_supporter(support, agenda.last().variable)
        agenda.truncate(len(agenda) - 1)
        if action != NONE and is_first_visit(support, action):
            if value_of(support, action) != TRUE:
                return action
            support.chosen.push(action)
            add_preconditions(support, action)
    return NONE


@entry
def search_for_plan(support: Support, goals: Span[Int32], budget: int) -> int:
    """Returns as `run_search` does, except that SATISFIED leaves a plan in `chosen`. It pauses only to restart."""
    search, engine = support.search, support.search.engine
    work_limit, last_restart = engine.work + budget, engine.statistics.conflicts
    retreat(search, 0)
    search.assumptions.clear()
    for goal in goals:
        search.assumptions.push(goal)
    support.visits.resize(len(engine.assignments))
    while True:
        outcome = settle(search)
        if outcome != PAUSED and outcome != SATISFIED:
            return outcome
        if is_reduction_due(search):
            reduce_constraints(search)
        elif engine.statistics.conflicts - last_restart >= RESTART_CONFLICTS:
            if engine.work >= work_limit:
                return PAUSED
            last_restart = engine.statistics.conflicts
            retreat(search, min(1, len(goals)))
        else:
            action = next_action(support)
            if action == NONE:
                return SATISFIED
            engine.statistics.decisions += 1
            decide(engine, 2 * action)
