"""CP-SAT, of OR-Tools, on one worker unless more are asked for."""

from typing import Any

from ortools.sat.python import cp_model

from benchmarks.peers import Note, Solve, linear_rows, over_variables, refuse_sums_from
from prs.problem.answer import Answer, Status
from prs.problem.problem import Problem


class Noting(cp_model.CpSolverSolutionCallback):  # type: ignore[misc]
    def __init__(self, note: Note) -> None:
        super().__init__()
        self.note = note

    def on_solution_callback(self) -> None:
        self.note(self.objective_value)


def load(problem: Problem, workers: int = 1) -> Solve:
    refuse_sums_from(cp_model.INT_MAX, problem)
    model = cp_model.CpModel()
    variables = [model.new_bool_var("") for _ in range(problem.variable_count)]

    def total(coefficients: dict[int, int]) -> Any:
        return cp_model.LinearExpr.weighted_sum([variables[index] for index in coefficients], [*coefficients.values()])

    for coefficients, lower, upper in linear_rows(problem):
        signs = list(coefficients.values())
        if upper is None and lower == 1 - signs.count(-1) and set(signs) <= {1, -1}:
            model.add_bool_or(variables[at] if sign > 0 else ~variables[at] for at, sign in coefficients.items())
        else:
            bounds = cp_model.INT_MIN if lower is None else lower, cp_model.INT_MAX if upper is None else upper
            model.add_linear_constraint(total(coefficients), *bounds)
    if problem.objective:
        model.minimize(total(over_variables(problem.objective.terms)[0]))

    def solve(time_limit: float, note: Note) -> Answer:
        solver = cp_model.CpSolver()
        solver.parameters.num_workers = workers
        solver.parameters.max_time_in_seconds = time_limit
        status = solver.solve(model, Noting(note))
        if status == cp_model.MODEL_INVALID:
            raise SystemExit(model.validate().partition("\n")[0])
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return Answer(Status.UNSATISFIABLE if status == cp_model.INFEASIBLE else Status.UNKNOWN)
        values = bytes(list(solver.response_proto.solution)[: len(variables)])
        return Answer(Status.OPTIMAL if status == cp_model.OPTIMAL else Status.SATISFIABLE, values)

    return solve
