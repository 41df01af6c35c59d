"""Short searches within guessed ranges. A solution found there is a true one, but a refutation shows nothing."""

from prs.encode.mixed.bits import Encoding
from prs.encode.mixed.constraints import Constraint, Row
from prs.encode.mixed.linear import Linear, size_of
from prs.encode.mixed.system import System
from prs.options import Options
from prs.problem.answer import Answer
from prs.solve.limits import Limits
from prs.solve.solver import Solver

MOST_WORK = 60_000_000  # for one search
IMPROVING_WORK = 2_000_000  # after its first solution
NARROW = 1 << 6
WIDENING = 1 << 10


def search(system: System, limits: Limits) -> tuple[Answer, Encoding]:
    encoding = Encoding(system)
    solver, limit = Solver(encoding.problem, Options(symmetry=False)), MOST_WORK

    def should_stop() -> bool:
        nonlocal limit
        limits.check()
        if solver.answer.model is not None:
            limit = min(limit, solver.run.work + IMPROVING_WORK)
        return solver.run.work >= limit

    try:
        return solver.solve(should_stop), encoding
    finally:
        solver.close()


def boxed(system: System, width: int) -> System:
    """Each open end is that far from the other end, or from 0."""
    box = system.copy()
    lowers, uppers = box.ranges.lowers, box.ranges.uppers
    for column in system.open_columns():
        anchor = lowers[column] or uppers[column] or 0
        lowers[column] = min(anchor, 0) - width if lowers[column] is None else lowers[column]
        uppers[column] = max(anchor, 0) + width if uppers[column] is None else uppers[column]
    return box


def guessed_boxes(system: System) -> list[System]:
    """A narrow one, one as wide as the constraints' numbers suggest, and a wider one."""
    sides = (side for each in system.constraints for side in each.possible_sides())
    demand = max(
        (size_of(system.ranges.reach(side, direction)[0]) for side in sides for direction in (-1, 1)), default=0
    )
    widths = {NARROW, NARROW + int(demand), WIDENING * (NARROW + int(demand))}
    return [boxed(system, width) for width in sorted(widths)]


def endless_column(system: System, limits: Limits) -> int | None:
    """One that can go on for ever from any solution, while the cost falls."""
    moving = set(system.open_columns()) - {column for each in system.products.values() for column in each.columns()}

    def change(total: Linear) -> Linear:
        return Linear({column: weight for column, weight in total.terms.items() if column in moving})

    cone = system.copy()
    rows: list[Constraint] = [
        Row(0, change(side), 0, None) for each in system.constraints for side in each.possible_sides()
    ]
    cone.constraints, cone.cost = [*rows, Row(0, change(system.cost), None, -1)], Linear({})
    cone.rows, cone.ordered_products = list(range(len(system.program.rows))), []
    for column in system.flexible:
        for direction in (-1, 1):
            is_open = column in moving and system.ranges.ends(direction)[column] is None
            cone.ranges.ends(direction)[column] = direction * WIDENING**2 * is_open
    answer, encoding = search(cone, limits)
    if (model := answer.model) is None:
        return None
    return min(change(system.cost).terms, key=lambda column: system.cost.terms[column] * encoding.count(column, model))
