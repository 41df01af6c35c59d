"""Warnings about numbers that look rounded: those read as fractions, and *noise*, which is taken as it stands."""

from array import array
from itertools import chain, compress, count, islice
from typing import Any

from prs.encode.mixed.matrix import INFINITE
from prs.encode.mixed.selection import flags_at
from prs.encode.mixed.system import System
from prs.formats.decimals import number_text
from prs.formats.mip.builder import Builder
from prs.formats.mip.runs import find_noise
from prs.formats.text import quote, split_lines


def warn_of_fractions(builder: Builder) -> None:
    if builder.fractions:
        word, (line, value) = next(iter(builder.fractions.items()))
        others = f", and likewise {len(builder.fractions) - 1} more" * (len(builder.fractions) > 1)
        reading = f"{quote(word)} looks rounded and is read as {number_text(value)}{others}"
        builder.warnings.append((line, f"{reading}; --keep-digits (keep_digits=True) takes the digits as they stand"))


def warn_of_noise(builder: Builder, system: System | None = None) -> list[tuple[int, str]]:
    """Returns the warnings for the case that there is no solution."""
    if not builder.noisy_words and not len(builder.scanner.noisy_values):
        return []
    noise, system = Noise(builder), system or System(builder.program)
    if value := noise.in_equalities(system):
        word, line = noise.numeral(value)
        builder.warnings.append((line, f"{quote(word)} looks rounded, but an equality with it must hold exactly"))
    if value := next(filter(None, chain(noise.of_rows, map(noise.of_bounds, system.others))), 0):
        word, line = noise.numeral(value)
        return [(line, f"{quote(word)} looks rounded and is taken exactly, which may be why there is no solution")]
    return []


class Noise:
    """Its methods give the index of a noisy value, or 0."""

    def __init__(self, builder: Builder) -> None:
        self.builder, self.program = builder, builder.program
        coefficients = self.program.coefficients
        noisy, rows = list(builder.scanner.noisy_values), self.program.rows
        if builder.noisy_words:
            noisy += [
                index for index, value in coefficients.values.items() if value and abs(value) in builder.noisy_words
            ]
        self.is_noisy = flags_at(noisy, len(coefficients.numerators))
        self.of_rows: Any = array("i", [0]) * len(rows)
        find_noise(coefficients.matrix, self.is_noisy, rows.lowers, rows.uppers, self.of_rows)  # type: ignore[arg-type]

    def of_bounds(self, column: int) -> int:
        bounds = self.program.bounds
        return next(filter(self.is_noisy.__getitem__, (bounds.lowers[column], bounds.uppers[column])), 0)

    def in_equalities(self, system: System) -> int:
        """Among integers, or columns that have no choice. Those that define a column pass their noise on to it."""
        program = self.program
        rows, columns_of = program.rows, program.coefficients.columns
        inherited = {column: value for column in system.fixed if (value := self.of_bounds(column))}
        choices = {column for column in system.flexible if column in system.meanings}

        def noise_in(row: int) -> int:
            return self.of_rows[row] or next(filter(None, map(inherited.get, columns_of(row) if inherited else ())), 0)

        definitions = {line: column for column, line in system.definitions}
        defining = {rows.lines[row]: row for row in system.rows if rows.lines[row] in definitions}
        for line, column in definitions.items():
            if value := noise_in(defining[line]):
                inherited[column] = value
        for row in range(len(rows)) if inherited else compress(count(), self.of_rows):
            value = noise_in(row) if rows.lowers[row] == rows.uppers[row] != INFINITE else 0
            if value and rows.lines[row] not in definitions and choices.isdisjoint(columns_of(row)):
                return value
        return 0

    def numeral(self, value: int) -> tuple[str, int]:
        """As the file spells it, with the line where it first occurs."""
        builder, scanner = self.builder, self.builder.scanner
        if (word := builder.noisy_words.get(abs(self.program.coefficients.values[value]))) is None:
            place = scanner.numeral_values.view().tolist().index(value)
            word = next(islice(split_lines(bytes(scanner.numerals.text.view())), place, None)).lstrip("+-")
        return word, builder.text.line_at(builder.text.data.find(word.encode()))
