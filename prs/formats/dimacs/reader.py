"""Reading CNF, KNF and WCNF."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from prs.formats.decimals import UNSIGNED
from prs.formats.dimacs.renumbering import Renumbering, close_gaps
from prs.formats.dimacs.scanner import FAULTS, DimacsScanner, place_helpers, scan_clauses, skip_comments
from prs.formats.limits import FREE_GAPS, MOST_DIGITS, TOO_MANY_VARIABLES
from prs.formats.names import Names, numbered_names
from prs.formats.scaling import whole_objective
from prs.formats.scanning import Cursor, exact_values
from prs.formats.source import Source, covers
from prs.formats.text import Text, quote
from prs.problem.digits import parse_digits
from prs.problem.literals import MOST_VARIABLES

HEADER = rf"(?i)p\s+(cnf|knf|wcnf)\+?(?:\s+(\d{{1,99}})\s+(\d{{1,99}})(?:\s+({UNSIGNED}))?)?(?:\s+c\b.*|\s*)".encode()
BITS_AS_DIGITS = bytes.maketrans(b"\0\1", b"01")


class DimacsSource(Source):
    relaxed_clauses: Iterable[int] = ()
    is_extended = False  # beyond what VeriPB reads

    def own_names(self) -> Names:
        if self.numbers:
            return Names("".join([f"{number}\n" for number in self.numbers]).encode())
        return numbered_names(self.own_count, with_x=False)

    def model_lines(self, model: bytes) -> Iterable[str]:
        if self.format == "wcnf":
            return [f"v {self.with_gaps(model).translate(BITS_AS_DIGITS).decode()}".rstrip()]
        *lines, last = super().model_lines(model)
        return [*lines, f"{last} 0"]

    def with_gaps(self, model: bytes) -> bytes | bytearray:
        """A value for each number up to the file's highest."""
        if not self.numbers:
            return model[: self.own_count]
        values = bytearray(self.numbers[-1])
        for number, value in zip(self.numbers, model, strict=False):
            values[number - 1] = value
        return values

    def proof_names(self) -> list[str] | None:
        if self.format == "knf" or self.is_extended:
            return None
        own = self.names or numbered_names(self.own_count, with_x=True)
        return [*own, *(f"_b{place}" for place in self.relaxed_clauses)]


class Header(NamedTuple):
    line: int
    format: str
    counts: tuple[int, int] | None  # of variables and of clauses
    top_position: int


def read_header(text: Text, cursor: Cursor) -> Header | None:
    """Leaves the cursor after the `p` line, if there is one."""
    if skip_comments(cursor, text.data) not in b"pP":
        return None
    start, end = cursor.position, text.data.index(b"\n", cursor.position)
    match = re.compile(HEADER).fullmatch(text.data, start, end) if end - start < 2 * MOST_DIGITS else None
    if re.match(rb"(?i)p\s+inccnf", text.data[start : start + 100]):
        raise text.error(cursor.line, "this is iCNF, a series of questions under assumptions, which is not supported")
    # Some generators end the header with a 0, like a clause.
    if not match or (match[4] not in (None, b"0") and match[1].lower() != b"wcnf"):
        found = quote(text.data[start : min(end, start + 200)].decode(errors="replace"))
        raise text.error(cursor.line, f"expected a header such as 'p cnf VARIABLES CLAUSES', found {found}")
    cursor.position = end
    counts = (parse_digits(match[2].decode()), parse_digits(match[3].decode())) if match[2] else None
    return Header(cursor.line, match[1].decode().lower(), counts, match.start(4) if match[4] else 0)


def read(text: Text, format: str) -> Source:
    source = DimacsSource(text, format)
    scanner = DimacsScanner(packed=source.problem.rows.packed, switches=source.switches)
    scanner.has_weights, scanner.has_cardinalities = format == "wcnf", format == "knf"
    scanner.cursor.line = 1
    header = read_header(text, scanner.cursor)
    if header and (header.format == "wcnf") != (format == "wcnf"):
        raise text.error(header.line, f"the header says {header.format.upper()}, not {format.upper()}")
    scanner.top_position = header.top_position if header else 0
    scan_clauses(scanner, text.data)
    if scanner.cursor.fault:
        raise FAULTS.error(text, scanner.cursor, scanner.clause_line)

    number_variables(source, scanner, text, header.counts[0] if header and header.counts else 0)
    if header and header.counts:
        variable_count, clause_count = header.counts
        source.compare_count(header.line, "variables", variable_count, max(source.own_count, scanner.highest_variable))
        source.compare_count(header.line, "clauses", clause_count, scanner.clause_count)
        rows = source.problem.rows
        if scanner.clause_count == clause_count + 1 and len(rows) and not rows[len(rows) - 1].terms:
            source.warn(scanner.clause_line, "this last 0 is an empty clause, which nothing satisfies")
    elif format != "wcnf":
        source.warn(None, f"no header 'p {format} VARIABLES CLAUSES'; read as {format.upper()}, not as WCNF")
    elif not scanner.clause_count:
        source.warn(None, "the file holds no clause, so its optimum is 0")
    source.is_extended, source.relaxed_clauses = scanner.is_extended, scanner.relaxed_clauses
    if format == "wcnf":
        terms = list(zip(exact_values(text, scanner.weights), scanner.penalties.view(), strict=True))
        source.problem.objective, source.scale = whole_objective(terms, 0, maximises=False)
    return source


def number_variables(source: Source, scanner: DimacsScanner, text: Text, declared: int) -> None:
    """All numbers up to the highest are variables, unless most of them would be neither declared nor used."""
    highest = scanner.highest_variable
    if covers(declared, highest, text):
        source.own_count = declared
    elif highest <= FREE_GAPS + len(text.data):
        source.own_count = highest
    else:
        renumbering, kept_count = Renumbering(), declared if covers(declared, 0, text) else 0
        close_gaps(renumbering, source.problem.rows.packed.literals, scanner.penalties, kept_count)
        source.numbers, source.own_count = list(renumbering.numbers), len(renumbering.numbers)
        source.names = Names("".join([f"x{number}\n" for number in source.numbers]).encode())
        fate = "are 0 in every answer" if source.format == "wcnf" else "answers leave those out"
        source.warn(None, f"most numbers up to {highest} are not in use, and {fate}")
    source.problem.variable_count = source.own_count + scanner.helper_count
    if max(source.own_count, highest) + scanner.helper_count > MOST_VARIABLES:
        raise text.error(scanner.clause_line, f"with helpers for soft clauses and XORs, there are {TOO_MANY_VARIABLES}")
    if scanner.helper_count:
        place_helpers(scanner, source.own_count)
