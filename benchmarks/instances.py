"""Lists of problems: tab-separated, with the columns `path` (from the list's folder) and `expected`.

A list may also have `best_known`, an objective's value, and `record_seconds`, the least time that anyone has needed.
"""

import argparse
import csv
import math
import re
from pathlib import Path
from typing import NamedTuple

NUMBER = r"[-+]?\d+(\.\d+)?"
# Relative. The optima of MPS and LP files are published rounded, and found in floating point.
TOLERANCE = 1e-6


class Instance(NamedTuple):
    name: str  # the path as the list gives it
    path: Path
    expected: str  # SAT, UNSAT, the optimum, or ? for not known
    best_known: str = ""
    record_seconds: float | None = None

    @property
    def track(self) -> str:
        return Path(self.name).parent.as_posix()

    @property
    def is_cnf(self) -> bool:
        return ".cnf" in self.path.suffixes[-2:]

    @property
    def program_suffix(self) -> str:
        """`.mps`, `.lp` or nothing."""
        return next((suffix for suffix in self.path.suffixes[-2:] if suffix in (".mps", ".lp")), "")


def read_table(path: Path, *columns: str, optional: tuple[str, ...] = ()) -> list[list[str]]:
    """Those columns of a tab-separated file with a header. An optional one that it lacks is empty."""
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            reader = csv.DictReader(file, delimiter="\t", restval="")
            if missing := [column for column in columns if column not in (reader.fieldnames or ())]:
                raise SystemExit(f"{path}:1: no column named {missing[0]}")
            return [[row.get(column, "").strip() for column in columns + optional] for row in reader]
    except OSError as error:
        raise SystemExit(f"{path}: {error.strerror}") from None


def read_instances(path: Path, only: re.Pattern[str]) -> list[Instance]:
    instances = []
    rows = read_table(path, "path", "expected", optional=("best_known", "record_seconds"))
    for name, expected, best_known, record in rows:
        if not only.search(name):
            continue
        if not (file := path.absolute().parent / name).is_file():
            raise SystemExit(f"{path}: there is no file {name}")
        if not re.fullmatch(rf"SAT|UNSAT|\?|{NUMBER}", expected):
            raise SystemExit(f"{path}: {name} expects '{expected}', not SAT, UNSAT, a number or ?")
        for figure in filter(None, [best_known, record]):
            if not re.fullmatch(NUMBER, figure):
                raise SystemExit(f"{path}: {name} has '{figure}' where a number or nothing belongs")
        instances.append(Instance(name, file, expected, best_known, float(record) if record else None))
    if not instances:
        raise SystemExit(f"{path}: no path matches '{only.pattern}'")
    return instances


def seconds(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise ValueError(text)
    return float(text)


def count(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def regex(text: str) -> re.Pattern[str]:
    try:
        return re.compile(text)
    except re.error as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def add_list_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("list", type=Path, metavar="LIST", help="a TSV file with the columns path and expected")
    parser.add_argument("--only", type=regex, default="", metavar="REGEX", help="take only the paths that match")
    parser.add_argument("--time-limit", type=seconds, default=10.0, metavar="S", help="seconds a run (default: 10)")
