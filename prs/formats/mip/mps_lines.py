"""The lines of an MPS file that Python has to read. The plain ones under COLUMNS go to the compiled scanner."""

from collections.abc import Iterator

from prs.formats.mip.mps_columns import ColumnsSection, scan_columns
from prs.formats.mip.program import LONGEST_RUN, Program
from prs.formats.mip.runs import intern_lines
from prs.formats.scanning import LINE_FEED


class MpsLines:
    def __init__(self, program: Program) -> None:
        self.program = program
        self.section = ColumnsSection()
        self.new_row_names: list[str] = []  # that the scanner has yet to learn
        self.is_scanning = False

    def __iter__(self) -> Iterator[tuple[int, str]]:
        """Each with its number."""
        data, position, number = self.program.text.data, 0, 1
        while True:
            if self.is_scanning and self.program.may_scan():
                position, number = self.scan(position, number)
            if (end := data.find(LINE_FEED, position)) < 0:
                return
            yield number, data[position:end].decode()
            position, number = end + 1, number + 1

    def scan(self, position: int, number: int) -> tuple[int, int]:
        """Returns the position and the number of the line after the run."""
        if self.new_row_names:
            intern_lines(self.section.row_names, "\n".join([*self.new_row_names, ""]).encode())
            self.new_row_names.clear()
        with self.program.scanning(position, number) as scanner:
            scan_columns(scanner, self.section, self.program.text.data, position + LONGEST_RUN)
        return scanner.position, scanner.line
