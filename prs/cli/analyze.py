"""`prs analyze`: report a problem's size, structure and bounds, without solving it."""

import argparse
import json
from collections.abc import Callable, Iterator
from typing import Any

from prs.cli.arguments import add_input, read_input, seconds
from prs.cli.messages import counted
from prs.formats.source import Source
from prs.formats.text import printable
from prs.logic import survey
from prs.logic.survey import Facts
from prs.solve.limits import Limits

MOST_LISTED = 12


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input(parser, "FILE")
    help = "seconds for each search: the backdoor, the LP, the Lagrangean bound (default: 2)"
    parser.add_argument("--time-limit", type=seconds, default=2.0, metavar="S", help=help)
    parser.add_argument("--json", action="store_true", help="print one JSON object and nothing else")


def objective_text(objective: Facts) -> str:
    return f"{objective['sense']} {counted(objective['terms'], 'term')} of up to {counted(objective['bits'], 'bit')}"


def listed(items: list[Any]) -> str:
    return " ".join(printable(str(item)) for item in items[:MOST_LISTED]) + " ..." * (len(items) > MOST_LISTED)


def symmetry_text(group: Facts) -> str:
    if not group["generators"]:
        return "none found"
    sets = f"; sizes of interchangeable sets: {listed(group['interchangeable'])}" if group["interchangeable"] else ""
    return f"{counted(group['generators'], 'generator')} on {counted(group['moved'], 'variable')}{sets}"


def horn_text(horn: Facts) -> str:
    names = horn["backdoor"]
    if not names:
        return f"after renaming {counted(horn['renamed'], 'variable')}" if horn["renamed"] else "as it stands"
    doubt = "" if horn["smallest"] else ", perhaps not the smallest"
    return f"past a backdoor of {counted(len(names), 'variable')}{doubt}: {listed(names)}"


def bound_text(bound: Facts) -> str:
    if bound["refutes"]:
        return "shows that there is no solution"
    return str(bound["value"] or "does not refute it") + " (unfinished)" * (not bound["finished"])


LINES: dict[str, tuple[str, Callable[[Any], str]]] = {
    "format": ("format", str),
    "variables": ("variables", str),
    "helpers": ("  made by the reader", str),
    "objective": ("objective", objective_text),
    "terms": ("terms", str),
    "rows": ("rows", str),
    "longest_row": ("longest row", lambda count: counted(count, "term")),
    "coefficient_bits": ("largest coefficient", lambda count: counted(count, "bit")),
    "recovered_cardinalities": ("recovered cardinalities", str),
    "symmetries": ("symmetries", symmetry_text),
    "horn": ("Horn", horn_text),
    "lp_bound": ("LP bound", bound_text),
    "cut_bound": ("  with cuts", bound_text),
    "lagrangean_bound": ("Lagrangean bound", bound_text),
}


def lines_of(facts: Facts) -> Iterator[tuple[str, str]]:
    for name, value in facts.items():
        if name == "kinds":
            yield from ((f"  {kind}", str(count)) for kind, count in (value or {}).items())
        elif value is None:
            yield LINES[name][0], "none" if name == "objective" else "not computed"
        elif value or name != "helpers":
            yield LINES[name][0], LINES[name][1](value)


def report(source: Source, time_limit: float) -> Iterator[Facts]:
    """Each part as soon as it is known."""
    sizes = survey.sizes(source)
    yield sizes
    for part in survey.PARTS:
        is_affordable = sizes["terms"] + sizes["variables"] <= part.largest_size
        yield part.find(source, Limits(time_limit)) if is_affordable else dict.fromkeys(part.names)


def run(arguments: argparse.Namespace) -> int:
    source = read_input(arguments)
    parts = report(source, arguments.time_limit)
    if arguments.json:
        print(json.dumps({name: value for facts in parts for name, value in facts.items()}))
        return 0
    for label, text in (line for facts in parts for line in lines_of(facts)):
        print(f"{label:<25}{text}", flush=True)
    return 0
