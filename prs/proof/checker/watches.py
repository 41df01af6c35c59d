"""Unit propagation over the whole database.

A clause has two watches, each with a blocking literal. A counting constraint watches literals that are not false until
their slack covers its largest coefficient, or else all of them (Chai and Kuehlmann). A wide constraint watches every
literal, and is scanned once the others have nothing more to say.
"""

from prs.native import Vector, copy_items, inline, kernel
from prs.native.sorting import push_ranked, sort_ranking
from prs.proof.checker.constraints import (
    CLAUSE,
    COUNTING,
    DELETED,
    FALSE,
    OPEN,
    TRUE,
    WIDE,
    Constraint,
    assign,
    propagate_by_scan,
)
from prs.proof.checker.database import Database, Watch, prefer_as_reason


@inline
def push_watch(watches: Vector[Watch], index: int, detail: int) -> None:
    watch = watches.push_new()
    watch.index = index
    watch.detail = detail


@inline
def drop_watches(watches: Vector[Watch], start: int, end: int) -> None:
    if start < end:
        copy_items(watches[start:], watches[end:])
        watches.truncate(len(watches) - (end - start))


@inline
def blame(database: Database, index: int) -> None:
    database.conflict = True
    database.culprit = index


@inline
def visit_clauses(database: Database, falsified: int) -> None:
    values, watches = database.trail.values[:], database.clause_watches[falsified][:]
    kept = seen = 0
    while seen < len(watches):
        index, other = watches[seen].index, watches[seen].detail
        seen += 1
        if values[other] != TRUE:
            literals = database.constraints[index].literals[:]
            if len(literals) == 0:  # deleted
                continue
            other = literals[0] ^ literals[1] ^ falsified
            if values[other] != TRUE:
                place = 2
                while place < len(literals) and values[literals[place]] == FALSE:
                    place += 1
                if place < len(literals):
                    literals[0], literals[1], literals[place] = other, literals[place], falsified
                    push_watch(database.clause_watches[literals[1]], index, other)
                    continue
                if values[other] == FALSE:
                    blame(database, index)
                    seen -= 1
                    break
                assign(database.trail, other, index)
        watches[kept].index, watches[kept].detail = index, other
        kept += 1
    drop_watches(database.clause_watches[falsified], kept, seen)


@inline
def watch_more_terms(database: Database, constraint: Constraint, index: int) -> None:
    values, literals, watched = database.trail.values[:], constraint.literals[:], constraint.watched[:]
    place = constraint.next_watch
    for _ in range(len(literals)):
        if values[literals[place]] != FALSE and not watched[place]:
            watched[place] = 1
            push_watch(database.term_watches[literals[place]], index, place)
            constraint.slack += constraint.coefficients[place]
            if constraint.slack >= constraint.largest:
                break
        place = place + 1 if place + 1 < len(literals) else 0
    constraint.next_watch = place


@inline
def force_terms(database: Database, constraint: Constraint, index: int) -> None:
    """Every literal that is not false is watched, so the watched slack bounds the true one."""
    if constraint.slack < 0:
        blame(database, index)
        return
    place = constraint.next_forced if constraint.epoch == database.epoch else 0
    while place < len(constraint.literals) and constraint.coefficients[place] > constraint.slack:
        if database.trail.values[constraint.literals[place]] == OPEN:
            assign(database.trail, constraint.literals[place], index)
        place += 1
    constraint.next_forced, constraint.epoch = place, database.epoch


@inline
def lose_term(database: Database, constraint: Constraint, index: int, place: int) -> bool:
    """A watched literal has turned false. Returns whether it stays watched."""
    had_enough = constraint.slack >= constraint.largest
    constraint.slack -= constraint.coefficients[place]
    if had_enough and constraint.slack < constraint.largest:
        watch_more_terms(database, constraint, index)
    if constraint.slack >= constraint.largest:
        constraint.watched[place] = 0
        return False
    debt = database.debts.push_new()
    debt.index, debt.amount = index, constraint.coefficients[place]
    force_terms(database, constraint, index)
    return True


