"""Exact, a cutting-planes solver."""

import exact

from benchmarks.peers import Note, Solve, linear_rows, over_variables
from prs.problem.answer import Answer, Status
from prs.problem.problem import Problem


def load(problem: Problem) -> Solve:
    solver = exact.Exact([("verbosity", "0")])
    names = [f"x{variable}" for variable in range(problem.variable_count)]
    for name in names:
        solver.addVariable(name)

    def named(coefficients: dict[int, int]) -> list[tuple[int, str]]:
        return [(coefficient, names[variable]) for variable, coefficient in coefficients.items()]

    for coefficients, lower, upper in linear_rows(problem):
        solver.addConstraint(named(coefficients), lower is not None, lower or 0, upper is not None, upper or 0)
    if problem.objective:
        solver.setObjective(named(over_variables(problem.objective.terms)[0]))

    def solve(time_limit: float, note: Note) -> Answer:
        """Its full run does not tell when solutions come."""
        # UNSAT after a solution says that there is no better one.
        exhausted = solver.runFull(problem.objective is not None, time_limit) == "UNSAT"
        if not solver.hasSolution():
            return Answer(Status.UNSATISFIABLE if exhausted else Status.UNKNOWN)
        return Answer(Status.OPTIMAL if exhausted else Status.SATISFIABLE, bytes(solver.getLastSolutionFor(names)))

    return solve
