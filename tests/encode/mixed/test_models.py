"""Models as people write them, each for one argument of the analysis."""

from fractions import Fraction

import pytest

from prs.encode.mixed import bits, trials
from prs.problem.answer import Status
from prs.solve.solver import Solver
from tests.formats.meaning import read, refusal


def lp(objective, rows, rest=""):
    return f"{objective}\nSubject To\n " + rows.replace("; ", "\n ") + f"\n{rest}\nEnd\n"


def solved(source):
    answer = Solver(source.problem).solve()
    if answer.status is Status.UNSATISFIABLE:
        return "UNSAT"
    assert source.is_solved_by(answer.model)
    return Fraction(answer.cost, source.scale)


def ranges(source):
    program, ends = source.program, source.system.ranges
    return {name: (ends.lowers[x], ends.uppers[x]) for x, name in enumerate(program.names) if program.is_integer[x]}


def test_rows_give_bounds_that_lose_nothing():
    source = read(lp("Max 3 x + 4 y + z", "2 x + 3 y <= 12; z - x - y <= 1", "General x y z"))
    assert (ranges(source), source.narrowing, solved(source)) == ({"x": (0, 6), "y": (0, 4), "z": (0, 11)}, "", 25)


def test_the_relaxation_gives_bounds_that_no_one_row_does():
    source = read(lp("Max x + 2 y", "3 x - y <= 10; 3 y - x <= 10", "General x y"))
    assert (ranges(source), source.narrowing, solved(source)) == ({"x": (0, 5), "y": (0, 5)}, "", 15)


def test_the_relaxation_bounds_free_integers():
    source = read(
        lp("Max y", "x + 3 y <= 10; x - 3 y >= -10; x - y <= 2; x + y >= -2", "Bounds\n x free\n y free\nGen x y")
    )
    assert (ranges(source), source.narrowing, solved(source)) == ({"x": (-4, 4), "y": (-2, 3)}, "", 3)


def test_free_integers_are_bounded_where_no_simple_multipliers_exist():
    rows = "1234567 x + 7654321 y", "7654329 x - 2345671 y"
    text = lp("Max x", "; ".join(f"-30000000 <= {row} <= 30000000" for row in rows), "Bounds x free y free\nGen x y")
    source = read(text)
    assert (ranges(source), source.narrowing, solved(source)) == ({"x": (-4, 4), "y": (-4, 4)}, "", 4)


def test_a_wide_range_is_tightened():
    source = read(lp("Min x", "7 x + 3 y = 13000000027; 2 x + 9 y = 20000000024", "General x y"))
    assert solved(source) == 1000000003
    assert source.problem.variable_count < 30


def test_indicator_rows_bound_a_variable_together():
    source = read(lp("Max x - 3 b", "b = 0 -> x <= 2; b = 1 -> x <= 7", "Binary b\nGeneral x"))
    assert (ranges(source)["x"], source.narrowing, solved(source)) == ((0, 7), "", 4)


@pytest.mark.parametrize(
    ("text", "optimum"),
    [
        (lp("Min 3 x + 5 y", "2 x + 7 y >= 101", "General x y"), 75),
        (lp("Min z", "y - x >= 300; z - y >= 400; x - z >= -800", "General x y z"), 700),
        (lp("Min x + y", "1009 x - 1013 y = 1", "General x y"), 505),
        (lp("Min 2 x - y", "3 x - 2 y >= 1000; 2 y - x >= 7", "General x y"), 752),
        (lp("Min b", "5 x - 3 y + b = 2; x >= 1000", "Binary b\nGeneral x y"), 0),
        (lp("Min [ 2 x ^ 2 + 2 x * y ] / 2 + y", "x + y >= 9", "General x y"), 9),
    ],
    ids=["covering", "differences", "far away", "floor by the relaxation", "free ray", "quadratic"],
)
def test_bounds_that_keep_only_an_optimum_say_so(text, optimum):
    source = read(text)
    assert solved(source) == optimum
    assert "lacks a bound, and got one that keeps an optimum but not every solution" in source.narrowing


@pytest.mark.parametrize(
    "rows",
    ["2 x - 2 y = 1", "x - y >= 1; y - x >= 1", "3 x - 3 y + z = 2; z <= 1", "2 x - y >= 1; y - 2 z >= 0; z - x >= 0"],
)
def test_unbounded_integers_can_be_refuted(rows):
    assert solved(read(lp("Max x", rows, "General x y z"))) == "UNSAT"


