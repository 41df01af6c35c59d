"""The buffer in which the compiled writers gather their text."""

from prs.native import Byte, Struct, Vector

BUFFER_SIZE = 1 << 20


class Buffer(Struct):
    text: Vector[Byte]


def take_text(text: Vector[Byte]) -> bytes:
    taken = bytes(text.view())
    text.clear()
    return taken
