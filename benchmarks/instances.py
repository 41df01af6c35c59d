"""Lists of problems: tab-separated, with the columns `path` (from the list's folder) and `expected`."""

import argparse
import csv
import math
import re
from pathlib import Path
from typing import NamedTuple


class Instance(NamedTuple):
    name: str  # the path as the list gives it
    path: Path
    expected: str  # SAT, UNSAT, the optimum, or ? for not known

    @property
    def track(self) -> str:
        return Path(self.name).parent.as_posix()

    @property
    def is_cnf(self) -> bool:
        return ".cnf" in self.path.suffixes[-2:]


def read_table(path: Path, *columns: str) -> list[list[str]]:
    """Those columns of a tab-separated file with a header."""
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            reader = csv.DictReader(file, delimiter="\t", restval="")
            if missing := [column for column in columns if column not in (reader.fieldnames or ())]:
                raise SystemExit(f"{path}:1: no column named {missing[0]}")
            return [[row[column].strip() for column in columns] for row in reader]
    except OSError as error:
        raise SystemExit(f"{path}: {error.strerror}") from None


def read_instances(path: Path, only: re.Pattern[str]) -> list[Instance]:
    rows = read_table(path, "path", "expected")
    instances = [Instance(name, path.absolute().parent / name, known) for name, known in rows if only.search(name)]
    if not instances:
        raise SystemExit(f"{path}: no path matches '{only.pattern}'")
    for instance in instances:
        if not instance.path.is_file():
            raise SystemExit(f"{path}: there is no file {instance.name}")
        if not re.fullmatch(r"SAT|UNSAT|\?|[-+]?\d+(\.\d+)?", instance.expected):
            raise SystemExit(f"{path}: {instance.name} expects '{instance.expected}', not SAT, UNSAT, a number or ?")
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
