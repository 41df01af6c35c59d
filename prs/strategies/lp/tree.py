"""Branch and bound, in which conflict analysis does the backtracking, and dives.

`advance` runs until it needs Python: to call HiGHS, to record a solution, or because its work is done.
"""

from prs.native import entry, kernel
from prs.propagate.engine import FALSE, NONE, variable_count
from prs.propagate.fixpoint import propagate
from prs.propagate.trail import current_level, decide
from prs.search.branching import branch
from prs.search.loop import is_reduction_due, is_wasteful, reduce_constraints, settle
from prs.search.state import PAUSED, REFUTED, SATISFIED, retreat
from prs.strategies.following import follow
from prs.strategies.lp.branching import (
    diving_literal,
    is_unknown,
    observe_rise,
    rank_candidates,
    round_values,
    score_of,
)
from prs.strategies.lp.forks import push_fork, return_to_fork
from prs.strategies.lp.imposing import FIXED, NO_EFFECT, VIOLATED
from prs.strategies.lp.integers import note_completion
from prs.strategies.lp.nodes import DIVE, ROOT, WHOLE_TREE, Tree, apply_duals
from prs.strategies.lp.plunging import approach, has_arrived, is_too_deep, note_backjump, raise_tree_bound, suspend
from prs.strategies.lp.relaxation import (
    INCOMPLETE,
    INFEASIBLE,
    OPTIMAL,
    TOO_COSTLY,
    UNFINISHED,
    agrees_with_trail,
)
from prs.strategies.lp.simplex.saving import restore_vertex, save_vertex
from prs.strategies.lp.simplex.solving import solve_simplex

# Why `advance` returns, beside the reasons of `settle`, which are not negative.
WANTS_SOLVE, TASK_DONE = -1, -2
NOT_SOLVED = -1  # in place of the outcome of a solve

TRIAL_ITERATIONS, NODE_ITERATIONS = 40, 1000
MOST_FAILURES = 20


@kernel
def observe(tree: Tree, objective: float) -> None:
    if tree.literal != NONE:
        observe_rise(tree.brancher, tree.literal, tree.value, objective - tree.parent_objective)
    tree.literal = NONE


@kernel
def observe_pruning(tree: Tree) -> None:
    goal = tree.relaxation.goal
    observe(tree, goal.limit + 1.0 if goal.has_limit else tree.parent_objective + 1)
    tree.is_trial = False


@kernel
def descend(tree: Tree, literal: int, value: float, is_trial: bool) -> None:
    tree.literal, tree.value, tree.is_trial = literal, value, is_trial
    tree.relaxation.search.engine.statistics.decisions += not is_trial
    decide(tree.relaxation.search.engine, literal)


@kernel
def try_or_branch(tree: Tree) -> None:
    """Try a side of a candidate of which too little is known. If there is none, decide on the best."""
    brancher, best = tree.brancher, tree.brancher.candidates[0]
    may_try = tree.trial_credit > 0 and len(tree.relaxation.goal.terms) > 0
    for candidate in brancher.candidates:
        for side in range(2):
            if may_try and not candidate.tried & (1 << side) and is_unknown(brancher, candidate.literal ^ side):
                candidate.tried |= 1 << side
                descend(tree, candidate.literal ^ side, abs(side - candidate.value), True)
                return
        if score_of(brancher, candidate.literal, candidate.value) > score_of(brancher, best.literal, best.value):
            best = candidate
    descend(tree, best.literal, best.value, False)
    tree.forks.stack.last().literal, tree.forks.stack.last().value = best.literal, best.value
    if tree.task == WHOLE_TREE and is_too_deep(tree):
        suspend(tree)


@kernel
def end_trial(tree: Tree, outcome: int) -> None:
    search = tree.relaxation.search
    tree.trial_credit -= search.engine.work - tree.node_start
    if (outcome == INFEASIBLE or outcome == TOO_COSTLY) and apply_duals(tree, outcome) != NO_EFFECT:
        observe_pruning(tree)
        return
    observe(tree, tree.relaxation.objective)
    retreat(search, current_level(search.engine) - 1)
    return_to_fork(tree.forks)
    try_or_branch(tree)


@kernel
def complete(tree: Tree) -> int:
    """Take a whole-numbered solution of the relaxation."""
    brancher, search = tree.brancher, tree.relaxation.search
    round_values(brancher)
    outcome = follow(search, brancher.rounded)
    note_completion(brancher.integers, outcome == SATISFIED, search.engine.statistics.conflicts)
    return outcome


