"""Telling a file's format from its name and its first lines."""

import os
import re

from prs.formats.dimacs.scanner import skip_comments
from prs.formats.scanning import Cursor
from prs.formats.text import Text, chunks_of_lines

ARCHIVE_SUFFIXES = (".gz", ".bz2", ".xz", ".lzma")
SUFFIXES = {".cnf": "cnf", ".knf": "knf", ".wcnf": "wcnf", ".opb": "opb", ".pb": "opb", ".wbo": "wbo"}
SUFFIXES |= {".mps": "mps", ".lp": "lp"}
DIMACS = ("cnf", "knf", "wcnf")

# The first of these to match the first line that is not a comment decides.
OPENINGS = {
    r"(name|rows|objsense|objsence|objname)\b[^;:<>=]*$": "mps",
    r"\\|(m(in|ax)(imi[sz]e|imum)?|subject\s+to|such\s+that|st|s\.t\.)(\s+[^:\s][^;]*)?$": "lp",
}
CLAUSE = r"(?i)(([hk]\s+|[-+]?\d*\.\d+\s)?[-+\d\s]*|x[-+\d\s]*\s0)(\s0\s+c\b.*)?"


def format_of_name(path: str) -> str | None:
    stem, suffix = os.path.splitext(path.lower())
    return SUFFIXES.get(os.path.splitext(stem)[1] if suffix in ARCHIVE_SUFFIXES else suffix)


def is_proof(head: bytes) -> bool:
    """Also one whose first line is misplaced or misspelt, so that the checker can say so."""
    return re.match(rb"(?i)(?:\s|%.*+)*+pseudo-Boolean\s+proof", head) is not None


def detect_format(text: Text) -> str:
    """The name decides, or else the content. Between CNF, KNF and WCNF, a `p` line has the last word."""
    named = format_of_name(text.path)
    if named is not None and named not in DIMACS:
        return named
    cursor = Cursor()
    skip_comments(cursor, text.data)
    header = re.match(rb"(?i)p\s+(?:inc)?(cnf|knf|wcnf)\b", text.data[cursor.position : cursor.position + 100])
    return header[1].decode().lower() if header else named or format_of_content(text)


def format_of_content(text: Text) -> str:
    has_star_comment = False  # as OPB and MPS have them
    for _, line in text.lines():
        start = line.lstrip()[:1000].rstrip().lower()
        has_star_comment |= start.startswith("*")
        if not start or start[0] == "*" or (not has_star_comment and is_dimacs_comment(line.strip().lower())):
            continue
        if not has_star_comment and re.fullmatch(CLAUSE, line.strip()):
            return "wcnf" if has_line_starting(text, b"h") else "knf" if has_line_starting(text, b"k") else "cnf"
        return next((format for opening, format in OPENINGS.items() if re.match(opening, start)), "opb")
    if has_star_comment:
        return "opb"
    raise text.error(1, "the file holds no problem")


def is_dimacs_comment(line: str) -> bool:
    """An OPB row can start with a `c` too."""
    return line[0] == "c" and not re.search(r"[=<>≥≤≠][-+\s]*[\d.]+\s*;", line)


def has_line_starting(text: Text, letter: bytes) -> bool:
    pattern = re.compile(rb"(?im)^[ \t]{0,40}" + letter + rb"[ \t]")
    return any(pattern.search(text.data, start, end) for start, end in chunks_of_lines(text.data))
