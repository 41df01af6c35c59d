"""The half of a model that answers questions."""

import threading
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import Any, NoReturn

from prs.formats.reading import read_source
from prs.model.arguments import Hint, assumed_literals, hinted_values, limits_of, projected_variables, variables_within
from prs.model.building import Builder
from prs.model.expressions import Literal
from prs.model.files import Path, path_text, symbols_of, write_store
from prs.model.helpers import Condition
from prs.model.results import Explanation, Result, Solution, in_user_units
from prs.model.solving import Attempt
from prs.model.store import Store
from prs.options import Options
from prs.parallel.threads import THREADS, team_of
from prs.problem.answer import Status
from prs.solve.deciding import backbone, decide, shrink_core
from prs.solve.enumerating import count_models, list_models
from prs.solve.limits import Limits, StoppedError
from prs.solve.session import Session


class Model(Builder):
    """Variables, constraints and an objective, with a solver that keeps what it learns between questions."""

    def __init__(self, *, threads: int = 1, **options: int | str | None) -> None:
        """The options are those of `prs solve`, such as `seed=1`, `local_search=False` or `preset="opbdp"`."""
        super().__init__()
        self.warnings: list[str] = []  # about the file that was read
        self._threads = THREADS.checked(threads)
        self._chosen = options
        self._options = Options(**options)
        self._session = Session(self._store.problem, self._options)
        self._interrupts = 0

    def set_options(self, *, threads: int | None = None, **options: int | str | None) -> None:
        """Change these options and keep the others. What was learned is dropped."""
        threads = self._threads if threads is None else THREADS.checked(threads)
        with self._turn():
            self._options, self._chosen = Options(**self._chosen | options), self._chosen | options
            self._threads = threads
            self._session.change_options(self._options)

    def solve(
        self,
        *,
        time_limit: float | None = None,
        conflict_limit: int | None = None,
        assumptions: Iterable[Condition] = (),
        hint: Hint | None = None,
        on_solution: Callable[[Result], object] | None = None,
        minimal_core: bool = False,
        proof: Path | None = None,
        threads: int | None = None,
    ) -> Result:
        """Find a solution, the best one if there is an objective. At a limit, return what is known."""
        limits = self._limits(time_limit, conflict_limit)
        assumed = assumed_literals(self._symbols, assumptions)
        values = None if hint is None else hinted_values(self._symbols, hint)
        threads = self._threads if threads is None else THREADS.checked(threads)
        if threads > 1 and (proof is not None or self._options.preset):
            warnings.warn("with a proof or a preset, PRS runs on one thread", stacklevel=2)
        if on_solution is not None and not callable(on_solution):
            raise TypeError("on_solution must be a function that takes a result")
        with self._turn():
            session = self._ready_session()
            if hint is None and on_solution is None and proof is None and session.problem.objective is None:
                # As below, but twice as quick if small.
                answer = decide(session, list(assumed), limits, (), team_of(threads, self._options))
                result = Result(self._symbols, answer.model, answer.status)
            else:
                attempt = Attempt(self._store, list(assumed), limits, on_solution)
                answer = attempt.run(session, values, None if proof is None else path_text(proof), threads)
                result = attempt.result(answer)
            core = answer.core
            if minimal_core and answer.status is Status.UNSATISFIABLE:
                with suppress(StoppedError):
                    core, result.is_core_minimal = shrink_core(session, core, limits), True
        if answer.status is Status.UNSATISFIABLE:
            self._doubt_no_solution()
        if core:
            failed = set(core)
            result.core = [condition for literal, condition in assumed.items() if literal in failed]
        return result

    def _doubt_no_solution(self) -> None:
        for warning in self._store.source.unsatisfiable_warnings if self._store.source else ():
            warnings.warn(warning, stacklevel=3)

    def solutions(
        self,
        project: Iterable[Any] | None = None,
        *,
        assumptions: Iterable[Condition] = (),
        time_limit: float | None = None,
        conflict_limit: int | None = None,
    ) -> Iterator[Solution]:
        """Lazily, one solution for each way to set the projected variables. Raises StoppedError at a limit."""
        limits = self._limits(time_limit, conflict_limit)
        assumed = list(assumed_literals(self._symbols, assumptions))
        return self._solutions(projected_variables(self._symbols, project), assumed, limits)

    def _solutions(self, projected: list[int], assumed: list[int], limits: Limits) -> Iterator[Solution]:
        store, models = self._store, None
        while True:
            with self._turn():
                session = self._ready_session()
                models = models or list_models(session, projected, assumed, limits)
                if (model := next(models, None)) is None:
                    return
                model, objective = store.verified(model, assumed), store.problem.objective
            cost = None if objective is None else objective.cost(model)
            yield Solution(self._symbols, model, in_user_units(cost, store.scale))

    def count(
        self,
        project: Iterable[Any] | None = None,
        *,
        assumptions: Iterable[Condition] = (),
        time_limit: float | None = None,
        conflict_limit: int | None = None,
    ) -> int:
        """How many solutions `solutions` would give. Raises StoppedError at a limit."""
        limits = self._limits(time_limit, conflict_limit)
        assumed = list(assumed_literals(self._symbols, assumptions))
        projected = projected_variables(self._symbols, project)
        with self._turn():
            count = count_models(self._ready_session(), projected, assumed, limits)
        if not count:
            self._doubt_no_solution()
        return count

    def forced(
        self,
        among: Iterable[Any] | None = None,
        *,
        assumptions: Iterable[Condition] = (),
        time_limit: float | None = None,
        conflict_limit: int | None = None,
    ) -> list[Literal] | None:
        """The literals that hold in every solution, or None if there is none. Raises StoppedError at a limit."""
        symbols, limits = self._symbols, self._limits(time_limit, conflict_limit)
        assumed = list(assumed_literals(symbols, assumptions))
        if among is None:
            variables = [declared for declared in symbols.declared if isinstance(declared, int)]
        else:
            literals = list(variables_within(symbols, among))
            if not all(isinstance(literal, Literal) for literal in literals):
                raise TypeError("only literals can be forced; for an integer, ask about model.reify(n >= 3)")
            variables = projected_variables(symbols, literals)
        with self._turn():
            forced = backbone(self._ready_session(), variables, assumed, limits)
        return None if forced is None else [Literal(symbols, literal) for literal in forced]

    def explain(self, *, assumptions: Iterable[Condition] = (), time_limit: float | None = None) -> Explanation | None:
        """Why there is no solution, or None if there is one. Raises StoppedError if time ends before that is known."""
        from prs.explain.shrinking import find_conflict

        limits = self._limits(time_limit, None)
        assumed = assumed_literals(self._symbols, assumptions)
        with self._turn():
            self._store.catch_up()
            conflict = find_conflict(self._store.problem, list(assumed), self._options, limits)
        if conflict is None:
            return None
        self._doubt_no_solution()
        names = {tag: name for name, tag in self._tags.items()}
        return Explanation(
            names=[names.get(tag, f"#{-tag}") for tag in reversed(conflict.lines) if tag < 0],
            lines=[tag for tag in conflict.lines if tag > 0],
            assumptions=[assumed[literal] for literal in conflict.assumptions],
            is_minimal=conflict.is_minimal,
        )

    def interrupt(self) -> None:
        """Stop the running call and any open `solutions` as a limit would. Any thread may call this."""
        self._interrupts += 1

    def statistics(self) -> dict[str, int]:
        """Counts such as `conflicts` and `decisions`, summed over all calls so far."""
        return self._session.statistics()

    def write(self, path: Path, format: str | None = None) -> None:
        """Save the constraints and the objective. The format follows from the name unless it is given."""
        with self._turn():
            self._store.catch_up()
            write_store(self._store, path_text(path), format)

    def __repr__(self) -> str:
        row_count = len(self._store.problem.rows) + len(self._symbols.waiting)
        return f"<Model with {len(self._symbols.declared)} variables and {row_count} rows>"

    def __reduce__(self) -> NoReturn:
        raise TypeError("a model cannot be copied or pickled; use model.write() and prs.read()")

    def _limits(self, time_limit: float | None, conflict_limit: int | None) -> Limits:
        earlier = self._interrupts
        return limits_of(time_limit, conflict_limit, lambda: self._interrupts != earlier)

    def _turn(self) -> threading.Lock:
        """The lock itself, because Ctrl-C cannot come between its being taken and the start of a `with` block."""
        if self._lock.locked():
            raise RuntimeError("this model is busy with another call; give each thread a model of its own")
        return self._lock

    def _ready_session(self) -> Session:
        self._store.catch_up()
        return self._session


def read(
    path: Path, format: str | None = None, *, keep_digits: bool = False, threads: int = 1, **options: int | str | None
) -> Model:
    """A model of a file in any format that `prs solve` takes. Raises InputError.

    With `keep_digits`, a number of an LP or MPS file such as 0.333333333333 stands as it is, and not for 1/3.
    """
    model = Model(threads=threads, **options)
    source = read_source(path_text(path), format, keep_digits)
    model._symbols = symbols_of(source)
    model._store = Store(model._symbols, source)
    model._session = Session(source.problem, model._options)
    model.warnings = source.warnings
    return model
