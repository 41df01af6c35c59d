"""Writing LP and MPS, with every variable binary."""

import re
from collections.abc import Iterator
from typing import BinaryIO

from prs.encode.sums import weighted
from prs.formats.decimals import Number, divide, is_decimal, number_text, signed_text
from prs.formats.mip.lp_headings import HEADING
from prs.formats.mip.rounding import simple_fraction
from prs.formats.normalising import objective_notes, plain_objective
from prs.formats.output import write_comments, write_lines
from prs.formats.scaling import ExactTerm
from prs.formats.source import Source
from prs.formats.text import printable
from prs.problem.packing import unpack_rows
from prs.problem.rows import AT_LEAST, AT_MOST, EQUAL, Row

# What every reader takes for a name. CPLEX warns against `e` and a digit, and some readers see a number in `inflow`.
RESERVED = r"e[0-9e]|inf|nan|(e|free|int|subject|such|lazy|user|marker)$"
SAFE_NAME = re.compile(rf"(?!(?i:{RESERVED}))[A-Za-z_][A-Za-z0-9_#.,()@]{{0,200}}")
TERMS_PER_LINE = 8
LP_RELATIONS = {AT_LEAST: ">=", AT_MOST: "<=", EQUAL: "="}
MPS_RELATIONS = {AT_LEAST: "G", AT_MOST: "L", EQUAL: "E"}


class Layout:
    """A problem in the file's own names, sense and scale, as far as LP and MPS can carry them."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.comments: list[str] = []
        self.names = self.choose_names()
        terms, constant = plain_objective(source.problem.objective)
        costs = (divide(cost, source.scale) for cost in {constant, *(weight for weight, _ in terms)})
        keeps_scale = is_decimal(divide(1, source.scale)) and all(map(reads_back, costs))
        self.scale = source.scale if keeps_scale else -1 if source.maximises else 1
        # Every variable stands in the objective: some readers know no variable that is only declared.
        weights = {literal: divide(weight, self.scale) for weight, literal in terms}
        self.objective = [(weights.get(literal, 0), literal) for literal in range(0, 2 * len(self.names), 2)]
        self.constant = divide(constant, self.scale)

    def choose_names(self) -> list[str]:
        own = list(self.source.names or ())
        kept = {name for name in own if SAFE_NAME.fullmatch(name) and not HEADING.match(name)}
        names = []
        # A row needs a variable to stand in it, even with coefficient 0.
        for variable in range(max(1, self.source.problem.variable_count)):
            if variable < len(own) and own[variable] in kept:
                names.append(own[variable])
                continue
            name = f"x{variable + 1}"
            while name in kept:
                name += "_"
            names.append(name)
            if variable < len(own):
                self.comments.append(f"{name} is {printable(own[variable])}")
        return names

    def rows(self) -> Iterator[tuple[str, Row]]:
        for number, row in enumerate(unpack_rows(self.source.problem.rows), 1):
            excess = weighted(row.terms, -row.bound)
            yield f"c{number}", Row(excess.terms, row.relation, -excess.constant)

    def sum_text(self, terms: list[ExactTerm]) -> str:
        words = [f"{signed_text(coefficient)} {self.names[literal >> 1]}" for coefficient, literal in terms]
        return "\n   ".join(wrapped(words)) or f"0 {self.names[0]}"


def reads_back(number: Number) -> bool:
    """Whether its digits will not be taken for a rounded fraction."""
    return number.denominator == 1 or simple_fraction(number_text(number), number) in (None, number)


def wrapped(words: list[str]) -> Iterator[str]:
    return (" ".join(words[start : start + TERMS_PER_LINE]) for start in range(0, len(words), TERMS_PER_LINE))


def lp_lines(layout: Layout) -> Iterator[str]:
    yield "Maximize\n" if layout.scale < 0 else "Minimize\n"
    constant = f" {signed_text(layout.constant)}" if layout.constant else ""
    yield f" obj: {layout.sum_text(layout.objective)}{constant}\nSubject To\n"
    for name, row in layout.rows():
        yield f" {name}: {layout.sum_text(list(row.terms))} {LP_RELATIONS[row.relation]} {number_text(row.bound)}\n"
    yield "Binaries\n"
    yield from (f" {line}\n" for line in wrapped(layout.names))
    yield "End\n"


def mps_entry(first: str, second: str, value: Number) -> str:
    """In the fixed layout where the names fit it, and always valid in the free one."""
    return f"    {first:<8}  {second:<8}  {number_text(value):>12}\n"


def mps_lines(layout: Layout) -> Iterator[str]:
    yield "NAME          PROBLEM\n" + "OBJSENSE\n    MAX\n" * (layout.scale < 0) + "ROWS\n N  obj\n"
    columns = [[("obj", weight)] for weight, _ in layout.objective]
    right_sides = [("obj", -layout.constant)]
    for name, row in layout.rows():
        yield f" {MPS_RELATIONS[row.relation]}  {name}\n"
        right_sides.append((name, row.bound))
        for coefficient, literal in row.terms:
            columns[literal >> 1].append((name, coefficient))
    yield "COLUMNS\n    MARKER    'MARKER'                 'INTORG'\n"
    for name, entries in zip(layout.names, columns, strict=True):
        yield from (mps_entry(name, *entry) for entry in entries)
    yield "    MARKER    'MARKER'                 'INTEND'\nRHS\n"
    yield from (mps_entry("RHS", name, value) for name, value in right_sides if value)
    yield "BOUNDS\n"
    yield from (" UP" + mps_entry("BND", name, 1)[3:] for name in layout.names)
    yield "ENDATA\n"


def write_program(source: Source, format: str, file: BinaryIO) -> list[str]:
    layout = Layout(source)
    notes = objective_notes(source.scale, layout.scale)
    write_comments(file, "\\" if format == "lp" else "*", notes, layout.comments)
    write_lines(file, lp_lines(layout) if format == "lp" else mps_lines(layout))
    return notes
