"""Depth-first search that learns nothing. The path outlasts the trail, which `reach_node` rebuilds from it.

A refuted subtree is logged as a clause on the path to it, which stays in the proof while its sibling is searched.
"""

from prs.native import Int32, Ref, Struct, Vector, kernel
from prs.prooflog.log import log_clause, log_deletion
from prs.propagate.engine import FALSE, NONE, UNASSIGNED
from prs.propagate.fixpoint import propagate
from prs.propagate.root import refute
from prs.propagate.trail import assign, current_level
from prs.search.state import Search, retreat


class Branch(Struct):
    literal: int
    is_second: bool  # whether the other side is refuted already
    proof_id: int  # of that refutation


class Tree(Struct):
    search: Ref[Search]
    path: Vector[Branch]
    clause: Vector[Int32]


@kernel
def descend(tree: Tree, literal: int) -> None:
    branch = tree.path.push_new()
    branch.literal, branch.is_second, branch.proof_id = literal, False, 0


@kernel
def reach_node(tree: Tree) -> bool:
    """Assign the path, one level for each branch. False if that fails, on the level that is then current."""
    engine = tree.search.engine
    while propagate(engine):
        if current_level(engine) == len(tree.path):
            return True
        literal = tree.path[current_level(engine)].literal
        engine.level_starts.push(len(engine.trail))
        if engine.values[literal] == FALSE:
            return False
        if engine.values[literal] == UNASSIGNED:
            assign(engine, literal, NONE, NONE)
    return False


@kernel
def turn_to_sibling(tree: Tree) -> None:
    """After `reach_node` has failed, take the other side of the last branch that has one, or refute the problem."""
    engine, path, depth = tree.search.engine, tree.path, current_level(tree.search.engine)
    while depth > 0 and path[depth - 1].is_second:
        depth -= 1
    retreat(tree.search, max(0, depth - 1))
    if depth == 0:
        refute(engine)
        return
    tree.clause.clear()
    for branch in path[:depth]:
        tree.clause.push(branch.literal ^ 1)
    proof_id = log_clause(engine.proof, tree.clause)
    for branch in path[depth:]:
        log_deletion(engine.proof, branch.proof_id)
    path.truncate(depth)
    last = path[depth - 1]
    last.literal, last.is_second, last.proof_id = last.literal ^ 1, True, proof_id
