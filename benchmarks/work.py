"""How well counted work follows time: millions of units for each second of the processor, by file and by strategy.

Reading is left out, and so are the imports that strategies make.
"""

import argparse
import importlib
import statistics
import sys
import time
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks.instances import seconds
from benchmarks.markdown import table, table_head, table_row
from benchmarks.processes import compile_kernels
from prs.formats.reading import read_source
from prs.problem.errors import InputError
from prs.problem.problem import Problem
from prs.solve.solver import Solver

WHOLE_RUN = "all"
LEAST_SECONDS = 0.25  # a shorter spell says little
LATE_IMPORTS = ("portfolio", "restarting", "lp.branch_and_cut", "lp.rens", "symmetry.breaking", "symmetry.planning")


class Spell(NamedTuple):
    work: int = 0
    seconds: float = 0.0

    @property
    def rate(self) -> float:
        return self.work / self.seconds / 1e6


def prepare_process() -> None:
    """So that no timed run compiles or imports."""
    compile_kernels()
    for name in LATE_IMPORTS:
        importlib.import_module(f"prs.strategies.{name}")


def spells_on(problem: Problem, time_limit: float) -> dict[str, Spell]:
    """Each step of the solver is charged to the strategy whose work it adds to."""
    spells: dict[str, Spell] = defaultdict(Spell)
    then, solver = time.process_time(), Solver(problem)
    before: Mapping[str, int] = {}

    def should_stop() -> bool:
        nonlocal then, before
        now, counts = time.process_time(), solver.statistics()
        busy = [name for name in counts if name.endswith("_work") and counts[name] != before.get(name, 0)]
        for name in [WHOLE_RUN, *(name.removesuffix("_work") for name in busy[:1])]:
            work, spent = spells[name]
            spells[name] = Spell(work + counts["work"] - before.get("work", 0), spent + now - then)
        then, before = now, counts
        return spells[WHOLE_RUN].seconds >= time_limit

    solver.solve(should_stop)
    solver.close()
    return spells


def rates_in(spells: Mapping[str, Spell]) -> dict[str, float]:
    return {name: spell.rate for name, spell in spells.items() if spell.seconds >= LEAST_SECONDS}


def spread_rows(runs: Sequence[Mapping[str, Spell]]) -> list[list[object]]:
    by_name = defaultdict(list)
    for spells in runs:
        for name, rate in rates_in(spells).items():
            by_name[name].append(rate)
    return [
        [name, len(rates), *(f"{pick:.0f}" for pick in (min(rates), statistics.median(rates), max(rates)))]
        for name, rates in sorted(by_name.items())
    ]


def main(words: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.work", description=__doc__)
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
    parser.add_argument("--time-limit", type=seconds, default=3.0, metavar="S", help="for each file (default: 3)")
    arguments, runs = parser.parse_args(words), []
    prepare_process()
    print(table_head("file", "rates"))
    for path in arguments.files:
        try:
            runs.append(spells_on(read_source(str(path)).problem, arguments.time_limit))
        except InputError as error:
            print(error, file=sys.stderr)
            continue
        rates = ", ".join(f"{name} {rate:.0f}" for name, rate in rates_in(runs[-1]).items())
        print(table_row(path.name, rates), flush=True)
    print("\n" + table(["strategy", "files", "least", "median", "most"], spread_rows(runs)))


if __name__ == "__main__":
    main()
