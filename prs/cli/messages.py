"""Wording that several commands share."""

import sys

from prs.formats.detection import format_of_name
from prs.formats.reading import READERS


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def warn(*warnings: str) -> None:
    for warning in warnings:
        say(f"warning: {warning}")


def warn_of_misleading_name(path: str, format: str) -> None:
    """For a command whose output has one format, whatever its name."""
    named = format_of_name(path)
    if named is not None and READERS[named] != READERS[format]:
        warn(f"{path}: this is {format.upper()} despite its name, so reading it takes --format {format}")


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"
