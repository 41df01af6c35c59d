"""PRS as a solver for PuLP: `problem.solve(PRS())`."""

import numbers
import warnings
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any

import pulp

from prs.encode.mixed.checking import value_of_row
from prs.encode.mixed.encoding import encode
from prs.encode.mixed.program import BOTH, LOWER, UPPER, RefusalError, UnboundedError
from prs.formats.decimals import Number, divide
from prs.formats.mip.builder import Builder
from prs.formats.mip.program_source import ProgramSource
from prs.formats.text import Text
from prs.options import Options
from prs.parallel.threads import THREADS, new_solver
from prs.problem.answer import Answer, Status
from prs.problem.errors import InputError
from prs.problem.verify import FAULT, verify_model
from prs.solve.limits import Limits, StoppedError
from prs.solve.solver import run_solver
from prs.strategies.run import Start

__all__ = ["PRS", "register"]

_DIRECTIONS = {pulp.LpConstraintGE: LOWER, pulp.LpConstraintEQ: BOTH, pulp.LpConstraintLE: UPPER}
_SOLUTIONS = {pulp.LpStatusInfeasible: pulp.LpSolutionInfeasible, pulp.LpStatusUnbounded: pulp.LpSolutionUnbounded}
_SETTINGS = ("gapRel", "gapAbs", "threads", "warmStart", "keep_digits")
_EXACT_FLOATS = 1 << 53


class PRS(pulp.LpSolver):  # type: ignore[misc]
    """Besides PuLP's usual settings it takes `keep_digits`, and the options of `prs solve`, such as `seed=1`."""

    name = "PRS"

    def __init__(self, mip: bool = True, msg: bool = True, timeLimit: float | None = None, **options: Any) -> None:
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit, **options)
        if self.options:
            raise TypeError("PRS takes its options as keywords, such as PRS(seed=1)")
        self._chosen_options()

    def available(self) -> bool:
        return True

    def copy(self) -> "PRS":
        return PRS(self.mip, self.msg, self.timeLimit, **self.optionsDict)

    def actualSolve(self, lp: Any, **_: Any) -> int:
        """Raises PulpSolverError if the problem is not shown to be a 0-1 problem."""
        limits, variables = Limits(self.timeLimit), lp.variables()
        try:
            builder = _build(lp, variables, self.mip, self.optionsDict.get("keep_digits", False))
            source = ProgramSource(builder.text, "lp", encode(builder.program, limits))
        except UnboundedError:
            return _conclude(lp, pulp.LpStatusUnbounded)
        except StoppedError:
            return _conclude(lp, pulp.LpStatusNotSolved)
        except RefusalError as refusal:
            raise pulp.PulpSolverError(f"PRS: {refusal}") from None
        except InputError as error:
            raise pulp.PulpError(f"PRS: {error.message}") from None
        answer = self._search(source, _hint(source, variables) if self.optionsDict.get("warmStart") else [], limits)
        if answer.model is not None:
            is_best = answer.status is Status.OPTIMAL or source.problem.objective is None
            status = pulp.LpStatusOptimal if is_best or self._is_near(source, answer) else pulp.LpStatusNotSolved
            _conclude(lp, status, pulp.LpSolutionOptimal if is_best else pulp.LpSolutionIntegerFeasible)
            _assign(lp, variables, source, answer.model)
            return int(status)
        if answer.status is Status.UNSATISFIABLE and (word := next(iter(builder.noisy_words.values()), None)):
            warnings.warn(
                f"numbers such as {word} are taken exactly, which may be why there is no solution", stacklevel=3
            )
        return _conclude(
            lp, pulp.LpStatusInfeasible if answer.status is Status.UNSATISFIABLE else pulp.LpStatusNotSolved
        )

    def _chosen_options(self) -> tuple[Options, int]:
        chosen = {name: value for name, value in self.optionsDict.items() if name not in _SETTINGS}
        return Options(**chosen), THREADS.checked(self.optionsDict.get("threads", 1))

    def _search(self, source: ProgramSource, hint: list[int], limits: Limits) -> Answer:
        options, threads = self._chosen_options()
        solver, say = new_solver(source.problem, options, Start(hint), threads), print if self.msg else lambda _: None
        limits.should_stop = lambda: self._is_near(source, solver.answer)
        say(f"PRS: {source.problem.variable_count} 0-1 variables, {len(source.problem.rows)} rows")
        answer = run_solver(solver, limits, lambda found: say(f"PRS: {_summary(source, found)}"))
        say(f"PRS: {answer.status.value}" + f", {_summary(source, answer)}" * (answer.model is not None))
        return answer

    def _is_near(self, source: ProgramSource, answer: Answer) -> bool:
        """To the bound, by the gaps that the user allows."""
        if answer.cost is None or answer.bound is None:
            return False
        absolute, relative = (Fraction(self.optionsDict.get(name, 0)) for name in ("gapAbs", "gapRel"))
        return answer.cost - answer.bound <= max(absolute * abs(source.scale), relative * abs(answer.cost))


