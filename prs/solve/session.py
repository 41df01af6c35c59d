"""A growing problem and the engine that is kept for it, so that each question starts from what was learned before.

That engine only ever holds what the rows imply. `deciding.py`, `minimising.py` and `enumerating.py` ask the questions.
"""

from array import array
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from prs.native import int32s
from prs.options import Options
from prs.problem.answer import Answer
from prs.problem.problem import Objective, Problem
from prs.propagate.engine import counts_of
from prs.propagate.lemmas import Lemmas, lemmas_of
from prs.propagate.loading import new_engine
from prs.propagate.reach import assume_in_turn
from prs.propagate.root import propagate_root
from prs.propagate.trail import backtrack
from prs.search.quick import QuickSearch
from prs.search.state import load_search, new_search, retreat
from prs.solve.limits import Limits, StoppedError
from prs.solve.solver import Solver, run_solver
from prs.strengthen.rounds import Strengthening


class Session:
    """The caller may add rows and variables to the problem between calls. Its objective is ignored."""

    def __init__(self, problem: Problem, options: Options) -> None:
        self.problem = problem
        self.options = options
        self.dropped_counts: Counter[str] = Counter()
        self.apart: Solver | None = None  # the one that `run_apart` is running
        self.start_over()

    def start_over(self) -> None:
        with self.changing():
            self.engine = new_engine(self.options, 0)
            self.search = new_search(self.engine)
            self.quick = QuickSearch(search=self.search, stated=self.problem.rows.packed)
            self.values: Any = array("B")  # where it puts a model
            self.strengthening = Strengthening(self.engine)
            self.loaded = (0, 0)  # variables and rows

    @contextmanager
    def changing(self) -> Iterator[None]:
        """For changes that take several calls. If anything cuts one short, Ctrl-C too, the engine is not used again."""
        self._is_sound = False
        yield
        self._is_sound = True

    def change_options(self, options: Options) -> None:
        self._is_sound, self.options = False, options

    def statistics(self) -> dict[str, int]:
        """Summed over all questions so far."""
        return {name: count + self.dropped_counts[name] for name, count in counts_of(self.engine).items()}

    def catch_up(self, limits: Limits) -> bool:
        """Load what is new. False if the limits were reached first."""
        size = (self.problem.variable_count, len(self.problem.rows))
        if self._is_sound and size == self.loaded:
            return True
        has_carries_in_the_way = size[0] > self.loaded[0] != len(self.engine.assignments)
        if not self._is_sound or has_carries_in_the_way:
            self.dropped_counts.update(counts_of(self.engine))
            self.start_over()
        with suppress(StoppedError), self.changing():
            for _ in load_search(self.search, self.problem, self.loaded[1]):
                limits.check()
            self.values = array("B", bytes(size[0]))
            self.loaded, self.strengthening.has_new_rows = size, True
        return self._is_sound

    def with_objective(self, objective: Objective | None) -> Problem:
        return Problem(self.problem.variable_count, self.problem.rows, objective)

    def lemmas(self) -> Lemmas | None:
        return lemmas_of(self.engine, self.loaded[0]) if self._is_sound else None

    def run_apart(
        self, solver: Solver, limits: Limits, on_solution: Callable[[Answer], object] = lambda answer: None
    ) -> Answer:
        """Run a solver with an engine of its own, and count its work as the session's."""
        try:
            self.apart = solver
            return run_solver(solver, limits, on_solution)
        finally:
            self.apart = None
            self.dropped_counts.update(solver.statistics())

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
        with self.changing():
            fixed_count = len(engine.trail)
            is_consistent = assume_in_turn(engine, int32s(literals))
            assigned = [literal for literal in engine.trail[fixed_count:] if literal >> 1 < self.problem.variable_count]
            if saves_phases:
                retreat(self.search, 0)
            else:
                backtrack(engine, 0)
        return is_consistent, assigned
