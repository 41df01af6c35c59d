"""Shortening good learned clauses by assuming their literals false, one by one (Luo and others 2017).

If propagation fails, or makes another of the literals true, the decisions that took part are a clause too. It is a
subset of the old one, and so replaces it. The saved phases are left alone.
"""

from prs.learn.glue import GOOD_GLUE
from prs.learn.learner import clear_marks, share_if_short
from prs.learn.resolution import resolve_to_decisions
from prs.native import kernel
from prs.native.sorting import push_ranked, sort_ranking
from prs.propagate.engine import NONE, TRUE, UNASSIGNED
from prs.propagate.fixpoint import propagate
from prs.propagate.root import add_implied_clause, propagate_root
from prs.propagate.store import CLAUSE, LEARNED, discard, header_of, literals_of
from prs.propagate.trail import backtrack, decide, level_of, position_of
from prs.search.state import Search

LONGEST = 60


@kernel
def order_by_activity(search: Search, reference: int) -> None:
    """The most active literals go first, since they are the likeliest to bring a conflict."""
    ranking, activity = search.engine.ranking, search.activity
    ranking.clear()
    for literal in literals_of(search.engine, reference):
        push_ranked(ranking, -int(min(activity.scores[literal >> 1] / activity.increment, 1e3) * 1e12), literal)
    sort_ranking(ranking)
    search.vivified.clear()
    for ranked in ranking:
        search.vivified.push(ranked.item)


@kernel
def find_implied_part(search: Search) -> bool:
    """Leave in `learner.clause` the part of `vivified` that propagation proves. False if it is true at the root."""
    engine, learner = search.engine, search.learner
    for literal in search.vivified:
        if engine.values[literal] == TRUE:
            if level_of(engine, literal) == 0:
                return False
            resolve_to_decisions(
                learner, engine.assignments[literal >> 1].reason, literal, position_of(engine, literal)
            )
            learner.clause.push(literal)
            return True
        if engine.values[literal] == UNASSIGNED:
            decide(engine, literal ^ 1)
            if not propagate(engine):
                resolve_to_decisions(learner, engine.conflict, NONE, len(engine.trail))
                return True
    return False


@kernel
def vivify_clause(search: Search, reference: int) -> None:
    engine, learner = search.engine, search.learner
    header = header_of(engine, reference)
    header.vivified, glue, used = True, header.glue, header.used
    order_by_activity(search, reference)
    is_found = find_implied_part(search)
    clear_marks(learner)
    backtrack(engine, 0)
    header.glue, header.used = glue, used
    if not is_found or len(learner.clause) >= header.size:
        return
    discard(engine, reference)
    shorter = add_implied_clause(engine, learner.clause, LEARNED, max(1, min(glue, len(learner.clause) - 1)))
    if shorter != NONE:
        header_of(engine, shorter).vivified, header_of(engine, shorter).used = True, used
    share_if_short(learner, shorter)
    engine.statistics.vivified += 1


@kernel
def vivify(search: Search, budget: int) -> None:
    """Call at the root. The newest clauses go first."""
    engine, work_limit = search.engine, search.engine.work + budget
    for index in range(len(engine.constraints) - 1, -1, -1):
        header = header_of(engine, engine.constraints[index])
        is_good = header.origin == LEARNED and header.kind == CLAUSE and header.glue <= GOOD_GLUE
        if is_good and not header.garbage and not header.vivified and 2 < header.size <= LONGEST:
            if engine.work >= work_limit or not propagate_root(engine):
                return
            vivify_clause(search, engine.constraints[index])
