"""`prs generate FAMILY ...` writes a problem of a known family."""

import argparse
from collections.abc import Iterator

from prs.formats.output import replacing
from prs.generate.at_most_one import ENCODINGS
from prs.generate.cnf import dimacs_lines
from prs.generate.pigeonhole import MOST_HOLES, MOST_HOLES_PAIRWISE, pigeonhole_clauses

LARGEST_SEED = 2**32 - 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    families = parser.add_subparsers(required=True, metavar="FAMILY")
    for name, (summary, add_family_arguments, lines) in FAMILIES.items():
        family = families.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        add_family_arguments(family)
        family.add_argument("-o", "--output", default="-", metavar="OUT", help="default: standard output")
        family.set_defaults(lines=lines, refuse=family.error)


def run(arguments: argparse.Namespace) -> int:
    try:
        lines = arguments.lines(arguments)
    except ValueError as error:
        arguments.refuse(str(error))
    with replacing(arguments.output) as file:
        file.writelines(lines)
    return 0


def add_pigeonhole_arguments(parser: argparse.ArgumentParser) -> None:
    limits = f"at most {MOST_HOLES_PAIRWISE} in the pairwise encoding, and {MOST_HOLES} in the others"
    parser.add_argument("holes", type=int, metavar="N", help=f"the number of holes: {limits}")
    parser.add_argument("--shuffle", action="store_true", help="reorder variables, clauses and literals; flip signs")
    parser.add_argument("--seed", type=int, metavar="S", help="shuffle with this seed in place of 0")
    parser.add_argument(
        "--encoding", choices=ENCODINGS, default="pairwise", help="of 'at most one pigeon a hole' (default: pairwise)"
    )


def pigeonhole_lines(arguments: argparse.Namespace) -> Iterator[bytes]:
    seed = 0 if arguments.shuffle and arguments.seed is None else arguments.seed
    command = f"prs generate pigeonhole {arguments.holes} --encoding {arguments.encoding}"
    if seed is not None:
        if not 0 <= seed <= LARGEST_SEED:
            raise ValueError(f"the seed must be from 0 to {LARGEST_SEED}")
        command += f" --shuffle --seed {seed}"
    return dimacs_lines(*pigeonhole_clauses(arguments.holes, arguments.encoding, seed), comment=command)


FAMILIES = {
    "pigeonhole": ("N + 1 pigeons in N holes, as DIMACS CNF", add_pigeonhole_arguments, pigeonhole_lines),
}
