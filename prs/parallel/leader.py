"""The worker on the caller's thread. It alone presolves and breaks symmetries, and posts each result as a stage."""

from collections import Counter

from prs.options import Options
from prs.parallel.board import Board
from prs.parallel.messages import Stage
from prs.parallel.worker import Worker
from prs.presolve.derived import Derived
from prs.problem.numbering import Numbering, number_of
from prs.problem.postsolve import Postsolve, append_steps
from prs.problem.problem import Problem
from prs.prooflog.drafts import Drafts
from prs.propagate.lemmas import Lemmas, lemmas_of
from prs.propagate.reading import stored_rows
from prs.solve.solver import Solver
from prs.strategies.run import Legacy, Run, Start


def derived_from_engine(run: Run) -> tuple[Derived, Lemmas]:
    """What strengthening and elimination have made of its problem. Call at the root, before cores add variables."""
    engine, postsolve = run.engine, Postsolve()
    append_steps(postsolve, run.derived.postsolve, Numbering())
    append_steps(postsolve, run.search.eliminated, engine.numbering)
    problem = Problem(len(engine.assignments), stored_rows(engine, only_given=True), run.derived.problem.objective)
    lemmas = lemmas_of(engine, number_of(engine.numbering, problem.variable_count))
    return run.derived._replace(problem=problem, postsolve=postsolve), lemmas


class Leader(Solver):
    """Its `answer` is that of the whole team, and its runs do not repeat."""

    def __init__(self, problem: Problem, options: Options, start: Start, drafts: Drafts | None = None) -> None:
        # Symmetries wait for so much work, and the followers do at least half of that.
        options = options.changed(symmetry_delay=(options.symmetry_delay + 1) // 2)
        super().__init__(problem, options, drafts.writers[0] if drafts else None, start)
        self.answer = self.run.incumbent.answer()._replace(bound_id=0)  # the first bound needs no step
        self.board = Board(self.answer, drafts)
        self.place = self.board.join()
        self.worker = Worker(self.run, True, Counter())

    @property
    def is_settled(self) -> bool:
        return self.board.is_settled

    def publish(self) -> None:
        """Its own answer goes only to the board."""
        if self.proof is not None:
            self.proof.flush()

    def take_step(self) -> None:
        super().take_step()
        if self.run is not self.worker.run:
            self.worker = Worker(self.run, True, self.worker.counts)
        if self.worker.stage is None and not self.run.incumbent.is_settled and (stage := self.next_stage()):
            self.board.post_stage(stage)
            self.worker.enter(stage)
        is_between_turns = self.worker.note_step()
        orders = self.board.trade(self.place, self.worker.report(is_between_turns))
        if is_between_turns:
            self.worker.obey(orders)
        self.answer = self.board.answer

    def next_stage(self) -> Stage | None:
        """A presolved problem goes out as it is, so that all load it at once. Another waits for its first turns."""
        run = self.run
        if self.proof is not None or not (run.legacy.standings or run.incumbent.has_all_strategies):
            return None
        derived, lemmas = (run.derived, run.start.lemmas) if run.legacy.standings else derived_from_engine(run)
        standings = run.legacy.standings or run.standings()
        legacy = Legacy(run.incumbent.answer(), (), is_strengthened=True, standings=standings)
        start = Start(assumptions=run.start.assumptions, lemmas=lemmas, legacy=legacy, may_presolve=False)
        number = 1 if self.board.stage is None else self.board.stage.number + 1
        return Stage(number, derived, start, run.options.changed(symmetry=False))

    def statistics(self) -> dict[str, int]:
        """Summed over the workers, up to their last trades."""
        with self.board.lock:
            counts = self.board.counts.copy()
        counts.update(super().statistics())
        counts.subtract(self.worker.counts)
        return dict(counts)
