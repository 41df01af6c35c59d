"""What the workers tell each other. Nothing else is touched by two threads."""

import threading
from collections import deque

from prs.problem.answer import Answer, Status
from prs.prooflog.drafts import Drafts
from prs.prooflog.writer import ProofWriter
from prs.propagate.lemmas import Lemmas

# A worker that falls this far behind loses the oldest lemmas, which costs it nothing but their help.
INBOX_SIZE = 64


class Board:
    def __init__(self, worker_count: int, proof: ProofWriter | None = None) -> None:
        self.lock = threading.Lock()
        self.answer = Answer()  # the best solution and the best bound of all
        self.is_settled = False
        self.inboxes = [deque[Lemmas](maxlen=INBOX_SIZE) for _ in range(worker_count)]
        self.drafts = Drafts(proof, worker_count) if proof else None

    def post_answer(self, answer: Answer, is_final: bool, draft: ProofWriter | None) -> None:
        with self.lock:
            if not self.is_settled:
                if self.drafts and draft and (is_final or (answer.bound or 0) > (self.answer.bound or 0)):
                    answer = self.drafts.marked(draft, answer)
                self.answer = answer if is_final else merged(self.answer, answer)
                self.is_settled = is_final or self.answer.status is Status.OPTIMAL

    def post_lemmas(self, sender: int, lemmas: Lemmas) -> None:
        """Post the sender's answer first: what it has learned holds only for better solutions than its own."""
        with self.lock:
            for place, inbox in enumerate(self.inboxes):
                if place != sender:
                    inbox.append(lemmas)

    def collect(self, place: int) -> tuple[Answer, list[Lemmas]]:
        """The lemmas hold for all solutions that are better than the answer's."""
        with self.lock:
            inbox = list(self.inboxes[place])
            self.inboxes[place].clear()
            return self.answer, inbox


def merged(known: Answer, news: Answer) -> Answer:
    """Of two answers that are not final."""
    if known.bound is None or news.bound is None:
        return known
    best, bound = news if news.is_better_than(known.cost) else known, max(known.bound, news.bound)
    bound_id = news.bound_id if news.bound > known.bound else known.bound_id
    if best.cost is not None and best.cost <= bound:
        return Answer(Status.OPTIMAL, best.model, best.cost, best.cost, bound_id)
    return best._replace(bound=bound, bound_id=bound_id)
