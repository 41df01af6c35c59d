"""Applying duals that did not come from the latest solve, and may be for other rows than the active ones."""

from prs.native import Int32, Struct, Vector, entry, kernel
from prs.search.loop import settle
from prs.search.state import PAUSED
from prs.strategies.lp.nodes import Tree, apply_duals
from prs.strategies.lp.relaxation import INFEASIBLE, OPTIMAL, Relaxation


class RootDuals(Struct):
    rows: Vector[Int32]
    duals: Vector[float]
    bound: float  # on the goal


@kernel
def exchange_duals(relaxation: Relaxation, other: RootDuals) -> None:
    rows, duals = relaxation.active, relaxation.duals
    row_count, dual_count, other_count = len(rows), len(duals), len(other.rows)
    other_dual_count, size = len(other.duals), max(row_count, dual_count, other_count, len(other.duals))
    rows.resize(size)
    duals.resize(size)
    other.rows.resize(size)
    other.duals.resize(size)
    for place in range(size):
        rows[place], other.rows[place] = other.rows[place], rows[place]
        duals[place], other.duals[place] = other.duals[place], duals[place]
    rows.truncate(other_count)
    duals.truncate(other_dual_count)
    other.rows.truncate(row_count)
    other.duals.truncate(dual_count)
    relaxation.objective, other.bound = other.bound, relaxation.objective


@entry
def apply_root_duals(tree: Tree, duals: RootDuals) -> int:
    """Call at the root. Returns as `settle` does. Duals that prove more than the goal can cost are a ray."""
    relaxation, most, event = tree.relaxation, 1e-6, settle(tree.relaxation.search)
    if event != PAUSED:
        return event
    for term in relaxation.goal.terms:
        most += term.coefficient
    exchange_duals(relaxation, duals)
    apply_duals(tree, INFEASIBLE if relaxation.objective > most else OPTIMAL)
    exchange_duals(relaxation, duals)
    return settle(relaxation.search)
