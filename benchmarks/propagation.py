"""Propagations per second of PRS and CaDiCaL on the CNFs of a list.

CaDiCaL's `propagations` also counts local search, probing and vivification, and its total time includes
simplifying. So its rate here is `searchprops` over the `search` time of its profile. PRS runs without strengthening,
which keeps the problem clause-only, and its rate is over all the seconds that it reports, reading included.
"""

import argparse
import re
import shutil
import sys
from collections.abc import Sequence
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from benchmarks import cadical
from benchmarks.instances import add_list_arguments, read_instances, seconds
from benchmarks.markdown import table_head, table_row
from benchmarks.processes import compile_kernels, prs_report


class Work(NamedTuple):
    propagations: int
    conflicts: int
    seconds: float

    def cells(self) -> list[str]:
        if not self.seconds:
            return ["0.00", "", ""]
        rates = self.propagations / self.seconds / 1e6, self.conflicts / self.seconds / 1e3
        return [f"{number:.2f}" for number in (self.seconds, *rates)]


def prs_work(path: Path, time_limit: float) -> Work:
    report, _ = prs_report(path, time_limit, "--no-strengthen")
    return Work(report["statistics"]["propagations"], report["statistics"]["conflicts"], report["seconds"])


def cadical_work(path: Path, time_limit: float) -> Work:
    finished = cadical.run_cadical(path, time_limit, "-v", "-n")
    if finished.failure:
        sys.exit(f"cadical on {path}: {finished.failure}")

    def figure(pattern: str) -> str:
        found = re.search(rf"^c +{pattern}", finished.output, re.MULTILINE)
        return found[1] if found else "0"

    search_seconds = float(figure(r"([\d.]+) +[\d.]+% search$"))
    return Work(int(figure(r"searchprops: +(\d+)")), int(figure(r"conflicts: +(\d+)")), search_seconds)


def main(words: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.propagation", description=__doc__)
    add_list_arguments(parser)
    parser.add_argument(
        "--shortest", type=seconds, default=1.0, metavar="S", help="a shorter run gives no ratio (default: 1)"
    )
    arguments = parser.parse_args(words)
    if not shutil.which("cadical"):
        parser.error(cadical.MISSING)
    instances = [instance for instance in read_instances(arguments.list, arguments.only) if instance.is_cnf]
    compile_kernels()
    units = ("s", "M propagations/s", "k conflicts/s")
    print(table_head("file", *(f"{solver} {unit}" for solver in ("PRS", "CaDiCaL") for unit in units), "ratio"))
    ratios = []
    for instance in instances:
        ours, theirs = (work(instance.path, arguments.time_limit) for work in (prs_work, cadical_work))
        ratio = ""
        if all(work.propagations and work.seconds >= arguments.shortest for work in (ours, theirs)):
            ratios.append(ours.propagations / ours.seconds / (theirs.propagations / theirs.seconds))
            ratio = f"{ratios[-1]:.2f}"
        print(table_row(instance.name, *ours.cells(), *theirs.cells(), ratio), flush=True)
    if ratios:
        print(
            f"\nPRS over CaDiCaL, on {len(ratios)} of {len(instances)} files: "
            f"geometric mean {geometric_mean(ratios):.2f}, from {min(ratios):.2f} to {max(ratios):.2f}."
        )


if __name__ == "__main__":
    main()
