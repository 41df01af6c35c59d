"""A solver that trades with the others between its turns.

All start from the same strengthened rows, and each derives smaller problems on its own. What it learns about the
original's variables holds for all, while counting and carry variables stay private. Once a worker breaks symmetries it
sends no more lemmas, but it can still receive them: they hold in every better solution, and so in those that it keeps.
"""

from prs.options import Options
from prs.parallel.threads.board import Board
from prs.presolve.derived import Derived
from prs.problem.problem import Problem
from prs.propagate.lemmas import Lemmas, pack_units, unpack
from prs.propagate.root import propagate_root
from prs.solve.solver import Solver
from prs.strategies.replaying import replay
from prs.strategies.run import Start


def most_shared_glue(worker_count: int) -> int:
    """The more senders there are, the less each may send."""
    return 4 if worker_count <= 4 else 3 if worker_count <= 8 else 2


class Worker(Solver):
    """Its `answer` is that of the whole team."""

    def __init__(self, problem: Problem | Derived, options: Options, start: Start, board: Board, place: int) -> None:
        super().__init__(problem, options, board.drafts.writers[place] if board.drafts else None, start)
        self.board = board
        self.place = place
        self.sent_units = self.turn_count = 0

    @property
    def is_settled(self) -> bool:
        return self.board.is_settled

    def publish(self) -> None:
        self.post_answer()
        if self.run.incumbent.is_between_turns and not self.is_settled:
            if self.proof is not None:
                self.replay_best()
            else:
                if not self.run.derived.is_broken:
                    self.send()
                self.receive()
            self.post_answer()
        self.answer, self.turn_count = self.board.answer, self.run.incumbent.turn_count

    def post_answer(self) -> None:
        if self.proof is not None:
            self.proof.flush()
        self.board.post_answer(self.run.incumbent.answer(), self.run.incumbent.is_settled, self.proof)

    def replay_best(self) -> None:
        """Only as a turn ends. At other times presolve or the breaking of symmetries may be writing the proof."""
        incumbent, best = self.run.incumbent, self.board.answer
        if incumbent.turn_count > self.turn_count and best.model is not None and best.is_better_than(incumbent.cost):
            replay(self.run, best.model)

    def send(self) -> None:
        learner = self.run.search.learner
        if learner.most_shared_glue > 0:
            self.sent_units = pack_units(learner.outbox, self.run.engine, self.sent_units)
            self.board.post_lemmas(self.place, learner.outbox)
        else:  # the engine is new
            self.sent_units = 0
        learner.outbox = Lemmas(variable_count=self.run.derived.original.variable_count)
        learner.most_shared_glue = most_shared_glue(len(self.board.inboxes))

    def receive(self) -> None:
        answer, inbox = self.board.collect(self.place)
        self.run.incumbent.take_over(answer)
        for lemmas in inbox:
            unpack(lemmas, self.run.engine)
        propagate_root(self.run.engine)
