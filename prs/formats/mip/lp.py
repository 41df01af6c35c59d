"""Reading CPLEX's LP format."""

from collections.abc import Callable

from prs.encode.mixed.program import BOTH, LOWER, UPPER, Condition
from prs.formats.decimals import Number
from prs.formats.mip.builder import INFINITY_WORDS, SEVERAL_OBJECTIVES, Builder
from prs.formats.mip.lp_advice import advice_on_names
from prs.formats.mip.lp_cursor import LpCursor
from prs.formats.mip.lp_extensions import read_function, read_ordered_set, read_products
from prs.formats.mip.lp_headings import OBJECTIVES
from prs.formats.mip.lp_tokens import TERM, Token
from prs.formats.text import Text, quote

# Which side of what stands to its left a relation limits.
DIRECTIONS = {"<": UPPER, "<=": UPPER, "=<": UPPER, ">": LOWER, ">=": LOWER, "=>": LOWER, "=": BOTH, "==": BOTH}
MANY_TERMS = 200  # characters; from here on a run of the compiled scanner pays


def parse(text: Text, keep_digits: bool) -> Builder:
    return LpReader(text, keep_digits).read()


class LpReader(LpCursor):
    section_line = 0

    def read(self) -> Builder:
        if self.token.kind in OBJECTIVES:
            self.read_objective()
        elif self.token.kind != "rows":
            raise self.expected("'Minimize', 'Maximize' or 'Subject To'")
        while self.token.kind not in ("end", "eof"):
            self.read_section(self.take())
        if self.take().kind == "eof":
            self.builder.warnings.append((self.token.line, "the file has no 'End', so it may be cut off"))
        if self.token.kind != "eof":
            raise self.expected("nothing after 'End'")
        self.builder.make_binary(self.binaries)
        return self.builder.finish()

    def read_section(self, heading: Token) -> None:
        read_item: dict[str, Callable[[], object]] = {
            "rows": self.read_row,
            "cuts": self.read_row,
            "bounds": self.read_bound,
            "integers": self.read_integer,
            "binaries": lambda: self.binaries.append(self.read_integer()),
            "sets": lambda: read_ordered_set(self),
            "functions": lambda: read_function(self),
        }
        rows, first_row, self.section_line = self.program.rows, len(self.program.rows), heading.line
        if heading.kind in OBJECTIVES:
            is_late = self.program.objective is None
            raise self.text.error(heading.line, "the objective must come first" if is_late else SEVERAL_OBJECTIVES)
        while not self.at_section():
            if heading.kind not in read_item:
                raise self.text.error(heading.line, f"the section {quote(heading.text)} is not supported")
            if not self.scan(heading.kind, len(rows)):
                read_item[heading.kind]()
        for row in range(first_row, len(rows)) if heading.kind == "cuts" else ():
            rows.set(row, None, BOTH)
            self.program.conditions.pop(row, None)

    def read_objective(self) -> None:
        heading = self.take()
        if self.token.text == ":":
            raise self.text.error(heading.line, "this looks like OPB or lp_solve's format, not CPLEX's LP format")
        if self.token.text.lower() == "multi" and self.peek(1).text.lower().startswith("-objective"):
            raise self.text.error(heading.line, SEVERAL_OBJECTIVES)
        self.program.maximises = heading.kind == "maximise"
        self.program.objective = self.program.rows.add(heading.line)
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

    def is_infinity(self, token: Token) -> bool:
        return token.text.lower() in INFINITY_WORDS and token.text not in self.builder.columns

    def read_sum(self, row: int) -> int | None:
        """Returns its column, if it is just a name."""
        is_name = self.token.kind == "name"
        column = self.read_term(row, self.read_signs())
        while self.token.kind in ("sign", "terms"):
            is_name = False
            if self.token.kind == "terms":
                self.read_plain_terms(row)
            elif not self.scan("terms", row):
                self.read_term(row, self.read_signs())
        return column if is_name else None

    def read_plain_terms(self, row: int) -> None:
        builder, (_, terms, line) = self.builder, self.token
        may_scan = len(terms) >= MANY_TERMS and builder.may_scan()
        if not (may_scan and self.scan_run(f"{terms}\n\0".encode(), "terms", 0, line, row)):
            for sign, size, name in TERM.findall(terms):
                coefficient = builder.number(sign + (size or "1"), line)
                self.program.coefficients.add(row, builder.column(name, line), coefficient)
        self.take()

    def read_term(self, row: int, coefficient: Number) -> int | None:
        """Returns its column, if it is linear."""
        if self.token.kind == "number":
            coefficient *= self.read_number()
            if self.token.text == "*":
                self.take()
            elif self.token.kind != "name" and self.token.text != "[":
                self.program.constants[row] = self.program.constants.get(row, 0) + coefficient
                return None
        if self.token.text == "[":
            read_products(self, row, coefficient)
            return None
        column = self.read_column()
        self.program.coefficients.add(row, column, coefficient)
        return column

    def read_direction(self) -> int:
        if self.token.kind != "relation":
            raise self.expected("'+', '-' or a comparison such as '<='")
        return DIRECTIONS[self.take().text]

    def read_limit_word(self) -> str:
        sign = self.read_signs()
        if self.token.kind != "number" and self.token.text.lower() not in INFINITY_WORDS:
            raise self.expected("a number")
        return "-" * (sign < 0) + self.take().text

    def read_row(self) -> None:
        row = self.program.rows.add(self.token.line)
        self.skip_label()
        column = self.read_comparison(row)
        if column is not None and (arrow := self.read_arrow()):
            self.read_consequence(row, column, arrow)
        is_ended = self.token.line != self.taken_line or self.token.kind == "label" or self.at_section()
        if not is_ended and not self.at_next_row():
            raise self.expected("the row to end after the number on its right side")

    def read_comparison(self, row: int) -> int | None:
        """`sum <= limit` or `limit <= sum <= limit`, with any relation. A sum may be empty. Returns as `read_sum`."""
        column = None
        if self.at_range():
            word, direction = self.read_limit_word(), -self.read_direction()
            self.builder.set_limit(row, word, direction, self.program.rows.lines[row])
            self.read_sum(row)
            if self.token.kind != "relation":
                return None
            if direction == BOTH or DIRECTIONS[self.token.text] != -direction:
                raise self.expected("the two comparisons of a range to point the same way")
        elif self.token.kind != "relation":
            column = self.read_sum(row)
        direction, line = self.read_direction(), self.token.line
        self.builder.set_limit(row, self.read_limit_word(), direction, line)
        return column

    def read_arrow(self) -> str:
        """`->`, `<->`, `<-` or nothing."""
        if self.token.text == "<" and self.token.line == self.taken_line and self.peek(1).text in ("-", "->"):
            return self.take().text + self.take().text
        return self.take().text if self.token.text == "->" else ""

    def read_consequence(self, premise: int, column: int, arrow: str) -> None:
        """Of an indicator. What was read as a row is only its premise."""
        rows, line = self.program.rows, self.program.rows.lines[premise]
        value, upper = rows[premise]
        if value not in (0, 1) or value != upper:
            raise self.text.error(line, f"expected a variable, '=', and 0 or 1 before {quote(arrow)}")
        rows.set(premise, None, BOTH)
        row = rows.add(line)
        self.program.conditions[row] = Condition(column, int(value == 1), ">" in arrow, "<" in arrow)
        self.builder.switches.setdefault(column, line)
        self.read_comparison(row)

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
            self.builder.set_bound(column, word, direction, line)
            if self.token.kind != "relation":
                return
        else:
            column = self.read_column()
        if self.token.text.lower() == "free":
            self.take()
            self.program.bounds.set(column, None, BOTH)
        else:
            direction = self.read_direction()
            self.builder.set_bound(column, self.read_limit_word(), direction, line)

    def read_integer(self) -> int:
        column = self.read_column()
        self.program.is_integer[column] = True
        return column
