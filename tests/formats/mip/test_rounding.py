import random
from fractions import Fraction

import pytest

from prs.formats.mip.rounding import interpret
from tests.formats.meaning import optimum, read, solutions, written


def value_of(word):
    return interpret(word, False)[0]


def lp(row, bounds=""):
    return f"Maximize\n a + b + c\nSubject To\n {row}\nBounds\n {bounds}\nBinaries\n a b c\nEnd\n"


@pytest.mark.parametrize("style", ["%.12g", "%.12e", "%.15g", "%.16e", "%.17g", "%r", "%.30f"])
def test_fractions_as_tools_print_them(style):
    rng = random.Random(1)
    for _ in range(500):
        fraction = Fraction(rng.randint(-999, 999), rng.randint(1, 99))
        assert value_of(style % float(fraction)) == fraction


@pytest.mark.parametrize(
    ("word", "value"),
    [
        ("0.30000000000000004", "0.3"),
        ("2.9999999999999996", "3"),
        ("-434.99999999999994", "-435"),
        ("1234.5600000000002", "1234.56"),
        ("0.666666666666", "2/3"),
        ("-0.49999999899999997", "-0.499999999"),
    ],
)
def test_the_error_of_arithmetic_on_doubles_goes(word, value):
    assert value_of(word) == Fraction(value)


@pytest.mark.parametrize(
    "word",
    ["0.33333333333", "0.999999999999", "1.00000000001", "333333333333", "3.14159265359", "1." + "0" * 30 + "1"],
)
def test_other_numbers_stay(word):
    assert value_of(word) == Fraction(word)


def test_arbitrary_numbers_do_not_match_by_chance():
    rng = random.Random(2)
    for _ in range(20_000):
        word = f"{10 ** rng.uniform(-6, 9):.{rng.randint(12, 17)}g}"
        assert value_of(word) == Fraction(word)


def test_one_warning_covers_every_fraction():
    text = lp("0.333333333333 a + 0.166666666667 b + 0.30000000000000004 c = 0.8")
    source = read(text)
    (warning,) = source.warnings
    assert warning.startswith("file:4: '0.333333333333' looks rounded and is read as 1/3, and likewise 2 more; --keep-")
    assert (optimum(source), source.unsatisfiable_warnings) == (3, [])
    assert optimum(read(text, keep_digits=True)) == "UNSAT"


@pytest.mark.parametrize(
    ("text", "at_once", "if_unsatisfiable"),
    [
        (lp("1.41421356237 a + b = 1"), 1, 1),
        (lp("1.41421356237 a + b <= 1"), 0, 1),
        (lp("z - 1.41421356237 a = 0"), 0, 1),
        (lp("z - a = 0", "z >= 1.41421356237"), 0, 1),
        (lp("z + a = 2", "z = 1.41421356237"), 1, 1),
        (lp("1.414 a + b = 1").replace("a + b + c", "1.41421356237 a"), 0, 0),
    ],
    ids=range(6),
)
def test_noise_that_remains_gets_a_warning_where_it_matters(text, at_once, if_unsatisfiable):
    source = read(text)
    assert (len(source.warnings), len(source.unsatisfiable_warnings)) == (at_once, if_unsatisfiable)


@pytest.mark.parametrize("format", ["lp", "mps"])
def test_opb_stays_literal_even_once_converted(format):
    source = read("min: 0.333333333333 a + 0.333333333334 b;\n")
    assert solutions(source)[1, 0] == Fraction("0.333333333333")
    text, notes = written(source, format)
    assert solutions(read(text, format))[0, 1] == 333333333334
    assert notes == ["the original objective is this one times 0.000000000001"]
