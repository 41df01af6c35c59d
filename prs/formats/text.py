"""From a path to clean text: unpacked, in UTF-8, with line feeds. Every reader starts from this."""

import codecs
import importlib
import io
import os
import re
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from itertools import chain
from typing import Any

from prs.formats import limits
from prs.problem.errors import InputError

CHUNK = 1 << 20  # small enough that no step holds the GIL for long
ARCHIVES = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ\0": "lzma", b"\x5d\0\0": "lzma"}
OTHER_ARCHIVES = {b"PK\3\4": "zip", b"\x28\xb5\x2f\xfd": "zstd", b"7z\xbc\xaf": "7z"}
BYTE_ORDER_MARKS = {b"\xff\xfe\0\0": "utf-32", b"\0\0\xfe\xff": "utf-32", b"\xff\xfe": "utf-16", b"\xfe\xff": "utf-16"}
# What word processors and web pages put in the place of plain characters.
LOOKALIKES = {"\xa0": " ", "\u2009": " ", "\u202f": " ", "\u3000": " ", "\u2212": "-", "\u200b": "", "\ufeff": ""}
STANDARD_INPUT = "<stdin>"  # its name in messages
END_OF_DOS_FILE = b"\x1a"


class Text:
    """A whole file. `data` ends with a line feed and then its only zero byte, so scanners need no other stop."""

    def __init__(self, path: str, data: bytearray, is_verbatim: bool = True) -> None:
        self.path = path
        self.data = data
        self.is_verbatim = is_verbatim  # but for unpacking, and CRLF

    def error(self, line: int | None, message: str) -> InputError:
        return InputError(self.path, line, message)

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line with its number."""
        return enumerate(split_lines(self.data), 1)

    def line_at(self, position: int) -> int:
        return self.data.count(b"\n", 0, position) + 1

    def found_at(self, position: int) -> str:
        """What stands at a position, in words for a message."""
        words = self.data[position : position + 200].rstrip(b"\0").split()
        return quote(words[0].decode(errors="replace")) if words else "the end of the file"


def chunks_of_lines(data: bytes | bytearray, start: int = 0) -> Iterator[tuple[int, int]]:
    """Where each starts, and where its last line feed is."""
    last = data.rfind(b"\n")
    while start <= last:
        end = data.index(b"\n", min(start + CHUNK, last))
        yield start, end
        start = end + 1


def split_lines(data: bytes | bytearray) -> Iterator[str]:
    return chain.from_iterable(data[start:end].decode().split("\n") for start, end in chunks_of_lines(data))


def printable(text: str) -> str:
    """The text with control characters escaped, so that it stays on its line and cannot steer a terminal."""
    if text.isprintable():
        return text
    return "".join(character if character.isprintable() else ascii(character)[1:-1] for character in text)


def quote(text: str, longest: int = 40) -> str:
    return f"'{printable(text[:longest])}{'...' if len(text) > longest else ''}'"


def load_text(path: str) -> Text:
    """`-` is standard input."""
    if path != "-" and os.path.isfile(path) and os.path.getsize(path) > limits.MOST_BYTES:
        raise InputError(path, None, _too_large())
    with open_text(path) as incoming:
        return incoming.whole()


@contextmanager
def open_text(path: str) -> Iterator["IncomingText"]:
    """Any failure to read, inside the block too, becomes an InputError."""
    name = STANDARD_INPUT if path == "-" else path
    if path == "-" and sys.stdin is None:
        raise InputError(name, None, "standard input is closed")
    try:
        with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as file:
            yield IncomingText(name, file)
    except IsADirectoryError:
        raise InputError(name, None, "this is a folder, not a file") from None
    except OSError as error:
        raise InputError(name, None, error.strerror or str(error)) from None


class IncomingText(io.RawIOBase):
    """Clean text that is still being read. Look at its `head`, then take it whole or read it as a file of any size."""

    def __init__(self, path: str, file: Any) -> None:
        self.path = path
        self.line = 1
        self.is_verbatim = True
        self.chunks = self._clean_chunks(file)
        self.head = next(self.chunks, b"")
        self.unread = memoryview(self.head)

    def _clean_chunks(self, file: Any) -> Iterator[bytes]:
        try:
            for chunk in filter(None, self._decode(_unpack(_Stream(file)))):
                if b"\0" in chunk:
                    self.line += chunk.count(b"\n", 0, chunk.index(b"\0"))
                    raise _Refusal("this is binary data, not text")
                self.line += chunk.count(b"\n")
                yield chunk
        except _Refusal as refusal:
            raise InputError(self.path, self.line, str(refusal)) from None

    def _decode(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        chunk = next(chunks, b"")
        encoding = _encoding(chunk)
        characters = codecs.getincrementaldecoder(encoding)("surrogateescape" if encoding == "utf-8" else "strict")
        decoder = io.IncrementalNewlineDecoder(characters, translate=True)
        try:
            while chunk:
                yield self._repaired(decoder.decode(chunk))
                chunk = next(chunks, b"")
            yield self._repaired(decoder.decode(b"", final=True))
        except UnicodeError:
            raise _Refusal(f"this is binary data, or broken {encoding.upper()} text") from None
        self.is_verbatim &= encoding == "utf-8" and decoder.newlines in (None, "\n", "\r\n", ("\n", "\r\n"))

    def _repaired(self, text: str) -> bytes:
        repaired = _repair(text)
        self.is_verbatim &= repaired == text
        return repaired.encode()

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        unread = self.unread or memoryview(next(self.chunks, b""))
        size = min(len(buffer), len(unread))
        buffer[:size], self.unread = unread[:size], unread[size:]
        return size

    def whole(self) -> Text:
        data = bytearray()
        try:
            for chunk in chain([self.head], self.chunks):
                data += chunk
                if len(data) > limits.MOST_BYTES:
                    raise InputError(self.path, self.line, _too_large())
                if self.line > limits.MOST_LINES:
                    raise InputError(self.path, self.line, f"more than the limit of {limits.MOST_LINES} lines")
            if data.endswith(END_OF_DOS_FILE):
                data.pop()
                self.is_verbatim = False
            data += b"\0" if data.endswith(b"\n") else b"\n\0"
        except MemoryError:
            data.clear()
            raise InputError(self.path, self.line, "the file does not fit in memory") from None
        return Text(self.path, data, self.is_verbatim)


def _too_large() -> str:
    return f"larger than the limit of {limits.MOST_BYTES >> 30} GiB"


class _Refusal(Exception):
    """What is wrong, where the line is not known yet."""


class _Stream:
    """A file, perhaps a pipe, whose first bytes can be looked at before they are read."""

    def __init__(self, file: Any) -> None:
        self.file = file
        self.head: bytes = file.read(8)
        self.unread = self.head
        self.size = 0

    def read(self, size: int) -> bytes:
        chunk, self.unread = self.unread[:size], self.unread[size:]
        chunk += self.file.read(size - len(chunk))
        self.size += len(chunk)
        return bytes(chunk)


def _by_prefix(table: dict[bytes, str], head: bytes) -> str | None:
    return next((value for prefix, value in table.items() if head.startswith(prefix)), None)


def _unpack(stream: _Stream) -> Iterator[bytes]:
    if kind := _by_prefix(OTHER_ARCHIVES, stream.head):
        raise _Refusal(f"this is a {kind} archive; unpack it, or use gzip, bzip2 or xz")
    module_name = _by_prefix(ARCHIVES, stream.head)
    if module_name is None:
        yield from iter(lambda: stream.read(CHUNK), b"")
        return
    module = importlib.import_module(module_name)
    size = 0
    try:
        with module.open(stream) as archive:
            while chunk := archive.read(CHUNK):
                size += len(chunk)
                if size > max(limits.FREE_UNPACKED_BYTES, limits.LARGEST_EXPANSION * stream.size):
                    raise _Refusal(f"the archive unpacks to over {limits.LARGEST_EXPANSION} times its size")
                yield chunk
    except EOFError:
        raise _Refusal("the archive is cut off") from None
    except (OSError, zlib.error, getattr(module, "LZMAError", OSError)) as error:
        raise _Refusal(f"the archive is broken: {error}") from None


def _encoding(head: bytes) -> str:
    if marked := _by_prefix(BYTE_ORDER_MARKS, head):
        return marked
    zeros = [byte == 0 for byte in head[:4]]
    return "utf-16-le" if zeros == [False, True] * 2 else "utf-16-be" if zeros == [True, False] * 2 else "utf-8"


def _repair(text: str) -> str:
    """Bytes that are not UTF-8 are taken to be Windows-1252."""
    if not text.isascii():
        text = re.sub("[\udc80-\udcff]+", _from_windows_1252, text)
        for lookalike, plain in LOOKALIKES.items():
            text = text.replace(lookalike, plain)
    return text


def _from_windows_1252(match: re.Match[str]) -> str:
    return match[0].encode(errors="surrogateescape").decode("cp1252", "replace")
