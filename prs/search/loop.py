"""Conflict-driven search (Marques-Silva and Sakallah 1999): decide, propagate, and learn from each conflict.

What is learned propagates after the jump back, so the search moves on. A decision is taken only when all is propagated.
Assumptions share level 1, and nothing that is learned depends on them.
"""

from prs.learn.analysis import analyse_conflict, store_learned
from prs.learn.asserting import assertion_level
from prs.learn.deletion import delete_irrelevant
from prs.learn.glue import update_tiers
from prs.learn.learner import clear_marks
from prs.learn.resolution import involve_reasons, resolve_to_decisions
from prs.native import entry, inline, kernel
from prs.problem.inequality import Inequality
from prs.propagate.collect import collect_garbage
from prs.propagate.engine import NONE, Engine, variable_count
from prs.propagate.fixpoint import propagate
from prs.propagate.root import add_simplified, propagate_root, refute, simplify
from prs.propagate.trail import current_level
from prs.search.activity import bump, decay
from prs.search.branching import assume_all, branch
from prs.search.phases import is_rephasing_due, note_consistent_trail, rephase
from prs.search.queue import is_in_use, move_to_front
from prs.search.restarts import change_mode, is_mode_change_due, is_restart_due, note_glue, restart
from prs.search.state import ASSUMPTIONS_FAILED, NO_LIMIT, PAUSED, REFUTED, SATISFIED, Search, retreat
from prs.search.vivifying import vivify

FOCUSED_DECAY, STABLE_DECAY = 0.92, 0.95
# A reduction passes over every constraint, so it waits until search has done this many times that work.
WORK_PER_REDUCTION = 40
HARMLESS_GARBAGE = 4_000_000
# In words. What is learned from a bound on a long objective is as long, so a few conflicts can fill the memory.
HARMLESS_GROWTH = 5_000_000
MOST_WORK_PER_CONFLICT = 10_000
WORK_PER_VIVIFYING = 6
FEW_DECISIONS = 10  # for each conflict; with more, rewarding the reasons too only blurs the order
# Search that has a problem of clauses to itself goes on for long, and gains from keeping more of what it learns.
CLAUSAL_PATIENCE, REDUCTIONS_PER_RELEVANCE = 2.5, 4
# One conflict can lead to the next for thousands of times, each as costly as the longest rows.
LEAST_OVERRUN, OVERRUN_PER_VARIABLE = 3_000_000, 50


@kernel
def reward_involved(search: Search) -> None:
    if is_in_use(search.queue):
        move_to_front(search.queue, search.learner.involved, search.engine.ranking)
    else:
        for variable in search.learner.involved:
            bump(search.activity, variable, search.activity.increment)
        decay(search.activity, STABLE_DECAY if search.pace.stable else FOCUSED_DECAY)
    search.engine.work += len(search.learner.involved) * (1 + search.engine.miss_work)
    clear_marks(search.learner, search.learner.involved)


@kernel
def handle_conflict(search: Search) -> int:
    """Learn and jump back. Returns PAUSED if the search can go on."""
    engine, learner, lowest_level = search.engine, search.learner, min(1, len(search.assumptions))
    engine.statistics.conflicts += 1
    if current_level(engine) == 0:
        refute(engine)
        return REFUTED
    if current_level(engine) == lowest_level:
        resolve_to_decisions(learner, engine.conflict, NONE, len(engine.trail))
        reward_involved(search)
        return ASSUMPTIONS_FAILED
    if search.pace.stable:
        note_consistent_trail(search)
    level = analyse_conflict(learner, lowest_level)
    note_glue(search.pace, learner.glue)
    if search.is_clausal and engine.statistics.decisions < FEW_DECISIONS * engine.statistics.conflicts:
        involve_reasons(learner)
    reward_involved(search)
    retreat(search, level)
    store_learned(learner)
    return REFUTED if engine.refuted else PAUSED


