"""Trading with the board on behalf of a cluster's workers. It knows nothing of Dask."""

import pickle
from math import inf

from prs.native.pickling import dumps
from prs.parallel.board import KEPT_FINDINGS, Board
from prs.parallel.cluster.seat import Job
from prs.parallel.messages import Orders, Report, Stage
from prs.problem.answer import Answer
from prs.problem.problem import Problem
from prs.problem.verify import first_broken_row

# Budgets, in turns. A trade takes the client and the scheduler less than one. So with two for each busy lane they keep
# up with any cluster, and little is lost by the longer jobs, since a worker splits its own cubes meanwhile.
LEAST_BUDGET, TURNS_PER_LANE = 10, 2


class FalseModelError(RuntimeError):
    def __str__(self) -> str:
        return "a worker's model fails the check; please report this fault"


class Lane:
    """One thread of one worker, with a follower of its own."""

    def __init__(self, place: int) -> None:
        self.place = place
        self.serial = 0
        self.report = Report(Answer())
        self.orders: Orders | None = None

    def is_idle(self) -> bool:
        """Whether it has no solo strategy, and has asked in vain for a part of every tree."""
        orders = self.orders
        if orders is None or orders.own or orders.root or not orders.grants:
            return False
        is_refused = all(each.cube is None and each.bound is not None for each in orders.grants.values())
        return is_refused and all(each.rank == inf for each in self.report.holdings.values())


def job_turns(busy_lanes: int) -> int:
    return max(LEAST_BUDGET, TURNS_PER_LANE * busy_lanes)


class Dispatcher:
    def __init__(self, board: Board, problem: Problem, turn: int) -> None:
        self.board, self.problem, self.turn = board, problem, turn
        self.lanes: set[Lane] = set()
        self.waiting_count = 0  # of idle lanes, which get no job

    def add_lane(self) -> Lane:
        self.lanes.add(lane := Lane(self.board.join()))
        return lane

    def remove_lane(self, lane: Lane) -> None:
        self.board.leave(lane.place)
        self.lanes.remove(lane)

    def shipment(self, stage: Stage) -> bytes:
        """Of the original, a follower needs only the size."""
        original = Problem(self.problem.variable_count, objective=self.problem.objective)
        return dumps(stage._replace(derived=stage.derived._replace(original=original)))

    def next_job(self, lane: Lane, stage: Stage) -> Job:
        budget, lane.serial = self.turn * job_turns(len(self.lanes) - self.waiting_count), lane.serial + 1
        return Job(lane.place, lane.serial - 1, stage.number, lane.orders and dumps(lane.orders), budget)

    def take_report(self, lane: Lane, shipped: bytes) -> None:
        report = lane.report = pickle.loads(shipped)
        if report.is_final or report.answer.is_better_than(self.board.answer.cost):
            self.check(report.answer)
        orders = self.board.trade(lane.place, report)
        lane.orders = orders if report.is_between_turns else None

    def finds_work(self, lane: Lane) -> bool:
        """An idle lane asks the board again from here, so it costs the scheduler nothing until a cube comes."""
        if lane.orders is not None and lane.is_idle():
            holdings = {name: each._replace(lent=(), closed_share=0.0) for name, each in lane.report.holdings.items()}
            again = lane.report._replace(counts=None, findings=None, holdings=holdings)
            orders = self.board.trade(lane.place, again)
            lane.orders = orders._replace(findings=[*lane.orders.findings, *orders.findings][-KEPT_FINDINGS:])
        return not lane.is_idle()

    def check(self, answer: Answer) -> None:
        model, problem = answer.model, self.problem
        if model is not None:
            is_whole = len(model) == problem.variable_count and not model.strip(b"\0\1")
            if not is_whole or first_broken_row(problem.rows, model) is not None:
                raise FalseModelError
            if answer.cost != (problem.objective and problem.objective.cost(model)):
                raise FalseModelError
