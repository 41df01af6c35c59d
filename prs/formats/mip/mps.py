"""Reading MPS, free or fixed."""

import re
from collections.abc import Callable
from functools import cached_property
from itertools import islice

from prs.formats.decimals import UNSIGNED, Number
from prs.formats.mip.binary_encoding import Encoder
from prs.formats.mip.mps_lines import MpsLines
from prs.formats.mip.program import SEVERAL_OBJECTIVES, Column, Constraint, Program
from prs.formats.source import Source
from prs.formats.text import Text, quote
from prs.problem.errors import InputError

FIXED_FIELDS = ((1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61))
SENSES = {"MIN": False, "MINIMIZE": False, "MINIMISE": False, "MAX": True, "MAXIMIZE": True, "MAXIMISE": True}
SECTIONS_WITH_A_VALUE = ("NAME", "OBJSENSE", "OBJSENCE", "OBJNAME")
UNSUPPORTED = ("SOS", "SETS", "QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION", "INDICATORS", "GENCONS")
# Which side each kind of bound sets: lower (-1), upper (1) or both (0).
BOUNDS_WITH_A_VALUE = {"LO": -1, "LI": -1, "UP": 1, "UI": 1, "FX": 0}
IMPLIED_BOUNDS = {"MI": {-1: "-inf"}, "PL": {1: "inf"}, "FR": {-1: "-inf", 1: "inf"}, "BV": {-1: "0", 1: "1"}}
DIRECTIONS = {"G": -1, "E": 0, "L": 1}
MAXIMISING_COMMENT = re.compile(r"\s*\*\s*SENSE\s*:\s*MAX", re.IGNORECASE)


def is_number(word: str) -> bool:
    return re.fullmatch(f"[-+]?{UNSIGNED}", word) is not None


def read(text: Text, format: str, keep_digits: bool = False) -> Source:
    """Names hold spaces only in the fixed layout, which is tried when the free one fails."""
    try:
        program = MpsReader(text, str.split, keep_digits).read()
    except InputError as free_error:
        try:
            program = MpsReader(text, fixed_fields, keep_digits).read()
        except InputError as fixed_error:
            raise max(free_error, fixed_error, key=lambda error: error.line or 0) from None
    return Encoder(program, format).encode()


def fixed_fields(line: str) -> list[str]:
    """No fields at all if the line strays outside them."""
    fields = [field for start, end in FIXED_FIELDS if (field := line[start:end].strip())]
    return fields if " ".join(fields).split() == line.split() else []