@inline
def is_wasteful(engine: Engine) -> bool:
    return engine.garbage_words > max(len(engine.arena) // 4, HARMLESS_GARBAGE)


@entry
def is_reduction_due(search: Search) -> bool:
    engine = search.engine
    interval = engine.options.reduce_interval * (search.reductions + 1) ** 0.5
    interval *= CLAUSAL_PATIENCE if search.is_clausal else 1.0
    has_earned_it = engine.work - search.work_at_reduction >= WORK_PER_REDUCTION * len(engine.constraints)
    has_swollen = len(engine.arena) - search.words_at_reduction > max(search.words_at_reduction // 4, HARMLESS_GROWTH)
    is_late = engine.statistics.conflicts - search.last_reduction >= interval
    return has_earned_it and (is_late or has_swollen or is_wasteful(engine))


@inline
def search_work_since_reduction(search: Search) -> int:
    """An estimate, since the engine also counts the work of local search and the LP."""
    conflicts = search.engine.statistics.conflicts - search.last_reduction
    work = search.engine.work - search.work_at_reduction
    return work if search.is_clausal else min(work, MOST_WORK_PER_CONFLICT * conflicts)


@entry
def reduce_constraints(search: Search) -> None:
    retreat(search, 0)
    update_tiers(search.learner)
    leniency = search.is_clausal * search.reductions // REDUCTIONS_PER_RELEVANCE
    delete_irrelevant(search.engine, search.phases.saved, search.engine.options.relevance * (1 + leniency))
    if search.engine.options.vivify and not search.learner.is_plain:
        vivify(search, search_work_since_reduction(search) // WORK_PER_VIVIFYING)
    collect_garbage(search.engine)
    search.reductions, search.words_at_reduction = search.reductions + 1, len(search.engine.arena)
    search.last_reduction, search.work_at_reduction = search.engine.statistics.conflicts, search.engine.work


@inline
def take_step(search: Search) -> None:
    """With everything propagated and some variable free."""
    if is_mode_change_due(search):
        change_mode(search)
    elif is_reduction_due(search):
        reduce_constraints(search)
    elif is_rephasing_due(search):
        retreat(search, 0)
        rephase(search)
    elif is_restart_due(search):
        restart(search)
    else:
        branch(search)


@kernel
def settle_before(search: Search, work_limit: int) -> int:
    """As `settle`. If conflicts still come at that limit, it pauses at the root, and has to be called again."""
    engine, conflicts = search.engine, 0
    while not engine.refuted:
        if not propagate(engine):
            if handle_conflict(search) == ASSUMPTIONS_FAILED:
                return ASSUMPTIONS_FAILED
            conflicts += 1
            if engine.work >= work_limit and conflicts > 2:
                retreat(search, 0)
                return PAUSED if propagate_root(engine) else REFUTED
        elif current_level(engine) > 0 or len(search.assumptions) == 0:
            return SATISFIED if len(engine.trail) == variable_count(engine) else PAUSED
        elif not assume_all(search):
            return ASSUMPTIONS_FAILED
    return REFUTED


@entry
def settle(search: Search) -> int:
    """Propagate, assume and learn until nothing is violated. Returns PAUSED if a decision comes next.

    After SATISFIED the trail is the model. After ASSUMPTIONS_FAILED, `learner.clause` negates a core.
    """
    return settle_before(search, NO_LIMIT)


@inline
def is_pause_due(search: Search, work_limit: int) -> bool:
    return search.engine.work >= work_limit or search.engine.statistics.conflicts >= search.conflict_limit


@entry
def run_search(search: Search, work_limit: int) -> int:
    """Search until `settle` has an answer or the engine's work reaches the limit."""
    engine = search.engine
    last_moment = max(work_limit, engine.work) + LEAST_OVERRUN + OVERRUN_PER_VARIABLE * variable_count(engine)
    outcome = settle_before(search, last_moment)
    while outcome == PAUSED and engine.work < last_moment:
        take_step(search)
        outcome = settle_before(search, last_moment)
        if is_pause_due(search, work_limit):
            break
    return outcome


@entry
def adopt(search: Search, inequality: Inequality, origin: int, glue: int) -> int:
    """Add a constraint in mid-search, going back to where it first propagates. Returns its reference, if stored."""
    engine = search.engine
    assert engine.refuted or engine.conflict == NONE
    if engine.refuted or not simplify(engine, inequality):
        return NONE
    retreat(search, assertion_level(engine, inequality))
    return add_simplified(engine, inequality, origin, glue)
