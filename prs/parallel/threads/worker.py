"""A solver that trades with the others between its turns.

All start from the same strengthened rows, so what one learns about the problem's variables holds for all. Counting
and carry variables stay private. Once a worker breaks symmetries it sends no more constraints, but it can still
receive them: they hold in every better solution, and so in those that it keeps.
"""

from collections.abc import Iterator

from prs.options import Options
from prs.parallel.threads.board import Board
from prs.problem.answer import Answer
from prs.problem.problem import Problem
from prs.propagate.engine import grow_engine
from prs.propagate.parcels import Parcel, pack_units, unpack
from prs.propagate.root import propagate_root
from prs.search.state import grow_search
from prs.solve.solver import Solver


def most_shared_glue(worker_count: int) -> int:
    """The more senders there are, the less each may send."""
    return 4 if worker_count <= 4 else 3 if worker_count <= 8 else 2


class Worker(Solver):
    """Its `answer` is that of the whole team."""

    def __init__(self, problem: Problem, options: Options, board: Board, place: int) -> None:
        super().__init__(problem, options)
        self.board = board
        self.place = place
        self.unbroken = self.search  # the only one that sends
        self.sent_units = 0

    @property
    def is_settled(self) -> bool:
        return self.board.is_settled

    def publish(self) -> None:
        self.board.post_answer(self.incumbent.answer(), self.incumbent.is_settled)
        if self.incumbent.is_between_turns and not self.is_settled:
            self.send()
            self.receive()
            self.board.post_answer(self.incumbent.answer(), self.incumbent.is_settled)
        self.answer = self.board.answer

    def send(self) -> None:
        learner = self.unbroken.learner
        if self.search is not self.unbroken:
            learner.most_shared_glue = 0
            return
        if learner.most_shared_glue > 0:
            self.sent_units = pack_units(learner.outbox, self.engine, self.sent_units)
            self.board.post_parcel(self.place, learner.outbox)
        learner.outbox = Parcel(variable_count=self.problem.variable_count)
        learner.most_shared_glue = most_shared_glue(len(self.board.inboxes))

    def receive(self) -> None:
        answer, parcels = self.board.collect(self.place)
        self.take_over(answer)
        for parcel in parcels:
            unpack(parcel, self.engine)
        propagate_root(self.engine)

    def take_over(self, answer: Answer) -> None:
        incumbent = self.incumbent
        if answer.model is not None and answer.is_better_than(incumbent.cost):
            incumbent.take_over(answer.model, 0)
        if answer.bound is not None:
            incumbent.raise_bound((answer.bound - incumbent.offset) // incumbent.unit, 0)


class Follower(Worker):
    """It starts from what the leader has made of the input."""

    def __init__(self, leader: Worker, options: Options, place: int, rows: Parcel) -> None:
        super().__init__(leader.problem, options, leader.board, place)
        self.incumbent.assumptions = leader.incumbent.assumptions
        self.first_units, self.sent_units = leader.first_units, len(rows.units)
        self.strengthening.has_new_rows = False
        self.board.collect(place)  # the rows have all that
        self.rows = rows

    def load(self) -> Iterator[None]:
        grow_engine(self.engine, self.rows.variable_count)
        grow_search(self.search)
        self.take_over(self.board.answer)
        unpack(self.rows, self.engine)
        self.rows = Parcel()
        yield
