"""The relaxation's rows and its latest solution, and what HiGHS needs to be told of changes."""

from prs.native import Int8, Int32, Ref, Span, Struct, Vector, entry, inline, kernel
from prs.native.random import scramble
from prs.native.sorting import push_ranked, sort_ranking
from prs.problem.inequality import Inequality
from prs.propagate.engine import FALSE, NONE, TRUE
from prs.propagate.matrix import Matrix, terms_of
from prs.search.state import Search
from prs.strategies.goal import Goal

# How a solve ends. The first three leave duals, and INFEASIBLE leaves a ray in their place. INCOMPLETE is OPTIMAL
# for the active rows, after which more were added.
OPTIMAL, INCOMPLETE, TOO_COSTLY, INFEASIBLE, UNFINISHED, FAILED = range(6)

INFINITY = 1e30  # HiGHS takes anything from 1e20 on as infinite
TOLERANCE = 1e-6


class Changes(Struct):
    """Rows or bounds on their way to HiGHS."""

    starts: Vector[Int32]
    columns: Vector[Int32]
    coefficients: Vector[float]
    lowers: Vector[float]
    uppers: Vector[float]


class Relaxation(Struct):
    """HiGHS sees each row, and the goal, divided by its largest coefficient. A row and its twin are one range."""

    search: Ref[Search]
    goal: Ref[Goal]
    matrix: Ref[Matrix]  # shared with other strategies, until HiGHS is loaded
    given_count: int  # the rows after these are cuts
    active: Vector[Int32]  # the rows that HiGHS has, in its order
    waiting: Vector[Int32]  # given rows that it gets once they are violated
    active_terms: int
    goal_scale: float
    goal_constant: float  # what the goal is when all variables are 0
    bounds: Vector[Int8]  # by variable: its value in the engine when HiGHS was last told
    objective: float  # as a value of the goal
    values: Vector[float]
    duals: Vector[float]
    changes: Changes
    combined: Inequality


@inline
def value_of(relaxation: Relaxation, literal: int) -> float:
    value = relaxation.values[literal >> 1]
    return 1.0 - value if literal & 1 else value


@inline
def is_fractional(value: float) -> bool:
    return TOLERANCE < value < 1 - TOLERANCE


@inline
def scale_of(matrix: Matrix, row: int) -> float:
    return float(matrix.terms[matrix.rows[row].first].coefficient)


@entry
def cutoff_of(relaxation: Relaxation) -> float:
    """The scaled objective above which a node can hold no better solution."""
    goal = relaxation.goal
    if not goal.has_limit:
        return INFINITY
    return (goal.limit + 0.01 + 1e-8 * goal.limit - relaxation.goal_constant) / relaxation.goal_scale


@kernel
def slack_of(relaxation: Relaxation, row: int) -> float:
    slack = -float(relaxation.matrix.rows[row].degree)
    for term in terms_of(relaxation.matrix, row):
        slack += term.coefficient * value_of(relaxation, term.literal)
    return slack


@kernel
def clear_changes(changes: Changes) -> None:
    changes.starts.clear()
    changes.columns.clear()
    changes.coefficients.clear()
    changes.lowers.clear()
    changes.uppers.clear()


@kernel
def list_row(matrix: Matrix, index: int, changes: Changes) -> None:
    row, scale, constant = matrix.rows[index], scale_of(matrix, index), 0
    changes.starts.push(len(changes.columns))
    for term in terms_of(matrix, index):
        changes.columns.push(term.literal >> 1)
        changes.coefficients.push((-term.coefficient if term.literal & 1 else term.coefficient) / scale)
        constant += term.coefficient * (term.literal & 1)
    changes.lowers.push((row.degree - constant) / scale)
    changes.uppers.push(INFINITY if row.twin == NONE else (row.total - matrix.rows[row.twin].degree - constant) / scale)


@entry
def list_rows(matrix: Matrix, rows: Span[Int32], changes: Changes) -> None:
    for row in rows:
        list_row(matrix, row, changes)


@entry
def count_terms(matrix: Matrix, rows: Span[Int32]) -> int:
    count = 0
    for row in rows:
        count += len(terms_of(matrix, row))
    return count


