"""A first-order method for the relaxation, whose iteration is two passes over the rows and nothing more.

It is the primal-dual hybrid gradient method with the diagonal steps of Pock and Chambolle (2011), restarts and a primal
weight as in Applegate and others (2021), and the reflected Halpern iteration of Lu and Yang (2024). After every
iteration the results lie within their bounds, so the duals bound the goal however early it stops.
"""

from prs.native import Struct, Vector, copy_items, entry, kernel
from prs.strategies.lp.relaxation import Changes

BETWEEN_CHECKS = 10  # iterations
LEAST_WEIGHT, MOST_WEIGHT = 1e-6, 1e9


class Side(Struct):
    """The primal or the dual unknowns."""

    results: Vector[float]  # of the last step
    points: Vector[float]  # from which the next one starts
    anchors: Vector[float]  # the results at the last restart
    norms: Vector[float]  # of each one's coefficients; never 0


class Pdhg(Struct):
    rows: Changes  # with one more start, at the end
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


@entry
def price(method: Pdhg, duals: Vector[float]) -> None:
    starts, columns, coefficients = method.rows.starts[:], method.rows.columns[:], method.rows.coefficients[:]
    reduced_costs = method.reduced_costs[:]
    copy_items(reduced_costs, method.costs)
    for row in range(len(duals)):
        dual = duals[row]
        if dual != 0:
            for index in range(starts[row], starts[row + 1]):
                reduced_costs[columns[index]] -= dual * coefficients[index]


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
    starts, columns, coefficients = method.rows.starts[:], method.rows.columns[:], method.rows.coefficients[:]
    lowers, uppers = method.rows.lowers[:], method.rows.uppers[:]
    norms, reflected, weight, move = method.dual.norms[:], method.reflected[:], method.weight, 0.0
    for row in range(len(points)):
        point, step, activity = points[row], weight / norms[row], 0.0
        for index in range(starts[row], starts[row + 1]):
            activity += coefficients[index] * reflected[columns[index]]
        result = max(0.0, point + step * (lowers[row] - activity)) + min(0.0, point + step * (uppers[row] - activity))
        results[row], points[row] = result, (1 - pull) * (2 * result - point) + pull * anchors[row]
        move += norms[row] * (result - point) * (result - point)
    return move / weight


@kernel
def move_anchors(side: Side) -> float:
    """To the results. Returns the squared distance."""
    distance = 0.0
    for index in range(len(side.results)):
        change = side.results[index] - side.anchors[index]
        distance += side.norms[index] * change * change
    copy_items(side.anchors, side.results)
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
