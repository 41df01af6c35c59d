"""Command-line arguments that several commands share."""

import argparse
from collections.abc import Callable, Iterable

from prs.cli.messages import warn
from prs.formats.reading import FORMATS, parse_source
from prs.formats.source import Source
from prs.formats.text import Text, load_text
from prs.options import TABLE, Option, Options


def add_input(parser: argparse.ArgumentParser, metavar: str) -> None:
    """For a command whose other arguments are all options. They are too many to list again with each error."""
    parser.usage = f"%(prog)s {metavar} [options]"
    parser.add_argument("file", metavar=metavar, help="the problem, plain or compressed; - is standard input")
    add_format(parser, "its format, where name and content mislead")


def add_format(parser: argparse.ArgumentParser, help: str) -> None:
    parser.add_argument("--format", choices=FORMATS, help=help)
    help = "in LP and MPS, read 0.333333333333 as it stands, not as 1/3"
    parser.add_argument("--keep-digits", action="store_true", help=help)


def read_input(arguments: argparse.Namespace, text: Text | None = None) -> Source:
    """And print its warnings. A command that needs the text too has loaded that already."""
    source = parse_source(text or load_text(arguments.file), arguments.format, arguments.keep_digits)
    warn(*source.warnings)
    return source


def seconds(text: str) -> float:
    try:
        if float(text) >= 0:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"expected a number of seconds, not {text!r}")


def value_parser(option: Option) -> Callable[[str], int]:
    def parse(text: str) -> int:
        try:
            return option.checked(int(text))
        except ValueError:
            raise argparse.ArgumentTypeError(f"expected a whole number from {option.least} to {option.most}") from None

    return parse


def add_options(parser: argparse.ArgumentParser, names: Iterable[str] = TABLE) -> None:
    group = parser.add_argument_group("solver options")
    for option in map(TABLE.__getitem__, names):
        help = f"{option.help} (default: {option.default_text})"
        if option.is_switch:
            group.add_argument(option.flag, action=argparse.BooleanOptionalAction, help=help)
        else:
            group.add_argument(option.flag, type=value_parser(option), metavar="N", help=help)


def chosen_options(arguments: argparse.Namespace) -> Options:
    chosen = {name: value for name, value in vars(arguments).items() if name in TABLE and value is not None}
    return Options(preset=getattr(arguments, "preset", None), **chosen)
