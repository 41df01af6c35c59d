"""A place among the tokens of an LP file, and the small things that every section reads."""

from collections import deque

from prs.formats.decimals import Number
from prs.formats.interning import intern_lines
from prs.formats.mip.builder import INFINITY_WORDS, LONGEST_RUN, Builder
from prs.formats.mip.lp_advice import advice_on_names
from prs.formats.mip.lp_headings import FIRST_WORDS, SECTIONS
from prs.formats.mip.lp_scanner import BOUNDS, MORE_TERMS, NAMES, ROWS, LpRun, scan_statements
from prs.formats.mip.lp_tokens import Token, Tokeniser
from prs.formats.text import Text, quote
from prs.problem.errors import InputError

SCANNED = {"rows": ROWS, "cuts": ROWS, "terms": MORE_TERMS, "bounds": BOUNDS, "integers": NAMES, "binaries": NAMES}


class LpCursor:
    def __init__(self, text: Text, keep_digits: bool) -> None:
        self.text = text
        self.builder = Builder(text, keep_digits)
        self.program = self.builder.program
        self.tokeniser = Tokeniser(self.builder)
        self.tokens = self.tokeniser.tokens()
        self.token = next(self.tokens)
        self.ahead: deque[Token] = deque()
        self.binaries: list[int] = []
        self.run = LpRun(column_names=self.builder.scanner.column_names)
        intern_lines(self.run.keywords, "\n".join([*FIRST_WORDS, *INFINITY_WORDS, "free", ""]).encode())
        self.taken_line = 0

    def take(self) -> Token:
        token, self.token = self.token, self.ahead.popleft() if self.ahead else next(self.tokens)
        self.taken_line = token.line
        return token

    def scan(self, kind: str, row: int) -> bool:
        """Whether the compiled scanner read on from here. It starts only at a line's first token."""
        if self.token.line == self.taken_line or self.ahead or not self.builder.may_scan():
            return False
        first = self.tokeniser.line
        if kind not in SCANNED or not self.scan_run(self.text.data, kind, first.position, first.number, row):
            return False
        self.tokens = self.tokeniser.tokens_after_run("number" if kind in ("rows", "cuts", "bounds") else "name")
        self.token, self.taken_line = next(self.tokens), self.builder.scanner.line - 1
        return True

    def scan_run(self, data: bytes | bytearray, kind: str, position: int, line: int, row: int) -> bool:
        """Whether any statement was plain. The builder's scanner then stands after the last one."""
        with self.builder.scanning(position, line) as scanner:
            scan_statements(scanner, self.run, data, SCANNED[kind], row, position + LONGEST_RUN)
            if kind == "binaries":
                self.binaries += scanner.integers
        return scanner.position > position

    def peek(self, distance: int) -> Token:
        while len(self.ahead) < distance:
            self.ahead.append(next(self.tokens))
        return self.ahead[distance - 1] if distance else self.token

    def expected(self, what: str) -> InputError:
        token = self.token
        found = "the end of the file" if token.kind == "eof" else quote(token.text)
        is_product = token.text in ("*", "^")
        advice = advice_on_names(self.text, token) or "; quadratic terms go in square brackets" * is_product
        return self.text.error(token.line, f"expected {what}, found {found}{advice}")

    def at_section(self) -> bool:
        return self.token.kind in SECTIONS or self.token.kind == "eof"

    def skip_label(self) -> None:
        if self.token.kind == "label":
            self.take()

    def read_signs(self) -> int:
        sign = 1
        while self.token.kind == "sign":
            sign = -sign if self.take().text == "-" else sign
        return sign

    def read_number(self) -> Number:
        if self.token.kind != "number":
            raise self.expected("a number")
        number = self.take()
        return self.builder.number(number.text, number.line)

    def read_column(self) -> int:
        if self.token.kind != "name":
            raise self.expected("a variable")
        # It is made before the next line is split, where a keyword of the same spelling is then taken as its name.
        column = self.builder.column(self.token.text, self.token.line)
        self.take()
        return column
