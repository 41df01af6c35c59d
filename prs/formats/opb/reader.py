"""Reading OPB and WBO: numbering the variables, and finishing the rows that the compiled parser could not."""

import re
from collections.abc import Iterable

from prs.encode.soft_rows import excused, relax_rows
from prs.encode.switches import Switches
from prs.formats.answers.veripb import NAME
from prs.formats.limits import TOO_MANY_VARIABLES
from prs.formats.names import Names
from prs.formats.opb.labels import MAXIMISE, MINIMISE, SOFT
from prs.formats.opb.parser import HARD, OpbParser, parse_statements
from prs.formats.opb.sides import negated, sides_of
from prs.formats.opb.tokens import FAULTS, NO_ARROW, UNEQUAL
from prs.formats.opb.variables import define_products, mark_numbered, place_marked, renumber
from prs.formats.printing import Buffer, take_text
from prs.formats.scaling import ExactTerm, whole_objective, whole_terms
from prs.formats.scanning import are_short, exact, exact_values
from prs.formats.source import Source, covers
from prs.formats.text import Text, quote, split_lines
from prs.problem.digits import parse_digits
from prs.problem.literals import MOST_VARIABLES
from prs.problem.packing import RowPacker, unpack_rows
from prs.problem.problem import Objective
from prs.problem.rows import AT_MOST, EQUAL, Row, Rows
from prs.problem.terms import terms_from

HEADER_REACH = 4096

SwitchedRow = tuple[Row, int | None]  # and the switch that it sets


class OpbSource(Source):
    has_decimals = False
    labels = b""
    label_ids: Iterable[int] = ()

    def values(self, model: bytes) -> dict[str, int | str]:
        values = super().values(model)
        if self.names is None or b'"' not in self.names.text:
            return values
        unquoted = {name[1:-1] if name[0] == '"' else name: value for name, value in values.items()}
        return unquoted if len(unquoted) == len(values) else values

    def proof_names(self) -> list[str] | None:
        if self.format == "wbo" or self.maximises or self.has_decimals or self.problem.variable_count > self.own_count:
            return None
        names = list(self.own_names())
        return names if self.names is None or all(map(re.compile(NAME).fullmatch, names)) else None

    def proof_labels(self) -> dict[str, int]:
        return dict(zip(split_lines(self.labels), self.label_ids, strict=True))


def read(text: Text, format: str) -> Source:
    source = OpbSource(text, format)
    parser = OpbParser(packed=source.problem.rows.packed)
    parser.cursor.line = 1
    if is_by_lines := has_rows_but_no_semicolon(text):
        text = Text(text.path, text.data.replace(b"\n", b" ;\n"))
        source.warn(None, "no row has a closing ';', so each line is taken to be one")
    parse_statements(parser, text.data)
    if parser.cursor.fault:
        error = FAULTS.error(text, parser.cursor, parser.row_line)
        if is_by_lines:
            raise text.error(error.line, error.message.replace("found ';'", "found the line's end"))
        raise error
    if parser.first_open_line:
        source.warn(parser.first_open_line, "this row has no closing ';', so it is taken to end with its line")
    source.labels, source.label_ids = bytes(parser.labels.text.view()), parser.labels.ids.view().tolist()

    declared_variables, declared_rows = declared_count(text, "variable"), declared_count(text, "constraint")
    number_variables(source, parser, text, declared_variables[1] if declared_variables else -1)
    if declared_variables:
        source.compare_count(declared_variables[0], "variables", declared_variables[1], source.own_count)
    else:
        source.warn(None, "no header '* #variable= N #constraint= M'")
    if declared_rows:
        source.compare_count(declared_rows[0], "constraints", declared_rows[1], len(source.problem.rows))
    if source.names and (b"-" in source.names.text or not source.names.text.isascii()):
        check_names(source, text, [name for name in source.names if name[0] != '"'])

    Finisher(source, parser, text).finish()
    if source.problem.variable_count > MOST_VARIABLES:
        raise text.error(parser.row_line, TOO_MANY_VARIABLES)
    return source


