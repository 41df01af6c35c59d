"""Closing the ranges of the flexible columns, or refusing. No range is ever guessed.

The arguments come in the order of what they keep. Propagation and the relaxation keep every solution. Those that move
only continuous columns keep a best completion of every assignment of the integers. The rest keep an optimum, and are
said to *narrow* the problem. Each holds for the ranges that those before it have left.
"""

from collections.abc import Callable

from prs.encode.mixed.blocks import Block
from prs.encode.mixed.constraints import Constraint, Row
from prs.encode.mixed.dominance import narrow_by_dominance
from prs.encode.mixed.program import RefusalError, UnboundedError
from prs.encode.mixed.propagation import NoSolutionError, narrow_by_all, narrow_by_switches
from prs.encode.mixed.proximity import enclose, general_radius, open_blocks, unimodular_radius
from prs.encode.mixed.system import System
from prs.problem.answer import Status
from prs.solve.limits import Limits

MOST_ROUNDS = 30
WIDE = 1 << 16  # a range that is worth a linear program
MOST_WIDE_COLUMNS = 100


def close_ranges(system: System, limits: Limits) -> int | None:
    """Returns a column whose range narrows the problem, if any does. Raises RefusalError."""
    bounding = Bounding(system, limits)
    try:
        bounding.close()
    except NoSolutionError:
        # Any ranges will do now, and the solver refutes the rows itself.
        ranges = system.ranges
        for column in system.open_columns():
            ranges.lowers[column] = ranges.uppers[column] = ranges.lowers[column] or ranges.uppers[column] or 0
        return None
    return bounding.narrowed


class Bounding:
    def __init__(self, system: System, limits: Limits) -> None:
        self.system, self.limits = system, limits
        self.constraints: list[Constraint] = system.constraints[:]  # and a limit on the cost, once there is one
        self.narrowed: int | None = None

    def close(self) -> None:
        system, ranges = self.system, self.system.ranges
        for column in system.flexible:
            if not ranges.is_open(column) and (ranges.lowers[column] or 0) > (ranges.uppers[column] or 0):
                raise NoSolutionError
        self.propagate()
        self.move(moves_integers=False)
        self.relax()
        self.move(moves_integers=True)
        if system.open_columns():
            self.close_by_cost()
        self.tighten_wide_ranges()

    def tighten_wide_ranges(self) -> None:
        lowers, uppers = self.system.ranges.lowers, self.system.ranges.uppers
        wide = [column for column in self.system.flexible if (uppers[column] or 0) - (lowers[column] or 0) > WIDE]
        if 0 < len(wide) <= MOST_WIDE_COLUMNS:
            self.narrow_by_relaxation([(column, direction) for column in wide for direction in (-1, 1)])

    def close_by_cost(self) -> None:
        system = self.system
        has_floor = self.has_floor()
        if has_floor:
            self.enclose(unimodular_radius)
        has_solution = bool(system.open_columns()) and self.find_solution()
        if has_solution and system.open_columns():
            self.propagate()
            self.relax()
            self.move(moves_integers=True)
        if has_floor and system.open_columns():
            self.enclose(general_radius)
        if system.open_columns():
            raise self.refusal(has_solution)

    def propagate(self) -> None:
        self.limits.check()
        narrow_by_all(self.system, self.constraints)
        for _ in range(MOST_ROUNDS):
            if not self.system.open_columns() or not narrow_by_switches(self.system):
                return
            narrow_by_all(self.system, self.constraints)

    def note_narrowing(self, columns: list[int]) -> None:
        if self.narrowed is None and columns:
            self.narrowed = next(filter(self.system.is_declared_integer, columns), columns[0])

    def move(self, moves_integers: bool) -> None:
        system = self.system
        for _ in range(MOST_ROUNDS):
            before = system.open_columns()
            if moves_integers and not before:
                return
            integers = list(filter(system.is_declared_integer, before)) if moves_integers else []
            movable = integers + [column for column in system.flexible if not system.is_declared_integer(column)]
            if not narrow_by_dominance(system, movable, 1) | narrow_by_dominance(system, movable, -1):
                return
            self.note_narrowing(integers)
            self.propagate()
            if not system.open_columns():
                return

    def relax(self) -> None:
        ranges = self.system.ranges
        if columns := self.system.open_columns():
            self.narrow_by_relaxation(
                [(column, way) for column in columns for way in (-1, 1) if ranges.ends(way)[column] is None]
            )

    def narrow_by_relaxation(self, ends: list[tuple[int, int]]) -> None:
        from prs.encode.mixed.relaxation import Relaxation

        Relaxation(self.system, self.constraints).narrow(ends)
        self.propagate()

    def has_floor(self) -> bool:
        """Whether the cost is shown to be bounded from below."""
        from prs.encode.mixed.relaxation import Relaxation

        system, cost = self.system, self.system.cost
        return system.ranges.extreme(cost, -1) is not None or Relaxation(system, self.constraints).has_floor(cost)

    def enclose(self, radius_of: Callable[[System, Block], int | None]) -> None:
        for block in open_blocks(self.system):
            if (radius := radius_of(self.system, block)) is not None:
                enclose(self.system, block, radius)
                self.note_narrowing(list(filter(self.system.is_declared_integer, block.places)))
        self.propagate()

    def find_solution(self) -> bool:
        """If there is one, only those that are as good need be kept."""
        from prs.encode.mixed.trials import guessed_boxes, search

        system = self.system
        sure = self.sure_box()
        for box in filter(None, [*guessed_boxes(system), sure]):
            answer, encoding = search(box, self.limits)
            if answer.status is Status.UNSATISFIABLE and box is sure:
                raise NoSolutionError
            if answer.model is not None:
                self.note_narrowing(system.open_columns())
                cost = encoding.value_of(system.cost, answer.model)
                self.constraints.append(Row(0, system.cost, None, cost))
                if cost == system.ranges.extreme(system.cost, -1):  # none is better
                    system.ranges = box.ranges
                return True
        return False

    def sure_box(self) -> System | None:
        """It has a solution if there is any."""
        box = self.system.copy()
        for block in open_blocks(box):
            if (radius := unimodular_radius(box, block) or general_radius(box, block)) is not None:
                enclose(box, block, radius)
        return None if box.open_columns() else box

    def refusal(self, has_solution: bool) -> RefusalError:
        from prs.encode.mixed.trials import endless_column

        system = self.system
        if has_solution and (column := endless_column(system, self.limits)) is not None:
            return system.refusal(
                column, "the objective is unbounded: it improves for ever as {} moves", UnboundedError
            )
        column = system.open_columns()[0]
        kind = "integer variable" if system.is_declared_integer(column) else "variable"
        side = "lower" if system.ranges.lowers[column] is None else "upper"
        reason = f"the {kind} {{}} has no {side} bound, and none was shown to keep the optimum; give it one"
        return system.refusal(column, reason)