class MpsReader:
    def __init__(self, text: Text, split: Callable[[str], list[str]], keep_digits: bool) -> None:
        self.text, self.split = text, split
        self.program = Program(text, keep_digits)
        self.line = 1
        self.rows: dict[str, Constraint] = {}
        self.kinds: dict[Constraint, str] = {}
        self.with_right_side: set[Constraint] = set()
        self.ranges: dict[Constraint, Number] = {}
        self.objective_name: str | None = None
        self.first_sets: dict[str, str] = {}
        self.lines = MpsLines(self.program)
        self.has_sense = False
        self.maximising_comment_line = 0
        self.has_bound_only_column = False
        self.with_lower_bound: set[Column] = set()
        self.sections: dict[str, Callable[[list[str]], None]] = {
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

    def error(self, message: str) -> InputError:
        return self.text.error(self.line, message)

    def read(self) -> Program:
        read_fields: Callable[[list[str]], None] = self.refuse_fields
        is_free = self.split is str.split
        for number, line in self.lines:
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
            is_heading = len(words) == 1 or (keyword in SECTIONS_WITH_A_VALUE and not self.rows)
            if keyword == "LAZYCONS" and len(words) == 2 and words[1].isdigit():  # Gurobi adds a level of laziness
                is_heading, words = True, words[:1]
            if is_heading and keyword == "ENDATA":
                return self.finish()
            if keyword in UNSUPPORTED and (is_heading or (len(words) == 2 and not line[0].isspace())):
                raise self.error(f"the section {keyword} is not supported: rows must be linear")
            if is_heading and keyword in self.sections:
                read_fields = self.sections[keyword]
                self.lines.is_scanning = keyword == "COLUMNS" and is_free and bool(self.rows)
                if len(words) > 1 and keyword != "NAME":
                    read_fields(words[1:])
            else:
                read_fields(words if len(words) == 1 else self.split(line))
        self.line = max(self.line, self.program.scanner.last_line)
        raise self.error("the file ends here, without ENDATA")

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
            if word[0][0] == "$" and word[0] not in self.rows and word[0] not in self.program.columns:
                return line[: word.start()]
        return line

    def refuse_fields(self, fields: list[str]) -> None:
        raise self.error(f"expected a section such as ROWS, found {quote(' '.join(fields))}")

    def read_sense(self, fields: list[str]) -> None:
        if len(fields) != 1 or fields[0].upper() not in SENSES:
            raise self.error(f"expected MIN or MAX, found {quote(' '.join(fields))}")
        self.program.maximises, self.has_sense = SENSES[fields[0].upper()], True

    def read_objective_name(self, fields: list[str]) -> None:
        self.objective_name = " ".join(fields)

    def read_cut(self, fields: list[str]) -> None:
        """A user's cut only restates the other rows, so it is read and left out."""
        self.read_row(fields)
        self.kinds.pop(self.rows[fields[1]], None)

    def read_row(self, fields: list[str]) -> None:
        if len(fields) == 6 and fields[0].upper() == "N" and all(map(is_number, fields[2:])):
            raise self.error(SEVERAL_OBJECTIVES)  # Gurobi gives each a priority, a weight and two tolerances
        if len(fields) != 2 or fields[0].upper() not in ("N", "L", "G", "E"):
            raise self.error(f"expected N, L, G or E and a row's name, found {quote(' '.join(fields))}")
        kind, name = fields[0].upper(), fields[1]
        if name in self.rows:
            raise self.error(f"there is already a row named {quote(name)}")
        self.rows[name] = row = self.program.new_row(self.line)
        self.lines.new_row_names.append(name)
        if kind != "N":
            self.kinds[row] = kind
        elif self.objective_name in (None, name):
            self.objective_name, self.program.objective = name, row

    def entries(self, fields: list[str]) -> list[tuple[Constraint, str]]:
        if not fields or len(fields) % 2:
            raise self.error("expected a name, then pairs of a row and a number")
        try:
            if len(fields) == 2:
                return [(self.rows[fields[0]], fields[1])]
            return [(self.rows[fields[place]], fields[place + 1]) for place in range(0, len(fields), 2)]
        except KeyError as name:
            raise self.error(f"no row is named {quote(name.args[0])}") from None

    def read_column(self, fields: list[str]) -> None:
        if len(fields) == 3 and fields[1].upper().strip("'") == "MARKER" and fields[1] not in self.rows:
            marker = fields[2].upper().strip("'")
            if marker not in ("INTORG", "INTEND"):
                raise self.error(f"the marker {quote(marker)} is not supported")
            self.lines.section.in_integers = marker == "INTORG"
            return
        entries = self.entries(fields[1:])
        column = self.program.column(fields[0], self.line)
        column.is_integer |= self.lines.section.in_integers
        for row, word in entries:
            self.program.add(row, self.program.number(word, self.line, row), column)

    def is_first_set(self, section: str, name: str) -> bool:
        """A file may hold several named sets of right sides, ranges or bounds. The first one counts."""
        if not name or self.first_sets.setdefault(section, name) == name:
            return True
        message = f"the {section} set {quote(name)} is ignored: only the first one counts"
        if not self.program.warnings or self.program.warnings[-1][1] != message:
            self.program.warnings.append((self.line, message))
        return False

    def set_entries(self, section: str, fields: list[str]) -> list[tuple[Constraint, str]]:
        """The set's name may be left out."""
        has_name = len(fields) % 2
        entries = self.entries(fields[has_name:])
        return entries if self.is_first_set(section, fields[0] if has_name else "") else []

    def read_right_side(self, fields: list[str]) -> None:
        for row, word in self.set_entries("RHS", fields):
            if row in self.kinds:
                self.set_limits(row, word)
            else:
                row.constant = -self.program.number(word, self.line, row)

    def set_limits(self, row: Constraint, word: str) -> None:
        direction = DIRECTIONS[self.kinds[row]]
        row.set_limit(self.program.limit(word, direction, self.line, row), direction)
        self.with_right_side.add(row)

    def read_range(self, fields: list[str]) -> None:
        for row, word in self.set_entries("RANGES", fields):
            self.ranges[row] = self.program.number(word, self.line, row)

    def read_bound(self, fields: list[str]) -> None:
        kind, *rest = fields or [""]
        kind = kind.upper()
        if kind in BOUNDS_WITH_A_VALUE and len(rest) in (2, 3):
            bounds = {BOUNDS_WITH_A_VALUE[kind]: rest.pop()}
        elif kind in IMPLIED_BOUNDS and len(rest) in (1, 2, 3):
            bounds = IMPLIED_BOUNDS[kind]
            if len(rest) == 3 or (len(rest) == 2 and rest[1] not in self.program.columns and is_number(rest[1])):
                self.program.number(rest.pop(), self.line, None)
        elif kind in ("SC", "SI"):
            raise self.error(f"a semi-continuous variable is not supported: {quote(' '.join(fields))}")
        else:
            raise self.error(f"expected a bound such as 'UP BND x 5', found {quote(' '.join(fields))}")
        if self.is_first_set("BOUNDS", rest[0] if len(rest) == 2 else ""):
            column = self.bounded_column(rest[-1])
            column.is_integer |= kind in ("BV", "LI", "UI")
            for direction, word in bounds.items():
                self.program.set_bound(column, word, direction, self.line)
                if direction <= 0:
                    self.with_lower_bound.add(column)

    def bounded_column(self, name: str) -> Column:
        """Some writers leave a column that has no entries out of COLUMNS. It may also be a slip of the pen."""
        if name not in self.program.columns and not self.has_bound_only_column:
            self.has_bound_only_column = True
            self.program.warnings.append((self.line, f"{quote(name)} is not under COLUMNS, so it is in no row"))
        return self.program.column(name, self.line)

    def finish(self) -> Program:
        program = self.program
        if self.maximising_comment_line and not self.has_sense:
            program.maximises = True
            message = (
                "maximising, as this comment of PuLP's says; other solvers ignore it and minimise, so add OBJSENSE MAX"
            )
            program.warnings.append((self.maximising_comment_line, message))
        if self.objective_name is not None and not program.objective.line:
            raise self.error(f"OBJNAME says {quote(self.objective_name)}, but no N row has that name")
        for row, kind in self.kinds.items():
            if row not in self.with_right_side:
                self.set_limits(row, "0")
            if row in self.ranges:
                widen(row, kind, self.ranges[row])
            program.constraints.append(row)
        for column in program.columns.values():
            if column.upper is not None and column.upper < 0 and column not in self.with_lower_bound:
                column.lower = None
        unbounded = [column for column in program.columns.values() if column.is_integer and not column.bound_line]
        for column in unbounded:
            column.upper = 1
        if unbounded:
            message = f"integer variables with no bounds, such as {quote(unbounded[0].name)}, are taken to be binary"
            program.warnings.append((unbounded[0].line, message))
        return program.finish()


def widen(row: Constraint, kind: str, width: Number) -> None:
    size = max(width, -width)
    if row.lower is not None and (kind == "G" or (kind == "E" and width > 0)):
        row.upper = row.lower + size
    elif row.upper is not None:
        row.lower = row.upper - size
