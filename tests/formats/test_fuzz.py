"""Any bytes give a problem or an InputError. The checked build catches a kernel that strays."""

import bz2
import gzip
import lzma
import os
import re
from random import Random

import pytest

from prs.problem.errors import InputError
from tests.formats.meaning import judged, read
from tests.formats.samples import SAMPLES

ROUNDS = 4 * int(os.environ.get("PRS_EXAMPLES", "200"))
WORDS = """
0 1 -1 -0 + - . 0.5 1e 1e5 1e-999 1e99999 2147483648 9223372036854775808 999999999999999999 1/0 7/3 x x0 x1 ~ ~x2
x99999999999 * /* */ ; : @ [ ] [3] ^ -> " "a" \\ $ % = >= <= != < ≥ ≠ \u2019 ٣ ² c h k p v o s min: max: soft: inf
-inf free end st bounds bin gen RANGES BOUNDS RHS ROWS COLUMNS OBJNAME ENDATA N E FR MI FX LO UP 'MARKER' c1 profit
"""
PIECES = [*WORDS.encode().split(), b"\n", b"\n", b" ", b"\r", b"\xe2", b"\xe2\x89", b"\xff", b"\x1b", b"9" * 5000]


def mutate(draw, data):
    parts = re.split(rb"(\s+)", data)
    for _ in range(draw.randint(1, 3)):
        place, piece = draw.randrange(len(parts)), draw.choice([*PIECES, *parts])
        match draw.randrange(8):
            case 0:
                del parts[place + 1 :]
            case 1:
                parts[place] = draw.randbytes(draw.randrange(4))
            case 2:
                parts[place : place + draw.randrange(8)] = [b""]
            case 3 | 4:
                parts.insert(place, piece + b" " * draw.randrange(2))
            case _:
                parts[place] = piece
    return b"".join(parts)


def loads(data, format):
    try:
        source = read(data, format)
    except InputError as error:
        assert re.fullmatch(r"file:[1-9]\d*: .+", str(error)) and str(error).isprintable(), data
        assert format is None or error.line <= max(1, len(data.splitlines()) + 1), data
        return False
    problem = source.problem
    sums = [row.terms for row in problem.rows] + [problem.objective.terms if problem.objective else []]
    assert all(type(size) is int and 0 <= x < 2 * problem.variable_count for terms in sums for size, x in terms), data
    if problem.variable_count < 1000:
        lines = source.model_lines(source.tidy(bytes(problem.variable_count)))
        assert all(line.startswith("v") and (line.isprintable() or '"' in line) for line in lines), data
    return True


@pytest.mark.parametrize("sample", SAMPLES)
def test_damaged_files(sample):
    format, text, _ = SAMPLES[sample]
    draw = Random(sample)
    outcomes = {loads(mutate(draw, text.encode()), draw.choice((format, format, None))) for _ in range(ROUNDS)}
    assert outcomes == {True, False}


@pytest.mark.parametrize("sample", SAMPLES)
def test_a_file_cut_off_anywhere(sample):
    format, text, _ = SAMPLES[sample]
    assert {loads(text[:size].encode(), format) for size in range(len(text) + 1)} == {True, False}


@pytest.mark.parametrize("compress", [gzip.compress, bz2.compress, lzma.compress])
def test_damaged_archives(compress):
    draw, archive = Random(0), compress(SAMPLES["opb"][1].encode())
    outcomes = []
    for _ in range(ROUNDS // 8):
        damaged = bytearray(archive)
        damaged[draw.randrange(len(archive))] ^= 1 << draw.randrange(8)
        outcomes.append(loads(bytes(damaged), None))
    assert outcomes.count(False) > len(outcomes) / 2


@pytest.mark.parametrize("sample", SAMPLES)
def test_damaged_answers(sample):
    format, text, _ = SAMPLES[sample]
    draw, source, reasons = Random(sample), read(text, format), set()
    for _ in range(ROUNDS // 4):
        model = bytes(draw.randrange(2) for _ in range(source.problem.variable_count))
        answer = mutate(draw, "\n".join(["o 3", "s SATISFIABLE", *source.model_lines(model)]).encode())
        try:
            judged(source, text, answer)
        except InputError as error:
            assert str(error).isprintable()
            reasons.add(error.message[:12])
    assert len(reasons) > 2
