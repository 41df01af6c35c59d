"""The compiled scanners and the compiled expansion change nothing: Python alone reads each file the same way."""

import random
import re
from itertools import product

import pytest

from prs.encode.mixed import bits
from prs.formats.mip.builder import Builder
from prs.formats.mip.lp import LpReader
from prs.formats.mip.lp_headings import FIRST_WORDS, SECTIONS
from prs.formats.mip.mps import MpsReader
from prs.formats.mip.rounding import interpret
from prs.problem.errors import InputError
from prs.problem.rows import AT_LEAST, Row
from tests.formats.meaning import read, solutions, text_of
from tests.formats.random_files import program_file

NUMBERS = f"0 .5 5. 2.50 1e2 1e1001 0.333333333333 1.41421356237 1e-18 1e20 {2**59} {2**60} {2**63}".split()
SLIPS = [*"\n\n \t*$\\:+-<=>[].e\x1c\u2003é", "\n\n", "\n* c\n", " bin ", "\nend\n", "\nST ", " inf ", "[-1]", " free"]


def mutated(draw, text):
    for _ in range(draw.randrange(4)):
        number = draw.choice(list(re.finditer(r"\b[0-9]+\b", text)) or [None])
        place = draw.randrange(len(text))
        if number and draw.random() < 0.6:
            text = text[: number.start()] + draw.choice(NUMBERS) + text[number.end() :]
        else:
            text = text[:place] + draw.choice(SLIPS) + text[place:]
    return text


def outcome(text, format):
    try:
        source = read(text, format)
    except InputError as error:
        return str(error)
    problem, warnings = source.problem, source.warnings + source.unsatisfiable_warnings
    return list(problem.rows), list(problem.rows.wide), problem.objective, source.scale, source.names.text, warnings


@pytest.mark.parametrize("format", ["mps", "lp"])
def test_python_alone_reads_the_same(format, monkeypatch):
    draw = random.Random(0)
    texts = [mutated(draw, program_file(draw, format)[0]) for _ in range(400)]
    compiled = [outcome(text, format) for text in texts]
    assert 40 < sum(isinstance(each, str) for each in compiled) < 360
    monkeypatch.setattr(Builder, "may_scan", lambda _: False)
    for text, expected in zip(texts, compiled, strict=True):
        assert outcome(text, format) == expected, text


def test_python_alone_expands_rows_to_the_same_solutions(monkeypatch):
    draw = random.Random(0)
    monkeypatch.setattr(bits, "expand_rows", lambda *given: given[2].left_over.extend(range(len(given[-1]))))
    for _ in range(100):
        text, expected = program_file(draw, "lp")
        assert solutions(read(text, "lp")) == expected


def test_plain_lines_reach_the_scanners():
    mps = "ROWS\n G r\nCOLUMNS\n m 'MARKER' 'INTORG'\n x r 2\n\n y r -1.5 r 2\nENDATA\n"
    assert MpsReader(text_of(mps), str.split, False).read().scanner.numerals.count == 2
    lp = "Minimize\n x\n + 2 y\nSubject To\n c: 3 x\n - 4y[-1] >= 5\nBounds\n 6 <= x <= 7\nGenerals\n z\nEnd\n"
    scanner = LpReader(text_of(lp), False).read().scanner
    assert (scanner.numerals.count, scanner.column_names.count, scanner.line) == (6, 4, 11)


def test_every_section_of_mps_reaches_the_scanner():
    sections = "ROWS\n N c\n G r\n L s\nCOLUMNS\n x r 2\nRHS\n R r 3\n R s 4\nBOUNDS\n LO B x 5\n UI B x 6\nENDATA\n"
    builder = MpsReader(text_of(sections), str.split, False).read()
    assert bytes(builder.scanner.numerals.text.view()).split() == [b"2", b"4", b"6"]
    assert list(builder.program.rows.lines) == [2, 3, 4]


def test_a_long_line_and_a_range_reach_the_scanner():
    terms = " ".join(f"+ {number} x{number}" for number in range(50))
    builder = LpReader(text_of(f"Min y {terms}\nst\n -1 <= y - 77 x1 <= 88\nEnd"), False).read()
    assert (builder.scanner.numerals.count, builder.program.rows[1]) == (53, (-1, 88))


def test_the_sieve_of_numerals_agrees_with_python():
    draw, words = random.Random(0), []
    for _ in range(4000):
        near = draw.choice(
            [
                draw.randint(1, 9999) / draw.randint(1, 999),
                draw.random(),
                round(draw.random(), 9),
                0.001 * draw.randrange(999),
            ]
        )
        words.append(f"{near * 10 ** draw.randint(-4, 6):.{draw.randint(8, 18)}{draw.choice('gef')}}")
    builder = LpReader(
        text_of("Min\n y\n" + "".join(f" + {word} x{at}\n" for at, word in enumerate(words))), False
    ).read()
    read_as, noisy = builder.program.coefficients.totals(0), set(builder.noisy_words)
    noisy.update(map(builder.program.coefficients.values.__getitem__, builder.scanner.noisy_values))
    assert len(builder.scanner.noisy_values) > 500
    assert noisy == {value for value, _, is_noisy in (interpret(word, False) for word in words) if is_noisy}
    assert [read_as.get(column, 0) for column in range(1, 1 + len(words))] == [
        interpret(word, False)[0] for word in words
    ]


def test_a_column_that_cancels_and_returns_goes_last():
    source = read("Minimize\n x + y\nSubject To\n x + 0.50 y - x + 1.5 x >= 1\nBinaries\n x y\nEnd\n", "lp")
    assert list(source.problem.rows) == [Row([(1, 2), (3, 0)], AT_LEAST, 2, 4)]


def test_the_scanner_knows_the_first_word_of_every_heading():
    from re import _parser as parser

    def spellings(pattern):
        """With one repetition at most, and a space for any class that is not a list of letters."""
        parts = []
        for operator, value in pattern:
            if operator is parser.LITERAL:
                parts.append([chr(value)])
            elif operator is parser.IN:
                parts.append([chr(code) if kind is parser.LITERAL else " " for kind, code in value])
            elif operator is parser.BRANCH:
                parts.append([word for branch in value[1] for word in spellings(branch)])
            elif operator is parser.MAX_REPEAT:
                parts.append(spellings(value[2]) + [""] * (value[0] == 0))
            else:
                assert operator is parser.AT
        return ["".join(choice) for choice in product(*parts)]

    headings = spellings(parser.parse("|".join(SECTIONS.values())))
    assert {re.split("[ -]", heading)[0] for heading in headings} == set(FIRST_WORDS)
