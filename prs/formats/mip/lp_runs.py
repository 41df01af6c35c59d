"""Handing runs of plain statements in an LP file to the compiled scanner."""

from prs.formats.interning import intern_lines
from prs.formats.mip.builder import INFINITY_WORDS, LONGEST_RUN, Builder
from prs.formats.mip.lp_headings import FIRST_WORDS
from prs.formats.mip.lp_statements import BOUNDS, MORE_TERMS, NAMES, ROWS, scan_statements
from prs.formats.mip.lp_terms import LpRun
from prs.formats.mip.lp_tokens import Line

KINDS = {"rows": ROWS, "cuts": ROWS, "terms": MORE_TERMS, "bounds": BOUNDS, "integers": NAMES, "binaries": NAMES}


class LpRuns:
    def __init__(self, builder: Builder, binaries: list[int]) -> None:
        self.builder, self.binaries = builder, binaries
        self.run = LpRun(column_names=builder.scanner.column_names)
        intern_lines(self.run.keywords, "\n".join([*FIRST_WORDS, *INFINITY_WORDS, "free", ""]).encode())

    def read(self, kind: str, first: Line, row: int) -> bool:
        """Whether any statement was plain. The builder's scanner then stands after the last one."""
        return kind in KINDS and self.scan(self.builder.text.data, kind, first.position, first.number, row)

    def read_terms(self, terms: str, line: int, row: int) -> bool:
        """Those of part of a line: all of them, or none."""
        return self.scan(f"{terms}\n\0".encode(), "terms", 0, line, row)

    def scan(self, data: bytes | bytearray, kind: str, position: int, line: int, row: int) -> bool:
        with self.builder.scanning(position, line) as scanner:
            scan_statements(scanner, self.run, data, KINDS[kind], row, position + LONGEST_RUN)
            if kind == "binaries":
                self.binaries += scanner.integers
        return scanner.position > position
