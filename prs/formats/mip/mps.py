"""Reading MPS, free or fixed."""

import re
from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import islice

from prs.encode.mixed.matrix import INFINITE, UNIT, UNSTATED
from prs.encode.mixed.program import BOTH, LOWER, UPPER, Intervals
from prs.formats.decimals import Number, is_number
from prs.formats.mip.builder import LONGEST_RUN, SEVERAL_OBJECTIVES, Builder, shared_names
from prs.formats.mip.mps_extensions import SECTIONS_OF_A_ROW, MpsExtensions
from prs.formats.mip.mps_sections import BOUNDS, COLUMNS, NOT_SCANNED, RIGHT_SIDES, ROWS, Section, scan_lines
from prs.formats.mip.runs import NO_DIRECTION
from prs.formats.text import Text, quote
from prs.problem.errors import InputError

FIXED_FIELDS = ((1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61))
SENSES = {"MIN": False, "MINIMIZE": False, "MINIMISE": False, "MAX": True, "MAXIMIZE": True, "MAXIMISE": True}
SECTIONS_WITH_A_VALUE = ("NAME", "OBJSENSE", "OBJSENCE", "OBJNAME")
UNSUPPORTED = ("CSECTION", "PWLOBJ", "SCENARIOS")
SCANNED = {"ROWS": ROWS, "LAZYCONS": ROWS, "COLUMNS": COLUMNS, "RHS": RIGHT_SIDES, "BOUNDS": BOUNDS}
BOUNDS_WITH_A_VALUE = {"LO": LOWER, "LI": LOWER, "UP": UPPER, "UI": UPPER, "FX": BOTH}
IMPLIED_BOUNDS = {
    "MI": {LOWER: "-inf"},
    "PL": {UPPER: "inf"},
    "FR": {LOWER: "-inf", UPPER: "inf"},
    "BV": {LOWER: "0", UPPER: "1"},
}
DIRECTIONS = {"G": LOWER, "E": BOTH, "L": UPPER, "N": NO_DIRECTION}
MAXIMISING_COMMENT = re.compile(r"\s*\*\s*SENSE\s*:\s*MAX", re.IGNORECASE)


def parse(text: Text, keep_digits: bool) -> Builder:
    """Names hold spaces only in the fixed layout, which is tried when the free one fails."""
    try:
        return MpsReader(text, str.split, keep_digits).read()
    except InputError as free_error:
        try:
            return MpsReader(text, fixed_fields, keep_digits).read()
        except InputError as fixed_error:
            raise max(free_error, fixed_error, key=lambda error: error.line or 0) from None


def fixed_fields(line: str) -> list[str]:
    """No fields at all if the line strays outside them."""
    fields = [field for start, end in FIXED_FIELDS if (field := line[start:end].strip())]
    return fields if " ".join(fields).split() == line.split() else []


