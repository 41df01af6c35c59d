"""`prs strengthen`: write a problem with its hidden counting made plain, and the same solutions."""

import argparse

from prs.cli.arguments import add_input, add_options, chosen_options, read_input
from prs.cli.messages import warn, warn_of_misleading_name
from prs.formats.output import replacing
from prs.formats.writing import write_source
from prs.strengthen.offline import strengthened_rows


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input(parser, "IN")
    parser.add_argument("-o", "--output", metavar="OUT", default="-", help="the OPB file (default: standard output)")
    add_options(parser, ["cliques", "at_most_k", "probe", "keep_probed", "equivalences"])


def run(arguments: argparse.Namespace) -> int:
    source = read_input(arguments)
    source.problem.rows = strengthened_rows(source.problem, chosen_options(arguments))
    with replacing(arguments.output) as file:
        notes = write_source(source, "opb", file)
    warn(*notes)
    warn_of_misleading_name(arguments.output, "opb")
    return 0
