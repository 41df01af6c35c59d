"""From a path to a problem, whatever its format."""

import importlib

from prs.formats.detection import DIMACS, detect_format, is_proof
from prs.formats.scanning import END, Cursor, skip_spaces
from prs.formats.source import Source
from prs.formats.text import Text, load_text

# Each format's module, which has a function `read`. Only the one in use is imported.
READERS = dict.fromkeys(DIMACS, "dimacs.reader") | dict.fromkeys(("opb", "wbo"), "opb.reader")
PROGRAM_FORMATS = ("mps", "lp")
READERS |= dict.fromkeys(PROGRAM_FORMATS, "mip.reader")
FORMATS = tuple(READERS)


def read_source(path: str, format: str | None = None, keep_digits: bool = False) -> Source:
    """Read a file, or standard input for `-`. Raises InputError."""
    return parse_source(load_text(path), format, keep_digits)


def parse_source(text: Text, format: str | None = None, keep_digits: bool = False) -> Source:
    """With `keep_digits`, no number of an LP or MPS file is taken for a rounded fraction."""
    format = format_of(text, format)
    read = importlib.import_module(f"prs.formats.{READERS[format]}").read
    source: Source = read(text, format, keep_digits) if format in PROGRAM_FORMATS else read(text, format)
    return source


def format_of(text: Text, format: str | None) -> str:
    """The one given, or else the one detected. Raises InputError if the text is no problem at all."""
    if is_proof(bytes(text.data[:1000])):
        raise text.error(1, "this is a proof, where a problem should be")
    format = format or detect_format(text)
    if format not in READERS:
        raise ValueError(f"unknown format {format!r}; choose from {', '.join(FORMATS)}")
    # An empty file is far more often a failed download than a problem, but the rules of WCNF allow it.
    if format != "wcnf" and skip_spaces(Cursor(), text.data) == END:
        raise text.error(1, "the file holds no problem")
    return format
