"""What the rules share while a proof is checked."""

from typing import NamedTuple

from prs.problem.problem import Objective
from prs.proof.checker.goals import Goals
from prs.proof.checker.inequality import Inequality
from prs.proof.checker.order import Order
from prs.proof.checker.statements import Statement, quoted
from prs.proof.checker.store import Store
from prs.proof.checker.verdict import Rejection


class Subproof(NamedTuple):
    """An open `pbc`, `red`, `dom` or `proofgoal`, or the `proof` of an order."""

    name: str  # which its `qed` may repeat
    claim: Inequality | None  # added once it is closed
    goals: Goals | None  # those not yet proved; with None, it must end in a contradiction
    label: str | None


class State:
    def __init__(self, store: Store, objective: Objective | None) -> None:
        self.store = store
        self.database = store.database
        # As `cost >= 0`: the cost is the sum of its terms minus its degree.
        self.objective = None if objective is None else Inequality.normalised(objective.terms, -objective.constant)
        self.best: int | None = None  # the least cost of a logged solution; 0 without an objective
        self.best_genuine: int | None = None  # the same, of those that also satisfy the deleted input rows
        self.latest_bound = 0  # the id that the latest `soli` added
        self.orders: dict[str, Order] = {}
        self.order: Order | None = None  # the loaded one
        self.subproofs: list[Subproof] = []
        self.labels: dict[str, int] = {}
        self.label: str | None = None  # of the current statement, until something takes it

    def derive(self, inequality: Inequality, core: bool = False) -> None:
        self.store.add(inequality, core)
        self.attach_label(self.database.last_id)

    def attach_label(self, id: int) -> None:
        if self.label is not None:
            self.labels[self.label] = id
            self.label = None

    def read_index(self, statement: Statement) -> int:
        """The constraint that the next token names, by id or by label."""
        word = statement.peek()
        if word.startswith("@"):
            if word not in self.labels:
                raise Rejection(f"the label {quoted(word)} is not defined")
            return self.store.index_of(self.labels[statement.word()])
        if not statement.at_number() or word.startswith("+"):
            raise statement.unexpected("a constraint id")
        return self.store.index_of(statement.number())

    def read_hint(self, statement: Statement) -> int | None:
        return self.read_index(statement) if statement.take(":") else None

    def read_selection(self, statement: Statement) -> list[int]:
        """The constraints that follow `id` or `range`."""
        if statement.take("id"):
            return self.read_indexes(statement)
        if not statement.take("range"):
            raise statement.unexpected("'id' or 'range'")
        next_id = self.database.last_id + 1
        start, end = (id + next_id if id < 0 else id for id in (statement.number(), statement.number()))
        if not 1 <= start <= end <= next_id:
            raise Rejection("this is not a range of existing ids")
        return self.store.between(start, end)

    def read_indexes(self, statement: Statement) -> list[int]:
        indexes = []
        while statement.peek() not in (":", ";"):
            indexes.append(self.read_index(statement))
        return indexes

    def require_top_level(self, rule: str) -> None:
        if self.subproofs:
            raise Rejection(f"'{rule}' is not allowed inside a subproof")

    def cost_at_least(self, bound: int) -> Inequality:
        assert self.objective is not None
        return Inequality(self.objective.terms, self.objective.degree + bound)
