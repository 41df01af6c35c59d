"""Barth's OPBDP (1995): Davis-Putnam enumeration on inequalities, in one tree that each solution prunes further.

It branches by weights or by the objective, and learns nothing. A refuted subtree holds no solution better than the
best, so the best is optimal when the tree is done.
"""

from collections.abc import Iterator, Sequence

from prs.native import Int32, Struct, Vector, entry, kernel
from prs.problem.exact import at_least
from prs.propagate.engine import NONE, UNASSIGNED
from prs.search.loop import is_pause_due
from prs.search.state import PAUSED, REFUTED
from prs.solve.presets.remainders import BARTH, are_all_satisfied, heaviest_literal, weigh_literals
from prs.solve.presets.running import improve
from prs.solve.presets.tree import Tree, descend, reach_node, turn_to_sibling
from prs.strategies.following import follow
from prs.strategies.incumbent import Incumbent


class Opbdp(Struct):
    tree: Tree
    preferred: Vector[Int32]  # branched on in this order, before the weights are asked
    weights: Vector[float]


@kernel
def select_literal(opbdp: Opbdp) -> int:
    """NONE if every constraint is satisfied."""
    engine = opbdp.tree.search.engine
    if are_all_satisfied(engine):
        return NONE
    engine.work += len(opbdp.preferred) >> 3
    for literal in opbdp.preferred:
        if engine.values[literal] == UNASSIGNED:
            return literal
    weigh_literals(engine, BARTH, opbdp.weights)
    return heaviest_literal(opbdp.weights, True)


@entry
def advance_opbdp(opbdp: Opbdp, work_limit: int) -> int:
    tree, search, engine = opbdp.tree, opbdp.tree.search, opbdp.tree.search.engine
    while not engine.refuted:
        if reach_node(tree):
            literal = select_literal(opbdp)
            if literal == NONE:
                return follow(search, search.phases.first)
            descend(tree, literal)
        else:
            engine.statistics.conflicts += 1
            turn_to_sibling(tree)
        engine.statistics.decisions += not engine.refuted
        if is_pause_due(search, work_limit):
            return PAUSED
    return REFUTED


def search_by_weights(incumbent: Incumbent, preferred: Sequence[int] = ()) -> Iterator[None]:
    opbdp = Opbdp()
    opbdp.tree.search = incumbent.search
    opbdp.preferred.extend(preferred)
    return improve(incumbent, lambda work_limit: advance_opbdp(opbdp, work_limit))


def search_by_objective(incumbent: Incumbent) -> Iterator[None]:
    """The largest coefficient first, on its cheap side."""
    objective = incumbent.problem.objective
    terms = sorted(at_least(objective.terms if objective else (), 0).terms, key=lambda term: (-term[0], term[1]))
    return search_by_weights(incumbent, [literal ^ 1 for _, literal in terms])
