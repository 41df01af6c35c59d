"""Best-first search with plunging, on top of conflict-driven search.

The literals of the most promising open node are taken as decisions. Below it search goes depth first, and conflict
analysis does the backtracking. When the relaxation has become much worse than at the best open node, the plunge is
suspended: each decision becomes a branch with an open sibling, and each literal that a conflict asserted is noted as
implied, so that no closed subtree is searched again.
"""

from prs.native import inline, kernel
from prs.propagate.engine import FALSE, NONE, TRUE, Engine
from prs.propagate.root import add_unit
from prs.propagate.store import LEARNED, header_of
from prs.propagate.trail import current_level, decide, level_of
from prs.search.state import retreat
from prs.strategies.lp.bounds import least_bound, log_least_bound, prune, raise_node_bound
from prs.strategies.lp.branching import average_cost, expected_rise
from prs.strategies.lp.forks import drop_forks, has_solution, recall_duals, solution_of
from prs.strategies.lp.frontier import close, compact_if_grown, imply, pop_best, push_open, split
from prs.strategies.lp.nodes import Plunge, Tree
from prs.strategies.lp.simplex.saving import name_basis, take_basis

# Conflict analysis gains from staying in one place, so plunges are long.
FEWEST_NODES = 150
DEEP = 0.3  # of the way from the best open node to the limit
TRUST = 0.5  # in the rise that pseudo-costs expect
MOST_OPEN_NODES = 200_000  # from here on a plunge lasts as long as the turn
MOST_NAMES = 10_000_000


@inline
def has_arrived(plunge: Plunge) -> bool:
    return plunge.node != NONE and plunge.taken > len(plunge.cube)


