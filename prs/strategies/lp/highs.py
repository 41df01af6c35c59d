"""The search's only module that talks to HiGHS. Whatever goes wrong in there comes out as FAILED."""

from contextlib import suppress
from typing import Any

import highspy
import numpy

from prs.propagate.engine import Engine
from prs.strategies.lp.floats import Array, array_of
from prs.strategies.lp.relaxation import (
    FAILED,
    INCOMPLETE,
    INFEASIBLE,
    OPTIMAL,
    TOO_COSTLY,
    UNFINISHED,
    Changes,
    Relaxation,
    activate_violated,
    begin_relaxation,
    cutoff_of,
    deactivate_slack_rows,
    list_bound_changes,
    list_costs,
    list_rows,
)
from prs.strategies.lp.side_thread import SideThread
from prs.strategies.shares import SLICE

SETTINGS: dict[str, Any] = {
    "output_flag": False,
    "presolve": "off",
    "solver": "simplex",
    "parallel": "off",
    "threads": 1,
    "ipm_iteration_limit": 8,  # it cannot be paused, and its later iterations are the slow ones
}
MANY_ROWS = 3000  # from here on, rows that far outnumber the variables are added only once they are violated
TALL = 2.5  # rows for each variable
LONG_ROW = 100  # terms; a hundred such rows wait too, unless the variables far outnumber them
STALLING = 2000  # iterations
MOST_INTERIOR_TERMS = 50_000
MANY_ITERATIONS = 100
LONGEST_CALL = 5 * SLICE  # so that a stop is answered
AT_LOWER, BASIC, AT_UPPER = range(3)  # as HiGHS numbers them
ERRORS = (RuntimeError, ValueError, TypeError, IndexError)


OUTCOMES = {
    highspy.HighsModelStatus.kOptimal: OPTIMAL,
    highspy.HighsModelStatus.kObjectiveBound: TOO_COSTLY,
    highspy.HighsModelStatus.kInfeasible: INFEASIBLE,
    highspy.HighsModelStatus.kIterationLimit: UNFINISHED,
}


def new_highs() -> Any:
    highs = highspy._core._Highs()
    for name, value in SETTINGS.items():
        highs.setOptionValue(name, value)
    return highs


def fill(vector: Any, numbers: Any, least: float, most: float) -> None:
    target = array_of(vector)
    target[:] = numbers
    if not numpy.isfinite(target).all():
        raise ValueError("not a number")
    target.clip(least, most, out=target)


def call_work(rows: int, columns: int, terms: int) -> int:
    """This and `iteration_work` are fitted to measured times, since the clock must not steer a run."""
    return 20_000 + 3 * terms + 25 * (rows + columns)


def iteration_work(rows: int, columns: int, terms: int) -> int:
    return 1500 + rows // 2 + columns // 4 + terms // 16


