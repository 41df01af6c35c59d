"""One file of a race, read in each way that a solver or a check needs."""

import bz2
import gzip
import lzma
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from benchmarks.instances import Instance
from benchmarks.programs import FloatProgram, read_program
from prs.formats.reading import read_source
from prs.formats.source import Source
from prs.problem.errors import InputError

DECOMPRESSORS: dict[str, Callable[[bytes], bytes]] = {
    ".xz": lzma.decompress,
    ".gz": gzip.decompress,
    ".bz2": bz2.decompress,
}


class Course(NamedTuple):
    instance: Instance
    source: Source | None  # None if PRS refuses the file
    refusal: str = ""
    program: FloatProgram | None = None  # for the peers that read MPS and LP themselves

    @property
    def sense(self) -> int:
        if self.source is None:
            return self.program.sense if self.program else 0
        return 0 if self.source.problem.objective is None else -1 if self.source.maximises else 1


def plain_bytes(path: Path) -> bytes:
    return DECOMPRESSORS.get(path.suffix, bytes)(path.read_bytes())


def read_course(instance: Instance, folder: Path) -> Course:
    """The folder takes an uncompressed copy of an MPS or LP file."""
    try:
        course = Course(instance, read_source(str(instance.path)))
    except InputError as error:
        course = Course(instance, None, str(error).removeprefix(str(instance.path)).lstrip(": "))
    if not instance.program_suffix:
        return course
    copy = folder / f"problem{instance.program_suffix}"
    copy.write_bytes(plain_bytes(instance.path))
    program = read_program(copy)
    # PuLP states the sense in a comment, which only PRS obeys.
    return course._replace(program=program) if program and course.sense in (0, program.sense) else course
