"""A class that stands in for PySAT's `Solver`. Only `register` needs PySAT itself."""

import functools
import operator
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, Self

from prs.encode.choosing import finish
from prs.encode.encoder import Encoder
from prs.options import Options
from prs.problem.answer import Answer, Status
from prs.problem.literals import MOST_VARIABLES, from_dimacs, to_dimacs
from prs.problem.problem import Problem
from prs.problem.rows import AT_LEAST
from prs.solve.deciding import decide
from prs.solve.limits import Limits
from prs.solve.session import Session

NAME = "prs"
# PRS is always incremental, starts warm, counts natively, and keeps its own variables out of the user's numbering.
IGNORED_KEYWORDS = ("incr", "warm_start", "native_card", "sync_with")


class Solver:
    """Literals are DIMACS numbers. `name` and PySAT's hints to its solvers are ignored; other keywords are options."""

    def __init__(
        self, name: str = NAME, bootstrap_with: Iterable[Any] | None = None, use_timer: bool = False, **kwargs: Any
    ) -> None:
        self._kept: Session | None = None
        self.new(name, bootstrap_with, use_timer, **kwargs)

    def new(
        self, name: str = NAME, bootstrap_with: Iterable[Any] | None = None, use_timer: bool = False, **kwargs: Any
    ) -> None:
        """Start afresh after `delete`. As in PySAT, a solver that is still in use stays as it is."""
        if not isinstance(name, str):
            raise TypeError("the first argument is a name; pass clauses as bootstrap_with=")
        if kwargs.pop("with_proof", False):
            raise NotImplementedError("PRS writes no DRUP proofs; `prs solve --proof` writes cutting-planes ones")
        chosen = {key: value for key, value in kwargs.items() if key not in IGNORED_KEYWORDS}
        options, encoder = Options(**chosen), Encoder(Problem())
        if self._kept is None:
            self._begin(encoder, Session(encoder.problem, options), chosen, use_timer)
            self.append_formula(() if bootstrap_with is None else bootstrap_with)

    @classmethod
    def _sharing(cls, encoder: Encoder, session: Session, options: dict[str, int]) -> Self:
        """A second door to another interface's problem."""
        solver = cls.__new__(cls)
        solver._begin(encoder, session, options, use_timer=True)
        return solver

    def _begin(self, encoder: Encoder, session: Session, options: dict[str, int], use_timer: bool) -> None:
        self._encoder, self._kept, self._options = encoder, session, options
        self._answer = Answer()
        self._phases: list[int] = []
        self._ceilings: dict[str, int] = {}  # by name in `accum_stats`
        self._is_interrupted = False
        self._uses_timer = use_timer
        self._last_seconds = self._total_seconds = 0.0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.delete()

    def delete(self) -> None:
        self._kept, self._encoder, self._answer = None, Encoder(Problem()), Answer()

    @property
    def _session(self) -> Session:
        if self._kept is None:
            raise RuntimeError("this solver has been deleted")
        return self._kept

    def _literals(self, numbers: Iterable[int]) -> list[int]:
        """Any mention of a variable declares it, and all before it."""
        checked = list(map(operator.index, numbers))
        largest, problem = max(map(abs, checked), default=0), self._session.problem
        if 0 in checked or largest > MOST_VARIABLES:
            raise ValueError(f"a literal is a number from 1 to {MOST_VARIABLES}, or its negative")
        problem.variable_count = max(problem.variable_count, largest)
        return [from_dimacs(number) for number in checked]

    def add_clause(self, clause: Iterable[Any], no_return: bool = True) -> bool | None:
        """With `no_return=False`, says whether the formula still propagates without conflict."""
        items = list(clause)
        if items and isinstance(items[0], list | tuple):  # how CNFPlus lists an at-most constraint
            return self.add_atmost(items[0], items[1], items[2] if len(items) > 2 else (), no_return)
        self._encoder.clause(self._literals(items))
        return None if no_return else self.propagate()[0]

    def add_atmost(
        self, lits: Iterable[int], k: int, weights: Iterable[int] = (), no_return: bool = True
    ) -> bool | None:
        """Weights may have any sign and size."""
        numbers, bound = list(lits), operator.index(k)
        coefficients = [operator.index(weight) for weight in weights] or [1] * len(numbers)
        if len(coefficients) != len(numbers):
            raise ValueError(f"{len(numbers)} literals need as many weights, not {len(coefficients)}")
        terms = zip(map(operator.neg, coefficients), self._literals(numbers), strict=True)
        self._encoder.row(list(terms), AT_LEAST, -bound)
        return None if no_return else self.propagate()[0]

    def add_xor_clause(self, lits: Iterable[int], value: bool = True) -> None:
        raise NotImplementedError("PRS has no XOR clauses; encode them as ordinary ones")

    def append_formula(self, formula: Iterable[Any], no_return: bool = True) -> bool | None:
        for clause in formula:
            self.add_clause(clause)
        return None if no_return else self.propagate()[0]

    def supports_atmost(self) -> bool:
        return True

    def activate_atmost(self) -> None:
        """At-most constraints are always on."""

    def start_mode(self, warm: bool = False) -> None:
        """Every search starts from the phases of the last, so there is no mode to choose."""

    def configure(self, parameters: Mapping[str, int]) -> None:
        """Set PRS's options. What was learned is dropped."""
        self._session.change_options(Options(**self._options | dict(parameters)))
        self._options.update(parameters)

    def set_phases(self, literals: Iterable[int] = (), hard: bool = False) -> None:
        """The next search tries these values first. Phase saving may change them later."""
        self._phases += self._literals(literals)

    def solve(self, assumptions: Iterable[int] = ()) -> bool:
        """As in MiniSat, this lifts all budgets."""
        self._ceilings.clear()
        return bool(self._decide(assumptions, Limits()))

    def solve_limited(self, assumptions: Iterable[int] = (), expect_interrupt: bool = False) -> bool | None:
        """None if a budget runs out or an interrupt is pending."""
        ceiling = self._ceilings.get("conflicts")  # the only count at which the engine itself can stop
        conflicts = None if ceiling is None else ceiling - self.accum_stats()["conflicts"]
        return self._decide(assumptions, Limits(conflicts=conflicts, should_stop=self._must_stop))

    def _must_stop(self) -> bool:
        return self._is_interrupted or any(self.accum_stats()[name] >= most for name, most in self._ceilings.items())

    def _decide(self, assumptions: Iterable[int], limits: Limits) -> bool | None:
        self._answer = Answer()
        literals, start = self._literals(assumptions), time.process_time()
        finish(self._encoder)
        self._session.prefer(self._phases, Limits())
        self._answer, self._phases = decide(self._session, literals, limits), []
        if self._uses_timer:
            self._last_seconds = time.process_time() - start
            self._total_seconds += self._last_seconds
        return self.get_status()

    def conf_budget(self, budget: int = -1) -> None:
        self._set_budget("conflicts", budget)

    def prop_budget(self, budget: int = -1) -> None:
        self._set_budget("propagations", budget)

    def dec_budget(self, budget: int = -1) -> None:
        self._set_budget("decisions", budget)

    def _set_budget(self, name: str, budget: int) -> None:
        if operator.index(budget) > 0:
            self._ceilings[name] = self.accum_stats()[name] + int(budget)
        else:
            self._ceilings.pop(name, None)

    def interrupt(self) -> None:
        """From any thread. It stops every call of `solve_limited` until `clear_interrupt`."""
        self._is_interrupted = True

    def clear_interrupt(self) -> None:
        self._is_interrupted = False

    def propagate(self, assumptions: Iterable[int] = (), phase_saving: int = 0) -> tuple[bool, list[int]]:
        finish(self._encoder)
        is_consistent, assigned = self._session.propagate(self._literals(assumptions), phase_saving > 0)
        return is_consistent, [to_dimacs(literal) for literal in assigned]

    def enum_models(self, assumptions: Iterable[int] = (), projection: Iterable[int] = ()) -> Iterator[list[int]]:
        """As in PySAT, each model is blocked by a clause for good."""
        assumed, variables = list(assumptions), list(map(operator.index, projection))
        if min(variables, default=1) < 1 or len(set(variables)) < len(variables):
            raise ValueError("a projection lists variables, each once and with no sign")
        while self.solve(assumed):
            model = self.get_model() or []
            if (largest := max(variables, default=0)) > len(model):
                raise ValueError(f"the projection has variable {largest}, but the formula has only {len(model)}")
            shown = [model[variable - 1] for variable in variables] or model
            self.add_clause([-number for number in shown])
            yield shown

    def get_status(self) -> bool | None:
        return None if self._answer.status is Status.UNKNOWN else self._answer.model is not None

    def get_model(self) -> list[int] | None:
        model = self._answer.model
        return None if model is None else [number if value else -number for number, value in enumerate(model, 1)]

    def get_core(self) -> list[int] | None:
        """As in PySAT, None and not an empty list if the formula fails without any assumption."""
        return [to_dimacs(literal) for literal in self._answer.core] or None

    def get_proof(self) -> Sequence[str] | None:
        """None, as from any PySAT solver that was made without `with_proof`."""
        return None

    def nof_vars(self) -> int:
        return self._session.problem.variable_count

    def nof_clauses(self) -> int:
        """All clauses and at-most constraints that were added, even those that are now satisfied for good."""
        return len(self._encoder.problem.rows) + len(self._encoder.waiting)

    def accum_stats(self) -> dict[str, int]:
        counts = self._session.statistics()
        return {name: counts[name] for name in ("restarts", "conflicts", "decisions", "propagations")}

    def time(self) -> float:
        return self._last_seconds

    def time_accum(self) -> float:
        return self._total_seconds


@functools.cache
def register() -> None:
    """Teach PySAT's own `Solver` the name "prs". Its tools, such as RC2, choose their solver by name."""
    from pysat.solvers import Solver as Front

    original = Front.new

    @functools.wraps(original)
    def new(front: Any, name: str = "m22", *arguments: Any, **keywords: Any) -> None:
        if name.lower() != NAME:
            original(front, name, *arguments, **keywords)
        elif not front.solver:
            front.solver = Solver(name, *arguments, **keywords)

    Front.new = new
    for method in ("configure", "activate_atmost"):  # which PySAT passes on only to classes that it knows
        setattr(Front, method, passed_on(getattr(Front, method)))


def passed_on(original: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(original)
    def method(front: Any, *arguments: Any, **keywords: Any) -> Any:
        if isinstance(front.solver, Solver):
            return getattr(front.solver, original.__name__)(*arguments, **keywords)
        return original(front, *arguments, **keywords)

    return method
