"""What each solver said about each file, and the TSV file that keeps it."""

import csv
from collections.abc import Iterable
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from benchmarks.instances import Instance, read_table

RECORDED = " (recorded)"


class Result(NamedTuple):
    path: str
    solver: str
    status: str  # OPT, SAT, UNSAT or UNKNOWN
    value: str  # of the objective, in the file's own terms
    seconds: float
    fault: str = ""  # what is wrong with the answer, or why there is none

    @property
    def is_wrong(self) -> bool:
        return bool(self.fault) and self.status != "UNKNOWN"

    @property
    def has_model(self) -> bool:
        return not self.fault and self.status in ("SAT", "OPT")


class Heat(NamedTuple):
    """Every solver's result on one file."""

    instance: Instance
    sense: int  # 1 to minimise, -1 to maximise, 0 with no objective
    results: list[Result]

    def cost(self, value: str) -> Fraction:
        """Less is better."""
        return self.sense * Fraction(value)

    def is_solved_by(self, result: Result, time_limit: float) -> bool:
        is_final = result.status in ("OPT", "UNSAT") or (result.status == "SAT" and not self.sense)
        return is_final and not result.fault and result.seconds <= time_limit

    def best_results(self) -> list[Result]:
        """Those whose models are the best found."""
        found = [result for result in self.results if result.has_model]
        costs = {result: self.cost(result.value) for result in found if result.value}
        if not self.sense:
            return found
        return [result for result, cost in costs.items() if cost == min(costs.values())]


def read_recorded(path: Path) -> list[Result]:
    return [
        Result(name, solver.removesuffix(RECORDED) + RECORDED, status, value, float(seconds), fault)
        for name, solver, status, value, seconds, fault in read_table(path, *Result._fields)
    ]


def write_results(path: Path, results: Iterable[Result]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, delimiter="\t", lineterminator="\n")
        writer.writerow(Result._fields)
        writer.writerows([*result[:4], f"{result.seconds:.3f}", result.fault] for result in results)
