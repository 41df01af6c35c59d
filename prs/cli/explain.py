"""`prs explain`: show a minimal set of a file's lines that cannot hold together."""

import argparse
import json
from collections.abc import Iterator

from prs.cli.arguments import add_input, add_options, chosen_options, read_input, seconds
from prs.cli.messages import warn
from prs.cli.reporting import EXIT_CODES, STATUS_LINES
from prs.cli.watching import Watch
from prs.explain.shrinking import Conflict, ever_smaller_conflicts
from prs.formats.reading import PROGRAM_FORMATS
from prs.formats.source import Source
from prs.formats.text import Text, load_text, printable
from prs.options import Options
from prs.problem.answer import Status
from prs.solve.limits import Limits

LONGEST_QUOTE = 200


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input(parser, "FILE")
    parser.add_argument("--time-limit", type=seconds, metavar="S", help="print the smallest set found in S seconds")
    parser.add_argument("--json", action="store_true", help="print one JSON object and nothing else")
    add_options(parser)
    parser.epilog = "exit codes: 20 such lines exist, 10 the problem has a solution, 0 stopped, 1 bad input"


class Inquiry:
    """The working thread fills this in as it goes, so that there is something to print at any moment."""

    def __init__(self, arguments: argparse.Namespace) -> None:
        self.arguments = arguments
        self.watch = Watch(arguments.time_limit)
        self.text = Text(arguments.file, bytearray())
        self.given = ""  # what a conflict needs besides its lines
        self.is_satisfiable = False
        self.conflict: Conflict | None = None

    def work(self) -> None:
        self.text = load_text(self.arguments.file)
        source = read_input(self.arguments, self.text)
        if source.format in PROGRAM_FORMATS:
            self.given = "the bounds of variables" + ", and equalities that define continuous ones," * (
                not source.premises
            )
        for conflict in conflicts_of(source, chosen_options(self.arguments), self.watch.limits):
            self.conflict = conflict
        self.is_satisfiable = self.conflict is None
        if self.conflict is not None:
            warn(*source.unsatisfiable_warnings)


def conflicts_of(source: Source, options: Options, limits: Limits) -> Iterator[Conflict]:
    if not source.premises:
        return ever_smaller_conflicts(source.problem, [], options, limits)
    from prs.explain.programs import program_conflicts

    return program_conflicts(source, options, limits)


def quoted_lines(text: Text, numbers: list[int]) -> dict[int, str]:
    wanted = set(numbers)
    return {number: line.strip() for number, line in text.lines() if number in wanted}


def print_conflict(inquiry: Inquiry, conflict: Conflict) -> None:
    count = len(conflict.lines)
    print("c this line cannot hold" if count == 1 else f"c these {count} lines cannot hold together")
    if not conflict.is_minimal:
        print("c stopped early, so fewer may do")
    elif count > 1:
        print("c without any one of them, the others can")
    if inquiry.given:
        print(f"c {inquiry.given} are taken as given")
    for number, line in quoted_lines(inquiry.text, conflict.lines).items():
        shown = printable(" ".join(line[:LONGEST_QUOTE].split())) + "..." * (len(line) > LONGEST_QUOTE)
        print(f"{printable(inquiry.text.path)}:{number}: {shown}")


def run(arguments: argparse.Namespace) -> int:
    inquiry = Inquiry(arguments)
    with inquiry.watch.catching_signals():
        inquiry.watch.run(inquiry.work)
    conflict = inquiry.conflict
    status = Status.UNSATISFIABLE if conflict else Status.SATISFIABLE if inquiry.is_satisfiable else Status.UNKNOWN
    if arguments.json:
        lines = quoted_lines(inquiry.text, conflict.lines) if conflict else {}
        rows = [{"line": number, "text": line} for number, line in lines.items()]
        print(json.dumps({"status": status.value, "rows": rows, "minimal": conflict and conflict.is_minimal}))
    else:
        if conflict:
            print_conflict(inquiry, conflict)
        print(STATUS_LINES[status])
    return EXIT_CODES[status]
