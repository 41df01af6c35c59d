"""A first-order method for the relaxation, whose iteration is two passes over the rows and nothing more.

It is the primal-dual hybrid gradient method with the diagonal steps of Pock and Chambolle (2011), restarts and a primal
weight as in Applegate and others (2021), and the reflected Halpern iteration of Lu and Yang (2024). After every
iteration the results lie within their bounds, so the duals bound the goal however early it stops.

It reads the matrix in place. As for HiGHS, a row is divided by its largest coefficient, and is one range with its twin.
"""

from prs.native import Float32, Int32, Ref, Span, Struct, Vector, copy_items, entry, inline, kernel, prefetch
from prs.propagate.engine import NONE
from prs.propagate.matrix import Matrix, MatrixRow, MatrixTerm, terms_of
from prs.strategies.lp.relaxation import INFINITY, scale_of

BETWEEN_CHECKS = 10  # iterations
LEAST_WEIGHT, MOST_WEIGHT = 1e-6, 1e9
LEAST_NORM = 1e-6
ROWS_AHEAD = 6


class Side(Struct):
    """The primal or the dual unknowns."""

    results: Vector[float]  # of the last step
    points: Vector[float]  # from which the next one starts
    anchors: Vector[Float32]  # the results at the last restart
    norms: Vector[Float32]  # of each one's coefficients; never 0


class Pdhg(Struct):
    matrix: Ref[Matrix]
    rows: Vector[Int32]  # of the matrix, one for each dual
    looks_ahead: bool  # since the columns of a row are far apart
    costs: Vector[float]
    lowers: Vector[float]
    uppers: Vector[float]
    reduced_costs: Vector[float]
    reflected: Vector[float]
    primal: Side
    dual: Side
    weight: float  # of dual steps against primal ones
    iterations: int
    age: int  # iterations since the last restart
    first_move: float  # the squared length of the first step since then
    last_move: float  # and of the step at the last check


@inline
def signed(term: MatrixTerm) -> float:
    return float(term.coefficient * (1 - 2 * (term.literal & 1)))


@inline
def activity_of(terms: Span[MatrixTerm], values: Span[float]) -> float:
    activity, constant = 0.0, 0
    for term in terms:
        activity += signed(term) * values[term.literal >> 1]
        constant += term.coefficient * (term.literal & 1)
    return activity + constant


@inline
def upper_side(matrix: Matrix, row: MatrixRow) -> float:
    return INFINITY if row.twin == NONE else float(row.total - matrix.rows[row.twin].degree)


@inline
def foresee_row(method: Pdhg, place: int, values: Span[float]) -> None:
    if method.looks_ahead and place + ROWS_AHEAD < len(method.rows):
        for term in terms_of(method.matrix, method.rows[place + ROWS_AHEAD]):
            prefetch(values, term.literal >> 1)


@entry
def price(method: Pdhg, duals: Vector[float]) -> None:
    matrix, rows, reduced_costs = method.matrix, method.rows[:], method.reduced_costs[:]
    copy_items(reduced_costs, method.costs)
    for place in range(len(rows)):
        if duals[place] != 0:
            foresee_row(method, place, reduced_costs)
            dual = duals[place] / scale_of(matrix, rows[place])
            for term in terms_of(matrix, rows[place]):
                reduced_costs[term.literal >> 1] -= dual * signed(term)


@entry
def dual_objective(method: Pdhg) -> float:
    """What the dual results prove. Call after pricing them."""
    matrix, objective = method.matrix, 0.0
    for place in range(len(method.rows)):
        index, dual = method.rows[place], method.dual.results[place]
        if dual != 0:
            constant = 0
            for term in terms_of(matrix, index):
                constant += term.coefficient * (term.literal & 1)
            side = upper_side(matrix, matrix.rows[index]) if dual < 0 else float(matrix.rows[index].degree)
            objective += dual * (side - constant) / scale_of(matrix, index)
    for column in range(len(method.costs)):
        cost = method.reduced_costs[column]
        objective += min(cost * method.lowers[column], cost * method.uppers[column])
    return objective


@entry
def list_violations(method: Pdhg, values: Span[float], violations: Span[float]) -> None:
    matrix = method.matrix
    for place in range(len(method.rows)):
        index = method.rows[place]
        row, activity = matrix.rows[index], activity_of(terms_of(matrix, index), values)
        violations[place] = max(0.0, row.degree - activity, activity - upper_side(matrix, row)) / scale_of(
            matrix, index
        )


