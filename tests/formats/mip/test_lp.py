from fractions import Fraction

import pytest

from tests.formats.meaning import names, optimum, read, refusal, solutions


def program(rows, rest="Binary\n x y", objective="x + y"):
    return f"Minimize\n {objective}\nSubject To\n {rows}\n{rest}\nEnd\n"


@pytest.mark.parametrize(
    "rows",
    [
        "2 x - y >= 1",
        "c1: 2x-y>=1",
        "7 : 2 * x + -1 y => +1",
        "x + x - y > 1",
        "3 x - y - x + 0 y >= 1 \\ a comment",
        "2 x\n - y\n >=\n 1",
        "2\n x -\n y >= 1",
        "0.2 x - .1 y >= 1e-1",
        "2 x - y + .5 >= 1.5",
        "2 x - y + 1e1 >= 11",
        "1 <= 2 x - y",
        "1 <= 2 x - y <= +inf",
        "a: x >= 0 b: - 2 x + y =< -1",
        "empty: >= -1\n 0 <= 1\n x = 1",
        "end: x >= 1",
        "y >= 0\nLazy Constraints\n x >= 1\nUser Cuts\n y >= 0",
        "y >= 0\nLazy Constraints 3\n x >= 1",
    ],
)
def test_spellings_of_one_row(rows):
    assert solutions(read(program(rows), "lp")) == {(1, 0): 1, (1, 1): 2}


def test_a_tenth_is_exact():
    assert solutions(read(program("0.1 x + 0.2 y = 0.3", objective="0.1 x + 0.2 y"))) == {(1, 1): Fraction(3, 10)}


@pytest.mark.parametrize(
    ("rows", "bounds", "values"),
    [
        ("", "x <= 2", [0, 1, 2]),
        ("", "-2 <= x <= 2", [-2, -1, 0, 1, 2]),
        ("", "2.5 >= x >= 0.5", [1, 2]),
        ("", "x = -7", [-7]),
        ("", "3 <= x <= 2", []),
        ("", "x >= -1 x <= 0", [-1, 0]),
        ("-2 x >= -5", "", [0, 1, 2]),
        ("-1 <= x <= 1", "x free", [-1, 0, 1]),
        ("x >= -1", "-Infinity <= x <= 0", [-1, 0]),
    ],
)
def test_each_value_of_an_integer_has_one_model(rows, bounds, values):
    source = read(program(rows, f"Bounds\n {bounds}\nGeneral\n x", objective="x"))
    assert solutions(source) == {(value,): value for value in values}


def test_continuous_variables_are_substituted_out():
    rest = "Bounds\n total free\n third <= 0.5\n rate = 1.5\nBinary\n x y"
    source = read(program("total - third - rate = -2\n 3 third - x - y = 0", rest, objective="total"))
    assert names(source) == ["total", "third", "rate", "x", "y"]
    assert source.problem.variable_count == 2
    assert (len(solutions(source)), optimum(source)) == (3, Fraction(-1, 2))
    assert list(source.model_lines(b"\1\0")) == ["v total=-1/6 third=1/3 rate=1.5 x -y"]


def test_keywords_can_be_names():
    source = read(
        program("bin + end\n + st >= 2\n gen + max <= 0", "Binary\n bin end st gen max", "bin + gen + st + end")
    )
    assert (names(source), optimum(source)) == (["bin", "gen", "st", "end", "max"], 2)


def test_a_file_on_one_line():
    assert optimum(read("max 2 a + 3 b + 2 c st a + b <= 1 b + c <= 1 - a - b >= -1 bin a b c end")) == 4


def test_an_empty_objective_and_none():
    assert optimum(read(program("x + y >= 1", objective="obj:"))) == 0
    assert read("Subject To\n x >= 1\nBinary\n x\nEnd").problem.objective is None


def test_a_missing_end_gets_a_warning():
    assert read("Min\n x\nBinary\n x").warnings == ["file:4: the file has no 'End', so it may be cut off"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (program("", "Bounds\n -1e30 <= x <= 1\nGeneral\n x y"), "2: the objective is unbounded"),
        (program("x <= 1e999", "General\n x y"), "4: the range of 'x' needs more than the limit of 1024 bits"),
        (program("x + y >= one"), "4: expected a number, found 'one'"),
        (program("x y >= 1"), "4: expected '+', '-' or a comparison such as '<=', found 'y'"),
        (program("x >= 1 + y"), "4: expected the row to end after the number on its right side, found '+'"),
        (program("x >= inf"), "4: nothing can meet this limit of inf"),
        (program("0 <= x + y >= 1"), "4: expected the two comparisons of a range to point the same way"),
        (program("x >= 1") + "y >= 1", "8: expected nothing after 'End', found 'y'"),
        ("Min\n x\nst\n x + y", "4: expected '+', '-' or a comparison such as '<=', found the end of the file"),
        ("max: 3 x;\nint x;", "1: this looks like OPB or lp_solve's format"),
        (program("x >= 1", objective="a: x\n b: y"), "3: several objectives are not supported"),
        (program("x >= 1", objective="x\nMaximize\n y"), "3: several objectives are not supported"),
        ("Minimize multi-objectives\n a: Priority=2\n x\nEnd", "1: several objectives are not supported"),
        ("min x st x >= 1 bin x end of file", "1: expected nothing after 'End', found 'of'"),
    ],
    ids=range(14),
)
def test_bad_files(text, message):
    assert refusal(text, "lp").startswith(f"file:{message}")