@inline
def enqueue_wide(database: Database, constraint: Constraint, index: int) -> None:
    if not constraint.queued:
        constraint.queued = True
        database.wide_queue.push(index)


@inline
def visit_terms(database: Database, falsified: int) -> None:
    watches = database.term_watches[falsified][:]
    kept = seen = 0
    while seen < len(watches) and not database.conflict:
        index, place = watches[seen].index, watches[seen].detail
        seen += 1
        constraint = database.constraints[index]
        if constraint.kind == WIDE:
            enqueue_wide(database, constraint, index)
        elif constraint.kind == DELETED or not lose_term(database, constraint, index, place):
            continue
        watches[kept].index, watches[kept].detail = index, place
        kept += 1
    drop_watches(database.term_watches[falsified], kept, seen)


@kernel
def propagate(database: Database) -> None:
    """Run to a conflict or a fixed point, cheapest constraints first."""
    assigned = database.trail.literals
    while not database.conflict:
        if database.clause_head < len(assigned):
            database.clause_head += 1
            visit_clauses(database, assigned[database.clause_head - 1] ^ 1)
        elif database.term_head < len(assigned):
            database.term_head += 1
            visit_terms(database, assigned[database.term_head - 1] ^ 1)
        elif len(database.wide_queue) > 0:
            index = database.wide_queue.pop()
            database.constraints[index].queued = False
            if not propagate_by_scan(database.constraints[index], database.trail, index):
                blame(database, index)
        else:
            return


@kernel
def attach_clause(database: Database, index: int) -> None:
    literals = database.constraints[index].literals[:]
    found = 0
    for place in range(len(literals)):
        if database.trail.values[literals[place]] != FALSE:
            literals[found], literals[place] = literals[place], literals[found]
            found += 1
            if found == 2:
                push_watch(database.clause_watches[literals[0]], index, literals[1])
                push_watch(database.clause_watches[literals[1]], index, literals[0])
                return
    if found == 0:
        blame(database, index)
    elif database.trail.values[literals[0]] == OPEN:
        assign(database.trail, literals[0], index)


@kernel
def sort_largest_first(database: Database, constraint: Constraint) -> None:
    ranking = database.ranking
    ranking.clear()
    in_order = True
    for place in range(len(constraint.literals)):
        push_ranked(ranking, -constraint.coefficients[place], constraint.literals[place])
        in_order = in_order and (place == 0 or ranking[place - 1].key <= ranking[place].key)
    if not in_order:
        sort_ranking(ranking)
        for place in range(len(ranking)):
            constraint.coefficients[place], constraint.literals[place] = -ranking[place].key, ranking[place].item


@kernel
def attach_counting(database: Database, index: int) -> None:
    constraint = database.constraints[index]
    sort_largest_first(database, constraint)
    constraint.watched.clear()
    constraint.watched.resize(len(constraint.literals))
    constraint.largest = constraint.coefficients[0] if len(constraint.literals) > 0 else 0
    constraint.slack = -constraint.degree
    constraint.next_watch = constraint.next_forced = 0
    watch_more_terms(database, constraint, index)
    force_terms(database, constraint, index)


@kernel
def attach(database: Database, index: int) -> None:
    """Propagation is at a fixed point, and what is assigned now stays so for as long as these watches do."""
    constraint = database.constraints[index]
    if constraint.kind == CLAUSE:
        attach_clause(database, index)
    elif constraint.kind == COUNTING and constraint.degree > 0:
        attach_counting(database, index)
    elif constraint.kind == WIDE:
        for literal in constraint.literals:
            push_watch(database.term_watches[literal], index, 0)
        enqueue_wide(database, constraint, index)
    prefer_as_reason(database, index)
