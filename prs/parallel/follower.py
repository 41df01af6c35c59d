"""A solver that starts afresh on each of the leader's stages."""

from collections import Counter

from prs.parallel.messages import Stage
from prs.parallel.roles import options_for
from prs.parallel.worker import Worker
from prs.prooflog.writer import ProofWriter
from prs.solve.solver import Solver
from prs.strategies.goal import set_first_phases


class Follower(Solver):
    def __init__(self, stage: Stage, place: int, proof: ProofWriter | None = None) -> None:
        options = options_for(place, stage.options, stage.derived.problem.objective is not None)
        super().__init__(stage.derived, options, proof, stage.start)
        self.stage = stage
        self.worker = Worker(self.run, False, Counter())
        self.worker.enter(stage)
        self.has_phases = not stage.start.legacy or not stage.start.legacy.standings  # or else it skips their setting

    def work(self) -> bool:
        """For one step. Returns whether that ended a turn."""
        self.take_step()
        if self.run is not self.worker.run:  # only with a proof, when it derives problems of its own
            self.worker = Worker(self.run, False, self.worker.counts)
        if self.run.first_step and not self.has_phases:
            set_first_phases(self.run.search, self.run.incumbent.goal)
            self.has_phases = True
        return self.worker.note_step()
