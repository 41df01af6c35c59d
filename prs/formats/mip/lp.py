"""Reading CPLEX's LP format."""

from collections import deque
from collections.abc import Callable

from prs.formats.decimals import Number
from prs.formats.mip.binary_encoding import Encoder
from prs.formats.mip.lp_advice import advice_on_names
from prs.formats.mip.lp_headings import OBJECTIVES, SECTIONS
from prs.formats.mip.lp_runs import LpRuns
from prs.formats.mip.lp_tokens import TERM, Token, Tokeniser
from prs.formats.mip.program import INFINITY_WORDS, SEVERAL_OBJECTIVES, Column, Constraint, Program
from prs.formats.source import Source
from prs.formats.text import Text, quote
from prs.problem.errors import InputError

# Which side of what stands to its left a relation limits: lower (-1), upper (1) or both (0).
DIRECTIONS = {"<": 1, "<=": 1, "=<": 1, ">": -1, ">=": -1, "=>": -1, "=": 0, "==": 0}
UNSUPPORTED = {"[": "quadratic terms", "^": "quadratic terms", "->": "indicator rows"}


def read(text: Text, format: str, keep_digits: bool = False) -> Source:
    return Encoder(LpReader(text, keep_digits).read(), format).encode()


class LpReader:
    def __init__(self, text: Text, keep_digits: bool) -> None:
        self.text = text
        self.program = Program(text, keep_digits)
        self.tokeniser = Tokeniser(self.program)
        self.tokens = self.tokeniser.tokens()
        self.token = next(self.tokens)
        self.ahead: deque[Token] = deque()
        self.section_line = 0
        self.binaries: list[Column] = []
        self.runs = LpRuns(self.program, self.binaries)
        self.taken_line = 0

    def take(self) -> Token:
        token, self.token = self.token, self.ahead.popleft() if self.ahead else next(self.tokens)
        self.taken_line = token.line
        return token

    def scan(self, kind: str, row: int) -> bool:
        """Whether the compiled scanner read on from here. It starts only at a line's first token."""
        if self.token.line == self.taken_line or self.ahead or not self.program.may_scan():
            return False
        if not self.runs.read(kind, self.tokeniser.line, row):
            return False
        self.tokens = self.tokeniser.tokens_after_run("number" if kind in ("rows", "cuts", "bounds") else "name")
        self.token, self.taken_line = next(self.tokens), self.program.scanner.line - 1
        return True

    def peek(self, distance: int) -> Token:
        while len(self.ahead) < distance:
            self.ahead.append(next(self.tokens))
        return self.ahead[distance - 1] if distance else self.token

    def expected(self, what: str) -> InputError:
        token = self.token
        found = "the end of the file" if token.kind == "eof" else quote(token.text)
        message = f"expected {what}, found {found}"
        if token.text in UNSUPPORTED:
            message = f"{UNSUPPORTED[token.text]} are not supported"
        return self.text.error(token.line, message + advice_on_names(self.text, token))

    def at_section(self) -> bool:
        return self.token.kind in SECTIONS or self.token.kind == "eof"

    def read(self) -> Program:
        if self.token.kind in ("minimise", "maximise"):
            self.read_objective()
        elif self.token.kind != "rows":
            raise self.expected("'Minimize', 'Maximize' or 'Subject To'")
        read_item: dict[str, Callable[[], object]] = {
            "rows": lambda: self.program.constraints.append(self.read_row()),
            "cuts": self.read_row,
            "bounds": self.read_bound,
            "integers": self.read_integer,
            "binaries": lambda: self.binaries.append(self.read_integer()),
        }
        while self.token.kind not in ("end", "eof"):
            section = self.take()
            self.section_line = section.line
            if section.kind in OBJECTIVES:
                late = "the objective must come first"
                raise self.text.error(section.line, SEVERAL_OBJECTIVES if self.program.objective.line else late)
            while not self.at_section():
                if section.kind not in read_item:
                    raise self.text.error(section.line, f"the section {quote(section.text)} is not supported")
                if not self.scan(section.kind, len(self.program.rows)):
                    read_item[section.kind]()
        if self.take().kind == "eof":
            self.program.warnings.append((self.token.line, "the file has no 'End', so it may be cut off"))
        if self.token.kind != "eof":
            raise self.expected("nothing after 'End'")
        for column in self.binaries:
            column.tighten(0, 1)
        return self.program.finish()

    def read_objective(self) -> None:
        heading = self.take()
        if self.token.text == ":":
            raise self.text.error(heading.line, "this looks like OPB or lp_solve's format, not CPLEX's LP format")
        if self.token.text.lower() == "multi" and self.peek(1).text.lower().startswith("-objective"):
            raise self.text.error(heading.line, SEVERAL_OBJECTIVES)
        self.program.maximises = heading.kind == "maximise"
        self.program.objective = self.program.new_row(heading.line)
        self.skip_label()
        if not self.at_section():
            self.read_sum(self.program.objective)
        if self.token.kind == "label" and self.is_second_objective():
            raise self.text.error(self.token.line, SEVERAL_OBJECTIVES)
        if not self.at_section():
            raise self.expected("'+', '-' or 'Subject To'")

    def is_second_objective(self) -> bool:
        """Whether the label that comes next starts a sum with no comparison."""
        return not advice_on_names(self.text, self.token) and self.after_sum(1).kind != "relation"

    def skip_label(self) -> None:
        if self.token.kind == "label":
            self.take()

    def read_signs(self) -> int:
        sign = 1
        while self.token.kind == "sign":
            sign = -sign if self.take().text == "-" else sign
        return sign

    def read_column(self) -> Column:
        if self.token.kind != "name":
            raise self.expected("a variable")
        # It is made before the next line is split, where a keyword of the same spelling is then taken as its name.
        column = self.program.column(self.token.text, self.token.line)
        self.take()
        return column

    def is_infinity(self, token: Token) -> bool:
        return token.text.lower() in INFINITY_WORDS and token.text not in self.program.columns

    def read_sum(self, row: Constraint) -> None:
        self.read_term(row, self.read_signs())
        while self.token.kind in ("sign", "terms"):
            if self.token.kind == "terms":
                self.read_plain_terms(row)
            elif not self.scan("terms", row.index):
                self.read_term(row, self.read_signs())

    def read_plain_terms(self, row: Constraint) -> None:
        program, line = self.program, self.token.line
        for sign, size, name in TERM.findall(self.token.text):
            program.add(row, program.number(sign + (size or "1"), line, row), program.column(name, line))
        self.take()

    def read_term(self, row: Constraint, coefficient: Number) -> None:
        if self.token.kind == "number":
            number = self.take()
            coefficient *= self.program.number(number.text, number.line, row)
            if self.token.text == "*":
                self.take()
            elif self.token.kind != "name":
                row.constant += coefficient
                return
        self.program.add(row, coefficient, self.read_column())

    def read_direction(self) -> int:
        if self.token.kind != "relation":
            raise self.expected("'+', '-' or a comparison such as '<='")
        return DIRECTIONS[self.take().text]

    def read_limit_word(self) -> str:
        sign = self.read_signs()
        if self.token.kind != "number" and self.token.text.lower() not in INFINITY_WORDS:
            raise self.expected("a number")
        return "-" * (sign < 0) + self.take().text

    def read_row(self) -> Constraint:
        """`sum <= limit` or `limit <= sum <= limit`, with any comparison. A sum may be empty."""
        row = self.program.new_row(self.token.line)
        self.skip_label()
        if self.at_range():
            word, direction = self.read_limit_word(), -self.read_direction()
            row.set_limit(self.program.limit(word, direction, row.line, row), direction)
            self.read_sum(row)
            if self.token.kind != "relation":
                return row
            if direction == 0 or DIRECTIONS[self.token.text] != -direction:
                raise self.expected("the two comparisons of a range to point the same way")
        elif self.token.kind != "relation":
            self.read_sum(row)
        direction, line = self.read_direction(), self.token.line
        row.set_limit(self.program.limit(self.read_limit_word(), direction, line, row), direction)
        if self.token.line == line and self.token.kind != "label" and not self.at_section() and not self.at_next_row():
            raise self.expected("the row to end after the number on its right side")
        return row

    def after_sum(self, distance: int) -> Token:
        while self.peek(distance).kind in ("sign", "number", "name", "terms"):
            distance += 1
        return self.peek(distance)

    def at_next_row(self) -> bool:
        """Rows need no line ends between them where their heading has none."""
        after = self.after_sum(0)
        return after.kind == "relation" and after.line == self.section_line

    def at_range(self) -> bool:
        """Whether a limit and a comparison come next, and then more than the lone number that ends an empty row."""
        place = self.token.kind == "sign"
        limit = self.peek(place)
        if (limit.kind != "number" and not self.is_infinity(limit)) or self.peek(place + 1).kind != "relation":
            return False
        first = place + 2 + (self.peek(place + 2).kind == "sign")
        term, after = self.peek(first), self.peek(first + 1)
        return term.kind != "number" or (after.line == term.line and after.kind in ("name", "sign", "other"))

    def read_bound(self) -> None:
        line = self.token.line
        if self.token.kind != "name" or self.is_infinity(self.token):
            word, direction = self.read_limit_word(), -self.read_direction()
            column = self.read_column()
            self.program.set_bound(column, word, direction, line)
            if self.token.kind != "relation":
                return
        else:
            column = self.read_column()
        if self.token.text.lower() == "free":
            self.take()
            column.lower = column.upper = None
        else:
            direction = self.read_direction()
            self.program.set_bound(column, self.read_limit_word(), direction, line)

    def read_integer(self) -> Column:
        column = self.read_column()
        column.is_integer = True
        return column
