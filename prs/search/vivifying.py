"""Shortening clauses by assuming their literals false, one by one (Luo and others 2017; Li and others 2020).

If propagation fails, or makes another of the literals true, the decisions that took part are a clause too. It is a
subset of the old one, and so replaces it. Frequent literals go first, and clauses that begin alike follow each other,
so that they share decisions. The saved phases are left alone.
"""

from prs.learn.glue import LASTING_GLUE
from prs.learn.learner import clear_marks, share_if_short
from prs.learn.resolution import resolve_to_decisions
from prs.native import inline, kernel
from prs.native.sorting import push_ranked, sort_ranking
from prs.propagate.engine import FALSE, NONE, TRUE, UNASSIGNED
from prs.propagate.fixpoint import attach_new_clause, propagate
from prs.propagate.root import add_unit, propagate_root
from prs.propagate.store import CLAUSE, GIVEN, LEARNED, discard, header_of, literals_of
from prs.propagate.trail import backtrack, current_level, decide, level_of, position_of
from prs.search.state import Search

LONGEST = 60
CORE, GOOD, OTHER, ORIGINAL = range(4)  # the tiers
# Of the budget: what the given clauses may take, those and the first tier, and the last tier.
ORIGINAL_PERCENT, CORE_PERCENT, OTHER_PERCENT = 20, 60, 10
LEAST_CLAUSE_WORK = 300


@inline
def tier_of(search: Search, reference: int) -> int:
    """Or NONE, if it is not to be vivified."""
    header, learner = header_of(search.engine, reference), search.learner
    if header.kind != CLAUSE or header.garbage or not 2 < header.size <= LONGEST:
        return NONE
    if header.origin != LEARNED:
        return ORIGINAL if header.origin == GIVEN else NONE
    return CORE if header.glue <= learner.core_glue else GOOD if header.glue <= learner.good_glue else OTHER


@kernel
def order_literals(search: Search, reference: int) -> None:
    ranking = search.engine.ranking
    ranking.clear()
    for literal in literals_of(search.engine, reference):
        push_ranked(ranking, -search.frequencies[literal], literal)
    sort_ranking(ranking)
    search.vivified.clear()
    for ranked in ranking:
        search.vivified.push(ranked.item)
    search.engine.work += len(ranking)


@kernel
def line_up(search: Search, tier: int, most: int) -> None:
    """The newest of those that have not been tried."""
    engine, candidates = search.engine, search.candidates
    candidates.clear()
    search.frequencies.clear()
    search.frequencies.resize(len(engine.values))
    for index in range(len(engine.constraints) - 1, -1, -1):
        reference = engine.constraints[index]
        if tier_of(search, reference) == tier and not header_of(engine, reference).vivified and len(candidates) < most:
            push_ranked(candidates, 0, reference)
            for literal in literals_of(engine, reference):
                search.frequencies[literal] += 1
    for candidate in candidates:  # by their first two literals
        order_literals(search, candidate.item)
        first, second = search.vivified[0], search.vivified[1]
        candidate.key = (-min(search.frequencies[first], 1 << 14) << 48) + (first << 16) + (second & 0xFFFF)
    sort_ranking(candidates)
    engine.work += (len(engine.constraints) >> 2) + (len(engine.values) >> 5)


@kernel
def shared_level(search: Search) -> int:
    """How many of the decisions on the trail this clause would take too."""
    engine, level = search.engine, 0
    for literal in search.vivified:
        if level < current_level(engine) and engine.trail[engine.level_starts[level]] == literal ^ 1:
            level += 1
        elif engine.values[literal] != FALSE or level_of(engine, literal) > level:
            break
    return level


@kernel
def first_true_literal(search: Search) -> int:
    """Decide against the others until there is one. NONE stands for a conflict."""
    engine = search.engine
    for literal in search.vivified:
        if engine.values[literal] == TRUE:
            return literal
        if engine.values[literal] == UNASSIGNED:
            decide(engine, literal ^ 1)
            if not propagate(engine):
                break
    return NONE


@kernel
def replace_by_shorter(search: Search, reference: int) -> None:
    engine, clause, header = search.engine, search.learner.clause[:], header_of(search.engine, reference)
    origin, glue, used = header.origin, min(header.glue, len(clause) - 1), header.used
    discard(engine, reference)
    engine.statistics.vivified += 1
    if len(clause) == 1:
        backtrack(engine, 0)
        add_unit(engine, clause[0])
        propagate_root(engine)
        return
    backtrack(engine, min(level_of(engine, clause[0]), level_of(engine, clause[1])) - 1)
    shorter = attach_new_clause(engine, clause, origin, glue)
    header_of(engine, shorter).vivified, header_of(engine, shorter).used = True, used
    share_if_short(search.learner, shorter)


@kernel
def vivify_clause(search: Search, reference: int) -> None:
    """A learned clause goes if propagation does all its work without it."""
    engine, learner, header = search.engine, search.learner, header_of(search.engine, reference)
    header.vivified = True
    order_literals(search, reference)
    backtrack(engine, shared_level(search))
    literal, is_implied = first_true_literal(search), False
    if literal == NONE:
        resolve_to_decisions(learner, engine.conflict, NONE, len(engine.trail))
    elif level_of(engine, literal) == 0:
        return
    else:
        reason = engine.assignments[literal >> 1].reason
        if reason == reference and current_level(engine) == header.size - 1:
            return
        resolve_to_decisions(learner, reason, literal, position_of(engine, literal))
        learner.clause.push(literal)
        is_implied = reason != reference and not header_of(engine, reason).garbage
    clear_marks(learner, learner.involved)
    if len(learner.clause) < header.size:
        replace_by_shorter(search, reference)
    elif is_implied and header.origin == LEARNED and header.glue > LASTING_GLUE:
        discard(engine, reference)
    elif literal == NONE:
        backtrack(engine, current_level(engine) - 1)


@kernel
def vivify_tier(search: Search, tier: int, work_limit: int) -> None:
    engine = search.engine
    if engine.work >= work_limit or not propagate_root(engine):
        return
    line_up(search, tier, (work_limit - engine.work) // LEAST_CLAUSE_WORK + 1)
    for candidate in search.candidates:
        if engine.work < work_limit and not engine.refuted:
            vivify_clause(search, candidate.item)
    backtrack(engine, 0)


@kernel
def vivify(search: Search, budget: int) -> None:
    """Call at the root. What a tier leaves of its part of the budget goes to the next.

    A long search tries every clause again now and then, since it has learned much in between.
    """
    engine, start = search.engine, search.engine.work
    if search.is_clausal and engine.statistics.conflicts >= search.next_revisit:
        search.next_revisit = engine.statistics.conflicts * 3 // 2
        for reference in engine.constraints:
            header_of(engine, reference).vivified = False
    search.learner.ignores_uses = True
    if search.is_clausal:
        vivify_tier(search, ORIGINAL, start + budget * ORIGINAL_PERCENT // 100)
    vivify_tier(search, CORE, start + budget * CORE_PERCENT // 100)
    vivify_tier(search, GOOD, start + budget)
    if search.is_clausal:
        vivify_tier(search, OTHER, min(start + budget, engine.work + budget * OTHER_PERCENT // 100))
    search.learner.ignores_uses = False
