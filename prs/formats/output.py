"""Writing a file so that a failure neither destroys the old one nor leaves half of the new one."""

import errno
import importlib
import os
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from types import SimpleNamespace
from typing import BinaryIO

# By suffix: the module that compresses, and settings that favour speed.
COMPRESSORS = {".gz": ("gzip", {"compresslevel": 6}), ".bz2": ("bz2", {}), ".xz": ("lzma", {"preset": 3})}


@contextmanager
def replacing(path: str) -> Iterator[BinaryIO]:
    """A binary file that takes the place of `path` once the block has ended without an exception.

    `-` is standard output. Devices and pipes are written directly. A `.gz`, `.bz2` or `.xz` suffix compresses.
    """
    if path == "-":
        sys.stdout.flush()
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    refuse_folder(path)
    with _open_in_place(path) if is_stream(path) else _open_beside(path) as file:
        suffix = os.path.splitext(path)[1].lower()
        if suffix not in COMPRESSORS:
            yield file
            return
        module, settings = COMPRESSORS[suffix]
        nameless = SimpleNamespace(write=file.write, flush=file.flush)  # or gzip would store the scratch file's name
        with importlib.import_module(module).open(nameless, "wb", **settings) as compressed:
            yield compressed


def write_lines(file: BinaryIO, lines: Iterable[str]) -> None:
    """The lines have their line feeds. They are written in batches, which matters to a compressor."""
    remaining = iter(lines)
    while batch := list(islice(remaining, 4096)):
        file.write("".join(batch).encode())


def write_comments(file: BinaryIO, mark: str, *groups: Iterable[str]) -> None:
    write_lines(file, (f"{mark} {comment}\n" for comments in groups for comment in comments))


def refuse_folder(path: str) -> None:
    """Also a name that can only be a folder's, such as `new/`."""
    if os.path.isdir(path) or not os.path.basename(path):
        raise IsADirectoryError(errno.EISDIR, "the output needs the name of a file, not of a folder", path)


def is_same_file(path: str, other: str) -> bool:
    """Whether replacing one would destroy the other."""
    return os.path.isfile(path) and os.path.isfile(other) and os.path.samefile(path, other)


def is_stream(path: str) -> bool:
    """Whether `path` cannot be replaced. `/dev/stdout` cannot, even when it is redirected to a file."""
    if os.path.abspath(path).startswith(("/dev/std", "/dev/fd/", "/proc/self/fd/")):
        return True
    try:
        return not stat.S_ISREG(os.stat(path).st_mode)
    except FileNotFoundError:
        return False


@contextmanager
def _open_in_place(path: str) -> Iterator[BinaryIO]:
    try:
        with open(path, "ab") as file:
            yield file
    except OSError as error:
        error.filename = error.filename or path
        raise


@contextmanager
def _open_beside(path: str) -> Iterator[BinaryIO]:
    target = os.path.realpath(path)
    scratch = os.path.join(os.path.dirname(target), f".prs-{os.urandom(8).hex()}.part")
    try:
        with open(scratch, "xb") as file:
            with suppress(FileNotFoundError):
                os.chmod(scratch, stat.S_IMODE(os.stat(target).st_mode))
            yield file
        os.replace(scratch, target)
    except OSError as error:
        if error.filename in (None, scratch):
            error.filename = path
        raise
    finally:
        with suppress(OSError):
            os.unlink(scratch)
