"""Writing a problem in any format that can hold it."""

from typing import BinaryIO

from prs.formats.detection import DIMACS
from prs.formats.dimacs.writer import write_dimacs
from prs.formats.mip.writer import write_program
from prs.formats.normalising import objective_notes
from prs.formats.opb.writer import write_opb, write_wbo
from prs.formats.source import Source


def write_source(source: Source, format: str, file: BinaryIO) -> list[str]:
    """Returns notes on what the problem lacks of its source, and on a changed objective. The file has the latter too.

    Raises InputError, before anything is written, if the format cannot hold the problem.
    """
    if format in DIMACS:
        notes = write_dimacs(source, format, file)
    elif format in ("lp", "mps"):
        notes = write_program(source, format, file)
    elif format == "wbo":
        notes = write_wbo(source, file)
    else:
        notes = objective_notes(source.scale)
        write_opb(source.problem, file, source.names, notes=notes, may_extend=True)
    return [*source.losses(), *notes]
