"""`prs convert IN OUT`."""

import argparse
import sys

from prs.formats.detection import format_of_name
from prs.formats.output import replacing
from prs.formats.reading import FORMATS, read_source
from prs.formats.writing import write_source


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", metavar="IN", help="the problem, or - for standard input")
    parser.add_argument("output", metavar="OUT", help="the file to write, or - for standard output")
    parser.add_argument("--format", choices=FORMATS, help="the format of IN (default: by its name or content)")
    parser.add_argument("--to", choices=FORMATS, help="the format of OUT (default: by its name; opb for -)")
    parser.set_defaults(refuse=parser.error)


def run(arguments: argparse.Namespace) -> int:
    format = arguments.to or ("opb" if arguments.output == "-" else format_of_name(arguments.output))
    if format is None:
        arguments.refuse(f"the name {arguments.output!r} does not tell the format; give --to")
    source = read_source(arguments.input, arguments.format)
    for warning in source.warnings:
        print(f"warning: {warning}", file=sys.stderr)
    with replacing(arguments.output) as file:
        notes = write_source(source, str(format), file)
    for note in notes:
        print(f"warning: {arguments.output}: {note}", file=sys.stderr)
    return 0
