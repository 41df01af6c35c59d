"""What workers and the board tell each other. Nobody changes a message that is sent, so threads share it."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from prs.options import Options
from prs.presolve.derived import Derived
from prs.problem.answer import Answer
from prs.propagate.lemmas import Lemmas
from prs.strategies.cubes import Grant, Holding
from prs.strategies.run import Start

if TYPE_CHECKING:
    from prs.strategies.lp.helping import SolvedRoot

APART = 0  # the number of a worker whose problem is no stage's


class Stage(NamedTuple):
    """A derived problem that the leader has made, and on which the followers start afresh."""

    number: int
    derived: Derived
    start: Start
    options: Options


class Standing(NamedTuple):
    """Of a solo strategy."""

    merit: float
    spent: int
    may_restart: bool
    is_closing_in: bool

    @property
    def stake(self) -> float:
        """What is lost if another worker starts it afresh."""
        return self.merit * self.spent


class Report(NamedTuple):
    """Within a turn it ends with the counts."""

    answer: Answer
    is_final: bool = False
    counts: Mapping[str, int] | None = None  # since the worker's last report that had any
    is_between_turns: bool = False
    stage: int = APART
    findings: Lemmas | None = None
    standings: Mapping[str, Standing] = {}
    holdings: Mapping[str, Holding] = {}  # by tree
    root: "SolvedRoot | None" = None  # offered by an LP that deserves more than one core


class Orders(NamedTuple):
    answer: Answer
    size: int  # of the team
    own: Sequence[str] = ()  # the solo strategies that are this worker's
    others: Mapping[str, Standing] = {}
    findings: Sequence[Lemmas] = ()
    grants: Mapping[str, Grant] = {}  # by tree
    root: "SolvedRoot | None" = None  # of the shared LP, until the worker has it
