"""The tokens of CPLEX's LP format."""

import re
from collections.abc import Container, Iterator
from typing import NamedTuple

from prs.formats.decimals import UNSIGNED
from prs.formats.text import Text

SECTIONS = {
    "minimise": r"min(?:imi[sz]e|imum)?",
    "maximise": r"max(?:imi[sz]e|imum)?",
    "rows": r"subject\s+to|such\s+that|s\.t\.|st\.?|lazy\s+constraints",
    "cuts": r"user\s+cuts",
    "bounds": r"bounds?",
    "unsupported": r"semi-continuous|semis?|sos|general\s+constraints|pwl(?:obj)?",
    "integers": r"generals?|gen|integers?",
    "binaries": r"binary|binaries|bin",
    "end": r"end",
}
HEADING = re.compile(
    r"\s*(?:" + "|".join(f"(?P<{kind}>{words})" for kind, words in SECTIONS.items()) + r")(?![^\s:])", re.IGNORECASE
)
# A name may hold subscripts such as `x[-1]`; a bracket that starts a token opens a quadratic sum.
NAME = r"[^-+*^<>=:\[\]\s\d](?:[^-+*^<>=:\[\s]++|\[[^\[\]\s]*+\]|\[)*+"
TERM = re.compile(rf"\s*+([-+])\s*+({UNSIGNED})?+\s*+({NAME})")
# The plain terms that follow a name on its line make one token, because most of a large file is these.
TOKEN = re.compile(
    rf"(?P<number>{UNSIGNED})(?P<numeric_label>\s*:)?"
    rf"|(?P<name>{NAME})(?:(?P<label>\s*:)|(?P<terms>(?:{TERM.pattern}(?!\s*:))++))?"
    r"|(?P<other>->|[^-+<>=\s])|(?P<sign>[-+])|(?P<relation>[<>]=?|=[<>=]?)"
)


class Token(NamedTuple):
    kind: str  # a key of SECTIONS, a group of TOKEN, or "eof"
    text: str
    line: int


def split_heading(line: str, is_first: bool, variables: Container[str]) -> tuple[str | None, str]:
    """The section that a line starts, and the rest of the line. Keywords can also be names of rows and variables."""
    match = HEADING.match(line)
    if not match or not match.lastgroup:
        return None, line
    kind, word, rest = match.lastgroup, match[0].strip(), line[match.end() :].strip()
    if kind in ("minimise", "maximise"):
        return (kind, "" if rest == ":" else rest) if is_first else (None, line)
    if len(word.split()) > 1 or word.lower() == "s.t.":
        return kind, rest.removeprefix(":")
    continues_as_a_name = rest.startswith((":", "+", "-", "<", ">", "=")) or rest.lower() == "free"
    if rest == ":" and not line[0].isspace():
        return kind, ""
    if continues_as_a_name or (word in variables and (line[0].isspace() or rest)):
        return None, line
    return kind, rest


def tokenise(text: Text, variables: Container[str]) -> Iterator[Token]:
    last_line = 0
    for number, commented in text.lines():
        line = commented.partition("\\")[0]
        if not line or line.isspace():
            continue
        section, rest = split_heading(line, last_line == 0, variables)
        last_line = number
        if section:
            yield Token(section, line.strip(), number)
        for match in TOKEN.finditer(rest):
            if match.lastgroup == "terms":
                yield Token("name", match["name"], number)
                yield Token("terms", match["terms"].lstrip(), number)
            else:
                yield Token((match.lastgroup or "").removeprefix("numeric_"), match[0], number)
    while True:
        yield Token("eof", "", max(1, last_line))