@kernel
def expand(tree: Tree) -> int:
    """Go on from a node whose solution agrees with the trail."""
    search = tree.relaxation.search
    tree.parent_objective = tree.relaxation.objective
    if tree.task != WHOLE_TREE and is_wasteful(search.engine):
        reduce_constraints(search)
    elif tree.task == DIVE:
        literal = diving_literal(tree.brancher, tree.way)
        if literal == NONE:
            return complete(tree)
        decide(search.engine, literal)
    elif rank_candidates(tree.brancher) == 0:
        return complete(tree)
    elif tree.task == WHOLE_TREE and is_reduction_due(search):
        push_fork(tree.forks)
        suspend(tree)
        reduce_constraints(search)
    else:
        push_fork(tree.forks)
        try_or_branch(tree)
    return PAUSED


@kernel
def still_holds(tree: Tree) -> bool:
    """Whether what reduced costs fixed leaves the solution standing."""
    engine = tree.relaxation.search.engine
    return propagate(engine) and len(engine.trail) < variable_count(engine) and agrees_with_trail(tree.relaxation)


@kernel
def digest(tree: Tree, outcome: int) -> int:
    search = tree.relaxation.search
    if tree.is_trial:
        end_trial(tree, outcome)
        return PAUSED
    tree.trial_credit += (search.engine.work - tree.node_start) >> 1
    effect = apply_duals(tree, outcome)
    if effect == VIOLATED or outcome == UNFINISHED or outcome == INCOMPLETE:
        return PAUSED
    if outcome != OPTIMAL:
        tree.failures, tree.literal = tree.failures + 1, NONE
        if effect == NO_EFFECT and tree.task != ROOT:
            branch(search)
        return TASK_DONE if tree.failures >= MOST_FAILURES else PAUSED
    tree.failures = 0
    observe(tree, tree.relaxation.objective)
    if effect == FIXED and not still_holds(tree):
        return PAUSED
    tree.nodes += 1
    if tree.simplex.is_loaded and current_level(search.engine) == 0:
        save_vertex(tree.simplex, tree.root_vertex)
    return TASK_DONE if tree.task == ROOT else expand(tree)


@entry
def begin_task(tree: Tree, task: int) -> None:
    """Call again after recording a solution, which moves the trail."""
    tree.task, tree.literal, tree.is_trial, tree.has_strayed = task, NONE, False, False
    tree.relaxation.search.learner.is_plain = True
    tree.conflicts = tree.relaxation.search.engine.statistics.conflicts
    tree.forks.stack.clear()
    if len(tree.root_vertex.sides) > 0:
        restore_vertex(tree.simplex, tree.root_vertex)


@entry
def end_task(tree: Tree) -> None:
    search = tree.relaxation.search
    if tree.task == WHOLE_TREE and settle(search) != REFUTED:
        suspend(tree)
        if not tree.is_shared:
            raise_tree_bound(tree)
    search.learner.is_plain = False
    retreat(search, 0)


@kernel
def note_conflicts(tree: Tree) -> None:
    """If they have turned the last branch round, its other side is the next to be observed."""
    engine, stack = tree.relaxation.search.engine, tree.forks.stack
    note_backjump(tree)
    if engine.statistics.conflicts == tree.conflicts:
        return
    tree.conflicts, tree.has_strayed = engine.statistics.conflicts, True
    observe_pruning(tree)
    if len(stack) > 0 and stack.last().literal != NONE and engine.values[stack.last().literal] == FALSE:
        fork = stack.last()
        tree.literal, tree.value, tree.parent_objective = fork.literal ^ 1, 1 - fork.value, fork.objective
        fork.literal = NONE


@kernel
def solve_node(tree: Tree) -> int:
    if tree.has_strayed:
        return_to_fork(tree.forks)
    tree.has_strayed = False
    return solve_simplex(tree.simplex, tree.iteration_limit, tree.is_trial)


@entry
def advance(tree: Tree, outcome: int, work_limit: int) -> int:
    """After WANTS_SOLVE, call again with the outcome. Otherwise pass NOT_SOLVED."""
    search, engine = tree.relaxation.search, tree.relaxation.search.engine
    while True:
        event = PAUSED if outcome == NOT_SOLVED else digest(tree, outcome)
        event, outcome = settle(search) if event == PAUSED else event, NOT_SOLVED
        if event == SATISFIED and tree.task == WHOLE_TREE:
            suspend(tree)
        if event != PAUSED:
            return event
        note_conflicts(tree)
        if tree.task == DIVE and tree.conflicts >= tree.conflict_limit:
            return TASK_DONE
        if (engine.work >= work_limit or tree.conflicts >= search.conflict_limit) and not tree.is_trial:
            return PAUSED
        if tree.task == WHOLE_TREE and not has_arrived(tree.plunge):
            if tree.plunge.node == NONE and len(tree.frontier.heap) == 0:
                return TASK_DONE
            approach(tree)
            continue
        tree.node_start, tree.iteration_limit = engine.work, TRIAL_ITERATIONS if tree.is_trial else NODE_ITERATIONS
        engine.statistics.lp_solves += 1
        if not tree.simplex.is_loaded:
            return WANTS_SOLVE
        outcome = solve_node(tree)
