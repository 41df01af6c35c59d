"""Jeroslow and Wang's DPLH (1990): unit resolution, monotone fixing, and a dive from each new node.

When a dive fails, search goes on at its top, against the heuristic, and comes to the dive's own nodes later. The paper
stores those. Here they are found again, since the heuristic repeats itself, and are counted only once.
"""

from collections.abc import Iterator

from prs.native import Struct, Vector, entry, kernel
from prs.problem.answer import UnsuitableError
from prs.problem.exact import sides_of
from prs.problem.rows import Row
from prs.propagate.census import count_given_literals
from prs.propagate.engine import NONE, Engine
from prs.propagate.trail import assign
from prs.search.loop import is_pause_due
from prs.search.state import PAUSED, REFUTED, retreat
from prs.solve.presets.remainders import JEROSLOW_WANG, heaviest_literal, weigh_literals
from prs.solve.presets.running import improve
from prs.solve.presets.tree import Tree, descend, reach_node, turn_to_sibling
from prs.strategies.following import follow
from prs.strategies.incumbent import Incumbent


class Dplh(Struct):
    tree: Tree
    weights: Vector[float]
    is_sequential: bool
    dive_start: int  # the depth at which the running dive began, or NONE


@kernel
def fix_monotone(engine: Engine, weights: Vector[float]) -> bool:
    """False if there is no such literal. A proof needs no step for one, because no conflict can rest on it."""
    size = len(engine.trail)
    for literal in range(len(weights)):
        if weights[literal] > 0 and weights[literal ^ 1] == 0:
            assign(engine, literal, NONE, NONE)
    return len(engine.trail) > size


@kernel
def splitting_literal(dplh: Dplh) -> int:
    if dplh.is_sequential:
        for literal in range(len(dplh.weights)):
            if dplh.weights[literal] > 0:
                return literal
    return heaviest_literal(dplh.weights, False)


@kernel
def split(dplh: Dplh) -> None:
    literal = splitting_literal(dplh)
    dplh.tree.search.engine.statistics.decisions += 1
    if dplh.dive_start == NONE:  # a dive has been through this node, so the new side is the other one
        literal, dplh.dive_start = literal ^ 1, len(dplh.tree.path) + 1
    descend(dplh.tree, literal)


@kernel
def leave_failed_node(dplh: Dplh) -> None:
    tree = dplh.tree
    tree.search.engine.statistics.conflicts += dplh.dive_start != NONE
    if dplh.dive_start == NONE or dplh.dive_start == len(tree.path):
        turn_to_sibling(tree)
    else:
        tree.path.truncate(dplh.dive_start)
        retreat(tree.search, dplh.dive_start)
    dplh.dive_start = NONE


@entry
def advance_dplh(dplh: Dplh, work_limit: int) -> int:
    search, engine = dplh.tree.search, dplh.tree.search.engine
    while not engine.refuted:
        if not reach_node(dplh.tree):
            leave_failed_node(dplh)
        elif not weigh_literals(engine, JEROSLOW_WANG, dplh.weights):
            return follow(search, search.phases.first)
        elif not fix_monotone(engine, dplh.weights):
            split(dplh)
        if is_pause_due(search, work_limit):
            return PAUSED
    return REFUTED


def is_clausal(row: Row) -> bool:
    return all(weight >= side.degree for side in sides_of(row) for weight, _ in side.terms)


def search_by_weights(incumbent: Incumbent, is_sequential: bool = False) -> Iterator[None]:
    if incumbent.problem.objective is not None:
        raise UnsuitableError("DPLH decides clauses and cannot optimise; try the preset opbdp")
    if count_given_literals(incumbent.engine, False) > 0:
        line = next((row.line for row in incumbent.problem.rows if not is_clausal(row)), 0)
        raise UnsuitableError("DPLH takes only clauses, and a constraint is not one; try the preset opbdp", line)
    dplh = Dplh(is_sequential=is_sequential)
    dplh.tree.search = incumbent.search
    return improve(incumbent, lambda work_limit: advance_dplh(dplh, work_limit))


def search_in_sequence(incumbent: Incumbent) -> Iterator[None]:
    """DPLH-SEQ splits on the first variable that is left."""
    return search_by_weights(incumbent, is_sequential=True)