def has_rows_but_no_semicolon(text: Text) -> bool:
    def outside_comments(marks: bytes) -> bool:
        return re.search(rb"(?m)^(?![ \t]*\*)[^\n%b]*+[%b]" % (marks, marks), text.data) is not None

    return not (b";" in text.data and outside_comments(b";")) and outside_comments("=<>≥≤≠".encode())


def declared_count(text: Text, thing: str) -> tuple[int, int] | None:
    """The line of a count in the header, and the count."""
    head = text.data[:HEADER_REACH].decode(errors="replace")
    match = re.search(rf"(?im)^[ \t]*\*.*?#{thing}s?[ \t]*=[ \t]*([0-9]+)", head)
    return (head.count("\n", 0, match.start()) + 1, parse_digits(match[1])) if match else None


def number_variables(source: Source, parser: OpbParser, text: Text, declared: int) -> None:
    """The variables are x1 to xN if the header says so and no other occurs, and otherwise those that occur."""
    variables = parser.variables
    every_use = parser.packed.literals, parser.objective.literals, variables.products.literals, parser.preserved
    if variables.named.count == 0 and covers(declared, variables.highest_number, text):
        variables.numbered_count = declared
    else:
        names = Buffer().text
        for literals in every_use:
            mark_numbered(variables, literals)
        place_marked(variables, names)
        if variables.numbered_count == variables.highest_number:
            variables.places.release()
        if variables.named.count or len(variables.places):
            source.names = Names(take_text(names) + variables.named.text.view())
    source.own_count = variables.numbered_count + variables.named.count
    source.problem.variable_count = source.own_count + len(variables.products.rows)
    if source.names or len(variables.products.rows):
        for literals in every_use:
            renumber(variables, literals)


def check_names(source: Source, text: Text, unquoted: list[str]) -> None:
    """A slip inside a name silently makes a new variable."""
    if name := next((name for name in unquoted if not name.isprintable()), None):
        line = text.line_at(text.data.index(name.encode()))
        raise text.error(line, f"the name {quote(name)} holds an invisible character")
    if name := next((name for name in unquoted if "-" in name), None):
        source.warn(None, f"{quote(name)} is read as one name; to subtract, put a space before the minus sign")


