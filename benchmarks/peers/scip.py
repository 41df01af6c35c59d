"""SCIP, a mixed-integer solver that works in floating point."""

from typing import Any

import pyscipopt

from benchmarks.peers import Solve, linear_rows, over_variables, refuse_sums_from
from prs.problem.answer import Answer, Status
from prs.problem.problem import Problem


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

    def solve(time_limit: float) -> Answer:
        model.setParam("limits/time", time_limit)
        model.optimize()
        if not model.getNSols():
            return Answer(Status.UNSATISFIABLE if model.getStatus() == "infeasible" else Status.UNKNOWN)
        best = model.getBestSol()
        values = bytes(round(model.getSolVal(best, variable)) for variable in variables)
        return Answer(Status.OPTIMAL if model.getStatus() == "optimal" else Status.SATISFIABLE, values)

    return solve
