"""The half of a model that answers questions."""

import threading
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any, NoReturn

from prs.encode.workloads import workloads_under
from prs.formats.reading import read_source
from prs.model.arguments import Hint, assumed_literals, hinted_values, limits_of, projected_codes, variables_within
from prs.model.building import Builder
from prs.model.expressions import Literal
from prs.model.files import Path, path_text, store_of, write_store
from prs.model.helpers import Condition
from prs.model.progress import Progress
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
        log: bool | Callable[[str], object] = False,
    ) -> Result:
        """Find a solution, the best one if there is an objective. At a limit, return what is known."""
        limits = self._limits(time_limit, conflict_limit)
        conditions = assumed_literals(self._symbols, assumptions)
        self._refuse_if_narrowed(needs_every_solution=bool(conditions))
        values = None if hint is None else hinted_values(self._store.declared, hint)
        threads = self._threads if threads is None else THREADS.checked(threads)
        if threads != 1 and self._options.preset:
            warnings.warn("with a preset, PRS runs on one thread", stacklevel=2)
        if on_solution is not None and not callable(on_solution):
            raise TypeError("on_solution must be a function that takes a result")
        with self._turn():
            store, session = self._store, self._session
            progress = None if log is False else Progress(log, store, session, limits)
            assumed = store.resolved(conditions)
            hinted = None if values is None else store.hinted_literals(values)
            if progress:
                progress.begin()
            if hint is None and on_solution is None and proof is None and session.problem.objective is None:
                # As below, but twice as quick if small.
                answer = decide(session, list(assumed), limits, (), team_of(threads, self._options))
                result = Result(store.declared, answer.model, answer.status)
            else:
                attempt = Attempt(store, list(assumed), limits, on_solution)
                answer = attempt.run(session, hinted, None if proof is None else path_text(proof), threads)
                result = attempt.result(answer)
            if progress:
                progress.show(answer, [answer.status.value])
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

    def _refuse_if_narrowed(self, needs_every_solution: bool) -> None:
        """Ranges that keep only an optimum of a file are right for no other question."""
        source, is_changed = self._store.source, self._added_count or self._store.objective_version
        if source and source.narrowing and (needs_every_solution or is_changed):
            raise ValueError(f"{source.path}: {source.narrowing}; for any other question, give it bounds in the file")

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
        conditions = assumed_literals(self._symbols, assumptions)
        self._refuse_if_narrowed(needs_every_solution=True)
        return self._solutions(projected_codes(self._store.declared, project), conditions, limits)

    def _solutions(self, codes: list[int], conditions: dict[int, Condition], limits: Limits) -> Iterator[Solution]:
        store, models = self._store, None
        while True:
            with self._turn():
                assumed = list(store.resolved(conditions))
                models = models or list_models(self._session, store.projection(codes), assumed, limits)
                if (model := next(models, None)) is None:
                    return
                model, objective, scale = store.verified(model, assumed), store.problem.objective, store.scale
            cost = None if objective is None else objective.cost(model)
            yield Solution(store.declared, model, in_user_units(cost, scale))

    def count(
        self,
        project: Iterable[Any] | None = None,
        *,
        assumptions: Iterable[Condition] = (),
        time_limit: float | None = None,
        conflict_limit: int | None = None,
    ) -> int:
        """How many solutions `solutions` would give. Raises StoppedError at a limit."""
        self._refuse_if_narrowed(needs_every_solution=True)
        limits = self._limits(time_limit, conflict_limit)
        conditions, codes = assumed_literals(self._symbols, assumptions), projected_codes(self._store.declared, project)
        with self._turn():
            assumed = list(self._store.resolved(conditions))
            count = count_models(self._session, self._store.projection(codes), assumed, limits)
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
        self._refuse_if_narrowed(needs_every_solution=True)
        symbols, store, limits = self._symbols, self._store, self._limits(time_limit, conflict_limit)
        conditions = assumed_literals(symbols, assumptions)
        if among is None:
            codes = [2 * variable for variable in store.declared.variables if variable >= 0]
        else:
            literals = list(variables_within(symbols, among))
            if not all(isinstance(literal, Literal) for literal in literals):
                raise TypeError("only literals can be forced; for an integer, ask about model.reify(n >= 3)")
            codes = list(dict.fromkeys(literal._code & ~1 for literal in literals))
        with self._turn():
            assumed = list(store.resolved(conditions))
            forced = backbone(self._session, store.projection(codes), assumed, limits)
            if forced is None:
                return None
            known = set(forced)
            return [Literal(symbols, x) for code in codes for x in (code, code ^ 1) if store.literal_of(x) in known]

    def explain(self, *, assumptions: Iterable[Condition] = (), time_limit: float | None = None) -> Explanation | None:
        """Why there is no solution, or None if there is one. Raises StoppedError if time ends before that is known."""
        from prs.explain.groups import Aids
        from prs.explain.shrinking import find_conflict

        limits = self._limits(time_limit, None)
        conditions = assumed_literals(self._symbols, assumptions)
        self._refuse_if_narrowed(needs_every_solution=bool(conditions))
        with self._turn():
            assumed = self._store.resolved(conditions)
            problem, encoder = self._store.problem, self._store.lowering.encoder
            # Subtour rows serve the relaxation, which a problem of mostly clauses gets only if it has an objective.
            aids = Aids(partial(workloads_under, encoder), problem.objective if encoder.subtours else None)
            conflict = find_conflict(problem, list(assumed), self._options, limits, aids)
        if conflict is None:
            return None
        self._doubt_no_solution()
        names = {tag: name for name, tag in self._tags.items()}
        premises = set(self._store.source.premises if self._store.source else ()).difference(conflict.lines)
        return Explanation(
            names=[names.get(tag, f"#{-tag}") for tag in reversed(conflict.lines) if tag < 0],
            lines=sorted([*premises, *[tag for tag in conflict.lines if tag > 0]]),
            assumptions=[assumed[literal] for literal in conflict.assumptions],
            is_minimal=conflict.is_minimal and not premises,
        )

    def interrupt(self) -> None:
        """Stop the running call and any open `solutions` as a limit would. Any thread may call this."""
        self._interrupts += 1

    def statistics(self) -> dict[str, int]:
        """Counts such as `conflicts` and `decisions`, summed over all calls so far."""
        return self._session.statistics()

    def write(self, path: Path, format: str | None = None) -> None:
        """Save the constraints and the objective. The format follows from the name unless it is given."""
        self._refuse_if_narrowed(needs_every_solution=False)
        with self._turn():
            self._store.catch_up()
            write_store(self._store, path_text(path), format)

    def copy(self) -> "Model":
        """A model with the same constraints, objective and options, to which the same variables apply."""
        other = Model(threads=self._threads, **self._chosen)
        with self._turn():
            other._take(self._store.copy())
        other._added_count, other._tags, other.warnings = self._added_count, dict(self._tags), self.warnings[:]
        return other

    __copy__ = copy

    def __deepcopy__(self, memo: object) -> "Model":
        return self.copy()

    def __repr__(self) -> str:
        store = self._store
        row_count = len(store.problem.rows) + len(store.rows) + len(store.statements)
        return f"<Model with {len(store.declared.variables)} variables and {row_count} rows>"

    def __reduce__(self) -> NoReturn:
        raise TypeError("a model cannot be pickled; use model.write() and prs.read()")

    def _take(self, store: Store) -> None:
        self._symbols, self._store, self._session = store.symbols, store, Session(store.problem, self._options)

    def _limits(self, time_limit: float | None, conflict_limit: int | None) -> Limits:
        earlier = self._interrupts
        return limits_of(time_limit, conflict_limit, lambda: self._interrupts != earlier)

    def _turn(self) -> threading.Lock:
        """The lock itself, because Ctrl-C cannot come between its being taken and the start of a `with` block."""
        if self._lock.locked():
            raise RuntimeError("this model is busy with another call; give each thread a model of its own")
        return self._lock


def read(
    path: Path, format: str | None = None, *, keep_digits: bool = False, threads: int = 1, **options: int | str | None
) -> Model:
    """A model of a file in any format that `prs solve` takes. Raises InputError.

    With `keep_digits`, a number of an LP or MPS file such as 0.333333333333 stands as it is, and not for 1/3.
    """
    model = Model(threads=threads, **options)
    source = read_source(path_text(path), format, keep_digits)
    model._take(store_of(source))
    model.warnings = source.warnings
    return model
