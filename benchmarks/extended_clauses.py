"""The time to turn Example 5.1[c] of Barth (1994), a row of MIPLIB's p0033, into extended clauses."""

import argparse
import time
from collections.abc import Callable, Sequence, Sized
from statistics import median

import prs
from benchmarks.instances import count
from benchmarks.markdown import table
from prs import logic

WEIGHTS = [300, 300, 285, 285, 265, 265, 230, 230, 190, *[200, 400] * 5]
CAPACITY = 2700


def example_5_1_c() -> prs.Constraint:
    model = prs.Model()
    load = prs.dot(WEIGHTS, [model.bool() for _ in WEIGHTS])
    assert isinstance(load, prs.Expression)
    return load <= CAPACITY


def measure(transform: Callable[[prs.Constraint], Sized], runs: int) -> tuple[int, str]:
    constraint, times = example_5_1_c(), []
    for _ in range(runs):
        start = time.process_time()
        size = len(transform(constraint))
        times.append(time.process_time() - start)
    return size, f"{median(times):.3f}"


def main(words: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.extended_clauses", description=__doc__)
    parser.add_argument("--runs", type=count, default=9, help="to take the median of (default: 9)")
    runs = parser.parse_args(words).runs
    rows = [
        ("compact sets", 253, *measure(logic.compact_clauses, runs)),
        ("extended clauses", 4282, *measure(logic.extended_clauses, runs)),
    ]
    print(table(["output", "in the paper", "here", "CPU seconds"], rows))


if __name__ == "__main__":
    main()