@kernel
def list_cube(tree: Tree) -> None:
    plunge, nodes, cube = tree.plunge, tree.frontier.nodes[:], tree.plunge.cube
    cube.clear()
    node = nodes[plunge.node]
    plunge.unit_count = 0
    while node.parent != NONE:
        cube.push(node.literal)
        plunge.unit_count = plunge.unit_count + 1 if node.sibling == NONE else 0
        node = nodes[node.parent]
    for place in range(len(cube) // 2):
        cube[place], cube[len(cube) - 1 - place] = cube[len(cube) - 1 - place], cube[place]
    tree.frontier.engine.work += 10 + len(cube)


@inline
def is_true_by(engine: Engine, literal: int, level: int) -> bool:
    return engine.values[literal] == TRUE and level_of(engine, literal) <= level


@kernel
def shared_level(engine: Engine, plunge: Plunge) -> int:
    """How many of the decisions on the trail lead towards the node."""
    level = 0
    for place in range(len(plunge.cube)):
        literal = plunge.cube[place]
        if not is_true_by(engine, literal, level):
            is_next = level < current_level(engine) and engine.trail[engine.level_starts[level]] == literal
            if place < plunge.unit_count or not is_next:
                break
            level += 1
    return level


@kernel
def choose_node(tree: Tree) -> None:
    plunge, frontier, goal, engine = tree.plunge, tree.frontier, tree.relaxation.goal, tree.frontier.engine
    compact_if_grown(frontier)
    node = pop_best(frontier)
    if goal.has_limit and frontier.nodes[node].bound > goal.limit:
        prune(frontier, tree.relaxation, node)
        engine.work += 50
        return
    plunge.node, plunge.taken, plunge.level, plunge.has_begun, plunge.first_node = node, 0, 0, False, tree.nodes
    plunge.first_reference, tree.literal = len(engine.arena), NONE
    list_cube(tree)
    retreat(tree.relaxation.search, shared_level(engine, plunge))


@kernel
def arrive(tree: Tree) -> None:
    plunge, frontier, node = tree.plunge, tree.frontier, tree.frontier.nodes[tree.plunge.node]
    plunge.taken += 1
    if plunge.has_begun:
        return
    if tree.simplex.is_loaded and node.end_name > node.first_name:
        take_basis(tree.simplex, frontier.names[node.first_name : node.end_name])
    if node.value < 1:
        tree.literal, tree.value, tree.parent_objective = node.literal, node.value, node.parent_objective
    plunge.has_begun, node.value = True, 1.0


@kernel
def approach(tree: Tree) -> None:
    """One step towards the best open node. Call with everything propagated, and `settle` afterwards."""
    plunge, engine = tree.plunge, tree.frontier.engine
    if plunge.node == NONE:
        choose_node(tree)
        return
    while plunge.taken < len(plunge.cube) and engine.values[plunge.cube[plunge.taken]] == TRUE:
        plunge.taken += 1
    if plunge.taken == len(plunge.cube):
        arrive(tree)
    elif engine.values[plunge.cube[plunge.taken]] == FALSE:
        close(tree.frontier, plunge.node)
        plunge.node = NONE
    elif plunge.taken < plunge.unit_count:
        add_unit(engine, plunge.cube[plunge.taken])
    else:
        decide(engine, plunge.cube[plunge.taken])
    plunge.level = current_level(engine)


@kernel
def note_backjump(tree: Tree) -> None:
    level = current_level(tree.frontier.engine)
    drop_forks(tree.forks, level + 1)
    if level < tree.plunge.level:
        tree.plunge.taken = tree.plunge.level = 0


@kernel
def is_news(tree: Tree, literal: int) -> bool:
    """Whether a constraint that this plunge learned forces it."""
    engine, plunge = tree.frontier.engine, tree.plunge
    reason = engine.assignments[literal >> 1].reason
    if reason < plunge.first_reference or header_of(engine, reason).garbage:
        return False
    for known in plunge.cube[: len(plunge.cube) * (level_of(engine, literal) <= plunge.level)]:
        if known == literal:
            return False
    return header_of(engine, reason).origin == LEARNED


@kernel
def note_implied(tree: Tree, node: int, first_level: int, last_level: int) -> int:
    """Returns the last node of the chain that those levels add."""
    engine = tree.frontier.engine
    if last_level > 0:
        end = engine.level_starts[last_level] if last_level < current_level(engine) else len(engine.trail)
        for literal in engine.trail[engine.level_starts[max(first_level, 1) - 1] : end]:
            if is_news(tree, literal):
                node = imply(tree.frontier, node, literal)
    return node


@kernel
def note_solution(tree: Tree, index: int, place: int) -> None:
    frontier, forks, node, fork = tree.frontier, tree.forks, tree.frontier.nodes[index], tree.forks.stack[place]
    if len(tree.relaxation.goal.terms) > 0:
        node.estimate = fork.objective
    if not has_solution(forks, place):
        return
    if fork.objective > node.bound + 0.01:
        recall_duals(forks, place)
        raise_node_bound(frontier, tree.relaxation, index, fork.level)
    if tree.simplex.is_loaded and len(frontier.names) < MOST_NAMES:
        node.first_name = len(frontier.names)
        name_basis(tree.simplex, solution_of(forks, place).vertex, frontier.names)
        node.end_name = len(frontier.names)


@kernel
def expect(tree: Tree, index: int, value: float) -> None:
    node = tree.frontier.nodes[index]
    if len(tree.relaxation.goal.terms) > 0:
        node.value, node.parent_objective = value, node.estimate
        node.estimate += TRUST * average_cost(tree.brancher) * expected_rise(tree.brancher, node.literal, value)


@kernel
def note_branch(tree: Tree, parent: int, place: int) -> int:
    """Returns the child that the trail is in."""
    frontier, fork = tree.frontier, tree.forks.stack[place]
    child = split(frontier, parent, frontier.engine.trail[frontier.engine.level_starts[fork.level]])
    if fork.literal == frontier.nodes[child].literal:
        expect(tree, child, fork.value)
        expect(tree, frontier.nodes[child].sibling, 1 - fork.value)
    push_open(frontier, frontier.nodes[child].sibling)
    return child


@kernel
def note_trail(tree: Tree) -> int:
    """Grow the tree along the trail, as far as each decision has a fork. Returns the last node."""
    level = tree.plunge.level
    node = note_implied(tree, tree.plunge.node, 0, level)
    for place in range(len(tree.forks.stack)):
        if tree.forks.stack[place].level != level:
            break
        note_solution(tree, node, place)
        if level < current_level(tree.frontier.engine):
            level += 1
            node = note_implied(tree, note_branch(tree, node, place), level, level)
    return node


@kernel
def suspend(tree: Tree) -> None:
    """Afterwards every open node is in the heap."""
    note_backjump(tree)
    if tree.plunge.node != NONE:
        push_open(tree.frontier, note_trail(tree) if has_arrived(tree.plunge) else tree.plunge.node)
    tree.plunge.node = tree.literal = NONE
    tree.forks.stack.clear()


@kernel
def is_too_deep(tree: Tree) -> bool:
    """Whether the last fork has used up too much of the gap, in a plunge that has been long enough."""
    frontier, plunge, goal, stack = tree.frontier, tree.plunge, tree.relaxation.goal, tree.forks.stack
    if not goal.has_limit or len(goal.terms) == 0 or len(frontier.heap) > MOST_OPEN_NODES:
        return False
    lowest = stack[0].objective
    if len(frontier.heap) > 0:
        lowest = min(lowest, frontier.nodes[frontier.heap[0]].estimate)
    is_long = tree.nodes - plunge.first_node >= FEWEST_NODES
    return is_long and stack.last().objective > lowest + DEEP * (goal.limit + 1 - lowest)


@kernel
def raise_tree_bound(tree: Tree) -> None:
    """Call with every open node in the heap."""
    bound = least_bound(tree.frontier, tree.relaxation)
    if bound > tree.bound:
        tree.bound, tree.bound_id = bound, log_least_bound(tree.frontier, tree.relaxation, bound)
