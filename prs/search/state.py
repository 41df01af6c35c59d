"""The state of a search, and taking its decisions back."""

from collections.abc import Iterator, Sequence

from prs.learn.analysis import MOST_CREDIT
from prs.learn.glue import update_tiers
from prs.learn.learner import Learner, grow_learner
from prs.native import Int8, Int32, Ref, Span, Struct, Vector, entry, kernel
from prs.native.random import random_below
from prs.native.sorting import Ranked
from prs.problem.numbering import number_of, variable_for
from prs.problem.postsolve import Postsolve
from prs.problem.problem import Problem
from prs.propagate.engine import NONE, Engine, grow_engine, variable_count
from prs.propagate.loading import load_rows
from prs.propagate.trail import backtrack, current_level
from prs.search.activity import Activity, add_variable, bump, make_available, remove_most_active, reorder
from prs.search.queue import Queue, is_in_use, put_in_front

# Why the search returned.
PAUSED, SATISFIED, REFUTED, ASSUMPTIONS_FAILED = range(4)
NO_LIMIT = 1 << 62


class Phases(Struct):
    """Values by variable, 0 or 1."""

    first: Vector[Int8]
    saved: Vector[Int8]
    target: Vector[Int8]  # of the longest trail without conflict since the last rephasing
    target_size: int
    best: Vector[Int8]  # likewise, but it outlasts changes of mode
    best_size: int
    solution: Vector[Int8]  # the best one known; empty if there is none
    rephasings: int
    next_rephasing: int


class Pace(Struct):
    """When to restart, and which of the two modes is on."""

    stable: bool
    is_seeking: bool  # it only looks for solutions, so it stays stable and its restarts stay frequent
    mode_changes: int
    mode_work: int  # what the first focused spell took
    mode_end: int
    fast_glue: float
    slow_glue: float
    samples: int
    last_restart: int
    luby_count: int
    luby_step: int


class Search(Struct):
    engine: Ref[Engine]
    learner: Learner
    is_clausal: bool  # it has no objective, and hardly anything but clauses
    activity: Activity
    queue: Queue
    phases: Phases
    pace: Pace
    eliminated: Postsolve
    assumptions: Vector[Int32]
    conflict_limit: int  # the search pauses once the engine has counted this many
    vivified: Vector[Int32]  # the clause being vivified
    candidates: Vector[Ranked]  # and those that wait
    frequencies: Vector[Int32]  # by literal, among those
    next_revisit: int  # in conflicts: when clauses are vivified again
    reductions: int
    last_reduction: int  # in conflicts
    work_at_reduction: int
    words_at_reduction: int  # of the arena; or after loading


def new_search(engine: Engine) -> Search:
    search = Search(engine=engine, conflict_limit=NO_LIMIT)
    search.learner.engine = engine
    search.learner.payoff, search.learner.combining_credit = 1.0, MOST_CREDIT
    search.activity.increment = 1.0
    update_tiers(search.learner)
    search.pace.luby_count = search.pace.luby_step = 1
    grow_search(search)
    return search


def load_search(search: Search, problem: Problem, first: int = 0, proof_ids: Sequence[int] = ()) -> Iterator[None]:
    """Take in the variables of a problem, and its rows from that one on. It yields as `load_rows` does."""
    retreat(search, 0)
    grow_engine(search.engine, max(problem.variable_count, len(search.engine.assignments)))
    yield from load_rows(search.engine, problem, first, proof_ids)
    grow_search(search)
    search.words_at_reduction = len(search.engine.arena)


def failed_assumptions(search: Search) -> tuple[int, ...]:
    """The core, after ASSUMPTIONS_FAILED."""
    return tuple([literal ^ 1 for literal in search.learner.clause])


@kernel
def use_queue(search: Search) -> None:
    """Call at the root. It begins in the order of the heap, which it leaves empty."""
    activity, queue, order = search.activity, search.queue, search.vivified
    order.clear()
    for variable in range(len(activity.scores)):
        make_available(activity, variable)
    while len(activity.heap) > 0:
        order.push(activity.heap[0])
        remove_most_active(activity)
    queue.links.resize(len(order))
    queue.front = NONE
    search.engine.work += 8 * len(order)
    while len(order) > 0:
        put_in_front(queue, order.pop())


@kernel
def use_heap(search: Search) -> None:
    for variable in range(len(search.queue.links)):
        make_available(search.activity, variable)
    search.queue.links.clear()


@entry
def grow_search(search: Search) -> None:
    """Catch up with variables that the engine has gained. Without a seed, ties go to the earlier variable."""
    engine, count = search.engine, variable_count(search.engine)
    for variable in range(len(search.activity.scores), count):
        use_heap(search)
        rank = random_below(engine.random, 1 << 30) if engine.options.seed else variable
        add_variable(search.activity, 1e-3 / (1 + rank))
    search.phases.first.resize(count)
    search.phases.saved.resize(count)
    search.phases.target.resize(count)
    search.phases.best.resize(count)
    grow_learner(search.learner)


@entry
def inherit_preferences(search: Search, earlier: Search) -> None:
    """Take over the activities and phases of a search that had all of these variables."""
    phases, known = search.phases, earlier.phases
    for variable in range(len(phases.saved)):
        same = variable_for(earlier.engine.numbering, number_of(search.engine.numbering, variable))
        search.activity.scores[variable] = earlier.activity.scores[same]
        phases.first[variable], phases.saved[variable] = known.first[same], known.saved[same]
        phases.target[variable], phases.best[variable] = known.target[same], known.best[same]
    search.activity.increment = earlier.activity.increment
    reorder(search.activity)


@entry
def retreat(search: Search, level: int) -> None:
    """Backtrack, saving phases and offering the variables for branching again."""
    engine = search.engine
    if level < current_level(engine):
        for literal in engine.trail[engine.level_starts[level] :]:
            search.phases.saved[literal >> 1] = 1 - (literal & 1)
            if not is_in_use(search.queue):
                make_available(search.activity, literal >> 1)
        search.queue.cursor = search.queue.front
        engine.work += len(engine.trail) - engine.level_starts[level]
        backtrack(engine, level)


@entry
def favour_variables(search: Search, variables: Span[Int32]) -> None:
    for variable in variables:
        bump(search.activity, variable, search.activity.increment)


@entry
def demote_eliminated(search: Search) -> None:
    """They are free, so they are decided last."""
    for variable in range(len(search.eliminated.is_gone)):
        if search.eliminated.is_gone[variable]:
            search.activity.scores[variable] = 0.0
    reorder(search.activity)
    if is_in_use(search.queue):
        use_queue(search)
