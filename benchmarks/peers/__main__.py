"""`python -m benchmarks.peers PEER FILE SECONDS [--itself]` prints an answer as JSON. Its times leave out loading.

With `--itself` the peer reads the file, which is plain MPS or LP. Otherwise it is given the 0-1 rows that PRS reads.
"""

import importlib
import json
import signal
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from benchmarks.peers import Note, over_variables
from benchmarks.processes import GRACE_SECONDS
from prs.formats.reading import read_source
from prs.problem.answer import Status

# How to solve, which gives a status and a model for JSON; and how to put a noted value in the file's terms.
Loaded = tuple[Callable[[float, Note], tuple[Status, Any]], Callable[[float], str]]


def load_rows(peer: Any, path: str, workers: list[str]) -> Loaded:
    source = read_source(path)
    objective = source.problem.objective
    constant = objective.constant + over_variables(objective.terms)[1] if objective else 0
    solve_rows = peer.load(source.problem, *map(int, workers))

    def solve(time_limit: float, note: Note) -> tuple[Status, Any]:
        answer = solve_rows(time_limit, note if objective else lambda _: None)
        status = Status.SATISFIABLE if answer.status is Status.OPTIMAL and objective is None else answer.status
        return status, None if answer.model is None else list(answer.model[: source.own_count])

    return solve, lambda cost: source.objective_text(round(cost) + constant)


def main(peer: str, path: str, time_limit: float, reads_itself: bool) -> None:
    name, *workers = peer.split(":")
    module = importlib.import_module(f"benchmarks.peers.{name}")
    solve, text_of = (module.read(Path(path)), "{:.12g}".format) if reads_itself else load_rows(module, path, workers)
    noted: list[tuple[float, float]] = []
    # The alarm kills the process even while the peer's native code ignores its limit.
    signal.setitimer(signal.ITIMER_REAL, time_limit + GRACE_SECONDS)
    start = time.perf_counter()
    status, model = solve(time_limit, lambda value: noted.append((time.perf_counter() - start, value)))
    seconds = time.perf_counter() - start
    signal.setitimer(signal.ITIMER_REAL, 0)
    progress = [(moment, text_of(value)) for moment, value in noted]
    answer = {"status": status.value, "model": model, "seconds": seconds, "progress": progress}
    print("\nanswer", json.dumps(answer), flush=True)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], float(sys.argv[3]), sys.argv[4:] == ["--itself"])
