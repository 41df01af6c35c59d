"""What a `red`, a `dom` or the proof of an order still has to show.

A goal that the proof leaves out must follow by unit propagation, or from one constraint by weakening and saturation.
Each goal is either taken by a `proofgoal` or is still here when `autoprove` runs.
"""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from prs.proof.checker.constraints import LIMIT
from prs.proof.checker.database import MISSING, add_unnamed, find_constraint
from prs.proof.checker.inequality import Inequality, Witness
from prs.proof.checker.statements import quoted
from prs.proof.checker.store import Store
from prs.proof.checker.trials import close_scope, open_scope, reaches_conflict
from prs.proof.checker.verdict import Rejection

LONGEST_ID = len(str(LIMIT)) - 1


class Goal(NamedTuple):
    subject: str
    assumptions: Callable[[], list[Inequality]]  # they must lead to a contradiction
    is_evident: bool


class Goals:
    """Goals `#1`, `#2` and so on, and the images of constraints. They are many, so each is made when needed."""

    def __init__(self, store: Store, witness: Witness, indexes: Iterable[int]) -> None:
        self.store = store
        self.witness = witness
        self.indexes = set(indexes)
        self.numbered: dict[str, Goal] = {}

    def demand(self, subject: str, claim: Callable[[], Inequality], is_evident: bool = False) -> None:
        self.demand_refutation(subject, lambda: [claim().negation()], is_evident)

    def demand_refutation(
        self, subject: str, assumptions: Callable[[], list[Inequality]], is_evident: bool = False
    ) -> None:
        self.numbered[f"#{len(self.numbered) + 1}"] = Goal(subject, assumptions, is_evident)

    def take(self, name: str) -> list[Inequality]:
        """Hand a goal over to an explicit proof, which may assume these."""
        if name in self.numbered:
            return self.numbered.pop(name).assumptions()
        is_id = name.isascii() and name.isdigit() and len(name) <= LONGEST_ID
        index = find_constraint(self.store.database, int(name)) if is_id else MISSING
        if index not in self.indexes:
            raise Rejection(f"{quoted(name)} is not an open proof goal")
        self.indexes.remove(index)
        return [self.store.at(index).substituted(self.witness).negation()]

    def follows(self, goal: Inequality) -> bool:
        store = self.store
        if goal.degree <= 0 or store.is_rup(goal):
            return True
        return store.any_implies(store.containing(goal.terms), goal, store.database.trail)

    def are_refuted(self, assumptions: list[Inequality]) -> bool:
        if any(self.follows(assumption.negation()) for assumption in assumptions):
            return True
        open_scope(self.store.database)
        for assumption in assumptions:
            add_unnamed(self.store.database, self.store.drafted(assumption))
        conflict = reaches_conflict(self.store.database)
        close_scope(self.store.database)
        return conflict

    def autoprove(self) -> None:
        """All that are left, from the database as it stands."""
        store = self.store
        if reaches_conflict(store.database):
            return
        for name, goal in self.numbered.items():
            if not goal.is_evident and not self.are_refuted(goal.assumptions()):
                raise Rejection(f"proof goal {name} ({goal.subject}) does not follow")
        for index in store.doubtful(sorted(self.indexes), self.witness):
            if not self.follows(store.at(index).substituted(self.witness)):
                id = store.constraints[index].id
                raise Rejection(f"proof goal {id} (constraint {id} under the witness) does not follow")
