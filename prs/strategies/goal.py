"""The objective as kernels see it, the best solution, and the constraint that asks for a better one."""

from prs.native import Int8, Int32, Span, Struct, Vector, copy_items, entry, inline, kernel
from prs.native.sorting import push_ranked, sort_ranking, sorting_work
from prs.problem.inequality import Inequality, Term, add_term, restart_from
from prs.propagate.engine import Engine
from prs.propagate.store import BOUND, CARDINALITY, WEIGHTED, degree_of, discard, header_of, literals_of
from prs.propagate.weighted import detach_weighted
from prs.search.loop import adopt
from prs.search.state import Search


class Goal(Struct):
    """Minimise the sum of the terms, whose coefficients are positive."""

    terms: Vector[Term]
    heaviest_first: Vector[Int32]  # their places, once there is a limit, so that no limit needs sorting
    has_limit: bool
    limit: int  # only solutions that cost at most this are still wanted
    limit_id: int


@entry
def fill_goal(goal: Goal, coefficients: Span[int], literals: Span[Int32]) -> None:
    for index in range(len(literals)):
        term = goal.terms.push_new()
        term.coefficient, term.literal = coefficients[index], literals[index]


@inline
def is_true_in(values: Span[Int8], literal: int) -> bool:
    return values[literal >> 1] != literal & 1


@entry
def set_first_phases(search: Search, goal: Goal) -> None:
    """Begin with what is cheap. Otherwise, begin by choosing in an at-most-one: that settles all of it at once."""
    engine, saved = search.engine, search.phases.saved[:]
    for reference in engine.constraints:
        header = header_of(engine, reference)
        if header.kind == CARDINALITY and header.size == degree_of(engine, reference) + 1:
            for literal in literals_of(engine, reference):
                saved[literal >> 1] = literal & 1
    for term in goal.terms:
        saved[term.literal >> 1] = term.literal & 1
    copy_items(search.phases.target, saved)
    copy_items(search.phases.first, saved)


@kernel
def discard_bound(engine: Engine, origin: int) -> None:
    for index in range(len(engine.constraints) - 1, -1, -1):
        header = header_of(engine, engine.constraints[index])
        if header.origin == origin and not header.garbage:
            discard(engine, engine.constraints[index])
            if header.kind == WEIGHTED:  # or the watches of long bounds would pile up
                detach_weighted(engine, engine.constraints[index])
            return


@kernel
def order_by_weight(goal: Goal, engine: Engine) -> None:
    engine.ranking.clear()
    for place in range(len(goal.terms)):
        push_ranked(engine.ranking, -goal.terms[place].coefficient, place)
    sort_ranking(engine.ranking)
    for ranked in engine.ranking:
        goal.heaviest_first.push(ranked.item)
    engine.work += sorting_work(len(goal.terms))


@kernel
def load_limit(goal: Goal, inequality: Inequality) -> None:
    restart_from(inequality, goal.limit_id, -goal.limit)
    for place in goal.heaviest_first:
        add_term(inequality, -goal.terms[place].coefficient, goal.terms[place].literal)


@entry
def demand_better(goal: Goal, search: Search, limit: int) -> None:
    engine = search.engine
    goal.has_limit, goal.limit = True, limit
    if len(goal.heaviest_first) < len(goal.terms):
        order_by_weight(goal, engine)
    discard_bound(engine, BOUND)
    load_limit(goal, engine.draft)
    engine.work += (4 + engine.far_work // 2) * len(goal.terms)
    adopt(search, engine.draft, BOUND, 0)