class Session:
    """One linear program in HiGHS. Its methods may raise any of ERRORS."""

    def __init__(self, engine: Engine, side_thread: SideThread) -> None:
        self.engine = engine
        self.side_thread = side_thread  # for the calls that can solve
        self.highs = new_highs()

    def size(self) -> tuple[int, int, int]:
        return self.highs.getNumRow(), self.highs.getNumCol(), self.highs.getNumNz()

    def add_rows(self, lowers: Array, uppers: Array, starts: Array, columns: Array, coefficients: Array) -> None:
        self.highs.addRows(len(starts), lowers, uppers, len(columns), starts, columns, coefficients)

    def add_columns(self, costs: Array, lowers: Array, uppers: Array, starts: Array, rows: Array, terms: Array) -> None:
        self.highs.addCols(len(costs), costs, lowers, uppers, len(rows), starts, rows, terms)

    def run(self) -> None:
        if self.side_thread.call(self.highs.run) == highspy.HighsStatus.kError:
            self.highs.clearSolver()  # the old basis may be to blame
            self.side_thread.call(self.highs.run)

    def run_simplex(self, iteration_limit: int) -> int:
        """Returns how many iterations it took. The caller counts their work."""
        self.highs.setOptionValue("simplex_iteration_limit", iteration_limit)
        self.run()
        return max(0, min(int(self.highs.getInfoValue("simplex_iteration_count")[1]), iteration_limit))

    def outcome(self) -> int:
        return OUTCOMES.get(self.highs.getModelStatus(), FAILED)

    def solve_in_part(self) -> int:
        size = self.size()
        self.engine.work += call_work(*size)
        iterations = self.run_simplex(50 + LONGEST_CALL // iteration_work(*size))
        self.engine.work += iterations * iteration_work(*size)
        return self.outcome()

    def fetch_duals(self, duals: Any) -> None:
        fill(duals, self.highs.getSolution().row_dual, -1e30, 1e30)

    def basis(self) -> tuple[Array, Array]:
        """Where each column is, and each row."""
        basis = self.highs.getBasis()
        return numpy.array(basis.col_status, int), numpy.array(basis.row_status, int)

    def set_basis(self, columns: Array, rows: Array) -> None:
        basis, statuses = highspy.HighsBasis(), numpy.array([highspy.HighsBasisStatus(each) for each in range(5)])
        basis.col_status, basis.row_status = statuses[columns].tolist(), statuses[rows].tolist()
        basis.valid, basis.alien = True, False
        self.highs.setBasis(basis)
        self.engine.work += 10 * (len(columns) + len(rows))


class Highs(Session):
    """The relaxation in HiGHS."""

    def __init__(self, relaxation: Relaxation) -> None:
        super().__init__(relaxation.search.engine, SideThread())
        self.relaxation = relaxation
        self.changes = relaxation.changes
        rows, count = len(relaxation.matrix.rows), relaxation.matrix.variable_count
        is_dense = rows > max(LONG_ROW, count // 2) and len(relaxation.matrix.terms) > LONG_ROW * rows
        self.is_lazy = is_dense or rows > max(MANY_ROWS, TALL * count)
        self.unfinished_iterations = 0  # in a row
        self.may_try_interior_point = True
        self.fill: float | None = None  # how many entries a row of the basis's inverse has had of late
        self.is_loaded = False
        begin_relaxation(relaxation, self.is_lazy)

    def expected_bytes(self) -> int:
        """Once it is loaded, with the tree and the compiled simplex method."""
        rows, columns, terms = self.size()
        return 600 * (rows + columns) + 40 * terms + 20 * len(self.relaxation.matrix.terms)

    def load(self) -> None:
        relaxation, listed, first_rows = self.relaxation, Changes().coefficients, Changes()
        list_costs(relaxation, listed)
        costs, nothing = array_of(listed), numpy.zeros(0, numpy.int32)
        self.add_columns(costs, 0 * costs, 0 * costs + 1, nothing, nothing, numpy.zeros(0))
        list_rows(relaxation.matrix, relaxation.active, first_rows)
        self.send_rows(first_rows)
        self.is_loaded = True

    def send_rows(self, changes: Changes | None = None) -> None:
        changes = changes or self.changes
        bounds = map(array_of, (changes.lowers, changes.uppers))
        terms = map(array_of, (changes.starts, changes.columns, changes.coefficients))
        with suppress(*ERRORS):  # the next solve then has the wrong number of duals, and fails
            self.add_rows(*bounds, *terms)
        self.engine.work += self.call_work()

    def drop_slack_rows(self, first_row: int) -> None:
        if count := deactivate_slack_rows(self.relaxation, first_row):
            with suppress(*ERRORS):
                self.highs.deleteRows(count, array_of(self.changes.starts))
            self.engine.work += self.call_work()

    def size(self) -> tuple[int, int, int]:
        return len(self.relaxation.active), len(self.relaxation.values), self.relaxation.active_terms

    def call_work(self) -> int:
        return call_work(*self.size())

    def iteration_work(self) -> int:
        """Iterations cost less while the rows of the basis's inverse are nearly empty, and more as they fill."""
        usual = iteration_work(*self.size())
        if self.fill is None:
            return usual
        return int(usual * min(1.0, 0.6 + 30 * self.fill / (1 + len(self.relaxation.active))) + 10 * self.fill)

    def sample_fill(self) -> float:
        places = numpy.flatnonzero(numpy.asarray(self.highs.getBasicVariables()[1]) >= 0)
        samples = places[len(places) // 6 :: 1 + len(places) // 3]
        return int(sum(numpy.count_nonzero(self.highs.getBasisInverseRow(int(place))[1]) for place in samples)) / 3

    def solve(self, iteration_limit: int, is_trial: bool) -> int:
        """Solve under the engine's assignment, from the last basis."""
        self.engine.work += self.call_work()
        try:
            self.send_bounds()
            self.try_interior_point()
            iteration_limit = min(iteration_limit, 50 + LONGEST_CALL // self.iteration_work())
            iterations = self.run_simplex(iteration_limit)
            outcome = self.fetch(self.outcome())
            if iterations >= MANY_ITERATIONS:
                self.fill = self.sample_fill()
            self.engine.work += iterations * self.iteration_work()
            is_stalling = outcome == UNFINISHED and not is_trial
            self.unfinished_iterations = self.unfinished_iterations + iterations if is_stalling else 0
            return INCOMPLETE if outcome == OPTIMAL and not is_trial and self.add_violated_rows() else outcome
        except ERRORS:
            return FAILED

    def add_violated_rows(self) -> bool:
        relaxation = self.relaxation
        if not self.is_lazy or not activate_violated(relaxation, 200 + len(relaxation.active) // 2):
            return False
        self.send_rows()
        relaxation.duals.resize(len(relaxation.active))
        return True

    def try_interior_point(self) -> None:
        """Once, if the simplex method stalls: a very regular relaxation may take only a few of its iterations."""
        terms = self.relaxation.active_terms
        if self.unfinished_iterations < STALLING or not self.may_try_interior_point or terms > MOST_INTERIOR_TERMS:
            return
        self.may_try_interior_point, basis = False, self.highs.getBasis()
        self.highs.clearSolver()  # or the simplex method would go on from its old basis
        self.highs.setOptionValue("solver", "ipm")
        try:
            self.run()
        finally:
            self.highs.setOptionValue("solver", "simplex")
        self.engine.work += 200 * terms
        if self.outcome() != OPTIMAL:
            self.highs.setBasis(basis)

    def send_bounds(self) -> None:
        relaxation, changes = self.relaxation, self.changes
        if count := list_bound_changes(relaxation):
            self.highs.changeColsBounds(count, *map(array_of, (changes.columns, changes.lowers, changes.uppers)))
        self.highs.setOptionValue("objective_bound", cutoff_of(relaxation))

    def fetch(self, outcome: int) -> int:
        relaxation = self.relaxation
        relaxation.duals.resize(len(relaxation.active))
        if outcome == INFEASIBLE:
            fill(relaxation.duals, self.side_thread.call(self.highs.getDualRay)[2], -1e30, 1e30)
        elif outcome != FAILED:
            objective = float(self.highs.getObjectiveValue()) * relaxation.goal_scale + relaxation.goal_constant
            relaxation.objective = objective if abs(objective) < 1e30 else 0.0
            if outcome != UNFINISHED:
                solution = self.highs.getSolution()
                fill(relaxation.duals, solution.row_dual, -1e30, 1e30)
                if outcome == OPTIMAL:
                    fill(relaxation.values, solution.col_value, 0.0, 1.0)
        return outcome

    def basic_variables(self) -> list[int]:
        """For each row of the basis: its variable, or a negative number for a slack."""
        try:
            status, variables = self.highs.getBasicVariables()
            return [int(variable) for variable in variables] if status == highspy.HighsStatus.kOk else []
        except ERRORS:
            return []

    def fetch_inverse_row(self, place: int) -> bool:
        """Put a row of the basis's inverse into the duals."""
        self.engine.work += 2 * self.iteration_work()
        try:
            fill(self.relaxation.duals, self.highs.getBasisInverseRow(place)[1], -1e30, 1e30)
        except ERRORS:
            return False
        return True
