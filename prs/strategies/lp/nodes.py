"""The state of search with the relaxation, and what a solved node proves."""

from prs.native import Ref, Struct, kernel
from prs.prooflog.log import log_derivation
from prs.propagate.trail import current_level
from prs.strategies.lp.branching import Brancher
from prs.strategies.lp.dense.basis import Basis
from prs.strategies.lp.duals import combine_ray, combine_with_limit, derive_root_bound
from prs.strategies.lp.imposing import NO_EFFECT, VIOLATED, impose
from prs.strategies.lp.path import Path
from prs.strategies.lp.relaxation import FAILED, INFEASIBLE, UNFINISHED, Relaxation

# What a search is after: the solution at the root, the whole tree, the tree under assumptions, or a dive.
ROOT, WHOLE_TREE, SUBTREE, DIVE = range(4)


class Tree(Struct):
    relaxation: Ref[Relaxation]
    brancher: Brancher
    path: Path
    basis: Basis
    is_dense: bool  # whether `basis` solves the nodes, and not HiGHS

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


@kernel
def raise_root_bound(tree: Tree) -> None:
    relaxation = tree.relaxation
    if relaxation.objective > tree.bound:
        bound = derive_root_bound(relaxation)
        if bound > tree.bound:
            tree.bound, tree.bound_id = bound, log_derivation(relaxation.search.engine.proof, relaxation.combined)


@kernel
def apply_duals(tree: Tree, outcome: int) -> int:
    """Returns the effect on the trail."""
    relaxation, search, effect = tree.relaxation, tree.relaxation.search, NO_EFFECT
    if outcome == INFEASIBLE:
        if combine_ray(relaxation):
            effect = impose(search, relaxation.combined)
    elif outcome != FAILED and outcome != UNFINISHED:
        if current_level(search.engine) == 0:
            raise_root_bound(tree)
        if relaxation.goal.has_limit and combine_with_limit(relaxation):
            effect = impose(search, relaxation.combined)
    tree.prunings += effect == VIOLATED
    return effect
