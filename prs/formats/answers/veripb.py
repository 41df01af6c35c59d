"""Whether the official VeriPB 3 reads a file, and finds in it the same rows as PRS.

Each grammar is a part of what VeriPB's parsers take, so whatever is new or in doubt fails, and gets converted. The
text has been through PRS's reader already, and is matched a chunk of lines at a time so that signals get through.
"""

import re

from prs.formats.source import Source
from prs.formats.text import Text, chunks_of_lines

NAME = r"[a-zA-Z_][-a-zA-Z0-9_^\[\]{}]++"
GAP, BLANK = r"[ \t]++", r"[ \t]*+"


def opb_line() -> str:
    """It has no `preserved:`, since the solver's witnesses take no care to preserve those variables."""
    name = f"(?!x[1-9][0-9]*+-){NAME}"  # `x1-x2` is one name to VeriPB, and a difference to PRS
    integer, literal = r"[-+]?+(?:[1-9][0-9]*+|0)", f"~?+{name}"
    label, terms = rf"@[-a-zA-Z0-9_^\[\]{{}}]++{GAP}", f"(?:{integer}{GAP}{literal}{BLANK})*+"
    inequality, equality = (f"{terms}{relation}{BLANK}{integer}" for relation in ("[<>]=", "="))
    conditions = f"(?:(?:{literal}{GAP})++==>{GAP})?+"
    single = f"(?:{literal}{GAP}<=={GAP}|{conditions}){inequality}"
    double = f"(?:{literal}{GAP}<==>{GAP}{inequality}|{conditions}{equality})"
    statements = [
        f"{terms}[<>]?+={BLANK}{integer}",  # nearly every line, so it comes first
        f"(?:{label})?+{single}",
        f"(?:{label}{label})?+{double}",
        f"min:{BLANK}{terms}(?:{integer})?+",
    ]
    return rf"(?:{'|'.join(statements)}){BLANK};{BLANK}|\*.*+|"


DIMACS_LITERAL = "-?+[1-9][0-9]*+"
# VeriPB numbers a soft clause otherwise than PRS if it is empty, or is one literal repeated.
SOFT_WEIGHT = rf"(?:0|[1-9][0-9]*+)(?!{GAP}(?:({DIMACS_LITERAL}){GAP}(?:\1{GAP})++)?0)"
LINES = {
    "opb": opb_line(),
    "cnf": rf"(?:(?:{DIMACS_LITERAL}|0)(?:{GAP}|$))++|c.*+|",
    "wcnf": f"(?:h|{SOFT_WEIGHT})(?:{GAP}{DIMACS_LITERAL})*+{GAP}0{BLANK}|c.*+|",
}
CNF_HEADER = rf"(?:c.*+\n)*+p cnf{GAP}[0-9]{{1,9}}{GAP}[0-9]{{1,9}}{BLANK}\n"


def veripb_reads(text: Text, source: Source) -> bool:
    if source.format not in LINES or not text.is_verbatim:
        return False
    start = 0
    if source.format == "cnf":
        header = re.match(CNF_HEADER.encode(), text.data)
        if header is None or source.warnings:  # VeriPB relies on the header, which to PRS is a hint
            return False
        start = header.end()
    lines = re.compile(rf"(?m)(?:{BLANK}(?:{LINES[source.format]})\n)*+".encode())
    return all(lines.fullmatch(text.data, first, end + 1) for first, end in chunks_of_lines(text.data, start))
