"""Many questions about one growing problem, with what was learned kept between them.

The kept engine only ever holds what the rows imply: assumptions stay assumptions, solutions are listed without blocking
clauses, and an objective is minimised on a second engine that is dropped with its bounds.
"""

from array import array
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from prs.native import int32s
from prs.options import Options
from prs.parallel.threads import new_solver
from prs.problem.answer import Answer, Status
from prs.problem.problem import Objective, Problem
from prs.problem.rows import Rows
from prs.problem.verify import first_broken_row
from prs.propagate.engine import TRUE, UNASSIGNED, Engine, grow_engine
from prs.propagate.fixpoint import propagate
from prs.propagate.loading import load_rows, new_engine
from prs.propagate.root import propagate_root
from prs.propagate.trail import backtrack, decide
from prs.search.questions import Enumeration, enumerate_solutions
from prs.search.quick import MISTAKEN, QuickSearch, search_quickly
from prs.search.state import (
    ASSUMPTIONS_FAILED,
    NO_LIMIT,
    PAUSED,
    REFUTED,
    SATISFIED,
    failed_assumptions,
    grow_search,
    new_search,
    retreat,
)
from prs.solve.limits import Limits, StoppedError
from prs.solve.solver import Solver, counts_of
from prs.strategies.incumbent import Incumbent
from prs.strategies.schedule import run_strategies
from prs.strategies.shares import SLICE
from prs.strengthen.rounds import Strengthening

FAULT = "the solution that PRS found fails its own check; please report this fault"