@kernel
def step_primal(method: Pdhg, pull: float) -> float:
    """Returns the squared length of the step. The next point is drawn that much towards the anchor."""
    results, points, anchors = method.primal.results[:], method.primal.points[:], method.primal.anchors[:]
    lowers, uppers, reduced_costs = method.lowers[:], method.uppers[:], method.reduced_costs[:]
    norms, reflected, weight, move = method.primal.norms[:], method.reflected[:], method.weight, 0.0
    for column in range(len(points)):
        point, stiffness = points[column], weight * norms[column]
        result = min(uppers[column], max(lowers[column], point - reduced_costs[column] / stiffness))
        results[column], reflected[column] = result, 2 * result - point
        points[column] = (1 - pull) * (2 * result - point) + pull * anchors[column]
        move += stiffness * (result - point) * (result - point)
    return move


@kernel
def step_dual(method: Pdhg, pull: float) -> float:
    results, points, anchors = method.dual.results[:], method.dual.points[:], method.dual.anchors[:]
    matrix, rows = method.matrix, method.rows[:]
    norms, reflected, weight, move = method.dual.norms[:], method.reflected[:], method.weight, 0.0
    for place in range(len(rows)):
        foresee_row(method, place, reflected)
        row, terms, point = matrix.rows[rows[place]], terms_of(matrix, rows[place]), points[place]
        step, activity = weight / (norms[place] * terms[0].coefficient), activity_of(terms, reflected)
        result = max(0.0, point + step * (row.degree - activity))
        if row.twin != NONE:
            result += min(0.0, point + step * (upper_side(matrix, row) - activity))
        results[place], points[place] = result, (1 - pull) * (2 * result - point) + pull * anchors[place]
        move += norms[place] * (result - point) * (result - point)
    return move / weight


@kernel
def move_anchors(side: Side) -> float:
    """To the results. Returns the squared distance."""
    distance = 0.0
    for index in range(len(side.results)):
        change = side.results[index] - side.anchors[index]
        distance += side.norms[index] * change * change
        side.anchors[index] = side.results[index]
    copy_items(side.points, side.results)
    return distance


@entry
def restart(method: Pdhg, reweighs: bool) -> None:
    """From the results. The weight goes half the way to where both sides would have come equally far."""
    primal_distance, dual_distance = move_anchors(method.primal), move_anchors(method.dual)
    if reweighs and primal_distance > 1e-18 and dual_distance > 1e-18:
        weight = float(method.weight * (dual_distance / primal_distance) ** 0.5) ** 0.5
        method.weight = min(MOST_WEIGHT, max(LEAST_WEIGHT, weight))
    method.age = 0


@kernel
def prepare_side(side: Side) -> None:
    count = len(side.results)
    side.points.resize(count)
    side.anchors.resize(count)
    side.norms.resize(count)
    for index in range(count):
        side.norms[index] = LEAST_NORM


@entry
def prepare(method: Pdhg) -> None:
    """Call before the first iteration, which starts from the results. Fixed variables count in no norm."""
    prepare_side(method.primal)
    prepare_side(method.dual)
    method.reflected.resize(len(method.costs))
    for place in range(len(method.rows)):
        scale = scale_of(method.matrix, method.rows[place])
        for term in terms_of(method.matrix, method.rows[place]):
            column = term.literal >> 1
            size = term.coefficient / scale * (method.uppers[column] - method.lowers[column])
            method.primal.norms[column] += size
            method.dual.norms[place] += size
    restart(method, False)


@kernel
def is_restart_due(method: Pdhg, move: float) -> bool:
    """Once the steps have shrunk well, or shrunk and begun to grow, or a third of the run has gone without one."""
    has_turned = method.last_move < move < 0.64 * method.first_move
    return move < 0.04 * method.first_move or has_turned or method.age > 0.36 * method.iterations


@entry
def iterate(method: Pdhg, count: int) -> None:
    for _ in range(count):
        price(method, method.dual.points)
        pull = 1 / (method.age + 2)
        move = step_primal(method, pull)
        move += step_dual(method, pull)
        if method.age == 0:
            method.first_move = method.last_move = move
        method.age += 1
        method.iterations += 1
        if method.age % BETWEEN_CHECKS == 0:
            if is_restart_due(method, move):
                restart(method, True)
            method.last_move = move
