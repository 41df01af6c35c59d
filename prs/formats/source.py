"""A problem together with what it takes to answer in the terms of its file."""

from collections.abc import Iterable, Sequence

from prs.encode.switches import Switches, with_switches_set
from prs.formats.decimals import divide, number_text
from prs.formats.limits import is_credible
from prs.formats.names import Names, numbered_names
from prs.formats.text import Text
from prs.problem.problem import Problem


class Source:
    """What a reader returns. Each family of formats has a subclass."""

    names: Names | None = None  # None where the file just numbers its variables from 1

    def __init__(self, text: Text, format: str) -> None:
        self.path = text.path
        self.format = format
        self.problem = Problem()
        self.warnings: list[str] = []
        self.unsatisfiable_warnings: list[str] = []  # to be given only with that verdict
        self.own_count = 0  # the file's own variables come first, and helpers after them
        self.numbers: list[int] = []  # of a DIMACS file's own variables, if gaps in its numbering were closed
        self.switches = Switches()
        self.scale = 1  # a cost divided by this is the value of the file's objective
        # Only MPS and LP have these.
        self.narrowing = ""  # says why, if the problem keeps an optimum of the file but not every solution
        self.has_choices = False  # whether it keeps only some values of the continuous variables
        self.premises: list[int] = []  # the lines from which variables got their ranges

    @property
    def maximises(self) -> bool:
        return self.scale < 0

    def objective_text(self, cost: int) -> str:
        """A cost or a bound in the file's own terms, exactly."""
        return number_text(divide(cost, self.scale))

    def tidy(self, model: bytes) -> bytes:
        """The model with its helpers at their cheapest right values, so that its cost is the true one."""
        return with_switches_set(self.switches, self.problem.rows, model)

    def is_solved_by(self, model: bytes) -> bool:
        """Whether a model of the problem meets what the file states beyond the problem's rows."""
        return True

    def distinguishing_variables(self) -> Sequence[int]:
        """Two models are one solution of the file if they agree on these."""
        return range(self.own_count)

    def losses(self) -> list[str]:
        """What the problem lacks of the file."""
        choices = "continuous variables keep only values enough for an optimum"
        return [self.narrowing] * bool(self.narrowing) + [choices] * self.has_choices

    def own_names(self) -> Names:
        return self.names or numbered_names(self.own_count, with_x=True)

    def model_lines(self, model: bytes) -> Iterable[str]:
        """The `v` lines, without line ends."""
        return self.own_names().model_lines(model[: self.own_count]) if self.own_count else ["v"]

    def values(self, model: bytes) -> dict[str, int | str]:
        return dict(zip(self.own_names(), model, strict=False))

    def proof_names(self) -> list[str] | None:
        """Every variable's name in a proof, or None if not even `prs check` can hold a proof against the file."""
        return None

    def proof_labels(self) -> dict[str, int]:
        """The ids, in a proof, of the rows that have a label."""
        return {}

    def warn(self, line: int | None, message: str) -> None:
        self.warnings.append(f"{self.path}: {message}" if line is None else f"{self.path}:{line}: {message}")

    def compare_count(self, line: int, things: str, declared: int, found: int) -> None:
        if declared != found:
            self.warn(line, f"the header declares {number_text(declared)} {things}, but the file has {found}")


def covers(declared: int, highest: int, text: Text) -> bool:
    """Whether a header's count of variables stands, given the highest one in use."""
    return highest <= declared < 1 << 62 and is_credible(declared, len(text.data))
