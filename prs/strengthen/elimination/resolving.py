"""Replacing a variable's clauses by their resolvents, the cheapest variables first.

The resolvents say all that the clauses did about the other variables (Davis and Putnam 1960). A variable goes only if
they are few and short, and the clauses of one of its literals are kept to give it a value afterwards.
"""

from prs.native import entry, kernel
from prs.native.sorting import push_ranked, sort_ranking
from prs.problem.postsolve import begin_step, keep_clause
from prs.propagate.engine import NONE, UNASSIGNED
from prs.propagate.root import propagate_root
from prs.propagate.store import LEARNED, discard, header_of, literals_of
from prs.strengthen.elimination.gates import find_gate, place_in
from prs.strengthen.elimination.state import Eliminator, add_drafts, remove_clause, set_marks, tidy_occurrences
from prs.strengthen.elimination.subsuming import draft_without, subsume_with

MOST_OCCURRENCES = 100
LONGEST_RESOLVENT = 20


@kernel
def draft_resolvent(eliminator: Eliminator, marked: int, other: int, pivot: int) -> int:
    """The marked clause has the pivot. Returns the resolvent's length, or 0 if it always holds."""
    engine, drafts, place = eliminator.engine, eliminator.drafts, len(eliminator.drafts)
    engine.work += 2 + (header_of(engine, other).size >> 1)
    for literal in literals_of(engine, other):
        if eliminator.marks[literal ^ 1] and literal != pivot ^ 1:
            return 0
    draft_without(eliminator, marked, pivot)
    for literal in literals_of(engine, other):
        if literal != pivot ^ 1 and not eliminator.marks[literal] and engine.values[literal] == UNASSIGNED:
            drafts.push(literal)
    drafts[place] = len(drafts) - place - 1
    return drafts[place]


@kernel
def draft_resolvents(eliminator: Eliminator, variable: int) -> bool:
    """False if they are too many or too long."""
    positive, negative = eliminator.occurrences[2 * variable][:], eliminator.occurrences[2 * variable + 1][:]
    has_gate, room = find_gate(eliminator, variable), len(positive) + len(negative) + eliminator.allowance
    for marked in positive:
        needs_all = not has_gate or place_in(eliminator.gate, marked) != NONE
        set_marks(eliminator, marked, True)
        for other in negative:
            if room >= 0 and (needs_all or place_in(eliminator.gate, other) != NONE):
                length = draft_resolvent(eliminator, marked, other, 2 * variable)
                room = -1 if length > LONGEST_RESOLVENT else room - (length > 0)
        set_marks(eliminator, marked, False)
        if room < 0:
            eliminator.drafts.clear()
            return False
    return True


@kernel
def remove_variable(eliminator: Eliminator, variable: int) -> None:
    """To restore it, make its rarer literal false, and then true if one of that literal's clauses needs it."""
    engine, eliminated, occurrences = eliminator.engine, eliminator.eliminated, eliminator.occurrences
    rarer = 2 * variable + (len(occurrences[2 * variable]) > len(occurrences[2 * variable + 1]))
    for reference in occurrences[rarer]:
        keep_clause(eliminated, literals_of(engine, reference), rarer)
    begin_step(eliminated, 1, rarer ^ 1)
    for literal in (rarer, rarer ^ 1):
        for reference in occurrences[literal]:
            remove_clause(eliminator, reference)
        occurrences[literal].release()
    eliminated.is_gone[variable] = eliminator.is_kept[variable] = True
    engine.statistics.eliminated += 1


@kernel
def try_variable(eliminator: Eliminator, variable: int) -> None:
    engine, occurrences = eliminator.engine, eliminator.occurrences
    eliminator.is_touched[variable] = False
    tidy_occurrences(eliminator, 2 * variable)
    tidy_occurrences(eliminator, 2 * variable + 1)
    is_rare = max(len(occurrences[2 * variable]), len(occurrences[2 * variable + 1])) <= MOST_OCCURRENCES
    if is_rare and engine.values[2 * variable] == UNASSIGNED and draft_resolvents(eliminator, variable):
        remove_variable(eliminator, variable)
        add_drafts(eliminator)
        propagate_root(engine)


@kernel
def line_up_touched(eliminator: Eliminator) -> None:
    engine, occurrences = eliminator.engine, eliminator.occurrences
    engine.ranking.clear()
    for variable in range(len(eliminator.is_kept)):
        if eliminator.is_touched[variable] and not eliminator.is_kept[variable]:
            positive, negative = len(occurrences[2 * variable]), len(occurrences[2 * variable + 1])
            push_ranked(engine.ranking, -(positive * negative + positive + negative), variable)
    sort_ranking(engine.ranking)
    for ranked in engine.ranking:
        eliminator.waiting.push(ranked.item)
    engine.work += len(eliminator.is_kept) // 4 + 8 * len(engine.ranking)


@entry
def subsume_all(eliminator: Eliminator, work_limit: int) -> None:
    while len(eliminator.subsumers) > 0 and eliminator.engine.work < work_limit and not eliminator.engine.refuted:
        subsume_with(eliminator, eliminator.subsumers.pop())


@entry
def eliminate(eliminator: Eliminator, work_limit: int) -> bool:
    """True once no variable is left to try."""
    while eliminator.engine.work < work_limit and not eliminator.engine.refuted:
        if len(eliminator.waiting) == 0:
            line_up_touched(eliminator)
            if len(eliminator.waiting) == 0:
                return True
        try_variable(eliminator, eliminator.waiting.pop())
        subsume_all(eliminator, work_limit)
    return eliminator.engine.refuted


@entry
def allow_more(eliminator: Eliminator, allowance: int) -> None:
    eliminator.allowance = allowance
    for variable in range(len(eliminator.is_touched)):
        eliminator.is_touched[variable] = True


@entry
def forget_learned(eliminator: Eliminator) -> None:
    """Those with an eliminated variable."""
    engine = eliminator.engine
    for reference in engine.constraints:
        if header_of(engine, reference).origin == LEARNED:
            for literal in literals_of(engine, reference):
                if eliminator.eliminated.is_gone[literal >> 1]:
                    discard(engine, reference)
    engine.work += len(engine.constraints)
