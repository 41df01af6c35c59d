"""The tokens of CPLEX's LP format."""

import re
from collections.abc import Iterator
from itertools import chain, pairwise
from typing import NamedTuple

from prs.formats.decimals import UNSIGNED
from prs.formats.mip.builder import Builder
from prs.formats.mip.lp_headings import HEADING, Headings, Keyword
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
QUADRATIC_TOKEN = re.compile(
    rf"(?P<number>{UNSIGNED})|(?P<name>[^-+*^<>=:\[\]\s\d](?:[^-+*^<>=:\[\]\s]++|\[[^\[\]\s]*+\])*+)"
    r"|(?P<close>\])|(?P<sign>[-+])|(?P<other>\S)"
)
# Among general constraints, names can hold commas and round brackets, so the words are put together later.
FUNCTION_TOKEN = re.compile(
    r"(?P<label>[^\s:=\[]+\s*:|\S+:(?!\S))|(?P<relation>=)|(?P<close>[^\s=]*\)(?!\S))|(?P<name>[^\s=]+)"
)
GLUED_COMMENT = re.compile(r"(?<!\S)[^\s\\]*[^\s\\\d]\\[^\s\\*]\S*")
COLON = re.compile(r"\s*:")
LOOKAHEAD = 300  # characters


class Token(NamedTuple):
    kind: str  # a key of SECTIONS, a group of a pattern for tokens, or "eof"
    text: str
    line: int


class Line(NamedTuple):
    number: int
    indent: int
    text: str  # without its comment, or spaces at either end
    position: int  # of its start in the file


NO_LINE = Line(1, 0, "", 0)


def keyword_of(match: re.Match[str], before: Line, line: Line, after: Line) -> Keyword:
    rest = line.text[match.end() : match.end() + LOOKAHEAD].lstrip()
    ends_line = rest in ("", ":") and len(line.text) < match.end() + LOOKAHEAD
    following = rest + after.text[:LOOKAHEAD] if ends_line else rest or line.text[match.end() :].lstrip()
    kind, nearby_indent = match.lastgroup or "", max(before.indent, after.indent)
    return Keyword(kind, match[0], line.number, line.indent, match.start() == 0, ends_line, following, nearby_indent)


class Tokeniser:
    """It works only as far as it is asked to, since what a keyword is depends on the variables that were read."""

    def __init__(self, builder: Builder) -> None:
        self.builder = builder
        self.headings = Headings(builder)
        self.pattern = TOKEN
        self.previous = ""  # the last token's kind
        self.line = NO_LINE  # the last token's
        self.has_warned = False

    def lines(self, position: int, number: int) -> Iterator[Line]:
        """Those from here on that hold a token."""
        data = self.builder.text.data
        while (end := data.find(b"\n", position)) >= 0:
            commented = data[position:end].decode()
            line, backslash, _ = commented.partition("\\")
            if text := line.strip():
                if backslash and not self.has_warned:
                    self.warn_if_glued(commented, line.rfind(" ") + 1, number)
                yield Line(number, len(line) - len(line.lstrip()), text, position)
            position, number = end + 1, number + 1

    def warn_if_glued(self, commented: str, last_word: int, number: int) -> None:
        if glued := GLUED_COMMENT.match(commented, last_word):
            self.has_warned = True
            message = f"the backslash in {quote(glued[0])} starts a comment; no name can hold one"
            self.builder.warnings.append((number, message))

    def tokens(self) -> Iterator[Token]:
        return self.tokens_of(self.lines(0, 1), NO_LINE)

    def tokens_after_run(self, previous: str) -> Iterator[Token]:
        """From where the compiled scanner stopped. `previous` is the kind of the last token that it read."""
        scanner, self.previous = self.builder.scanner, previous
        lines = self.lines(self.builder.text.data.rfind(b"\n", 0, scanner.position - 1) + 1, scanner.line - 1)
        return self.tokens_of(lines, next(lines))

    def tokens_of(self, lines: Iterator[Line], before: Line) -> Iterator[Token]:
        for line, after in pairwise(chain(lines, [NO_LINE])):
            self.line = line
            start = 0
            for match in HEADING.finditer(line.text):
                yield from self.plain_tokens(line, start, match.start())
                start, keyword = match.start(), keyword_of(match, before, line, after)
                if self.headings.accept(keyword, self.previous):
                    # The colon of `max: 3 x;` stays, to show that this is another format.
                    colon = COLON.match(line.text, match.end()) if keyword.ends_line or self.previous else None
                    start, self.previous = (colon or match).end(), keyword.kind
                    self.pattern = FUNCTION_TOKEN if keyword.kind == "functions" else TOKEN
                    yield Token(keyword.kind, keyword.word, line.number)
            yield from self.plain_tokens(line, start, len(line.text))
            before = line
        while True:
            yield Token("eof", "", before.number)

    def plain_tokens(self, line: Line, start: int, end: int) -> Iterator[Token]:
        while match := self.pattern.search(line.text, start, end):
            start = match.end()
            if match[0] in "[]" and self.pattern is not FUNCTION_TOKEN:
                self.pattern = QUADRATIC_TOKEN if match[0] == "[" else TOKEN
            kind = self.previous = (match.lastgroup or "").removeprefix("numeric_")
            if kind == "terms":
                yield Token("name", match["name"], line.number)
                yield Token("terms", match["terms"].lstrip(), line.number)
            else:
                yield Token(kind, match[0], line.number)
