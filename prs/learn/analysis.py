"""Choosing what to learn from a conflict, and storing it.

Every conflict gets a resolvent of weakened clauses. If a constraint that counts took part, and as far as that has paid,
it also gets a linear combination. The one that jumps further is kept (Dixon and Ginsberg), and a tie goes to
the one that counts.
"""

from prs.learn.asserting import assertion_level, weaken_bystanders
from prs.learn.combination import combine
from prs.learn.glue import inequality_glue
from prs.learn.learner import Learner, involve
from prs.learn.resolution import derive_clause
from prs.native import copy_items, kernel
from prs.proof.log import log_clause
from prs.propagate.engine import NONE, UNASSIGNED
from prs.propagate.fixpoint import attach
from prs.propagate.root import add_simplified, simplify
from prs.propagate.store import CLAUSE, LEARNED, allocate, literals_of
from prs.propagate.trail import assign

NEVER, BY_PAYOFF, ALWAYS = range(3)
PAYOFF_MEMORY = 500  # conflicts
LEAST_SHARE = 0.02
SHARE_PER_PAYOFF = 8.0


@kernel
def may_combine(learner: Learner) -> bool:
    engine = learner.engine
    if not learner.counting_took_part or engine.options.combine != BY_PAYOFF:
        return learner.counting_took_part and engine.options.combine == ALWAYS
    if learner.is_plain:
        return False
    share = LEAST_SHARE + SHARE_PER_PAYOFF * learner.payoff
    learner.combining_credit = min(1e6, learner.combining_credit + share * (engine.work - learner.credited_work))
    learner.credited_work = engine.work
    return learner.combining_credit >= 0


@kernel
def derive_combination(learner: Learner, lowest_level: int) -> int:
    """Returns the level at which it asserts."""
    engine, inequality = learner.engine, learner.combination.inequality
    engine.statistics.combinations += 1
    combine(learner, lowest_level)
    simplify(engine, inequality)
    level = assertion_level(engine, inequality)
    if not engine.options.weaken_learned:
        return level
    weaken_bystanders(engine, inequality, level)
    simplify(engine, inequality)
    return assertion_level(engine, inequality)


@kernel
def analyse_conflict(learner: Learner, lowest_level: int) -> int:
    """For a conflict above `lowest_level`, which is 1 under assumptions. Returns the level to jump back to."""
    engine, inequality = learner.engine, learner.combination.inequality
    derive_clause(learner)
    learner.keeps_combination = False
    if not may_combine(learner):
        return learner.clause_level
    work_before = engine.work
    level = derive_combination(learner, lowest_level)
    learner.combining_credit -= engine.work - work_before
    counts = inequality.degree > 1
    wins = level < learner.clause_level
    learner.payoff += ((1.0 if wins and counts else 0.0) - learner.payoff) / PAYOFF_MEMORY
    learner.keeps_combination = wins or (counts and level == learner.clause_level)
    if learner.keeps_combination:
        learner.combination_glue = inequality_glue(learner, inequality)
        for term in inequality.terms:
            involve(learner, term.literal >> 1)
    return min(level, learner.clause_level)


@kernel
def store_clause(learner: Learner) -> None:
    engine, clause = learner.engine, learner.clause[:]
    proof_id = log_clause(engine.proof, clause)
    if len(clause) == 1:
        assert engine.values[clause[0]] == UNASSIGNED
        assign(engine, clause[0], NONE, NONE)
        return
    reference = allocate(engine, CLAUSE, len(clause), LEARNED, learner.glue, proof_id)
    copy_items(literals_of(engine, reference), clause)
    attach(engine, reference)


@kernel
def store_learned(learner: Learner) -> None:
    """Call after the backjump."""
    engine, inequality = learner.engine, learner.combination.inequality
    if learner.keeps_combination:
        engine.statistics.learned_counting += inequality.degree > 1
        add_simplified(engine, inequality, LEARNED, learner.combination_glue)
    else:
        store_clause(learner)
