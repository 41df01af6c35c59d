"""`prs convert IN OUT`."""

import argparse

from prs.cli.arguments import add_format, read_input
from prs.cli.messages import warn
from prs.formats.detection import format_of_name
from prs.formats.output import replacing
from prs.formats.reading import FORMATS
from prs.formats.source import Source
from prs.formats.writing import write_source
from prs.logic.extended import extended_rows
from prs.problem.caps import MOST_LITERALS, Budget, TooLargeError
from prs.problem.errors import InputError
from prs.problem.packing import unpack_rows
from prs.problem.rows import Rows

COUNTING_FORMATS = ("cnf", "knf", "wcnf")  # their rows are extended clauses already


def count(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"expected a positive whole number, not {text!r}")
    return int(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="IN", help="the problem, or - for standard input")
    parser.add_argument("output", metavar="OUT", help="the file to write, or - for standard output")
    add_format(parser, "the format of IN (default: by its name or content)")
    parser.add_argument("--to", choices=FORMATS, help="the format of OUT (default: by its name; opb for -)")
    parser.add_argument(
        "--extended-clauses", action="store_true", help="replace each row by rows that only count literals"
    )
    parser.add_argument(
        "--max-literals", type=count, metavar="N", help=f"the cap on those rows (default: {MOST_LITERALS})"
    )


def as_extended_clauses(source: Source, budget: Budget) -> Rows:
    rows = Rows()
    for row in unpack_rows(source.problem.rows):
        try:
            for clause in extended_rows(row, budget):
                rows.append(clause)
        except TooLargeError as error:
            raise InputError(source.path, row.line or None, f"with this row, {error}; see --max-literals") from None
    return rows


def run(arguments: argparse.Namespace) -> int:
    format = arguments.to or ("opb" if arguments.output == "-" else format_of_name(arguments.output))
    if format is None:
        arguments.refuse(f"the name {arguments.output!r} does not tell the format; give --to")
    if arguments.max_literals is not None and not arguments.extended_clauses:
        arguments.refuse("--max-literals needs --extended-clauses")
    source = read_input(arguments)
    if arguments.extended_clauses and source.format not in COUNTING_FORMATS:
        source.problem.rows = as_extended_clauses(source, Budget(arguments.max_literals or MOST_LITERALS))
    with replacing(arguments.output) as file:
        notes = write_source(source, str(format), file)
    warn(*(f"{arguments.output}: {note}" for note in notes))
    return 0
