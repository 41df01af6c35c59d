"""CPMpy's solver interface, on a session that is kept between calls."""

import functools
import time
from collections.abc import Iterable
from itertools import islice
from typing import Any, Self

from cpmpy.exceptions import NotSupportedError
from cpmpy.expressions.core import Expression
from cpmpy.expressions.utils import flatlist, is_num
from cpmpy.expressions.variables import NegBoolView, _BoolVarImpl, _NumVarImpl
from cpmpy.solvers.solver_interface import ExitStatus, SolverInterface, SolverStatus
from cpmpy.solvers.utils import SolverLookup
from cpmpy.transformations.get_variables import get_variables
from cpmpy.transformations.normalize import toplevel_list
from cpmpy.transformations.safening import no_partial_functions, safen_objective

import prs
from prs.encode.choosing import finish, objective_of, spelled
from prs.encode.sums import Sum
from prs.integrations.cpmpy.translation import Translation, whole
from prs.integrations.pysat import Solver
from prs.options import Options
from prs.problem.answer import Answer, Status
from prs.problem.literals import to_dimacs
from prs.problem.problem import Objective
from prs.problem.verify import verify_model
from prs.solve.deciding import decide
from prs.solve.enumerating import list_models
from prs.solve.limits import Limits, StoppedError
from prs.solve.minimising import minimise
from prs.solve.session import Session

NAME = "prs"
EXIT_STATUSES = {
    Status.OPTIMAL: ExitStatus.OPTIMAL,
    Status.SATISFIABLE: ExitStatus.FEASIBLE,
    Status.UNSATISFIABLE: ExitStatus.UNSATISFIABLE,
    Status.UNKNOWN: ExitStatus.UNKNOWN,
}


def limits_of(time_limit: float | None) -> Limits:
    if time_limit is not None and not time_limit > 0:
        raise ValueError("the time limit must be positive")
    return Limits(time_limit)


