"""Writing a problem in any format that can hold it."""

from collections.abc import Iterable
from itertools import chain
from typing import BinaryIO

from prs.formats.decimals import Number, divide, number_text
from prs.formats.dimacs.writer import UnfitRowError, write_cnf, write_wcnf
from prs.formats.mip.writer import Layout, lp_lines, mps_lines
from prs.formats.normalising import name_map
from prs.formats.opb.writer import write_opb, write_wbo
from prs.formats.output import write_lines
from prs.formats.soft_clauses import soften
from prs.formats.source import Source
from prs.problem.errors import InputError


def objective_notes(factor: Number, offset: Number = 0) -> list[str]:
    """Says how to get the original objective from the written one, if they differ."""
    if factor == 1 and offset == 0:
        return []
    times = f" times {number_text(factor)}" if factor != 1 else ""
    minus = f" minus {number_text(-offset)}" if offset < 0 else ""
    plus = f" plus {number_text(offset)}" if offset > 0 else ""
    return [f"the original objective is this one{times}{minus}{plus}"]


def write_source(source: Source, format: str, file: BinaryIO) -> list[str]:
    """Returns the notes on a changed objective, which the file also has as comments.

    Raises InputError, before anything is written, if the format cannot hold the problem.
    """
    try:
        return WRITERS[format](source, format, file)
    except UnfitRowError as error:
        kind = "a clause or a count of literals" if format == "knf" else "a clause"
        message = f"this row is not {kind}, so {format.upper()} cannot hold it"
        raise InputError(source.path, error.args[0], message) from None


def _write_opb(source: Source, format: str, file: BinaryIO) -> list[str]:
    notes = objective_notes(divide(1, source.scale))
    write_opb(source.problem, file, source.names, notes=notes, may_extend=True)
    return notes


def _dimacs_name_map(source: Source) -> Iterable[str]:
    return () if source.numbers else name_map(source.names, prefix="")


def _write_clauses(source: Source, format: str, file: BinaryIO) -> list[str]:
    problem = source.problem
    if problem.objective and (problem.objective.constant or any(weight for weight, _ in problem.objective.terms)):
        raise InputError(source.path, None, f"{format.upper()} cannot hold an objective; use WCNF or OPB")
    write_cnf(problem.rows, problem.variable_count, file, _dimacs_name_map(source), format, source.numbers)
    return []


def _write_weighted(source: Source, format: str, file: BinaryIO) -> list[str]:
    hard, soft, variable_count, offset = soften(source)
    notes = objective_notes(divide(1, source.scale), divide(offset, source.scale))
    if format == "wcnf":
        write_wcnf(hard, soft, variable_count, file, chain(notes, _dimacs_name_map(source)), source.numbers)
    else:
        write_wbo(hard, soft, variable_count, file, chain(notes, name_map(source.names)))
    return notes


def _write_program(source: Source, format: str, file: BinaryIO) -> list[str]:
    layout = Layout(source)
    notes = objective_notes(divide(layout.scale, source.scale))
    write_lines(file, (lp_lines if format == "lp" else mps_lines)(layout, notes))
    return notes


WRITERS = {
    "cnf": _write_clauses,
    "knf": _write_clauses,
    "wcnf": _write_weighted,
    "opb": _write_opb,
    "wbo": _write_weighted,
    "mps": _write_program,
    "lp": _write_program,
}
