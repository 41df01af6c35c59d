"""SCIP, a mixed-integer solver that works in floating point."""

from pathlib import Path
from typing import Any

import pyscipopt

from benchmarks.peers import Note, Outcome, Solve, SolveFile, linear_rows, over_variables, refuse_sums_from
from prs.problem.answer import Answer, Status
from prs.problem.problem import Problem


def run(model: Any, variables: list[Any], time_limit: float, note: Note) -> tuple[Status, list[float] | None]:
    events = [pyscipopt.SCIP_EVENTTYPE.BESTSOLFOUND]
    model.attachEventHandlerCallback(lambda *_: note(model.getSolObjVal(model.getBestSol())), events)
    model.setParam("limits/time", time_limit)
    model.optimize()
    if not model.getNSols():
        return Status.UNSATISFIABLE if model.getStatus() == "infeasible" else Status.UNKNOWN, None
    best = model.getBestSol()
    values = [model.getSolVal(best, variable) for variable in variables]
    return Status.OPTIMAL if model.getStatus() == "optimal" else Status.SATISFIABLE, values


def load(problem: Problem) -> Solve:
    model = pyscipopt.Model()
    model.hideOutput()
    refuse_sums_from(int(model.infinity()), problem)
    variables = [model.addVar(vtype="B") for _ in range(problem.variable_count)]

    def total(coefficients: dict[int, int]) -> Any:
        return pyscipopt.quicksum(coefficient * variables[index] for index, coefficient in coefficients.items())

    for coefficients, lower, upper in linear_rows(problem):
        model.addCons(pyscipopt.ExprCons(total(coefficients), lhs=lower, rhs=upper))
    if problem.objective:
        model.setObjective(total(over_variables(problem.objective.terms)[0]))

    def solve(time_limit: float, note: Note) -> Answer:
        status, found = run(model, variables, time_limit, note)
        return Answer(status, None if found is None else bytes(map(round, found)))

    return solve


def read(path: Path) -> SolveFile:
    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(str(path))
    variables = model.getVars()

    def solve(time_limit: float, note: Note) -> Outcome:
        status, found = run(model, variables, time_limit, note)
        return status, None if found is None else dict(zip((each.name for each in variables), found, strict=True))

    return solve
