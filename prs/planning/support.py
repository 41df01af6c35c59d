"""Goal-directed branching, after Rintanen's planning heuristic: decide on an action that some open subgoal needs.

A goal, or a condition of a chosen action, is supported if the initial state or a chosen action makes it true and it
is not false at any time in between. Once all are, the facts are left to persist and the other actions to stay idle.
"""

from prs.native import Int32, Ref, Span, Struct, Vector, entry, inline, kernel
from prs.native.random import random_below
from prs.planning.lists import Lists, list_at, list_count
from prs.propagate.engine import FALSE, NONE, TRUE, UNASSIGNED
from prs.propagate.trail import decide
from prs.search.loop import is_reduction_due, reduce_constraints, settle
from prs.search.state import PAUSED, SATISFIED, Search, retreat

RESTART_CONFLICTS = 60


class Subgoal(Struct):
    since: Int32  # the first time from which the literal is true without a break until it is needed
    literal: Int32  # at that time


class Support(Struct):
    """Variables are numbered as in `Encoding`. Those in the lists belong to the first step."""

    search: Ref[Search]
    stride: int
    first_action: int
    action_end: int
    makers: Lists  # by literal of a fact: actions and conditional effects
    needs: Lists  # by variable: a gate's inputs, or all that must hold for an action or an effect
    prices: Vector[int]  # by literal: what it costs at least to make it true
    is_thrifty: bool  # the cheapest maker is chosen, and not the most active one
    is_patient: bool  # it is chosen for any time at which it would serve, and not for the earliest
    agenda: Vector[Subgoal]  # the most urgent comes last
    visits: Vector[int]  # by literal: the last round that met it
    round: int
    settled: int  # how far the facts and actions that no goal needs have been given their values
    taken: Vector[Int32]


@inline
def value_of(support: Support, literal: int) -> int:
    return support.search.engine.values[literal]


@inline
def is_first_visit(support: Support, literal: int) -> bool:
    is_first = support.visits[literal] != support.round
    support.visits[literal] = support.round
    return is_first


@inline
def is_gate(support: Support, literal: int) -> bool:
    return literal % (2 * support.stride) >= list_count(support.makers)


@kernel
def add_subgoal(support: Support, literal: int) -> None:
    """What has to be true from the earliest time on is the most urgent."""
    if not is_first_visit(support, literal):
        return
    agenda, step, earliest = support.agenda, 2 * support.stride, literal
    while earliest >= step and value_of(support, earliest - step) == TRUE:
        earliest -= step
    since, place = earliest // step, len(agenda)
    agenda.push_new()
    while place > 0 and agenda[place - 1].since < since:
        agenda[place] = agenda[place - 1]
        place -= 1
    agenda[place].literal, agenda[place].since = literal if is_gate(support, literal) else earliest, since
    support.search.engine.work += 2


@kernel
def add_needs(support: Support, literal: int) -> None:
    first = literal % (2 * support.stride)
    for need in list_at(support.needs, first >> 1):
        add_subgoal(support, literal - first + need)


@kernel
def is_open(support: Support, literal: int) -> bool:
    """Whether it was false when it last had a value."""
    while value_of(support, literal) == UNASSIGNED:
        literal -= 2 * support.stride
        support.search.engine.work += 1
    return value_of(support, literal) == FALSE


@kernel
def price_of(support: Support, maker: int, shift: int) -> int:
    price = support.prices[2 * maker]
    for need in list_at(support.needs, maker):
        if is_open(support, need + shift):
            price += support.prices[need]
    return price


@kernel
def true_maker(support: Support, makers: Span[Int32], shift: int) -> int:
    support.search.engine.work += len(makers) >> 3
    for maker in makers:
        if value_of(support, 2 * maker + shift) == TRUE:
            return 2 * maker + shift
    return NONE


@kernel
def is_more_active(support: Support, literal: int, other: int) -> bool:
    return support.search.activity.scores[literal >> 1] > support.search.activity.scores[other >> 1]


@kernel
def best_maker(support: Support, makers: Span[Int32], shift: int) -> int:
    """NONE if all are false."""
    best, lowest = NONE, 0
    for maker in makers:
        literal = 2 * maker + shift
        if value_of(support, literal) != FALSE:
            price = price_of(support, maker, shift) if support.is_thrifty else 0
            if best == NONE or price < lowest or (price == lowest and is_more_active(support, literal, best)):
                best, lowest = literal, price
    return best