@kernel
def activate(relaxation: Relaxation, index: int) -> None:
    list_row(relaxation.matrix, index, relaxation.changes)
    relaxation.active.push(index)
    relaxation.active_terms += len(terms_of(relaxation.matrix, index))


@entry
def begin_relaxation(relaxation: Relaxation, only_ranges: bool) -> None:
    """Scale the goal, make room for solutions, and choose the first rows."""
    matrix = relaxation.matrix
    relaxation.bounds.resize(matrix.variable_count)
    relaxation.values.resize(matrix.variable_count)
    relaxation.goal_scale, relaxation.given_count = 1.0, len(matrix.rows)
    for term in relaxation.goal.terms:
        relaxation.goal_scale = max(relaxation.goal_scale, term.coefficient / 1024)
        relaxation.goal_constant += term.coefficient * (term.literal & 1)
    for index in range(len(matrix.rows)):
        twin = matrix.rows[index].twin
        if twin > index or (twin == NONE and not only_ranges):
            relaxation.active.push(index)
            relaxation.active_terms += len(terms_of(matrix, index))
        elif twin == NONE:
            relaxation.waiting.push(index)


@entry
def list_costs(relaxation: Relaxation, costs: Vector[float]) -> None:
    """Of each variable, into an empty vector."""
    costs.resize(relaxation.matrix.variable_count)
    for term in relaxation.goal.terms:
        costs[term.literal >> 1] = (-term.coefficient if term.literal & 1 else term.coefficient) / relaxation.goal_scale


@entry
def activate_violated(relaxation: Relaxation, most: int) -> int:
    """Take the most violated of the waiting rows. Returns how many."""
    engine, waiting, ranking = relaxation.search.engine, relaxation.waiting, relaxation.search.engine.ranking
    clear_changes(relaxation.changes)
    ranking.clear()
    for place in range(len(waiting)):
        slack = slack_of(relaxation, waiting[place]) / scale_of(relaxation.matrix, waiting[place])
        if slack < -10 * TOLERANCE:
            push_ranked(ranking, (int(slack * 100) << 20) + (scramble(place) >> 44), place)
        engine.work += 1 + (len(terms_of(relaxation.matrix, waiting[place])) >> 2)
    sort_ranking(ranking)
    for ranked in ranking[: min(most, len(ranking))]:
        activate(relaxation, waiting[ranked.item])
        waiting[ranked.item] = NONE
    kept = 0
    for row in waiting:
        waiting[kept] = row
        kept += row != NONE
    waiting.truncate(kept)
    return len(relaxation.changes.starts)


@entry
def deactivate_slack_rows(relaxation: Relaxation, first_row: int) -> int:
    """Of the rows from that one on. Leaves their places in `changes.starts`, and returns how many."""
    matrix, kept = relaxation.matrix, 0
    clear_changes(relaxation.changes)
    for place in range(len(relaxation.active)):
        row = relaxation.active[place]
        is_optional = row >= first_row and matrix.rows[row].twin == NONE
        if is_optional and slack_of(relaxation, row) > 1e-3 * scale_of(matrix, row):
            relaxation.changes.starts.push(place)
            relaxation.active_terms -= len(terms_of(matrix, row))
            if row < relaxation.given_count:
                relaxation.waiting.push(row)
        else:
            relaxation.active[kept] = row
            kept += 1
    relaxation.active.truncate(kept)
    return len(relaxation.changes.starts)


@entry
def list_bound_changes(relaxation: Relaxation) -> int:
    engine, changes = relaxation.search.engine, relaxation.changes
    clear_changes(changes)
    for variable in range(len(relaxation.bounds)):
        value = engine.values[2 * variable]
        if value != relaxation.bounds[variable]:
            relaxation.bounds[variable] = value
            changes.columns.push(variable)
            changes.lowers.push(1.0 if value == TRUE else 0.0)
            changes.uppers.push(0.0 if value == FALSE else 1.0)
    return len(changes.columns)


@kernel
def agrees_with_trail(relaxation: Relaxation) -> bool:
    for literal in relaxation.search.engine.trail:
        if literal >> 1 < len(relaxation.values) and value_of(relaxation, literal) < 1 - TOLERANCE:
            return False
    return True
