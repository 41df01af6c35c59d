"""The state of search with the relaxation, and what a solved node proves."""

from prs.native import Int32, Ref, Struct, Vector, entry, kernel
from prs.prooflog.log import log_derivation
from prs.propagate.engine import NONE
from prs.propagate.trail import current_level
from prs.strategies.lp.branching import Brancher
from prs.strategies.lp.duals import combine_ray, combine_with_limit, derive_root_bound
from prs.strategies.lp.forks import Forks
from prs.strategies.lp.frontier import Frontier, plant
from prs.strategies.lp.imposing import NO_EFFECT, VIOLATED, impose
from prs.strategies.lp.relaxation import FAILED, INFEASIBLE, OPTIMAL, UNFINISHED, Relaxation
from prs.strategies.lp.simplex.solving import may_fix
from prs.strategies.lp.simplex.state import Simplex, Vertex

# What a search is after: the solution at the root, the whole tree, the tree under assumptions, or a dive.
ROOT, WHOLE_TREE, SUBTREE, DIVE = range(4)
FIRST_TRIAL_CREDIT = 6_000_000  # the first branches matter most


class Plunge(Struct):
    """The search below one open node."""

    node: int  # or NONE
    cube: Vector[Int32]  # its literals, from the root down
    unit_count: int  # how many of them come before the first branch
    taken: int  # how many of them are known to be true; one more once search is below the node
    level: int  # at which they are
    first_reference: int  # of what was learned since the tree last took note
    has_begun: bool  # whether they have ever all been true
    first_node: int  # the tree's count at the start


class Tree(Struct):
    relaxation: Ref[Relaxation]
    brancher: Brancher
    frontier: Frontier
    plunge: Plunge
    forks: Forks
    simplex: Ref[Simplex]  # it solves the nodes once it is loaded, and until then HiGHS does
    root_vertex: Vertex
    has_strayed: bool  # whether the last solve was not at an ancestor of this node

    task: int
    way: int  # of diving
    conflict_limit: int
    conflicts: int  # the engine's count when the node was entered
    iteration_limit: int
    literal: int  # the decision whose effect on the bound is not known yet, or NONE
    value: float  # that it had in its parent
    parent_objective: float
    is_trial: bool  # whether that decision is only being tried
    trial_credit: int  # work that trials may still spend
    node_start: int  # in work

    bound: int  # on the goal
    bound_id: int
    failures: int  # in a row
    nodes: int
    prunings: int
    last_success: int  # the engine's work when it last led to a solution
    is_shared: bool  # whether other workers have some of the open nodes


def new_tree(relaxation: Relaxation) -> Tree:
    tree = Tree(relaxation=relaxation, simplex=Simplex(relaxation=relaxation), trial_credit=FIRST_TRIAL_CREDIT)
    tree.brancher.relaxation, tree.forks.simplex = relaxation, tree.simplex
    tree.frontier.engine, tree.plunge.node = relaxation.search.engine, NONE
    plant(tree.frontier)
    return tree


@kernel
def raise_root_bound(tree: Tree) -> None:
    relaxation = tree.relaxation
    if relaxation.objective > tree.bound:
        bound = derive_root_bound(relaxation)
        if bound > tree.bound:
            tree.bound, tree.bound_id = bound, log_derivation(relaxation.search.engine.proof, relaxation.combined)


@kernel
def is_worth_summing(tree: Tree, outcome: int) -> bool:
    """The floats foretell what the exact sum with the limit would do."""
    if outcome != OPTIMAL or not tree.simplex.is_loaded or current_level(tree.relaxation.search.engine) == 0:
        return True
    return may_fix(tree.simplex)


@entry
def apply_duals(tree: Tree, outcome: int) -> int:
    """Returns the effect on the trail."""
    relaxation, search, effect = tree.relaxation, tree.relaxation.search, NO_EFFECT
    if outcome == INFEASIBLE:
        if combine_ray(relaxation):
            effect = impose(search, relaxation.combined)
    elif outcome != FAILED and outcome != UNFINISHED:
        if current_level(search.engine) == 0:
            raise_root_bound(tree)
        if relaxation.goal.has_limit and is_worth_summing(tree, outcome) and combine_with_limit(relaxation):
            effect = impose(search, relaxation.combined)
    tree.prunings += effect == VIOLATED
    return effect
