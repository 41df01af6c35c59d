"""The lines of an MPS file that Python has to read. The plain ones go to the compiled scanner."""

from collections.abc import Iterator

from prs.formats.mip.builder import LONGEST_RUN, Builder, shared_names
from prs.formats.mip.mps_sections import Section, scan_lines
from prs.formats.scanning import LINE_FEED


class MpsLines:
    def __init__(self, builder: Builder) -> None:
        self.builder = builder
        self.section = Section()
        self.is_scanning = False
        self.row_names: list[str] = []
        self.rows: dict[str, int] = {}

    def __iter__(self) -> Iterator[tuple[int, str]]:
        """Each with its number."""
        data, position, number = self.builder.text.data, 0, 1
        while True:
            if self.is_scanning and self.rows and self.builder.may_scan():
                position, number = self.scan(position, number)
            if (end := data.find(LINE_FEED, position)) < 0:
                return
            yield number, data[position:end].decode()
            position, number = end + 1, number + 1

    def begin_section(self, kind: int) -> None:
        self.section.kind, self.is_scanning = kind, bool(kind)
        self.section.set_name.clear()

    def scan(self, position: int, number: int) -> tuple[int, int]:
        """Returns the position and the number of the line after the run."""
        rows = shared_names(self.row_names, self.rows, self.section.row_names)
        with rows, self.builder.scanning(position, number) as scanner:
            scan_lines(scanner, self.section, self.builder.text.data, position + LONGEST_RUN)
        return scanner.position, scanner.line
