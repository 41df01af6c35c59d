"""Assuming that the weighted literals are false, and turning each failure into a core.

Analysis gives a clause. Linear combination may give a cardinality that raises the bound by more (Devriendt and others
2021). Either has only weighted literals, and holds without the assumptions.
"""

from prs.learn.combination import combine_to_assumptions
from prs.learn.learner import share_if_short
from prs.native import entry, kernel
from prs.problem.inequality import Inequality, coefficient_sum, copy_inequality, draft_clause, weaken
from prs.problem.normal_form import normalise, round_to_cardinality
from prs.prooflog.log import log_derivation, log_propagated
from prs.propagate.engine import FALSE, NONE, TRUE, Engine
from prs.propagate.root import add_at_root, propagate_root
from prs.propagate.store import LEARNED, PERMANENT
from prs.propagate.trail import is_false_before
from prs.search.loop import run_search
from prs.search.state import ASSUMPTIONS_FAILED, PAUSED, REFUTED, retreat
from prs.strategies.cores.reformulation import Reformulation, least_weight, pay_for_core

MOST_WORK_PER_CORE = 5_000_000  # for its linear combination


@kernel
def assume_stratum(reformulation: Reformulation, threshold: int) -> None:
    """Call at the root. A literal that is true there is a core of its own."""
    search, engine, weighted = reformulation.search, reformulation.search.engine, reformulation.weighted
    search.assumptions.clear()
    kept = 0
    for index in range(len(weighted)):
        literal = weighted[index]
        if engine.values[literal] == TRUE and reformulation.weights[literal] > 0:
            draft_clause(engine.draft, weighted[index : index + 1])
            pay_for_core(reformulation, engine.draft, log_propagated(engine.proof, engine.draft))
        if reformulation.weights[literal] > 0:
            weighted[kept] = literal
            kept += 1
        if reformulation.weights[literal] >= threshold and engine.values[literal] != FALSE:
            search.assumptions.push(literal ^ 1)
    weighted.truncate(kept)
    engine.work += len(weighted) >> 1


@kernel
def keep_assumed(engine: Engine, inequality: Inequality, position: int) -> bool:
    """Weaken to the negated assumptions, and round to a cardinality. False if it is a contradiction instead."""
    for term in inequality.terms:
        if not is_false_before(engine, term.literal, position):
            weaken(inequality, term, term.coefficient)
    if coefficient_sum(inequality) < inequality.degree:
        return False
    normalise(inequality, engine.ranking)
    round_to_cardinality(inequality)
    return True


@kernel
def is_better_core(reformulation: Reformulation, core: Inequality, rival: Inequality) -> bool:
    gain = core.degree * least_weight(reformulation, core) - rival.degree * least_weight(reformulation, rival)
    return gain > 0 or (gain == 0 and len(core.terms) < len(rival.terms))


@kernel
def take_core(reformulation: Reformulation) -> None:
    """After the assumptions have failed: the clause that analysis found, or a cardinality if that proves more."""
    search, engine, learner = reformulation.search, reformulation.search.engine, reformulation.search.learner
    core, counted = engine.draft, learner.combination.inequality
    has_counted = engine.conflict != NONE and learner.counting_took_part and engine.options.combine > 0
    has_counted = has_counted and combine_to_assumptions(learner, engine.work + MOST_WORK_PER_CORE)
    if has_counted and not keep_assumed(engine, counted, learner.combination.position):
        retreat(search, 0)
        add_at_root(engine, counted, LEARNED, PERMANENT)
        return
    retreat(search, 0)
    draft_clause(core, learner.clause)
    if has_counted and is_better_core(reformulation, counted, core):
        copy_inequality(core, counted)
        pay_for_core(reformulation, core, log_derivation(engine.proof, core))
    else:
        pay_for_core(reformulation, core, log_propagated(engine.proof, core))
    share_if_short(learner, add_at_root(engine, core, LEARNED, PERMANENT))


@entry
def find_cores(reformulation: Reformulation, threshold: int, work_limit: int) -> int:
    """Take cores among the literals of at least that weight, until there is none or the work is done."""
    search, engine, goal = reformulation.search, reformulation.search.engine, reformulation.goal
    while True:
        if len(engine.level_starts) == 0:
            if not propagate_root(engine):
                return REFUTED
            assume_stratum(reformulation, threshold)
        outcome = run_search(search, work_limit)
        if outcome != ASSUMPTIONS_FAILED:
            return outcome
        take_core(reformulation)
        if engine.work >= work_limit or (goal.has_limit and reformulation.lower > goal.limit):
            return PAUSED


@entry
def heaviest_below(reformulation: Reformulation, ceiling: int) -> int:
    heaviest = 0
    for literal in reformulation.weighted:
        if reformulation.weights[literal] < ceiling and reformulation.search.engine.values[literal] != FALSE:
            heaviest = max(heaviest, reformulation.weights[literal])
    return heaviest
