"""Variables' names, packed as one text with a line feed after each, and the `v` lines that list them."""

from collections.abc import Iterator

from prs.formats.printing import Buffer, take_text
from prs.formats.scanning import LETTER_X, LINE_FEED, MINUS, SPACE
from prs.formats.text import split_lines
from prs.native import Byte, Bytes, Vector, entry, inline
from prs.problem.digits import print_integer

LETTER_V = ord("v")
LINE_WIDTH = 100


@inline
def print_numbered_name(text: Vector[Byte], variable: int, with_x: bool) -> None:
    if with_x:
        text.push(LETTER_X)
    print_integer(text, variable + 1)


@entry
def print_numbered_names(text: Vector[Byte], count: int, with_x: bool) -> None:
    for variable in range(count):
        print_numbered_name(text, variable, with_x)
        text.push(LINE_FEED)


@entry
def print_model(text: Vector[Byte], names: Bytes, model: Bytes) -> None:
    position, line_start = 0, 0
    for variable in range(len(model)):
        if len(text) == line_start:
            text.push(LETTER_V)
        text.push(SPACE)
        if model[variable] == 0:
            text.push(MINUS)
        while names[position] != LINE_FEED:
            text.push(names[position])
            position += 1
        position += 1
        if len(text) - line_start >= LINE_WIDTH or variable == len(model) - 1:
            text.push(LINE_FEED)
            line_start = len(text)


class Names:
    """The names of variables 0, 1, and so on. Helper variables come after them and have none."""

    def __init__(self, text: bytes) -> None:
        self.text = text

    def __iter__(self) -> Iterator[str]:
        return split_lines(self.text)

    def model_lines(self, model: bytes) -> Iterator[str]:
        """The model has one value for each name."""
        buffer = Buffer()
        print_model(buffer.text, self.text, model)
        return split_lines(take_text(buffer.text))


def numbered_names(count: int, with_x: bool) -> Names:
    buffer = Buffer()
    print_numbered_names(buffer.text, count, with_x)
    return Names(take_text(buffer.text))
