"""The only module that talks to HiGHS. Whatever goes wrong in there comes out as FAILED."""

from contextlib import suppress
from typing import Any

import highspy
import numpy

from prs.native import Vector
from prs.strategies.lp.relaxation import (
    FAILED,
    INCOMPLETE,
    INFEASIBLE,
    OPTIMAL,
    TOO_COSTLY,
    UNFINISHED,
    Relaxation,
    activate_first_rows,
    activate_violated,
    cutoff_of,
    deactivate_slack_rows,
    list_bound_changes,
    list_costs,
)
from prs.strategies.lp.side_thread import SideThread

SETTINGS: dict[str, Any] = {
    "output_flag": False,
    "presolve": "off",
    "solver": "simplex",
    "parallel": "off",
    "threads": 1,
    "ipm_iteration_limit": 30,
}
MANY_ROWS = 3000  # from here on, rows that far outnumber the variables are added only once they are violated
STALLING = 2000  # iterations
MOST_INTERIOR_TERMS = 50_000  # that method cannot be paused
ERRORS = (RuntimeError, ValueError, TypeError, IndexError)


OUTCOMES = {
    highspy.HighsModelStatus.kOptimal: OPTIMAL,
    highspy.HighsModelStatus.kObjectiveBound: TOO_COSTLY,
    highspy.HighsModelStatus.kInfeasible: INFEASIBLE,
    highspy.HighsModelStatus.kIterationLimit: UNFINISHED,
}


def array_of(numbers: Any) -> Any:
    return numpy.asarray(numbers.view())


def fill(vector: Vector[float], numbers: Any, least: float, most: float) -> None:
    target = array_of(vector)
    target[:] = numbers
    if not numpy.isfinite(target).all():
        raise ValueError("not a number")
    target.clip(least, most, out=target)


class Highs:
    def __init__(self, relaxation: Relaxation) -> None:
        self.relaxation = relaxation
        self.changes = relaxation.changes
        self.engine = relaxation.search.engine
        self.is_lazy = len(relaxation.matrix.rows) > max(MANY_ROWS, 2 * relaxation.matrix.variable_count)
        self.unfinished_iterations = 0  # in a row
        self.has_tried_interior_point = False
        self.side_thread = SideThread()  # for the calls that can solve
        self.highs: Any = highspy._core._Highs()
        for name, value in SETTINGS.items():
            self.highs.setOptionValue(name, value)
        list_costs(relaxation)
        count, nothing = len(relaxation.values), numpy.zeros(0, numpy.int32)
        costs = array_of(self.changes.coefficients)
        self.highs.addCols(count, costs, numpy.zeros(count), numpy.ones(count), 0, nothing, nothing, numpy.zeros(0))
        activate_first_rows(relaxation, self.is_lazy)
        self.send_rows()

    def send_rows(self) -> None:
        changes = self.changes
        bounds = map(array_of, (changes.lowers, changes.uppers))
        terms = map(array_of, (changes.starts, changes.columns, changes.coefficients))
        with suppress(*ERRORS):  # the next solve then has the wrong number of duals, and fails
            self.highs.addRows(len(changes.starts), *bounds, len(changes.columns), *terms)
        self.engine.work += self.call_work()

    def drop_slack_rows(self, first_row: int) -> None:
        if count := deactivate_slack_rows(self.relaxation, first_row):
            with suppress(*ERRORS):
                self.highs.deleteRows(count, array_of(self.changes.starts))
            self.engine.work += self.call_work()

    def call_work(self) -> int:
        """This and `iteration_work` are fitted to measured times, since the clock must not steer a run."""
        relaxation = self.relaxation
        return 20_000 + 3 * relaxation.active_terms + 25 * (len(relaxation.active) + len(relaxation.values))

    def iteration_work(self) -> int:
        relaxation = self.relaxation
        return 1500 + len(relaxation.active) // 2 + len(relaxation.values) // 4 + relaxation.active_terms // 16

    def solve(self, iteration_limit: int, is_trial: bool) -> int:
        """Solve under the engine's assignment, from the last basis."""
        self.engine.work += self.call_work()
        try:
            self.send_bounds()
            self.highs.setOptionValue("simplex_iteration_limit", iteration_limit)
            self.try_interior_point()
            self.run()
            iterations = self.highs.getInfoValue("simplex_iteration_count")[1]
            self.engine.work += self.iteration_work() * max(0, min(int(iterations), iteration_limit))
            self.unfinished_iterations += iteration_limit
            outcome = self.fetch(OUTCOMES.get(self.highs.getModelStatus(), FAILED))
            if outcome != UNFINISHED or is_trial:
                self.unfinished_iterations = 0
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
        """Once, if the simplex method stalls: on very degenerate relaxations this is faster by far."""
        terms = self.relaxation.active_terms
        if self.unfinished_iterations < STALLING or self.has_tried_interior_point or terms > MOST_INTERIOR_TERMS:
            return
        self.has_tried_interior_point = True
        self.highs.clearSolver()  # or the simplex method would go on from its old basis
        self.highs.setOptionValue("solver", "ipm")
        try:
            self.run()
        finally:
            self.highs.setOptionValue("solver", "simplex")
        self.engine.work += 100 * terms * max(1, min(int(self.highs.getInfoValue("ipm_iteration_count")[1]), 30))

    def run(self) -> None:
        if self.side_thread.call(self.highs.run) == highspy.HighsStatus.kError:
            self.highs.clearSolver()  # the old basis may be to blame
            self.side_thread.call(self.highs.run)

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
