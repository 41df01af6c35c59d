"""HiGHS, a mixed-integer solver that works in floating point, on one thread and with no gap allowed."""

from pathlib import Path
from typing import Any

import highspy

from benchmarks.peers import Note, Outcome, Solve, SolveFile, linear_rows, over_variables, refuse_sums_from
from prs.problem.answer import Answer, Status
from prs.problem.problem import Problem

SETTINGS: dict[str, Any] = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "mip_abs_gap": 0.0}
LARGEST_COEFFICIENT = 10**15


def new_highs() -> Any:
    highs: Any = highspy._core._Highs()
    for name, value in SETTINGS.items():
        highs.setOptionValue(name, value)
    return highs


def require(status: Any) -> None:
    if status == highspy.HighsStatus.kError:
        raise SystemExit("HiGHS does not take this problem")


def run(highs: Any, time_limit: float, note: Note) -> tuple[Status, list[float] | None]:
    highs.setCallback(lambda _kind, _text, facts, *_: note(facts.objective_function_value), None)
    highs.startCallback(highspy.cb.HighsCallbackType.kCallbackMipImprovingSolution)
    highs.setOptionValue("time_limit", time_limit)
    require(highs.run())
    status = highs.getModelStatus()
    if highs.getInfo().primal_solution_status != highspy.kSolutionStatusFeasible:
        return Status.UNSATISFIABLE if status == highspy.HighsModelStatus.kInfeasible else Status.UNKNOWN, None
    is_optimal = status == highspy.HighsModelStatus.kOptimal
    return Status.OPTIMAL if is_optimal else Status.SATISFIABLE, list(highs.getSolution().col_value)


def load(problem: Problem) -> Solve:
    refuse_sums_from(LARGEST_COEFFICIENT, problem)
    costs = over_variables(problem.objective.terms)[0] if problem.objective else {}
    starts, columns, values, lowers, uppers = [0], [], [], [], []
    for coefficients, lower, upper in linear_rows(problem):
        columns += list(coefficients)
        values += list(coefficients.values())
        starts.append(len(columns))
        lowers.append(-highspy.kHighsInf if lower is None else lower)
        uppers.append(highspy.kHighsInf if upper is None else upper)
    count = max(1, problem.variable_count)  # HiGHS gives no verdict on a model with no column
    program: Any = highspy.HighsLp()
    program.num_col_, program.num_row_ = count, len(lowers)
    program.col_cost_ = [float(costs.get(column, 0)) for column in range(count)]
    program.col_lower_, program.col_upper_ = [0.0] * count, [1.0] * count
    program.integrality_ = [highspy.HighsVarType.kInteger] * count
    program.row_lower_, program.row_upper_ = lowers, uppers
    matrix = program.a_matrix_
    matrix.format_, matrix.start_, matrix.index_, matrix.value_ = highspy.MatrixFormat.kRowwise, starts, columns, values
    highs = new_highs()
    require(highs.passModel(program))

    def solve(time_limit: float, note: Note) -> Answer:
        status, found = run(highs, time_limit, note)
        return Answer(status, None if found is None else bytes(map(round, found)))

    return solve


def read(path: Path) -> SolveFile:
    highs = new_highs()
    require(highs.readModel(str(path)))
    names = list(highs.getLp().col_names_)

    def solve(time_limit: float, note: Note) -> Outcome:
        status, found = run(highs, time_limit, note)
        return status, None if found is None else dict(zip(names, found, strict=True))

    return solve
