"""Choosing what to learn from a conflict, and storing it.

Every conflict gets a resolvent of weakened clauses. If a constraint that counts took part, and as far as that has paid,
it also gets a linear combination. The one that jumps further is kept (Dixon and Ginsberg), and a tie goes to the one
that counts. Either follows from the stored constraints, and propagates or fails after the jump.
"""

from prs.learn.asserting import assertion_level, weaken_bystanders
from prs.learn.combination import combine
from prs.learn.glue import inequality_glue
from prs.learn.learner import Learner, involve, share_if_short
from prs.learn.resolution import derive_clause
from prs.native import kernel
from prs.prooflog.log import log_clause
from prs.propagate.engine import NONE
from prs.propagate.fixpoint import attach_new_clause
from prs.propagate.root import add_simplified, simplify
from prs.propagate.store import LEARNED
from prs.propagate.trail import assign

NEVER, BY_PAYOFF, ALWAYS = range(3)
PAYOFF_MEMORY = 500  # conflicts
LEAST_SHARE, LARGEST_SHARE = 0.02, 3.0
MOST_CREDIT = 1e6
UNLIMITED = 1 << 60
SHARE_PER_SQUARED_PAYOFF = 12.0


@kernel
def combining_budget(learner: Learner) -> int:
    """Other work earns credit, at a rate that follows the payoff.

    It is squared because combinations that seldom win mostly tie, and those slow propagation for little gain.
    """
    engine = learner.engine
    if not learner.counting_took_part or engine.options.combine == NEVER:
        return 0
    if engine.options.combine == ALWAYS:
        return UNLIMITED
    share = min(LEAST_SHARE + SHARE_PER_SQUARED_PAYOFF * learner.payoff * learner.payoff, LARGEST_SHARE)
    earned = share * (engine.work - learner.credited_work)
    learner.combining_credit, learner.credited_work = min(learner.combining_credit + earned, MOST_CREDIT), engine.work
    return 0 if learner.is_plain or learner.combining_credit < 0 else int(MOST_CREDIT)


@kernel
def finish_combination(learner: Learner) -> int:
    """Returns the level at which it asserts."""
    engine, inequality = learner.engine, learner.combination.inequality
    simplify(engine, inequality)
    level = assertion_level(engine, inequality)
    if not engine.options.weaken_learned:
        return level
    weaken_bystanders(engine, inequality, level)
    simplify(engine, inequality)
    return assertion_level(engine, inequality)


@kernel
def weigh_combination(learner: Learner, lowest_level: int, budget: int) -> int:
    """Derive it, and choose between it and the clause. Returns the level of the one that is kept."""
    engine, inequality = learner.engine, learner.combination.inequality
    engine.statistics.combinations += 1
    start = engine.work
    level = finish_combination(learner) if combine(learner, lowest_level, start + budget) else learner.clause_level + 1
    learner.combining_credit, learner.credited_work = learner.combining_credit - (engine.work - start), engine.work
    counts, wins = inequality.degree > 1, level < learner.clause_level
    learner.payoff += ((1.0 if wins and counts else 0.0) - learner.payoff) / PAYOFF_MEMORY
    learner.keeps_combination = wins or (counts and level == learner.clause_level)
    if learner.keeps_combination:
        learner.combination_glue = inequality_glue(learner, inequality)
        for term in inequality.terms:
            involve(learner, term.literal >> 1)
    return min(level, learner.clause_level)


@kernel
def analyse_conflict(learner: Learner, lowest_level: int) -> int:
    """For a conflict above `lowest_level`, which is 1 under assumptions. Returns the level to jump back to."""
    derive_clause(learner)
    learner.keeps_combination = False
    budget = combining_budget(learner)
    return weigh_combination(learner, lowest_level, budget) if budget > 0 else learner.clause_level


@kernel
def store_clause(learner: Learner) -> None:
    engine, clause = learner.engine, learner.clause[:]
    if len(clause) > 1:
        share_if_short(learner, attach_new_clause(engine, clause, LEARNED, learner.glue))
    else:
        log_clause(engine.proof, clause)
        assign(engine, clause[0], NONE, NONE)


@kernel
def store_learned(learner: Learner) -> None:
    """Call after the backjump."""
    engine, inequality = learner.engine, learner.combination.inequality
    if learner.keeps_combination:
        engine.statistics.learned_counting += inequality.degree > 1
        share_if_short(learner, add_simplified(engine, inequality, LEARNED, learner.combination_glue))
    else:
        store_clause(learner)
