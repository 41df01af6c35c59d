"""Looking for solutions where no symmetry is broken.

Breaking constraints remove the very neighbours that local and neighbourhood search need. So those go on with the
first engine, outside the proof, and each solution that they find is mapped to one that the derived problem allows.
"""

from collections.abc import Iterator

from prs.problem.answer import Answer
from prs.prooflog.log import ProofLog
from prs.propagate.engine import grow_engine
from prs.search.restarts import seek_solutions
from prs.search.state import Search, grow_search, retreat
from prs.strategies.incumbent import Incumbent
from prs.strategies.shares import unbroken_search_share
from prs.strategies.strategy import Strategy, give_turn
from prs.strategies.symmetry.leading import Moves, lead_values
from prs.strategies.symmetry.plan import Plan

SEEKERS = ("local", "neighbourhoods", "search")
LEADING_BUDGET = 100_000_000


def moves_of(plan: Plan) -> Moves:
    moves = Moves()
    moves.moves.resize(len(plan.comparisons))
    for move, (images, literals) in zip(moves.moves, plan.comparisons, strict=True):
        positive = [literal for literal in images if literal & 1 == 0]
        move.literals.extend(positive)
        move.images.extend(map(images.__getitem__, positive))
        move.compared.extend(each for literal in literals for each in (literal, images[literal]))
    return moves


def lead(moves: Moves, model: bytes) -> int:
    """Leaves the image of the model in `moves.values`, and returns the work done."""
    moves.values.clear()
    moves.values.extend(list(model))
    return lead_values(moves, LEADING_BUDGET)


def leave_proof(search: Search) -> None:
    """It stops logging, and sharing what it learns."""
    search.engine.proof, search.learner.most_shared_glue = ProofLog(), 0
    grow_engine(search.engine, len(search.engine.assignments))
    grow_search(search)


class UnbrokenSearch(Strategy):
    def __init__(self, incumbent: Incumbent, free: Strategy, moves: Moves) -> None:
        super().__init__(incumbent)
        self.name = "unbroken_" + free.name
        self.free = free
        self.moves = moves
        self.has_goal = len(incumbent.goal.terms) > 0
        if not self.has_goal:
            seek_solutions(free.search)

    def share(self) -> float:
        factor = unbroken_search_share(self.has_goal, self.engine.work) if self.free.name == "search" else 1.0
        return 0.0 if self.free.incumbent.is_settled else factor * self.free.merit()

    def take_turn(self, work_limit: int) -> Iterator[None]:
        free, counted = self.free, self.free.engine.work
        retreat(free.search, 0)
        free.search.assumptions.clear()
        free.incumbent.take_over(Answer(model=self.incumbent.model, cost=self.incumbent.cost))
        if free.incumbent.is_settled:
            return
        known = free.incumbent.model
        for _ in give_turn(free, work_limit - self.engine.work):
            self.engine.work += free.engine.work - counted
            counted = free.engine.work
            if free.incumbent.model is not None and free.incumbent.model is not known:
                known = free.incumbent.model
                self.report(known)
            yield
            if free.incumbent.is_settled:
                return

    def report(self, model: bytes) -> None:
        self.engine.work += lead(self.moves, model)
        retreat(self.search, 0)
        self.incumbent.replay(self.incumbent.derived.project(bytes(self.moves.values.view())))
