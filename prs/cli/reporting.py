"""What `prs solve` prints: the competitions' lines, or one JSON object."""

import sys
import threading

from prs.formats.source import Source
from prs.problem.answer import Answer, Status
from prs.problem.errors import InputError
from prs.problem.verify import first_broken_row

STATUS_LINES = {status: f"s {status.value}" for status in Status} | {Status.OPTIMAL: "s OPTIMUM FOUND"}
EXIT_CODES = {Status.UNKNOWN: 0, Status.SATISFIABLE: 10, Status.UNSATISFIABLE: 20, Status.OPTIMAL: 30}
PROGRESS_SECONDS = 5.0


def verify(source: Source, answer: Answer) -> None:
    """The last line of defence: exact arithmetic on the rows as they were read."""
    problem = source.problem
    if answer.model is None:
        return
    is_priced_right = problem.objective is None or problem.objective.cost(answer.model) == answer.cost
    if first_broken_row(problem.rows, answer.model) is not None or not (
        is_priced_right and source.is_solved_by(answer.model)
    ):
        raise InputError(source.path, None, "the model that PRS found fails its own check; please report this fault")


def gap_of(answer: Answer) -> float | None:
    """The distance from the best value to the bound, as a share of whichever is larger."""
    if answer.cost is None or answer.bound is None:
        return None
    return (answer.cost - answer.bound) / max(abs(answer.cost), abs(answer.bound), 1)


class Report:
    """Shared with the searching thread, which can print nothing more once `finish` has been called."""

    def __init__(self, quiet: bool, as_json: bool) -> None:
        self.shows_comments = not quiet and not as_json
        self.as_json = as_json
        self.lock = threading.Lock()
        self.finished = False
        self.printed_cost: int | None = None
        self.next_progress = PROGRESS_SECONDS

    def print(self, line: str) -> None:
        with self.lock:
            if not self.finished:
                print(line, flush=True)

    def comment(self, text: str) -> None:
        if self.shows_comments:
            self.print(f"c {text}")

    def announce(self, source: Source, answer: Answer) -> None:
        with self.lock:
            if not self.finished:
                self.print_cost(source, answer)

    def print_cost(self, source: Source, answer: Answer) -> None:
        if answer.cost is not None and answer.cost != self.printed_cost and not self.as_json:
            self.printed_cost = answer.cost
            print(f"o {source.objective_text(answer.cost)}", flush=True)

    def show_progress(self, source: Source, answer: Answer, seconds: float, conflicts: int) -> None:
        if seconds >= self.next_progress:
            self.next_progress = seconds + max(PROGRESS_SECONDS, seconds / 10)
            self.comment(", ".join([f"{seconds:.0f} s", f"{conflicts} conflicts", *bound_phrases(source, answer)]))

    def finish(self, source: Source | None, answer: Answer, seconds: float, statistics: dict[str, int]) -> None:
        with self.lock:
            self.finished = True
        if self.as_json:
            print(json_text(source, answer, seconds, statistics))
            return
        if source is not None:
            self.print_cost(source, answer)
        lines = []
        if self.shows_comments:
            counts = [f"{count} {name.replace('_', ' ')}" for name, count in statistics.items() if count]
            lines.append("c " + ", ".join([f"{seconds:.2f} s", *counts]))
            if source is not None and answer.bound is not None:
                lines.append("c " + ", ".join(bound_phrases(source, answer)))
        lines.append(STATUS_LINES[answer.status])
        if source is not None and answer.model is not None:
            lines.extend(source.model_lines(answer.model))
        sys.stdout.write("\n".join(lines) + "\n")


def bound_phrases(source: Source, answer: Answer) -> list[str]:
    values = {"best": answer.cost, "bound": answer.bound}
    phrases = [f"{name} {source.objective_text(value)}" for name, value in values.items() if value is not None]
    gap = gap_of(answer)
    return phrases if gap is None else [*phrases, f"gap {gap:.2%}"]


def objective_json(source: Source | None, cost: int | None) -> str:
    """Digit for digit, which the json module would not do for decimals. A fraction becomes a string."""
    text = "null" if source is None or cost is None else source.objective_text(cost)
    return f'"{text}"' if "/" in text else text


def json_text(source: Source | None, answer: Answer, seconds: float, statistics: dict[str, int]) -> str:
    import json

    fields = {
        "status": json.dumps(answer.status.value),
        "objective": objective_json(source, answer.cost),
        "bound": objective_json(source, answer.bound),
        "gap": json.dumps(gap_of(answer)),
        "model": json.dumps(None if source is None or answer.model is None else source.values(answer.model)),
        "seconds": f"{seconds:.3f}",
        "statistics": json.dumps(statistics),
    }
    return "{" + ", ".join(f'"{name}": {text}' for name, text in fields.items()) + "}"