@kernel
def free_maker(support: Support, makers: Span[Int32], earliest: int, latest: int) -> int:
    """One is free at the earliest of these shifts, or the frame axiom would have kept the literal false."""
    step, maker, shift = 2 * support.stride, NONE, earliest
    if support.is_patient:
        shift += step * random_below(support.search.engine.random, (latest - earliest) // step + 1)
    while maker == NONE:
        assert shift >= earliest
        maker = best_maker(support, makers, shift)
        shift -= step
    return maker


@kernel
def find_supporter(support: Support, literal: int) -> int:
    """Look back in time for a true maker of the literal, or else for a free one where it is last false.

    NONE if it can last from the initial state.
    """
    step = 2 * support.stride
    first = literal % step
    makers = list_at(support.makers, first)
    for shift in range(literal - first - step, -1, -step):
        before = value_of(support, shift + first)
        support.search.engine.work += 1
        if before != TRUE and value_of(support, shift + step + first) == TRUE:
            maker = true_maker(support, makers, shift)
            if maker != NONE:
                return maker
        if before == FALSE:
            return free_maker(support, makers, shift, literal - first - step)
    return NONE


@kernel
def find_alternative(support: Support, literal: int) -> int:
    """For a false gate, the negation of an input: a true one, or else one that can last, or else the most active."""
    first = literal % (2 * support.stride)
    best, is_best_open = NONE, True
    for need in list_at(support.needs, first >> 1):
        option = (literal - first + need) ^ 1
        if value_of(support, option) == TRUE:
            return option
        if value_of(support, option) == UNASSIGNED:
            is_option_open = is_open(support, option)
            is_tied = is_option_open == is_best_open
            if best == NONE or (is_more_active(support, option, best) if is_tied else is_best_open):
                best, is_best_open = option, is_option_open
    assert best != NONE
    return best


@kernel
def next_support(support: Support) -> int:
    """Chain back from the assumed goals to the first open subgoal, and name a literal for it. NONE if none is open."""
    agenda = support.agenda
    support.round += 1
    agenda.clear()
    for goal in support.search.assumptions:
        add_subgoal(support, goal)
    while len(agenda) > 0:
        literal = agenda.last().literal
        agenda.truncate(len(agenda) - 1)
        if not is_gate(support, literal):
            maker = find_supporter(support, literal)
            if maker != NONE and is_first_visit(support, maker):
                if value_of(support, maker) != TRUE:
                    return maker
                add_needs(support, maker)
        elif literal & 1 == 0:
            add_needs(support, literal)
        else:
            option = find_alternative(support, literal)
            if value_of(support, option) != TRUE:
                return option
            add_subgoal(support, option)
    return NONE


@kernel
def next_default(support: Support, steps: int) -> int:
    """Step by step, a fact that keeps its value or an action that is not taken. NONE once all have values."""
    stride, fact_count = support.stride, list_count(support.makers) // 2
    while support.settled < steps * stride:
        variable, first = support.settled, support.settled % stride
        support.settled += 1
        if first < fact_count and value_of(support, 2 * (variable + stride)) == UNASSIGNED:
            return 2 * (variable + stride) + (value_of(support, 2 * variable) == FALSE)
        if support.first_action <= first < support.action_end and value_of(support, 2 * variable) == UNASSIGNED:
            return 2 * variable + 1
    return NONE


@entry
def assume_goals(support: Support, goals: Span[Int32]) -> None:
    retreat(support.search, 0)
    support.search.assumptions.clear()
    for goal in goals:
        support.search.assumptions.push(goal)
    support.visits.resize(len(support.search.engine.values))


@entry
def search_for_plan(support: Support, steps: int, work_limit: int) -> int:
    """Returns as `run_search` does, but SATISFIED may leave helpers and later steps free. It pauses only to restart."""
    search, engine = support.search, support.search.engine
    last_restart, supported_at = engine.statistics.conflicts, NONE
    while True:
        outcome = settle(search)
        if outcome != PAUSED:
            return outcome
        if is_reduction_due(search):
            reduce_constraints(search)
            supported_at = NONE
        elif engine.statistics.conflicts - last_restart >= RESTART_CONFLICTS:
            if engine.work >= work_limit:
                return PAUSED
            last_restart = engine.statistics.conflicts
            retreat(search, min(1, len(search.assumptions)))
        else:
            literal = NONE if supported_at == engine.statistics.conflicts else next_support(support)
            if literal == NONE:
                if supported_at != engine.statistics.conflicts:
                    supported_at, support.settled = engine.statistics.conflicts, 0
                literal = next_default(support, steps)
                if literal == NONE:
                    return SATISFIED
            engine.statistics.decisions += 1
            decide(engine, literal)


@entry
def collect_actions(support: Support, steps: int) -> None:
    """Into `taken`, after a search that was satisfied."""
    support.taken.clear()
    for shift in range(0, steps * support.stride, support.stride):
        for variable in range(shift + support.first_action, shift + support.action_end):
            if value_of(support, 2 * variable) == TRUE:
                support.taken.push(variable)
