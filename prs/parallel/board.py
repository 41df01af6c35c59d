"""Where the workers' reports meet. Nothing else is changed by two threads."""

import threading
from collections import Counter, deque
from itertools import count
from typing import TYPE_CHECKING

from prs.parallel.messages import Orders, Report, Stage
from prs.parallel.open_cubes import OpenCubes
from prs.parallel.roles import CUBES, LP, Owners
from prs.problem.answer import Answer, Status
from prs.prooflog.drafts import Drafts
from prs.propagate.lemmas import Lemmas

if TYPE_CHECKING:
    from prs.strategies.lp.helping import SolvedRoot

# A worker that falls this far behind loses the oldest findings, which costs it nothing but their help.
KEPT_FINDINGS = 32


class Board:
    def __init__(self, answer: Answer, drafts: Drafts | None = None) -> None:
        self.lock = threading.Lock()
        self.answer = answer  # the best solution and the best bound of all
        self.is_settled = False
        self.drafts = drafts
        self.counts = Counter[str]()
        self.places, self.serials = count(), count(1)
        self.last_read: dict[int, int] = {}  # by worker: the serial of the latest findings that it has had
        self.findings: deque[tuple[int, int, Lemmas]] = deque(maxlen=KEPT_FINDINGS)  # with serial and sender
        self.owners = Owners()
        self.stage: Stage | None = None
        self.trees: dict[str, OpenCubes] = {}
        self.root: SolvedRoot | None = None

    def join(self) -> int:
        """Returns the new worker's place."""
        with self.lock:
            self.last_read[place := next(self.places)] = 0
            return place

    def leave(self, place: int) -> None:
        """A shared LP needs no new owner, since the others go on with its tree."""
        with self.lock:
            del self.last_read[place]
            self.owners.release(place, self.trees)
            for tree in self.trees.values():
                tree.give_back(place)

    def post_stage(self, stage: Stage) -> None:
        with self.lock:
            self.stage, self.trees, self.root = stage, {CUBES: OpenCubes()}, None
            self.owners.standings.clear()
            self.owners.places = {name: at for name, at in self.owners.places.items() if at in self.last_read}

    def trade(self, place: int, report: Report) -> Orders:
        """The answer goes first both ways, because the rest holds only for better solutions."""
        with self.lock:
            self.take_answer(place, report.answer, report.is_final)
            self.counts.update(report.counts)
            if not report.is_between_turns:
                return Orders(self.answer, len(self.last_read))
            self.owners.update(place, report.standings, self.trees)
            own = self.owners.of(place)
            others = {name: standing for name, standing in self.owners.standings.items() if name not in own}
            orders = Orders(self.answer, len(self.last_read), own, others, self.trade_findings(place, report.findings))
            is_current = self.stage is not None and report.stage == self.stage.number
            return self.trade_cubes(place, report, orders) if is_current else orders

    def take_answer(self, place: int, answer: Answer, is_final: bool) -> None:
        if not self.is_settled:
            if self.drafts and (is_final or (answer.bound or 0) > (self.answer.bound or 0)):
                answer = self.drafts.marked(self.drafts.writers[place], answer)
            self.answer = answer if is_final else merged(self.answer, answer)
            self.is_settled = is_final or self.answer.status is Status.OPTIMAL

    def trade_findings(self, place: int, sent: Lemmas | None) -> list[Lemmas]:
        unread = [each for serial, sender, each in self.findings if serial > self.last_read[place] and sender != place]
        self.last_read[place] = serial = next(self.serials)
        if sent is not None:
            self.findings.append((serial, place, sent))
        return unread

    def trade_cubes(self, place: int, report: Report, orders: Orders) -> Orders:
        if report.root is not None and self.root is None and LP in orders.own:
            self.root, self.trees[LP] = report.root, OpenCubes(first_holder=place)
        grants = {name: self.trees[name].trade(place, holding) for name, holding in report.holdings.items()}
        return orders._replace(grants=grants, root=None if LP in grants else self.root)


def merged(known: Answer, news: Answer) -> Answer:
    """Of two answers that are not final."""
    if known.bound is None or news.bound is None:
        return known
    best, bound = news if news.is_better_than(known.cost) else known, max(known.bound, news.bound)
    bound_id = news.bound_id if news.bound > known.bound else known.bound_id
    if best.cost is not None and best.cost <= bound:
        return Answer(Status.OPTIMAL, best.model, best.cost, best.cost, bound_id)
    return best._replace(bound=bound, bound_id=bound_id)