class Session:
    """The caller may add rows and variables to the problem between calls. Its objective is ignored."""

    def __init__(self, problem: Problem, options: Options) -> None:
        self.problem = problem
        self.options = options
        self.dropped_counts: Counter[str] = Counter()
        self.is_sound = False  # as it is whenever Python is in the middle of changing the engine
        self.start_over()

    def start_over(self) -> None:
        self.engine = new_engine(self.options, 0)
        self.search = new_search(self.engine)
        self.solution = self.search.phases.solution
        self.quick = QuickSearch(search=self.search, stated=self.problem.rows.packed)
        self.values: Any = array("B")  # where it puts a model
        self.strengthening = Strengthening(self.engine)
        self.loaded = (0, 0)  # variables and rows
        self.is_sound = True

    def change_options(self, options: Options) -> None:
        self.is_sound, self.options = False, options

    def statistics(self) -> dict[str, int]:
        """Summed over all questions so far."""
        return {name: count + self.dropped_counts[name] for name, count in counts_of(self.engine).items()}

    def catch_up(self, limits: Limits) -> bool:
        """Load what is new. False if the limits were reached first."""
        size = (self.problem.variable_count, len(self.problem.rows))
        if self.is_sound and size == self.loaded:
            return True
        has_carries_in_the_way = size[0] > self.loaded[0] != len(self.engine.assignments)
        if not self.is_sound or has_carries_in_the_way:
            self.is_sound = False
            self.dropped_counts.update(counts_of(self.engine))
            self.start_over()
        self.is_sound = False
        retreat(self.search, 0)
        grow_engine(self.engine, max(size[0], len(self.engine.assignments)))
        for _ in load_rows(self.engine, self.problem, self.loaded[1]):
            if limits.are_reached():
                return False
        grow_search(self.search)
        self.values = array("B", bytes(size[0]))
        self.loaded, self.is_sound, self.strengthening.has_new_rows = size, True, True
        return True

    def latest_model(self) -> bytes:
        return bytes(self.solution[: self.loaded[0]])

    def decide(self, assumptions: Sequence[int], limits: Limits, hint: Sequence[int] = (), threads: int = 1) -> Answer:
        """A model has been checked against the rows and the assumptions."""
        if self.options.preset:
            return self.decide_by_preset(assumptions, limits, hint)
        if limits.are_reached() or not self.catch_up(limits):
            return Answer()
        if hint and self.try_quickly([*assumptions, *hint], limits) == SATISFIED:
            return Answer(Status.SATISFIABLE, self.values.tobytes())
        outcome = self.try_quickly(assumptions, limits)
        if outcome == SATISFIED:
            return Answer(Status.SATISFIABLE, self.values.tobytes())
        if outcome != PAUSED:
            core = failed_assumptions(self.search) if outcome == ASSUMPTIONS_FAILED else ()
            return Answer(Status.UNSATISFIABLE, core=core)
        if limits.are_reached():
            return Answer()
        if threads > 1:
            return self.decide_on_threads(assumptions, limits, threads)
        return self.decide_at_length(assumptions, limits.watch(self.search))

    def try_quickly(self, assumptions: Sequence[int], limits: Limits) -> int:
        left, wide = limits.conflicts_left, self.problem.rows.wide
        most_conflicts = NO_LIMIT if left is None else min(left, NO_LIMIT)
        outcome = search_quickly(self.quick, int32s(assumptions), most_conflicts, self.values)
        if left is not None:
            limits.conflicts_left = left - self.quick.conflicts
        if outcome == MISTAKEN:
            raise RuntimeError(FAULT)
        if wide and outcome == SATISFIED:
            verify_model(self.problem.rows, assumptions, self.values.tobytes())
        return outcome

    def decide_by_preset(self, assumptions: Sequence[int], limits: Limits, hint: Sequence[int]) -> Answer:
        """The papers' methods know no assumptions, so a fresh solver takes them as facts, and all are the core."""
        solver = Solver(Problem(self.problem.variable_count, self.problem.rows), self.options)
        solver.hint, solver.fixed = hint, assumptions
        answer = self.decide_apart(solver, assumptions, limits)
        return answer._replace(core=tuple(assumptions)) if answer.status is Status.UNSATISFIABLE else answer

    def decide_on_threads(self, assumptions: Sequence[int], limits: Limits, threads: int) -> Answer:
        """A core must rest on the rows alone, so under assumptions no solution may be ruled out."""
        options = self.options.changed(dominance=False, symmetry=False) if assumptions else self.options
        solver = new_solver(Problem(self.problem.variable_count, self.problem.rows), options, threads)
        solver.incumbent.assumptions, solver.teacher = assumptions, self.engine
        return self.decide_apart(solver, assumptions, limits)

    def decide_apart(self, solver: Solver, assumptions: Sequence[int], limits: Limits) -> Answer:
        try:
            answer = run_solver(solver, limits, lambda answer: None)
        finally:
            self.dropped_counts.update(solver.statistics())
        if answer.model is not None:
            verify_model(self.problem.rows, assumptions, answer.model)
        return answer

    def decide_at_length(self, assumptions: Sequence[int], should_stop: Callable[[], bool]) -> Answer:
        self.is_sound = False
        retreat(self.search, 0)
        self.search.assumptions.clear()
        incumbent = Incumbent(Problem(self.loaded[0], self.problem.rows), self.search)
        incumbent.assumptions = assumptions
        for _ in run_strategies(incumbent, self.strengthening, []):
            if should_stop() or incumbent.is_settled:
                break
        self.search.learner.is_plain, self.is_sound = False, True
        if incumbent.model is not None:
            verify_model(self.problem.rows, assumptions, incumbent.model)
        return incumbent.answer()

    def minimise(
        self,
        objective: Objective,
        assumptions: Sequence[int],
        limits: Limits,
        hint: Sequence[int] = (),
        on_solution: Callable[[Answer], object] = lambda answer: None,
        threads: int = 1,
    ) -> Answer:
        if assumptions:  # only the kept engine can name a core
            first = self.decide(assumptions, limits, hint, threads)
            if first.model is None:
                return first
            hint = [2 * variable + 1 - value for variable, value in enumerate(first.model)]
        solver = new_solver(Problem(self.problem.variable_count, self.problem.rows, objective), self.options, threads)
        solver.hint, solver.fixed = hint, assumptions
        if self.is_sound:
            retreat(self.search, 0)
            solver.teacher = self.engine if self.loaded[0] == self.problem.variable_count else None
        try:
            answer = run_solver(solver, limits, on_solution)
        finally:
            self.dropped_counts.update(solver.statistics())
        if answer.model is None and assumptions and first.model is not None:
            answer = answer._replace(status=Status.SATISFIABLE, model=first.model, cost=objective.cost(first.model))
            on_solution(answer)
        return answer

    def shrink_core(self, core: Sequence[int], limits: Limits) -> tuple[int, ...]:
        """A subset of a core from which no literal can be dropped. Raises StoppedError."""
        needed: list[int] = []
        untested = list(core)
        while untested:
            literal = untested.pop()
            answer = self.decided([*needed, *untested], limits)
            if answer.model is None:
                smaller = set(answer.core)
                untested = [other for other in untested if other in smaller]
            else:
                needed.append(literal)
        return tuple(needed)

    def forced(self, variables: Sequence[int], assumptions: Sequence[int], limits: Limits) -> list[int] | None:
        """The literals on those variables that every solution has, or None if there is no solution.

        Raises StoppedError.
        """
        model = self.decided(assumptions, limits).model
        if model is None:
            return None
        forced: list[int] = []
        untested = [2 * variable + 1 - model[variable] for variable in reversed(variables)]
        while untested:
            literal = untested.pop()
            if model is not None:
                self.lean_against(untested)  # so that one model rules out many
            model = self.decided([*assumptions, literal ^ 1], limits).model
            if model is None:
                forced.append(literal)
            else:
                untested = [other for other in untested if model[other >> 1] != other & 1]
        return forced

    def lean_against(self, literals: Sequence[int]) -> None:
        retreat(self.search, 0)
        saved = self.search.phases.saved.view()
        for literal in literals:
            saved[literal >> 1] = literal & 1

    def prefer(self, literals: Sequence[int], limits: Limits) -> None:
        """The next search tries these values first. Unlike a hint, they need not hold together."""
        if not literals or not self.catch_up(limits):
            return
        retreat(self.search, 0)
        phases = self.search.phases
        for vector in (phases.first, phases.saved, phases.target, phases.solution):
            values = vector.view()
            for literal in literals:
                if literal >> 1 < len(values):
                    values[literal >> 1] = 1 - (literal & 1)

    def propagate(self, literals: Sequence[int], saves_phases: bool) -> tuple[bool, list[int]]:
        """Whether the literals propagate without conflict, and what they assign that was not fixed already."""
        self.catch_up(Limits())
        engine = self.engine
        retreat(self.search, 0)
        if not propagate_root(engine):
            return False, []
        fixed_count, self.is_sound = len(engine.trail), False
        is_consistent = all(assume(engine, literal) for literal in literals)
        assigned = [literal for literal in engine.trail[fixed_count:] if literal >> 1 < self.problem.variable_count]
        if saves_phases:
            retreat(self.search, 0)
        else:
            backtrack(engine, 0)
        self.is_sound = True
        return is_consistent, assigned

    def decided(self, assumptions: Sequence[int], limits: Limits) -> Answer:
        answer = self.decide(assumptions, limits)
        if answer.status is Status.UNKNOWN:
            raise StoppedError
        return answer

    def solutions(self, projected: Sequence[int], assumptions: Sequence[int], limits: Limits) -> Iterator[bytes]:
        """One model for each assignment of those variables that has any. Raises StoppedError.

        Other questions may come in between. Rows that are added meanwhile hold for the solutions still to come.
        """
        enumeration = self.begin_enumeration(projected, assumptions, limits)
        while self.enumerate(enumeration, limits, only_counts=False):
            yield self.latest_model()

    def count(self, projected: Sequence[int], assumptions: Sequence[int], limits: Limits) -> int:
        """How many models `solutions` would give. Variables in no row are not enumerated. Raises StoppedError."""
        rows = self.problem.rows
        wide_literals = [literal for row in rows.wide.values() for _, literal in row.terms]
        used = {literal >> 1 for literal in {*rows.packed.literals, *wide_literals, *assumptions}}
        enumeration = self.begin_enumeration(sorted(used.intersection(projected)), assumptions, limits)
        self.enumerate(enumeration, limits, only_counts=True)
        return enumeration.count << len(set(projected) - used)

    def begin_enumeration(self, projected: Sequence[int], assumptions: Sequence[int], limits: Limits) -> Enumeration:
        enumeration = Enumeration(is_exhausted=self.decided(assumptions, limits).model is None)
        enumeration.projected.extend(projected)
        enumeration.path.extend(assumptions)
        for _ in assumptions:
            enumeration.is_last_try.push(True)
        return enumeration

    def enumerate(self, enumeration: Enumeration, limits: Limits, only_counts: bool) -> bool:
        """False when there is no further solution."""
        outcome = PAUSED
        while outcome == PAUSED and not enumeration.is_exhausted:
            if limits.are_reached() or not self.catch_up(limits):
                raise StoppedError
            enumeration.search, charge = self.search, limits.watch(self.search)
            outcome = enumerate_solutions(enumeration, SLICE, only_counts)
            charge()
        return outcome not in (PAUSED, REFUTED)


