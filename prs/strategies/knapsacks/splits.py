"""Proofs by cases on linear sums.

A split is a variable of the proof alone, which says that a sum reaches a threshold. A search for solutions of at most
some cost assumes one on the goal, and refuting that gives a bound. Everything but the bound is deleted afterwards.
"""

from collections.abc import Iterable
from typing import NamedTuple

from prs.problem.inequality import restart_from
from prs.prooflog.log import ProofLog
from prs.prooflog.rules import literal_name, log_rule, log_sum, log_text, spare_name
from prs.propagate.root import add_at_root
from prs.propagate.store import GIVEN
from prs.search.state import retreat
from prs.strategies.incumbent import Incumbent
from prs.strategies.knapsacks.rows import FewRows


class Case(NamedTuple):
    """One side of a split."""

    denial: str  # the literal that is false in this case
    proof_id: int  # of what holds in this case


class Split(NamedTuple):
    reached: Case
    missed: Case


class Sum:
    """A linear sum as the proof spells it. It can grow."""

    def __init__(self, log: ProofLog, terms: Iterable[tuple[int, int]] = ()) -> None:
        self.log = log
        self.text = self.opposite = ""
        self.least = self.most = 0
        self.extend(terms)

    def extend(self, terms: Iterable[tuple[int, int]]) -> None:
        named = [(weight, literal_name(self.log, literal)) for weight, literal in terms if weight]
        self.text += "".join([f"{weight} {name} " for weight, name in named])
        self.opposite += "".join([f"{-weight} {name} " for weight, name in named])
        self.least += sum(weight for weight, _ in named if weight < 0)
        self.most += sum(weight for weight, _ in named if weight > 0)

    def split(self, threshold: int) -> Split:
        name = spare_name(self.log, self.log.last_id)
        reached = f"red {max(1, threshold - self.least)} ~{name} {self.text}>= {threshold} : {name} -> 0 ;\n"
        missed = f"red {max(1, self.most - threshold + 1)} {name} {self.opposite}>= {1 - threshold} : {name} -> 1 ;\n"
        last = log_text(self.log, reached + missed, new_ids=2)
        return Split(Case(f"~{name}", last - 1), Case(name, last))


def log_nogood(log: ProofLog, denials: str, hints: Iterable[int]) -> int:
    """A clause, each of whose literals is spelled with its coefficient, by propagation on these steps."""
    return log_text(log, f"rup {denials}>= 1 : ~ {' '.join(map(str, hints))} ;\n", 1)


def log_dropping(log: ProofLog, proof_ids: Iterable[int]) -> None:
    if text := " ".join(map(str, proof_ids)):
        log_text(log, f"del id {text} ;\n")


class Target:
    """The assumption that the goal is at most `cost`."""

    def __init__(self, incumbent: Incumbent, few: FewRows, cost: int) -> None:
        self.incumbent, self.few, self.cost = incumbent, few, cost
        self.log = incumbent.engine.proof
        self.threshold = cost - few.constant + 1
        self.is_vacuous = self.threshold > sum(max(weight, 0) for weight in few.costs.values())

    def assume(self) -> Case:
        """With a proof only."""
        self.goal = Sum(self.log, [(weight, 2 * variable) for variable, weight in self.few.costs.items()])
        self.split = self.goal.split(self.threshold)
        return self.split.missed

    def log_bound(self, denial_id: int) -> int:
        log, reached = self.log, self.split.reached.proof_id
        units = [(log_rule(log, "rup 1", literal_name(log, x), ">= 1"), cost) for cost, x in self.few.paid]
        bound_id = log_sum(log, [(reached, 1), (denial_id, max(1, self.threshold - self.goal.least)), *units])
        log_dropping(log, [denial_id, reached, self.split.missed.proof_id])
        return bound_id

    def reject(self, denial_id: int) -> None:
        """That step of the proof is the clause that denies the assumption."""
        incumbent, engine = self.incumbent, self.incumbent.engine
        bound_id = self.log_bound(denial_id) if self.log.enabled else 0
        if self.is_vacuous:
            retreat(incumbent.search, 0)
            restart_from(engine.draft, bound_id, 1)
            add_at_root(engine, engine.draft, GIVEN, 0)
        else:
            incumbent.raise_bound(self.cost + 1, bound_id)
