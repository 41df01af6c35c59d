"""Setting a walker on an assignment."""

from prs.native import Int8, Span, copy_items, entry, inline, kernel
from prs.propagate.engine import UNASSIGNED
from prs.propagate.matrix import terms_of
from prs.strategies.goal import is_true_in
from prs.strategies.local.flipping import add_weight, note_costliness, note_long_terms, note_violation
from prs.strategies.local.walker import ABSENT, ANY_COST, Walker, offer

# Enough to break ties in favour of what is cheap.
FIRST_PRICE = 0.01


@kernel
def list_long_terms(walker: Walker) -> None:
    starts = walker.long_starts
    starts.resize(walker.matrix.variable_count + 1)
    for long_row in walker.long_rows:
        for term in terms_of(walker.matrix, long_row.row):
            starts[term.literal >> 1] += 1
    for variable in range(1, len(starts)):
        starts[variable] += starts[variable - 1]
    walker.long_terms.resize(starts.last())
    for long_row in walker.long_rows:
        for term in terms_of(walker.matrix, long_row.row):
            starts[term.literal >> 1] -= 1
            copy = walker.long_terms[starts[term.literal >> 1]]
            copy.coefficient, copy.literal, copy.row = term.coefficient, term.literal, long_row.row


@entry
def classify_rows(walker: Walker, longest_scored: int) -> None:
    """Call once. Clauses and at-most-ones are never long: their scores tell which variables have just become free."""
    matrix = walker.matrix
    walker.rows.resize(len(matrix.rows))
    for index in range(len(matrix.rows)):
        row, terms, degree = walker.rows[index], terms_of(matrix, index), matrix.rows[index].degree
        row.largest, row.unit = terms[0].coefficient, len(terms) / matrix.rows[index].total
        row.is_clause = row.largest == 1 and degree == 1
        row.is_at_most_one = row.largest == 1 and degree == len(terms) - 1
        row.is_long = len(terms) > longest_scored and not row.is_clause and not row.is_at_most_one
        if row.is_long:
            row.long_row = len(walker.long_rows)
            walker.long_rows.resize(row.long_row + 1)
            walker.long_rows[row.long_row].row = index
    list_long_terms(walker)


@kernel
def start_variables(walker: Walker, values: Span[Int8]) -> None:
    engine, count = walker.engine, walker.matrix.variable_count
    walker.values.resize(count)
    walker.variables.clear()
    walker.variables.resize(count)
    for long_row in walker.long_rows:
        long_row.false_terms.clear()
    for term in walker.long_terms:
        term.place = ABSENT
    for variable in range(count):
        state, fixed = walker.variables[variable], engine.values[2 * variable]
        state.is_frozen, state.place = fixed != UNASSIGNED, ABSENT
        walker.values[variable] = fixed > 0 if state.is_frozen else values[variable]
        state.has_long_terms = walker.long_starts[variable] < walker.long_starts[variable + 1]
        if state.has_long_terms and not state.is_frozen:
            note_long_terms(walker, variable)


@kernel
def start_cost(walker: Walker) -> None:
    walker.costly.clear()
    walker.cost, total = 0, 0.0
    for term in walker.goal.terms:
        total += term.coefficient
    for term in walker.goal.terms:
        state, is_true = walker.variables[term.literal >> 1], is_true_in(walker.values, term.literal)
        walker.cost += term.coefficient * is_true
        state.cost_change = -term.coefficient if is_true else term.coefficient
        state.saving = -state.cost_change * (len(walker.goal.terms) / total)
        note_costliness(walker, term.literal >> 1)


@inline
def is_resumed(walker: Walker) -> bool:
    return walker.style.keeps_weights and len(walker.kept_weights) > 0


@kernel
def start_rows(walker: Walker) -> None:
    matrix = walker.matrix
    walker.violated.clear()
    walker.heavy.clear()
    for index in range(len(matrix.rows)):
        row = walker.rows[index]
        row.slack, row.weight, row.place = -matrix.rows[index].degree, 0.0, ABSENT
        row.true_variables = row.false_variables = 0
        for term in terms_of(matrix, index):
            if is_true_in(walker.values, term.literal):
                row.slack += term.coefficient
                row.true_variables ^= term.literal >> 1
            else:
                row.false_variables ^= term.literal >> 1
        note_violation(walker, index)
        add_weight(walker, index, walker.kept_weights[index] if is_resumed(walker) else row.unit)


@entry
def end_walk(walker: Walker) -> None:
    """Weights take long to learn, so walks in other styles must not erase them."""
    if walker.style.keeps_weights:
        walker.kept_price = walker.price
        walker.kept_weights.clear()
        for row in walker.rows:
            walker.kept_weights.push(row.weight)


@entry
def start_walk(walker: Walker, values: Span[Int8]) -> None:
    """Call at the root, whose assignments the walk keeps."""
    walker.price, walker.temperature = walker.kept_price if is_resumed(walker) else FIRST_PRICE, 0.0
    walker.promising.clear()
    start_variables(walker, values)
    start_cost(walker)
    start_rows(walker)
    for variable in walker.costly:
        offer(walker, variable)
    walker.best.resize(len(walker.values))
    copy_items(walker.best, walker.values)
    walker.unsaved.clear()
    walker.best_violations, walker.best_step, walker.own_best = len(walker.rows) + 1, walker.step, ANY_COST
    walker.engine.work += len(walker.values) + len(walker.rows) + len(walker.matrix.terms)