class MpsReader(MpsExtensions):
    def __init__(self, text: Text, split: Callable[[str], list[str]], keep_digits: bool) -> None:
        super().__init__(Builder(text, keep_digits))
        self.text, self.split = text, split
        self.section = Section()
        self.is_scanning, self.directions = False, self.section.directions
        self.row_names: list[str] = []
        self.heading = ""
        self.ranges: dict[int, Number] = {}
        self.objective_name: str | None = None
        self.first_sets: dict[str, str] = {}
        self.has_sense = False
        self.maximising_comment_line = 0
        self.has_bound_only_column = False
        self.sections |= {
            "NAME": self.refuse_fields,
            "OBJSENSE": self.read_sense,
            "OBJSENCE": self.read_sense,
            "OBJNAME": self.read_objective_name,
            "ROWS": self.read_row,
            "LAZYCONS": self.read_row,
            "USERCUTS": self.read_cut,
            "COLUMNS": self.read_column,
            "RHS": self.read_right_side,
            "RANGES": self.read_range,
            "BOUNDS": self.read_bound,
        }

    def lines(self) -> Iterator[tuple[int, str]]:
        """Those that Python has to read, each with its number. The plain ones go to the compiled scanner."""
        data, position, number = self.text.data, 0, 1
        while True:
            if self.is_scanning and self.rows and self.builder.may_scan():
                rows = shared_names(self.row_names, self.rows, self.section.row_names)
                with rows, self.builder.scanning(position, number) as scanner:
                    scan_lines(scanner, self.section, data, position + LONGEST_RUN)
                position, number = scanner.position, scanner.line
            if (end := data.find(b"\n", position)) < 0:
                return
            yield number, data[position:end].decode()
            position, number = end + 1, number + 1

    def read(self) -> Builder:
        read_fields: Callable[[list[str]], None] = self.refuse_fields
        is_free = self.split is str.split
        for number, line in self.lines():
            if "$" in line:
                line = self.without_comment(line)
            words = line.split()
            if not words or (words[0][0] == "*" and not self.is_starred_column(line, words)):
                if MAXIMISING_COMMENT.match(line):
                    self.maximising_comment_line = number
                continue
            self.line = number
            if len(words) > 1 and (len(words[0]) == 1 or (len(words) > 2 and self.rows)):  # too much for a heading
                read_fields(words if is_free else self.split(line))
                continue
            keyword = words[0].upper()
            if keyword == "LAZYCONS" and len(words) == 2 and words[1].isdigit():  # Gurobi adds a level of laziness
                words = words[:1]
            if not self.is_heading(keyword, line, words):
                read_fields(words if len(words) == 1 else self.split(line))
            elif keyword == "ENDATA":
                return self.finish()
            else:
                read_fields = self.begin_section(keyword, words[1:])
        self.line = max(self.line, self.builder.scanner.last_line)
        raise self.error("the file ends here, without ENDATA")

    def is_heading(self, keyword: str, line: str, words: list[str]) -> bool:
        if len(words) == 1:
            is_operand = self.heading == "GENCONS" and line[0].isspace() and words[0] in self.columns
            return (keyword in self.sections or keyword in ("ENDATA", *UNSUPPORTED)) and not is_operand
        if keyword in SECTIONS_WITH_A_VALUE:
            return not self.rows
        return keyword in (*SECTIONS_OF_A_ROW, *UNSUPPORTED) and len(words) == 2 and not line[0].isspace()

    def begin_section(self, keyword: str, rest: list[str]) -> Callable[[list[str]], None]:
        """Returns what reads its lines."""
        if keyword in UNSUPPORTED:
            raise self.error(f"the section {keyword} is not supported")
        self.heading, self.row_name = keyword, None
        self.is_scanning = keyword in SCANNED and self.split is str.split
        self.section.kind = SCANNED.get(keyword, NOT_SCANNED)
        self.section.set_name.clear()
        if keyword == "QCMATRIX" and not rest:
            raise self.error("QCMATRIX needs the name of a row after it")
        if rest and keyword in SECTIONS_OF_A_ROW:
            self.row_name = rest[0]
        elif rest and keyword != "NAME":
            self.sections[keyword](rest)
        return self.sections[keyword]

    @cached_property
    def starred_names(self) -> set[str]:
        """Those under BOUNDS. Any other indented word with a star may be an entry that was commented out."""
        bounds = re.finditer(rb"(?m)^[ \t]*[A-Za-z]{2}[ \t]+(?:\S+[ \t]+)?(\*\S*)", self.text.data)
        return {bound[1].decode() for bound in bounds}

    def is_starred_column(self, line: str, words: list[str]) -> bool:
        """Whether an indented line is an entry of a column whose name starts with a star, and no comment."""
        is_entry = len(words) in (3, 5) and words[1] in self.rows and is_number(words[2])
        return is_entry and line[0].isspace() and words[0] in self.starred_names

    def without_comment(self, line: str) -> str:
        """From the third field on, a dollar sign starts a comment unless it starts a known name."""
        for word in islice(re.finditer(r"\S+", line), 2, None):
            if word[0][0] == "$" and word[0] not in self.rows and word[0] not in self.columns:
                return line[: word.start()]
        return line

    def refuse_fields(self, fields: list[str]) -> None:
        raise self.expected("a section such as ROWS", fields)

    def read_sense(self, fields: list[str]) -> None:
        if len(fields) != 1 or fields[0].upper() not in SENSES:
            raise self.expected("MIN or MAX", fields)
        self.program.maximises, self.has_sense = SENSES[fields[0].upper()], True

    def read_objective_name(self, fields: list[str]) -> None:
        self.objective_name = " ".join(fields)

    def read_cut(self, fields: list[str]) -> None:
        """A user's cut only restates the other rows, so it is read and left out."""
        self.read_row(fields)
        self.directions[self.rows[fields[1]]] = NO_DIRECTION
        self.program.rows.set(self.rows[fields[1]], None, BOTH)

    def read_row(self, fields: list[str]) -> None:
        if len(fields) == 6 and fields[0].upper() == "N" and all(map(is_number, fields[2:])):
            raise self.error(SEVERAL_OBJECTIVES)  # Gurobi gives each a priority, a weight and two tolerances
        if len(fields) != 2 or fields[0].upper() not in DIRECTIONS:
            raise self.expected("N, L, G or E and a row's name", fields)
        kind, name = fields[0].upper(), fields[1]
        if name in self.rows:
            raise self.error(f"there is already a row named {quote(name)}")
        self.rows[name] = row = self.program.rows.add(self.line)
        self.row_names.append(name)
        self.directions.push(DIRECTIONS[kind])
        if kind != "N":
            self.program.rows.set(row, 0, DIRECTIONS[kind])
        elif self.objective_name in (None, name):
            self.objective_name, self.program.objective = name, row

    def entries(self, fields: list[str]) -> list[tuple[int, str]]:
        if not fields or len(fields) % 2:
            raise self.error("expected a name, then pairs of a row and a number")
        return [(self.row(fields[place]), fields[place + 1]) for place in range(0, len(fields), 2)]

    def read_column(self, fields: list[str]) -> None:
        if len(fields) == 3 and fields[1].upper().strip("'") == "MARKER" and fields[1] not in self.rows:
            marker = fields[2].upper().strip("'")
            if marker not in ("INTORG", "INTEND"):
                raise self.error(f"the marker {quote(marker)} is not supported")
            self.section.in_integers = marker == "INTORG"
            return
        entries = self.entries(fields[1:])
        column = self.builder.column(fields[0], self.line)
        self.program.is_integer[column] |= self.section.in_integers
        for row, word in entries:
            self.program.coefficients.add(row, column, self.builder.number(word, self.line))

    def is_first_set(self, section: str, name: str) -> bool:
        """A file may hold several named sets of right sides, ranges or bounds. The first one counts."""
        if not name:
            return True
        if self.first_sets.setdefault(section, name) == name:
            if self.is_scanning and not len(self.section.set_name):
                self.section.set_name.extend(name.encode())
            return True
        message = f"the {section} set {quote(name)} is ignored: only the first one counts"
        if not self.builder.warnings or self.builder.warnings[-1][1] != message:
            self.builder.warnings.append((self.line, message))
        return False

    def set_entries(self, section: str, fields: list[str]) -> list[tuple[int, str]]:
        """The set's name may be left out."""
        has_name = len(fields) % 2
        entries = self.entries(fields[has_name:])
        return entries if self.is_first_set(section, fields[0] if has_name else "") else []

    def read_right_side(self, fields: list[str]) -> None:
        for row, word in self.set_entries("RHS", fields):
            if (direction := self.directions[row]) == NO_DIRECTION:
                self.program.constants[row] = -self.number(word)
            else:
                self.builder.set_limit(row, word, direction, self.line)

    def read_range(self, fields: list[str]) -> None:
        for row, word in self.set_entries("RANGES", fields):
            self.ranges[row] = self.number(word)

    def read_bound(self, fields: list[str]) -> None:
        kind, *rest = fields or [""]
        kind = kind.upper()
        if kind in BOUNDS_WITH_A_VALUE and len(rest) in (2, 3):
            bounds = {BOUNDS_WITH_A_VALUE[kind]: rest.pop()}
        elif kind in IMPLIED_BOUNDS and len(rest) in (1, 2, 3):
            bounds = IMPLIED_BOUNDS[kind]
            if len(rest) == 3 or (len(rest) == 2 and rest[1] not in self.columns and is_number(rest[1])):
                self.number(rest.pop())
        elif kind in ("SC", "SI"):
            raise self.error(f"a semi-continuous variable is not supported: {quote(' '.join(fields))}")
        else:
            raise self.expected("a bound such as 'UP BND x 5'", fields)
        if self.is_first_set("BOUNDS", rest[0] if len(rest) == 2 else ""):
            column = self.bounded_column(rest[-1])
            self.program.is_integer[column] |= kind in ("BV", "LI", "UI")
            for direction, word in bounds.items():
                self.builder.set_bound(column, word, direction, self.line)

    def bounded_column(self, name: str) -> int:
        """Some writers leave a column that has no entries out of COLUMNS. It may also be a slip of the pen."""
        if name not in self.columns and not self.has_bound_only_column:
            self.has_bound_only_column = True
            self.builder.warnings.append((self.line, f"{quote(name)} is not under COLUMNS, so it is in no row"))
        return self.builder.column(name, self.line)

    def finish(self) -> Builder:
        program = self.program
        if self.maximising_comment_line and not self.has_sense:
            program.maximises = True
            message = (
                "maximising, as this comment of PuLP's says; other solvers ignore it and minimise, so add OBJSENSE MAX"
            )
            self.builder.warnings.append((self.maximising_comment_line, message))
        if self.objective_name is not None and program.objective is None:
            raise self.error(f"OBJNAME says {quote(self.objective_name)}, but no N row has that name")
        for row, width in self.ranges.items():
            widen(program.rows, row, self.directions[row], width)
        self.finish_extensions()
        self.supply_unstated_bounds()
        return self.builder.finish()

    def supply_unstated_bounds(self) -> None:
        program, bounds = self.program, self.program.bounds
        negative = {upper for upper in set(bounds.uppers) - {INFINITE} if bounds.values[upper] < 0}
        for column, upper in enumerate(bounds.uppers if negative else ()):
            if upper in negative and bounds.lowers[column] == UNSTATED:
                bounds.lowers[column] = INFINITE
        unbounded = [
            column for column, line in enumerate(program.bound_lines) if not line and program.is_integer[column]
        ]
        for column in unbounded:
            bounds.uppers[column] = UNIT
        if unbounded:
            name = quote(program.names[unbounded[0]])
            message = f"integer variables with no bounds, such as {name}, are taken to be binary"
            self.builder.warnings.append((bounds.lines[unbounded[0]], message))


def widen(rows: Intervals, row: int, direction: int, width: Number) -> None:
    (lower, upper), size = rows[row], max(width, -width)
    if lower is not None and (direction == LOWER or (direction == BOTH and width > 0)):
        rows.set(row, lower + size, UPPER)
    elif upper is not None:
        rows.set(row, upper - size, LOWER)