class Finisher:
    """Turns the unfinished rows and the objective into whole numbers, plain relations and helper variables."""

    def __init__(self, source: OpbSource, parser: OpbParser, text: Text) -> None:
        self.source, self.parser, self.text = source, parser, text
        self.problem = source.problem
        self.penalties: list[ExactTerm] = []
        self.row_switches = Switches()
        self.switched_rows: list[tuple[int, int]] = []  # on their way into `row_switches`

    def finish(self) -> None:
        parser, switches = self.parser, self.source.switches
        if parser.first_soft_line and parser.goal in (MINIMISE, MAXIMISE):
            raise self.text.error(parser.first_soft_line, "a file cannot have both soft rows and 'min:' or 'max:'")
        if parser.has_unusual_rows:
            self.finish_rows()
        elif parser.first_soft_line:
            self.relax_soft_rows()
        define_products(parser.variables.products, self.source.own_count, self.problem.rows.packed, switches)
        switches.literals.extend(self.row_switches.literals)
        switches.rows.extend(self.row_switches.rows)
        if parser.goal in (MINIMISE, MAXIMISE):
            self.finish_objective()
        elif parser.goal == SOFT or self.penalties:
            self.finish_penalties()
        self.source.format = "wbo" if parser.goal == SOFT or self.penalties else "opb"

    def new_helpers(self, count: int) -> range:
        """Their positive literals."""
        self.problem.variable_count += count
        return range(2 * (self.problem.variable_count - count), 2 * self.problem.variable_count, 2)

    def relax_soft_rows(self) -> None:
        parser, relaxed = self.parser, Rows()
        penalties = self.new_helpers(len(parser.unfinished))
        relax_rows(relaxed.packed, parser.packed, parser.unfinished, penalties[0], self.row_switches)
        self.problem.rows = relaxed
        self.penalties = list(zip(exact_values(self.text, parser.weights), penalties, strict=True))

    def finish_rows(self) -> None:
        parser, places = self.parser, self.parser.unfinished.view()
        packer, rows = RowPacker(parser.packed), unpack_rows(self.problem.rows, places)
        details = zip(parser.weights.view(), parser.arrows.view(), parser.condition_counts.view(), strict=True)
        for place, row, (weight, arrow, condition_count) in zip(places, rows, details, strict=True):
            for finished, switch in self.finished(row, weight, arrow, condition_count):
                index = packer.add(finished, place)
                if switch is not None:
                    self.switched_rows.append((switch, index))
        self.problem.rows = packer.finish()
        self.row_switches.literals.extend(literal for literal, _ in self.switched_rows)
        self.row_switches.rows.extend(index for _, index in self.switched_rows)

    def finished(self, row: Row, weight: int, arrow: int, condition_count: int) -> list[SwitchedRow]:
        exact_terms = [(exact(self.text, number), literal) for number, literal in row.terms[condition_count:]]
        terms, bound, scale = whole_terms(exact_terms, exact(self.text, row.bound))
        self.source.has_decimals |= scale > 1
        whole = Row(terms, row.relation, bound, row.line)
        if weight == HARD and row.relation == EQUAL and arrow == NO_ARROW:
            return [(whole, None)]
        sides = sides_of(whole, arrow, [literal for _, literal in row.terms[:condition_count]])
        needs_one = row.relation == UNEQUAL
        if weight == HARD:
            return self.required(sides, needs_one, [])
        (penalty,) = self.new_helpers(1)
        self.penalties.append((exact(self.text, weight), penalty))
        rows = self.required(sides, needs_one, [penalty])
        if weight < 0:  # the penalty is a reward, which only a broken row may earn
            rows += self.required([negated(side) for side in sides], not needs_one, [penalty ^ 1])
        return rows

    def required(self, sides: list[Row], needs_one: bool, excuses: list[int]) -> list[SwitchedRow]:
        """Rows that ask for all the sides or for one, unless an excuse is true. A positive first one is a switch."""
        each = [excuses] * len(sides)
        if needs_one and len(sides) == 2:
            (takes_second,) = self.new_helpers(1)
            each = [[takes_second], [*excuses, takes_second ^ 1]]
        pairs = zip(sides, each, strict=True)
        return [(excused(side, own), own[0] if own and not own[0] & 1 else None) for side, own in pairs]

    def finish_objective(self) -> None:
        objective, sign = self.parser.objective, -1 if self.parser.goal == MAXIMISE else 1
        if are_short(objective.coefficients) and are_short(self.parser.constants):
            whole = terms_from(objective.coefficients.view(), objective.literals.view(), sign)
            self.problem.objective, self.source.scale = Objective(whole, sign * sum(self.parser.constants)), sign
            return
        terms = list(zip(exact_values(self.text, objective.coefficients), objective.literals.view(), strict=True))
        constant = sum(exact_values(self.text, self.parser.constants))
        self.problem.objective, self.source.scale = whole_objective(terms, constant, sign < 0)
        self.source.has_decimals |= abs(self.source.scale) > 1

    def finish_penalties(self) -> None:
        self.problem.objective, self.source.scale = whole_objective(self.penalties, 0, maximises=False)
        for top in self.parser.constants:
            terms, bound, _ = whole_terms(self.penalties, exact(self.text, top))
            self.problem.rows.append(Row(terms, AT_MOST, bound - 1, self.parser.goal_line))
