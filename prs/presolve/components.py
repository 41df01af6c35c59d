"""Independent components: rows that share no variable with the others are a problem of their own.

Its optimum is a summand of the whole. Once that is known, its rows go and its variables take their best values, which
keeps one best solution. Many small components are gathered into fewer parts, since each part costs a solver.
"""

from prs.native import Bytes, entry, kernel
from prs.native.sorting import push_ranked, sort_ranking
from prs.presolve.derived import Derived
from prs.presolve.extraction import rows_left, savings_left
from prs.presolve.workspace import WHOLE, Workspace, fix
from prs.problem.inequality import PREMISE, add_term, record_addition
from prs.problem.numbering import number_of
from prs.problem.postsolve import Postsolve
from prs.problem.problem import Objective, Problem
from prs.propagate.engine import NONE
from prs.propagate.matrix import terms_of
from prs.strengthen.equivalences import leader_of


@kernel
def join_rows(workspace: Workspace) -> None:
    """Leave in `parts` one variable of each component for all of it, and NONE for those in no row."""
    matrix, leaders = workspace.matrix, workspace.parts
    leaders.clear()
    for _ in range(matrix.variable_count):
        leaders.push(NONE)
    for term in matrix.terms:
        leaders[term.literal >> 1] = term.literal >> 1
    for index in range(len(matrix.rows)):
        leader = leader_of(leaders, terms_of(matrix, index)[0].literal >> 1)
        for term in terms_of(matrix, index):
            leaders[leader_of(leaders, term.literal >> 1)] = leader
    for variable in range(len(leaders)):
        if leaders[variable] != NONE:
            leaders[variable] = leader_of(leaders, variable)
    workspace.engine.work += (len(matrix.terms) + len(leaders)) * (6 + workspace.engine.miss_work) // 6


@entry
def find_parts(workspace: Workspace, least_size: int) -> None:
    """Number the parts from 1, the smallest components first. The largest one is 0, like the variables in no row."""
    parts, sizes, ranking = workspace.parts, workspace.part_sizes, workspace.engine.ranking
    join_rows(workspace)
    sizes.clear()
    sizes.resize(len(parts))
    for leader in parts:
        if leader != NONE:
            sizes[leader] += 1
    ranking.clear()
    for leader in range(len(parts)):
        if sizes[leader] > 0:
            push_ranked(ranking, sizes[leader], leader)
    sort_ranking(ranking)
    part, size = 1, 0
    for place in range(len(ranking)):  # from here on `sizes` holds each leader's part
        sizes[ranking[place].item] = part if place < len(ranking) - 1 else 0
        size += ranking[place].key
        part, size = (part + 1, 0) if size >= least_size else (part, size)
    for variable in range(len(parts)):
        parts[variable] = 0 if parts[variable] == NONE else sizes[parts[variable]]
    sizes.clear()
    for part in parts:
        sizes.resize(max(len(sizes), part + 1))
        sizes[part] += 1


def part_of(workspace: Workspace, part: int, has_objective: bool) -> Derived:
    """Call at the beginning of a round. It is its own original, on all the numbers that the engine knows."""
    workspace.part = part
    problem, numbering, row_ids = rows_left(workspace)
    original = Problem(len(numbering.variables))
    if has_objective:
        savings = savings_left(workspace, numbering)
        problem.objective = Objective([(weight, literal ^ 1) for weight, literal in savings])
        original.objective = Objective(
            [(w, 2 * numbering.numbers[x >> 1] + (x & 1)) for w, x in problem.objective.terms]
        )
    workspace.part = WHOLE
    return Derived(problem, original, numbering, Postsolve(), row_ids, is_part=True)


@entry
def remove_part(workspace: Workspace, part: int, model: Bytes, cost: int, bound_id: int) -> None:
    """For a best model by number, and the step that proves its cost the least."""
    matrix, savings = workspace.matrix, workspace.savings
    for index in range(len(workspace.is_dropped)):
        workspace.is_dropped[index] |= workspace.parts[terms_of(matrix, index)[0].literal >> 1] == part
    for term in savings.terms:
        if workspace.parts[term.literal >> 1] == part:
            add_term(savings, term.coefficient, term.literal ^ 1)
    savings.degree += cost
    if bound_id != 0:
        record_addition(savings, PREMISE, bound_id, 1)
    for variable in range(matrix.variable_count):
        if workspace.parts[variable] == part:
            fix(workspace, 2 * variable + 1 - model[number_of(workspace.engine.numbering, variable)], 0)
    workspace.engine.work += len(matrix.rows) + matrix.variable_count