def assume(engine: Engine, literal: int) -> bool:
    """Make it true, and propagate. False if that fails."""
    if engine.values[literal] != UNASSIGNED:
        return engine.values[literal] == TRUE
    decide(engine, literal)
    return propagate(engine)


def satisfies(rows: Rows, assumptions: Sequence[int], model: bytes) -> bool:
    return all(model[literal >> 1] != literal & 1 for literal in assumptions) and first_broken_row(rows, model) is None


def verify_model(rows: Rows, assumptions: Sequence[int], model: bytes) -> None:
    """The last line of defence: exact arithmetic on the rows as they were stated."""
    if not satisfies(rows, assumptions, model):
        raise RuntimeError(FAULT)


def run_solver(solver: Solver, limits: Limits, on_solution: Callable[[Answer], object]) -> Answer:
    """Run to the end or to the limits, and report each better solution."""
    watched, are_reached, reported = solver.search, limits.watch(solver.search), Answer()

    def should_stop() -> bool:
        nonlocal watched, are_reached, reported
        if solver.answer.model is not None and (reported.model is None or solver.answer.cost != reported.cost):
            reported = solver.answer
            on_solution(reported)
        must_stop = are_reached()
        if solver.search is not watched:  # symmetries are broken on a new engine
            watched, are_reached = solver.search, limits.watch(solver.search)
        return must_stop

    try:
        answer = solver.solve(should_stop)
        should_stop()
        return answer
    finally:
        solver.close()
