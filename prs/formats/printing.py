"""What the compiled writers share: a buffer, and numbers as text."""

from prs.formats.scanning import MINUS, ZERO
from prs.native import Byte, Struct, Vector, inline

BUFFER_SIZE = 1 << 20


class Buffer(Struct):
    text: Vector[Byte]


def take_text(text: Vector[Byte]) -> bytes:
    taken = bytes(text.view())
    text.clear()
    return taken


@inline
def print_integer(text: Vector[Byte], number: int) -> None:
    if number < 0:
        text.push(MINUS)
    first, rest = len(text), abs(number)
    text.push(ZERO + rest % 10)
    while rest >= 10:
        rest //= 10
        text.push(ZERO + rest % 10)
    last = len(text) - 1
    while first < last:
        text[first], text[last] = text[last], text[first]
        first += 1
        last -= 1
