"""The files of a proof: the proof itself, and the converted problem beside it. Neither replaces a user's problem."""

import io
import os
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from typing import BinaryIO

from prs.formats.detection import format_of_name, is_proof
from prs.formats.output import is_stream, replacing
from prs.formats.text import open_text
from prs.problem.errors import InputError
from prs.problem.problem import Problem

MARK = "PRS wrote this file for the proof beside it, and replaces it along with that proof"
ADVICE = "move it, or give the proof another name"


def is_occupied(path: str) -> bool:
    """By a file that has something to lose."""
    return os.path.isfile(path) and not is_stream(path) and os.path.getsize(path) > 0


def first_lines(path: str) -> list[bytes]:
    """Two of them, which are empty if the file is not text."""
    try:
        with open_text(path) as incoming:
            return (incoming.head + b"\n").split(b"\n", 2)[:2]
    except InputError:
        return [b"", b""]


def open_proof(files: ExitStack, path: str) -> BinaryIO:
    if format_of_name(path) and is_occupied(path) and not is_proof(first_lines(path)[0]):
        raise InputError(path, None, f"the proof would overwrite this problem; {ADVICE}")
    return files.enter_context(replacing(path))


def write_converted(
    files: ExitStack, proof_path: str, problem: Problem, names: Iterable[str] | None, spellings: Sequence[str] = ()
) -> None:
    """`names` go into comments, and `spellings` are those of `write_opb`. Raises InputError if a file is in the way."""
    from prs.formats.opb.writer import write_opb

    path = proof_path + ".opb"
    if not is_occupied(path) or first_lines(path)[1] == f"* {MARK}".encode():
        write_opb(problem, files.enter_context(replacing(path)), names, notes=[MARK], spellings=spellings)
        return
    # A file with no mark will do if it is the right one already, such as one from a release that made no marks.
    wanted = io.BytesIO()
    write_opb(problem, wanted, names, spellings=spellings)
    with open(path, "rb") as file:
        if file.read(wanted.tell() + 1) != wanted.getvalue():
            raise InputError(path, None, f"the proof's converted problem would overwrite this file; {ADVICE}")