class CPM_prs(SolverInterface):  # type: ignore[misc]
    """Named as CPMpy names its interfaces. Keywords that CPMpy does not define are PRS's options."""

    objective_value_: int | None

    @staticmethod
    def supported() -> bool:
        return True

    @classmethod
    def version(cls) -> str:
        return prs.__version__

    def __init__(self, cpm_model: Any = None, subsolver: str | None = None, **options: int) -> None:
        if subsolver is not None:
            raise ValueError(f"PRS has no subsolver {subsolver}")
        self._translation = Translation()
        self._options = options
        self._session = Session(self._translation.encoder.problem, Options(**options))
        self._cost: Sum | None = None  # its literals are chosen with all others, at the next question
        self._objective: Objective | None = None
        self._sign = 1  # PRS minimises the user's objective times this
        self._hint: list[tuple[Sum, int]] = []
        self._spellings: dict[_NumVarImpl, Sum] = {}
        self._core: list[Expression] | None = None
        self._native = Solver._sharing(self._translation.encoder, self._session, self._options)
        super().__init__(NAME, cpm_model)

    @property
    def native_model(self) -> Solver:
        """The same rows and the same search, with PySAT's methods. `solver_var` gives its literals."""
        return self._native

    def solver_var(self, cpm_var: Any) -> Any:
        """The DIMACS literal of a Boolean variable, the encoder's own form of an integer one, or the same constant."""
        if is_num(cpm_var):
            return cpm_var
        if cpm_var.is_bool():
            self._declare(cpm_var)  # so that it gets its value, even if only native rows have it
            return to_dimacs(self._translation.literal_of(cpm_var))
        return self._translation.variable_of(cpm_var)

    def transform(self, cpm_expr: Any) -> list[Expression]:
        """The translation to rows takes any expression whose functions are total."""
        return list(no_partial_functions(toplevel_list(cpm_expr), safen_toplevel={"div", "mod"}))

    def add(self, cpm_expr: Any) -> Self:
        constraints = self.transform(cpm_expr)
        self._declare(cpm_expr)
        self._translation.require(constraints)
        return self

    def _declare(self, expression: Any) -> None:
        for variable in get_variables(expression):
            self._translation.variable_of(variable)
            self.user_vars.add(variable)

    def objective(self, expr: Any, minimize: bool = True) -> None:
        if not isinstance(expr, Expression) and not is_num(expr):
            raise NotSupportedError(f"PRS takes an integer expression as its objective, not a {type(expr).__name__}")
        total, conditions = safen_objective(expr)
        sign = 1 if minimize else -1
        self._cost, self._sign = sign * self._translation.sum_of(total), sign
        self._declare(expr)
        self._translation.require(self.transform(conditions))

    def has_objective(self) -> bool:
        return self._cost is not None

    def solution_hint(self, cpm_vars: Any, vals: Any) -> None:
        """It replaces the last hint. A value outside its variable's bounds is left out."""
        variables, values = flatlist([cpm_vars]), flatlist([vals])
        if len(variables) != len(values):
            raise ValueError(f"{len(variables)} variables need as many values, not {len(values)}")
        hint = []
        for variable, value in zip(variables, map(whole, values), strict=True):
            if not isinstance(variable, _NumVarImpl):
                raise TypeError(f"only a variable can take a hint, not {variable}")
            if isinstance(variable, NegBoolView):
                variable, value = ~variable, 1 - value
            if variable.lb <= value <= variable.ub:
                hint.append((self._translation.variable_of(variable), value))
        self._hint = hint

    def solve(
        self,
        time_limit: float | None = None,
        assumptions: Iterable[Any] | None = None,
        display: Any = None,
        **options: int,
    ) -> bool:
        """`display` is shown or called for each better solution."""
        start, limits = time.monotonic(), limits_of(time_limit)
        assumed, encoder = self._begin(assumptions, options), self._translation.encoder
        hint = [literal for variable, value in self._hint for literal in spelled(encoder, variable).pattern_of(value)]

        def report(answer: Answer) -> None:
            if display is not None and answer.model is not None:
                self._assign(answer.model)
                self.print_display(display)

        if self._objective is None:
            self._session.prefer(hint, limits)
            answer = decide(self._session, list(assumed), limits, hint)
            report(answer)
        else:
            answer = minimise(self._session, self._objective, list(assumed), limits, hint, report)
            if answer.model is not None:
                verify_model(self._session.problem.rows, list(assumed), answer.model)
        if answer.status is Status.UNSATISFIABLE:
            core = set(answer.core)
            self._core = [assumption for literal, assumption in assumed.items() if literal in core]
        self._finish(EXIT_STATUSES[answer.status], answer.model, start)
        return answer.model is not None

    def solveAll(
        self,
        display: Any = None,
        time_limit: float | None = None,
        solution_limit: int | None = None,
        call_from_model: bool = False,
        assumptions: Iterable[Any] | None = None,
        **options: int,
    ) -> int:
        """No solution is blocked, so the solver stays usable afterwards."""
        if self.has_objective():
            raise NotSupportedError("PRS does not list optimal solutions; require the optimum, and drop the objective")
        start, limits = time.monotonic(), limits_of(time_limit)
        assumed = self._begin(assumptions, options)
        projected = sorted(literal >> 1 for spelling in self._spellings.values() for literal in spelling.literals)
        count, model = 0, None
        try:
            for model in islice(list_models(self._session, projected, list(assumed), limits), solution_limit):
                verify_model(self._session.problem.rows, list(assumed), model)
                count += 1
                if display is not None:
                    self._assign(model)
                    self.print_display(display)
            is_complete = count != solution_limit
        except StoppedError:
            is_complete = False
        if is_complete:
            self._finish(ExitStatus.OPTIMAL if count else ExitStatus.UNSATISFIABLE, model, start)
        else:
            self._finish(ExitStatus.FEASIBLE if count else ExitStatus.UNKNOWN, model, start)
        return count

    def get_core(self) -> list[Expression]:
        """Assumptions that cannot hold together; none if the constraints fail by themselves."""
        if self._core is None:
            raise ValueError("there is a core only after solve() has found that there is no solution")
        return list(self._core)

    def statistics(self) -> dict[str, int]:
        """PRS's counts, summed over all calls."""
        return self._session.statistics()

    def _begin(self, assumptions: Iterable[Any] | None, options: dict[str, int]) -> dict[int, Expression]:
        """Take new options, which stay in force, and return the assumptions by their literals."""
        self._core = None
        if (merged := self._options | options) != self._options:
            self._session.change_options(Options(**merged))
            self._options.update(options)
        listed = [] if assumptions is None else flatlist(list(assumptions))
        for assumption in listed:
            if not isinstance(assumption, _BoolVarImpl):
                raise TypeError(f"an assumption is a Boolean variable or its negation, not {assumption}")
        self._declare(listed)
        encoder = self._translation.encoder
        finish(encoder)
        self._objective = None if self._cost is None else objective_of(encoder, self._cost)
        for variable in self.user_vars - self._spellings.keys():
            self._spellings[variable] = spelled(encoder, self._translation.variable_of(variable))
        return {self._translation.literal_of(assumption): assumption for assumption in listed}

    def _assign(self, model: bytes | None) -> None:
        for variable, spelling in self._spellings.items():
            kind = bool if variable.is_bool() else int
            variable._value = None if model is None else kind(spelling.value_in(model))
        self.objective_value_ = None
        if model is not None and self._objective is not None:
            self.objective_value_ = self._sign * self._objective.cost(model)

    def _finish(self, status: ExitStatus, model: bytes | None, start: float) -> None:
        self._assign(model)
        self.cpm_status = SolverStatus(self.name)
        self.cpm_status.exitstatus = status
        self.cpm_status.runtime = self.cpm_status.solve_time = time.monotonic() - start


@functools.cache
def register() -> None:
    """Teach CPMpy the solver name "prs". Its default solver stays the same."""
    others = SolverLookup.base_solvers
    SolverLookup.base_solvers = staticmethod(lambda: [*others(), (NAME, CPM_prs)])