def test_a_bound_that_squares_itself_is_given_up(monkeypatch):
    monkeypatch.setattr(trials, "MOST_WORK", 0)
    assert "'x' has no upper bound" in refusal(lp("Max x", "x + [ - x ^ 2 ] = 5", "General x"))


def test_too_many_bits_are_refused(monkeypatch):
    monkeypatch.setattr(bits, "MOST_VARIABLES", 10)
    assert "more than the limit of" in refusal(lp("Max x", "x + y <= 100", "General x y"))


def test_a_search_that_gives_up_proves_nothing(monkeypatch):
    monkeypatch.setattr(trials, "MOST_WORK", 0)
    assert solved(read(lp("Min x + y", "1009 x - 1013 y = 1", "General x y"))) == 505
    assert "'x' has no upper bound, and none was shown" in refusal(lp("Max x", "5 x - 3 y = 1", "General x y"))


JOBS = "t - x >= 2.5; t - y >= 4; x - y + 99 b >= 4; y - x - 99 b >= -96.5"
DEPOT = "a + b - c - d = 0; a + b - 9 open <= 0; c + e = 4; d + f = 7; a + e <= 6; b + f <= 8"
PRODUCTS = "z - a <= 0; z - b <= 0; z - a - b >= -1; 2 z + 3 u + v = 4; 5 z + u - 7 w = 0; u - v <= 1"


@pytest.mark.parametrize(
    ("text", "optimum"),
    [
        (lp("Min t", JOBS, "Binary b"), 6.5),
        (lp("Min t", "2 t - 5 a >= 0; 3 t + 7 a >= 7", "Binary a"), Fraction(7, 3)),
        (lp("Min a + b + 3 e + 4 f + 5 open", DEPOT, "Binary open"), 20),
        (lp("Min 3 p + 2 q + 4 r", "p >= 2; p + q >= 5; p + q + r >= 5.5; q <= 2"), 14.5),
        (lp("Min 5 x + 9 y", "x + y = 1; 6 x - 4 a <= 0", "Binary a"), Fraction(19, 3)),
        (lp("Min x + y + z", "x + y >= 1; y + z >= 1; x + z >= 1"), 1.5),
        (lp("Min 2 t + z", "t - x + y >= -1; t + x - y >= 1; z - x >= 3; y - z >= -2; y + z >= 9; y + z <= 20"), 9.5),
        (lp("Min x", "2 x + 3 y + a = 8; 5 x - 7 y = 1", "Binary a"), Fraction(52, 29)),
        (lp("Min x + y", "x - 2 a >= 0; y + 3 a >= 3; 2 x + 3 y <= 8; 5 x + y <= 20", "Binary a"), 2),
        (lp("Max w", PRODUCTS, "Binary a b"), Fraction(17, 21)),
        (lp("Max [ 2 a * x ] / 2 - a", "x - y <= 0.5; y <= 3", "Binary a"), 2.5),
        (lp("Min [ 2 d ^ 2 ] / 2", "d - 3 a - 4 b = -3.4", "Bounds\n d free\nBinary a b"), Fraction(4, 25)),
    ],
    ids=[
        "jobs",
        "speeds",
        "depot",
        "stairs",
        "shares",
        "triangle",
        "distance",
        "equations",
        "maxima",
        "products",
        "switched",
        "square",
    ],
)
def test_continuous_variables_that_some_optimum_has_on_a_grid(text, optimum):
    source = read(text)
    assert (solved(source), source.narrowing) == (optimum, "")


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (lp("Max x + y", "2 x + 3 y <= 7; 5 x + y <= 9"), "no flow or system of differences was found"),
        (lp("Max [ x * n ]", "x + n <= 5", "General n"), "it is multiplied by a variable that is not binary"),
        (lp("Max x", "b = 1 <-> x >= 2; x <= 5", "Binary b"), "line 3 asks for a strict inequality on it"),
    ],
    ids=range(3),
)
def test_other_continuous_variables_are_refused(text, reason):
    message = refusal(text)
    assert message.startswith(f"file:1: the variable 'x' is continuous, and {reason}")
    assert message.endswith("this needs a mixed-integer solver")


def test_a_binary_program_is_not_unpacked():
    source = read(lp("Max a + b", "a + 2 b <= 2", "Binary a b"))
    assert (source.system.constraints, source.premises, source.losses()) == ([], [], [])


def test_a_solution_is_held_against_the_file_itself():
    source = read(lp("Max a + b", "a = 1 -> b <= 0", "Binary a b"))
    assert [source.is_solved_by(model) for model in (b"\1\0", b"\1\1")] == [True, False]
