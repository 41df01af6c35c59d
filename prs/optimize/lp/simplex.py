"""The only module that talks to HiGHS. Whatever goes wrong in there comes out as FAILED."""

from enum import Enum, auto
from typing import Any

import highspy
import numpy

from prs.native import Vector
from prs.optimize.lp.relaxation import (
    Relaxation,
    activate_first_rows,
    deactivate_slack_rows,
    list_bound_changes,
    list_costs,
)

SETTINGS: dict[str, Any] = {"output_flag": False, "presolve": "off", "solver": "simplex", "parallel": "off", "threads": 1}
ERRORS = (RuntimeError, ValueError, TypeError, IndexError)


class Outcome(Enum):
    OPTIMAL = auto()  # there are values and duals
    TOO_COSTLY = auto()  # there are duals
    INFEASIBLE = auto()  # the duals hold a ray
    UNFINISHED = auto()
    FAILED = auto()


OUTCOMES = {
    highspy.HighsModelStatus.kOptimal: Outcome.OPTIMAL,
    highspy.HighsModelStatus.kObjectiveBound: Outcome.TOO_COSTLY,
    highspy.HighsModelStatus.kInfeasible: Outcome.INFEASIBLE,
    highspy.HighsModelStatus.kIterationLimit: Outcome.UNFINISHED,
}


def array_of(numbers: Any) -> Any:
    return numpy.asarray(numbers.view())


def fill(vector: Vector[float], numbers: Any, least: float, most: float) -> None:
    target = array_of(vector)
    target[:] = numbers
    if not numpy.isfinite(target).all():
        raise ValueError("not a number")
    target.clip(least, most, out=target)


class Simplex:
    def __init__(self, relaxation: Relaxation, starts_lazily: bool) -> None:
        self.relaxation = relaxation
        self.changes = relaxation.changes
        self.engine = relaxation.search.engine
        self.objective = 0.0  # of the latest solve, as a value of the goal
        self.highs: Any = highspy._core._Highs()
        for name, value in SETTINGS.items():
            self.highs.setOptionValue(name, value)
        list_costs(relaxation)
        count, nothing = len(relaxation.values), numpy.zeros(0, numpy.int32)
        costs = array_of(self.changes.coefficients)
        self.highs.addCols(count, costs, numpy.zeros(count), numpy.ones(count), 0, nothing, nothing, numpy.zeros(0))
        activate_first_rows(relaxation, starts_lazily)
        self.send_rows()

    def send_rows(self) -> None:
        changes = self.changes
        bounds = map(array_of, (changes.lowers, changes.uppers))
        terms = map(array_of, (changes.starts, changes.columns, changes.coefficients))
        self.highs.addRows(len(changes.starts), *bounds, len(changes.columns), *terms)
        self.engine.work += self.call_work()

    def drop_slack_rows(self, first_row: int) -> None:
        if count := deactivate_slack_rows(self.relaxation, first_row):
            self.highs.deleteRows(count, array_of(self.changes.starts))
            self.engine.work += self.call_work()

    def call_work(self) -> int:
        """This and `iteration_work` are fitted to measured times, since the clock must not steer a run."""
        relaxation = self.relaxation
        return 15_000 + 2 * relaxation.active_terms + 15 * (len(relaxation.active) + len(relaxation.values))

    def iteration_work(self) -> int:
        relaxation = self.relaxation
        return 400 + 2 * len(relaxation.active) + len(relaxation.values) // 2 + relaxation.active_terms // 8

    def solve(self, iteration_limit: int) -> Outcome:
        """Solve under the engine's assignment, from the last basis."""
        self.engine.statistics.lp_solves += 1
        self.engine.work += self.call_work()
        try:
            self.send_bounds()
            self.highs.setOptionValue("simplex_iteration_limit", iteration_limit)
            self.run()
            iterations = self.highs.getInfoValue("simplex_iteration_count")[1]
            self.engine.work += self.iteration_work() * max(0, min(int(iterations), iteration_limit))
            return self.fetch(OUTCOMES.get(self.highs.getModelStatus(), Outcome.FAILED))
        except ERRORS:
            return Outcome.FAILED

    def run(self) -> None:
        if self.highs.run() == highspy.HighsStatus.kError:
            # HiGHS refuses a thread count that differs from the one that the process used first.
            self.highs.setOptionValue("threads", 0)
            self.highs.clearSolver()
            self.highs.run()

    def send_bounds(self) -> None:
        relaxation, changes = self.relaxation, self.changes
        if count := list_bound_changes(relaxation):
            self.highs.changeColsBounds(count, *map(array_of, (changes.columns, changes.lowers, changes.uppers)))
        if relaxation.goal.has_limit:
            limit = relaxation.goal.limit
            cutoff = limit + 0.01 + 1e-8 * limit - relaxation.goal_constant
            self.highs.setOptionValue("objective_bound", cutoff / relaxation.goal_scale)

    def fetch(self, outcome: Outcome) -> Outcome:
        relaxation = self.relaxation
        relaxation.duals.resize(len(relaxation.active))
        if outcome is Outcome.INFEASIBLE:
            fill(relaxation.duals, self.highs.getDualRay()[2], -1e30, 1e30)
        elif outcome is not Outcome.FAILED:
            objective = float(self.highs.getObjectiveValue()) * relaxation.goal_scale + relaxation.goal_constant
            self.objective = objective if abs(objective) < 1e30 else 0.0
            if outcome is not Outcome.UNFINISHED:
                solution = self.highs.getSolution()
                fill(relaxation.duals, solution.row_dual, -1e30, 1e30)
                if outcome is Outcome.OPTIMAL:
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
        self.engine.work += self.iteration_work()
        try:
            fill(self.relaxation.duals, self.highs.getBasisInverseRow(place)[1], -1e30, 1e30)
        except ERRORS:
            return False
        return True
