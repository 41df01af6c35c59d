"""Clique cuts: fractional literals of which propagation lets no two be false, yet more than one is in sum.

A clique grows greedily by the falsest literal (Padberg 1973). Its at-most-one is proved from the pairs.
"""

from prs.native import entry, kernel
from prs.problem.inequality import copy_inequality
from prs.prooflog.log import log_deletions
from prs.propagate.engine import NONE
from prs.propagate.root import propagate_root
from prs.strategies.lp.cuts.pool import Pool, submit_cut
from prs.strategies.lp.relaxation import is_fractional, value_of
from prs.strengthen.cardinality import draft_cardinality
from prs.strengthen.cliques import keep_joined, reverse_members, start_clique
from prs.strengthen.graphs import build_probed_graph, forget_graph
from prs.strengthen.state import Strengthener, begin_round, may_go_on


@kernel
def grow_heavy_clique(pool: Pool, strengthener: Strengthener, first: int) -> float:
    """Returns how false its members are in sum."""
    start_clique(strengthener, first)
    weight = 1 - value_of(pool.relaxation, first)
    while len(strengthener.candidates) > 0:
        best = NONE
        for candidate in strengthener.candidates:
            if best == NONE or value_of(pool.relaxation, candidate) < value_of(pool.relaxation, best):
                best = candidate
        weight += 1 - value_of(pool.relaxation, best)
        keep_joined(strengthener, best)
    reverse_members(strengthener)
    return weight


@entry
def separate_cliques(pool: Pool, strengthener: Strengthener, budget: int) -> None:
    engine, values = strengthener.engine, pool.relaxation.values[:]
    if not propagate_root(engine):
        return
    begin_round(strengthener, budget)
    strengthener.stamp += 1
    for literal in range(2 * len(values)):
        if is_fractional(values[literal >> 1]):
            strengthener.stamps[literal] = strengthener.stamp
    if build_probed_graph(strengthener):
        begin_round(strengthener, budget)
        for literal in range(2 * len(values)):
            is_seed = is_fractional(values[literal >> 1]) and may_go_on(strengthener)
            if is_seed and grow_heavy_clique(pool, strengthener, literal) > 1.01:
                first_step = engine.proof.last_id + 1
                last_step = draft_cardinality(strengthener, 2)
                copy_inequality(pool.cut, engine.draft)
                submit_cut(pool)
                log_deletions(engine.proof, first_step, last_step + 1)
    forget_graph(strengthener.graph)
