"""The tokens of CPLEX's LP format."""

import re
from collections.abc import Iterator
from itertools import chain, pairwise
from typing import NamedTuple

from prs.formats.decimals import UNSIGNED
from prs.formats.mip.lp_headings import HEADING, Headings, Keyword
from prs.formats.mip.program import Program
from prs.formats.text import quote

# A name may hold subscripts such as `x[-1]`; a bracket that starts a token opens a quadratic sum.
NAME = r"[^-+*^<>=:\[\]\s\d](?:[^-+*^<>=:\[\s]++|\[[^\[\]\s]*+\]|\[)*+"
TERM = re.compile(rf"\s*+([-+])\s*+({UNSIGNED})?+\s*+({NAME})")
# The plain terms that follow a name on its line make one token, because most of a large file is these.
TOKEN = re.compile(
    rf"(?P<number>{UNSIGNED})(?P<numeric_label>(?:{NAME})?\s*:)?"
    rf"|(?P<name>{NAME})(?:(?P<label>\s*:)|(?P<terms>(?:{TERM.pattern}(?!\s*:))++))?"
    r"|(?P<other>->|[^-+<>=\s])|(?P<sign>[-+])|(?P<relation>[<>]=?|=[<>=]?)"
)
GLUED_COMMENT = re.compile(r"(?<!\S)[^\s\\]*[^\s\\\d]\\[^\s\\*]\S*")
COLON = re.compile(r"\s*:")
LOOKAHEAD = 300  # characters


class Token(NamedTuple):
    kind: str  # a key of SECTIONS, a group of TOKEN, or "eof"
    text: str
    line: int


class Line(NamedTuple):
    number: int
    indent: int
    text: str  # without its comment, or spaces at either end


def lines_of(program: Program) -> Iterator[Line]:
    """Those that hold a token."""
    has_warned = False
    for number, commented in program.text.lines():
        line, backslash, _ = commented.partition("\\")
        if not (text := line.strip()):
            continue
        if backslash and not has_warned and (glued := GLUED_COMMENT.match(commented, line.rfind(" ") + 1)):
            has_warned = True
            program.warnings.append(
                (number, f"the backslash in {quote(glued[0])} starts a comment; no name can hold one")
            )
        yield Line(number, len(line) - len(line.lstrip()), text)


def keyword_of(match: re.Match[str], before: Line, line: Line, after: Line) -> Keyword:
    rest = line.text[match.end() : match.end() + LOOKAHEAD].lstrip()
    ends_line = rest in ("", ":") and len(line.text) < match.end() + LOOKAHEAD
    following = rest + after.text[:LOOKAHEAD] if ends_line else rest or line.text[match.end() :].lstrip()
    kind, nearby_indent = match.lastgroup or "", max(before.indent, after.indent)
    return Keyword(kind, match[0], line.number, line.indent, match.start() == 0, ends_line, following, nearby_indent)


class Tokeniser:
    """It works only as far as it is asked to, since what a keyword is depends on the variables that were read."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.headings = Headings(program)
        self.previous = ""  # the last token's kind

    def tokens(self) -> Iterator[Token]:
        before = nothing = Line(1, 0, "")
        for line, after in pairwise(chain(lines_of(self.program), [nothing])):
            start = 0
            for match in HEADING.finditer(line.text):
                yield from self.plain_tokens(line, start, match.start())
                start, keyword = match.start(), keyword_of(match, before, line, after)
                if self.headings.accept(keyword, self.previous):
                    # The colon of `max: 3 x;` stays, to show that this is another format.
                    colon = COLON.match(line.text, match.end()) if keyword.ends_line or self.previous else None
                    start, self.previous = (colon or match).end(), keyword.kind
                    yield Token(keyword.kind, keyword.word, line.number)
            yield from self.plain_tokens(line, start, len(line.text))
            before = line
        while True:
            yield Token("eof", "", before.number)

    def plain_tokens(self, line: Line, start: int, end: int) -> Iterator[Token]:
        for match in TOKEN.finditer(line.text, start, end):
            kind = self.previous = (match.lastgroup or "").removeprefix("numeric_")
            if kind == "terms":
                yield Token("name", match["name"], line.number)
                yield Token("terms", match["terms"].lstrip(), line.number)
            else:
                yield Token(kind, match[0], line.number)
