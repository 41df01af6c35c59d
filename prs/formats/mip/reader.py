"""Reading an MPS or LP file: first as the program that it states, and then as a 0-1 problem."""

import importlib

from prs.encode.mixed.encoding import encode
from prs.encode.mixed.program import Program, RefusalError
from prs.formats.mip.builder import Builder
from prs.formats.mip.noise import warn_of_fractions, warn_of_noise
from prs.formats.mip.program_source import ProgramSource
from prs.formats.text import Text


def parse(text: Text, format: str, keep_digits: bool) -> Builder:
    builder: Builder = importlib.import_module(f"prs.formats.mip.{format}").parse(text, keep_digits)
    warn_of_fractions(builder)
    return builder


def located(text: Text, warnings: list[tuple[int, str]]) -> list[str]:
    return [f"{text.path}:{line}: {message}" for line, message in warnings]


def read_program(text: Text, format: str, keep_digits: bool) -> tuple[Program, list[str]]:
    """And its warnings."""
    builder = parse(text, format, keep_digits)
    warn_of_noise(builder)
    return builder.program, located(text, builder.warnings)


def read(text: Text, format: str, keep_digits: bool = False) -> ProgramSource:
    builder = parse(text, format, keep_digits)
    try:
        source = ProgramSource(text, format, encode(builder.program))
    except RefusalError as refusal:
        raise text.error(refusal.line, str(refusal)) from None
    source.unsatisfiable_warnings = located(text, warn_of_noise(builder, source.system))
    source.warnings = located(text, builder.warnings)
    return source
