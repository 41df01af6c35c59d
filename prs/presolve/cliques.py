"""Clique merging: small at-most-one rows on the objective's literals become large ones that do not overlap.

Each such row bounds the objective by itself, and their bounds add up. A clique grows by the literal that keeps the most
candidates, which finds a large one even among many chance exclusions. That is too costly for all the cliques that
strengthening recovers, but a partition has few. Every solution is kept. A clique here is stated on the literals that
cost, of which no two can be false.
"""

from prs.native import entry, inline, kernel
from prs.presolve.workspace import Workspace, add_row, drop_row, stays
from prs.problem.inequality import coefficient_of, draft_clause
from prs.propagate.engine import NONE
from prs.propagate.matrix import Matrix, column_of, terms_of
from prs.strengthen.cardinality import draft_cardinality
from prs.strengthen.state import Strengthener

TAKEN = 1 << 62  # the stamp of a literal that has its clique
SAMPLED_SEEDS = 5


@inline
def is_at_most_one(matrix: Matrix, index: int) -> bool:
    row = matrix.rows[index]
    return row.total == row.end - row.first == row.degree + 1


@kernel
def stamp_neighbours(workspace: Workspace, clique: Strengthener, literal: int, least_stamp: int) -> int:
    """Give a new stamp to those whose stamp is at least that, and list them in `touched`. Returns how many."""
    matrix, stamps = workspace.matrix, clique.stamps[:]
    clique.stamp += 1
    clique.touched.clear()
    for column_entry in column_of(matrix, literal):
        if is_at_most_one(matrix, column_entry.row):
            for term in terms_of(matrix, column_entry.row):
                if least_stamp <= stamps[term.literal] < clique.stamp and term.literal != literal:
                    stamps[term.literal] = clique.stamp
                    clique.touched.push(term.literal)
            workspace.engine.work += len(terms_of(matrix, column_entry.row)) >> 2
    workspace.engine.work += (1 + len(column_of(matrix, literal))) * (2 + workspace.engine.miss_work) >> 1
    return len(clique.touched)


@kernel
def best_candidate(workspace: Workspace, clique: Strengthener, least_stamp: int) -> int:
    best, most = NONE, -1
    for candidate in clique.candidates:
        count = stamp_neighbours(workspace, clique, candidate, least_stamp)
        if count > most:
            best, most = candidate, count
        if most == len(clique.candidates) - 1 or workspace.engine.work > clique.work_limit:
            break
    return best


@kernel
def grow_clique(workspace: Workspace, clique: Strengthener, literal: int) -> None:
    """The candidates are the literals whose stamp is at least `least_stamp`."""
    clique.members.clear()
    least_stamp = 1
    while literal != NONE and workspace.engine.work <= clique.work_limit:
        clique.members.push(literal)
        clique.stamps[literal] = TAKEN
        stamp_neighbours(workspace, clique, literal, least_stamp)
        least_stamp = clique.stamp
        clique.candidates.clear()
        for candidate in clique.touched:
            clique.candidates.push(candidate)
        literal = best_candidate(workspace, clique, least_stamp)


@kernel
def shared_with_draft(workspace: Workspace, index: int) -> int:
    count = 0
    for term in terms_of(workspace.matrix, index):
        count += coefficient_of(workspace.engine.draft, term.literal)
    return count if is_at_most_one(workspace.matrix, index) else 0


@kernel
def is_known(workspace: Workspace, clique: Strengthener) -> bool:
    """Whether one row has all of the drafted clique."""
    for column_entry in column_of(workspace.matrix, clique.members[0]):
        if shared_with_draft(workspace, column_entry.row) == len(clique.members):
            return True
    return False


@kernel
def add_clique(workspace: Workspace, clique: Strengthener) -> None:
    matrix = workspace.matrix
    draft_cardinality(clique, 2)
    for member in clique.members:
        for column_entry in column_of(matrix, member):
            index = column_entry.row
            if matrix.rows[index].twin == NONE and shared_with_draft(workspace, index) == len(terms_of(matrix, index)):
                drop_row(workspace, index)
    add_row(workspace, workspace.engine.draft)
    workspace.stronger_terms += len(clique.members)
    workspace.engine.statistics.recovered += 1


@kernel
def take_cliques(workspace: Workspace, clique: Strengthener, least_size: int, most_seeds: int) -> int:
    """Grow one from each literal that has none, and take those of that size. Returns the largest size seen."""
    largest = 0
    for term in workspace.savings.terms:
        if 0 < clique.stamps[term.literal ^ 1] < TAKEN and most_seeds > 0 and workspace.engine.work < clique.work_limit:
            grow_clique(workspace, clique, term.literal ^ 1)
            draft_clause(workspace.engine.draft, clique.members)
            largest, most_seeds = max(largest, len(clique.members)), most_seeds - 1
            if len(clique.members) < least_size:
                for member in clique.members:
                    clique.stamps[member] = 1
            elif len(clique.members) > 2 and not is_known(workspace, clique):
                add_clique(workspace, clique)
    return largest


@entry
def merge_cliques(workspace: Workspace, clique: Strengthener) -> None:
    """The largest go first, so that a chance clique takes no literal from them."""
    engine, count = workspace.engine, len(workspace.savings.terms)
    clique.work_limit, clique.stamp = engine.work + 4 * workspace.budget, 1
    clique.stamps.resize(len(workspace.fates))
    for term in workspace.savings.terms:
        clique.stamps[term.literal ^ 1] = stays(workspace, term.literal)
    largest = take_cliques(workspace, clique, TAKEN, SAMPLED_SEEDS)
    if largest > 2:
        take_cliques(workspace, clique, largest, 2 * count // largest)
    clique.work_limit += workspace.budget
    take_cliques(workspace, clique, 0, count)
