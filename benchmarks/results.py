"""What each solver said about each file, and the TSV file that keeps it."""

import csv
import re
from collections.abc import Iterable
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from benchmarks.instances import TOLERANCE, Instance, read_table

RECORDED = " (recorded)"
REFUSED = "PRS refuses the file"  # how that fault begins
ACCEPTED = "accepted"

Progress = tuple[tuple[float, str], ...]  # when each better solution came, and its value


def is_prs(solver: str) -> bool:
    """With any flags, from any checkout, run or recorded."""
    return re.match(r"prs($|[:@ ])", solver) is not None


class Result(NamedTuple):
    path: str
    solver: str
    status: str  # OPT, SAT, UNSAT or UNKNOWN
    value: str  # of the objective, in the file's own terms
    seconds: float
    fault: str = ""  # what is wrong with the answer, or why there is none
    proof: str = ""  # the checker's verdict, if it was asked
    progress: Progress = ()

    @property
    def is_wrong(self) -> bool:
        return bool(self.fault) and self.status != "UNKNOWN"

    @property
    def has_failed(self) -> bool:
        return bool(self.fault) and not self.fault.startswith(REFUSED)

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

    def excess(self, value: str, other: str) -> Fraction:
        """By how much the first is worse. Fractional values of an MPS or LP file are equal within the tolerance."""
        first, second = self.cost(value), self.cost(other)
        is_rough = self.instance.program_suffix and (first.denominator, second.denominator) != (1, 1)
        slack = Fraction(TOLERANCE) * max(Fraction(1), abs(second)) if is_rough else 0
        return Fraction(0) if abs(first - second) <= slack else first - second

    def results_of(self, solver: str) -> list[Result]:
        return [result for result in self.results if result.solver == solver]

    def is_solved_by(self, result: Result, time_limit: float) -> bool:
        is_final = result.status in ("OPT", "UNSAT") or (result.status == "SAT" and not self.sense)
        return is_final and not result.fault and result.seconds <= time_limit

    def best_results(self) -> list[Result]:
        """Those whose models are the best found."""
        found = [result for result in self.results if result.has_model]
        if not self.sense:
            return found
        best = min((result.value for result in found if result.value), key=self.cost, default="")
        return [result for result in found if result.value and not self.excess(result.value, best)]


def read_recorded(path: Path) -> list[Result]:
    results = []
    rows = read_table(path, *Result._fields[:-2], optional=Result._fields[-2:])
    for line, (name, solver, status, value, seconds, fault, proof, moments) in enumerate(rows, 2):
        try:
            pairs = (moment.split(":") for moment in moments.split())
            progress = tuple((float(when), found) for when, found in pairs)
            solver = solver.removesuffix(RECORDED) + RECORDED
            results.append(Result(name, solver, status, value, float(seconds), fault, proof, progress))
        except ValueError:
            raise SystemExit(f"{path}:{line}: cannot read the seconds or the progress") from None
    return results


def write_results(path: Path, results: Iterable[Result]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, delimiter="\t", lineterminator="\n")
        writer.writerow(Result._fields)
        for result in results:
            moments = " ".join(f"{seconds:.3f}:{value}" for seconds, value in result.progress)
            writer.writerow([*result[:4], f"{result.seconds:.3f}", result.fault, result.proof, moments])
