"""Applying a sum of rows to the trail: as a conflict, or by fixing what its reduced costs rule out.

Such sums are dense and say little elsewhere, so they are stored as reasons only: never watched, and garbage at once.
"""

from prs.learn.asserting import weaken_bystanders
from prs.learn.division import slack_before
from prs.native import kernel
from prs.native.sorting import push_ranked, sort_ranking
from prs.problem.inequality import Inequality, coefficient_sum
from prs.prooflog.log import log_derivation
from prs.propagate.engine import FALSE, NONE, UNASSIGNED, Engine
from prs.propagate.root import add_simplified, simplify
from prs.propagate.store import LEARNED, PERMANENT, header_of, store_inequality, word_count
from prs.propagate.trail import assign, current_level, level_of
from prs.search.state import Search, retreat

NO_EFFECT, FIXED, VIOLATED = range(3)


@kernel
def effect_of(engine: Engine, inequality: Inequality) -> int:
    slack = slack_before(engine, inequality, len(engine.trail))
    engine.work += len(inequality.terms) >> 1
    if slack < 0:
        return VIOLATED
    for term in inequality.terms:
        if term.coefficient > slack and engine.values[term.literal] == UNASSIGNED:
            return FIXED
    return NO_EFFECT


@kernel
def violation_level(engine: Engine, inequality: Inequality) -> int:
    falsified = engine.ranking
    falsified.clear()
    for term in inequality.terms:
        if engine.values[term.literal] == FALSE:
            push_ranked(falsified, level_of(engine, term.literal), term.coefficient)
    sort_ranking(falsified)
    slack, level = coefficient_sum(inequality) - inequality.degree, 0
    for ranked in falsified:
        if slack >= 0:
            slack, level = slack - ranked.item, ranked.key
    return level


@kernel
def store_as_reason(engine: Engine, inequality: Inequality) -> int:
    reference = store_inequality(engine, inequality, LEARNED, PERMANENT, log_derivation(engine.proof, inequality))
    header = header_of(engine, reference)
    header.garbage = True
    engine.garbage_words += word_count(header.kind, header.size)
    engine.work += 4 * header.size
    return reference


@kernel
def impose(search: Search, inequality: Inequality) -> int:
    """Call with everything propagated, and `settle` afterwards."""
    engine = search.engine
    effect = effect_of(engine, inequality)
    if effect == NO_EFFECT:
        return effect
    if effect == FIXED:
        weaken_bystanders(engine, inequality, current_level(engine))
    simplify(engine, inequality)
    if coefficient_sum(inequality) <= inequality.degree:
        retreat(search, 0)
        add_simplified(engine, inequality, LEARNED, PERMANENT)
        return VIOLATED
    slack = slack_before(engine, inequality, len(engine.trail))
    if slack < 0:
        retreat(search, violation_level(engine, inequality))
        engine.conflict = store_as_reason(engine, inequality)
        return VIOLATED
    reference = store_as_reason(engine, inequality)
    for term in inequality.terms:
        if term.coefficient > slack and engine.values[term.literal] == UNASSIGNED:
            assign(engine, term.literal, reference, NONE)
    return FIXED