def register() -> None:
    """Make `pulp.getSolver("PRS")` and `pulp.listSolvers()` know it, in this process."""
    if PRS not in pulp.apis._all_solvers:
        pulp.apis._all_solvers.append(PRS)


def _summary(source: ProgramSource, answer: Answer) -> str:
    values = {"objective": answer.cost, "bound": answer.bound}
    return ", ".join(f"{name} {source.objective_text(value)}" for name, value in values.items() if value is not None)


def _exact_reader(builder: Builder) -> Callable[[Any], Number]:
    """A float is read as the same digits would be in an LP file."""

    def exact(number: Any) -> Number:
        if type(number) is int:
            return number
        if isinstance(number, numbers.Rational):
            return divide(int(number.numerator), int(number.denominator))
        return builder.number(str(number) if isinstance(number, Decimal) else repr(float(number)), 0)

    return exact


def _build(lp: Any, variables: list[Any], keeps_integers: bool, keep_digits: bool) -> Builder:
    """The constraints are the first rows. Each counts as a line."""
    builder = Builder(Text(lp.name, bytearray()), keep_digits)
    program, exact = builder.program, _exact_reader(builder)
    columns = {id(variable): program.add_column(variable.name, 0) for variable in variables}  # names can repeat
    for column, variable in enumerate(variables):
        program.is_integer[column] = keeps_integers and variable.cat == pulp.LpInteger
        for direction, bound in ((LOWER, variable.lowBound), (UPPER, variable.upBound)):
            program.bounds.set(column, None if bound in (None, direction * float("inf")) else exact(bound), direction)

    def add_row(expression: Any) -> int:
        row = program.rows.add(len(program.rows) + 1)
        for variable, coefficient in expression.items():
            program.coefficients.add(row, columns[id(variable)], exact(coefficient))
        return row

    for constraint in lp.constraints():
        program.rows.set(add_row(constraint), -exact(constraint.constant), _DIRECTIONS[constraint.sense])
    if lp.objective is not None:
        program.objective, program.maximises = add_row(lp.objective), lp.sense == pulp.LpMaximize
        program.constants[program.objective] = exact(lp.objective.constant)
    for width, sets in ((1, lp.sos1), (2, lp.sos2)):
        for weights in sets.values():
            if strangers := [variable.name for variable in weights if id(variable) not in columns]:
                raise pulp.PulpError(f"PRS: {strangers[0]} is in an ordered set, but in no constraint or objective")
            members = [(exact(weight), columns[id(variable)]) for variable, weight in weights.items()]
            builder.add_ordered_set(width, members, len(program.rows) + 1)
    return builder.finish()


def _hint(source: ProgramSource, variables: list[Any]) -> list[int]:
    literals = []
    for column, variable in enumerate(variables):
        if variable.varValue is not None and source.program.is_integer[column]:
            literals += source.encoding.spelling_of(column).pattern_of(round(variable.varValue))
    return literals


def _plain(value: Number) -> float | int:
    return int(value) if value.denominator == 1 and not -_EXACT_FLOATS < value < _EXACT_FLOATS else float(value)


def _assign(lp: Any, variables: list[Any], source: ProgramSource, model: bytes) -> None:
    verify_model(source.problem.rows, (), model)
    if not source.is_solved_by(model):
        raise RuntimeError(FAULT)
    values, program = source.encoding.values(model), source.program
    for variable, value in zip(variables, values, strict=True):
        variable.varValue = _plain(value)
    for row, constraint in enumerate(lp.constraints()):
        lower, upper = program.rows[row]
        constraint.slack = _plain((lower or upper or 0) - value_of_row(program, row, values))


def _conclude(lp: Any, status: int, solution_status: int = pulp.LpSolutionNoSolutionFound) -> int:
    """Values from an earlier solve must not pass for an answer."""
    for variable in lp.variables():
        variable.varValue = None
    for constraint in lp.constraints():
        constraint.slack = None
    lp.assignStatus(status, _SOLUTIONS.get(status, solution_status))
    return status
