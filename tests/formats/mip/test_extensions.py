"""Indicator rows, ordered sets, functions and quadratic terms, as the tools spell them."""

from itertools import product

import pytest

from tests.formats.meaning import read, refusal, solutions

POINTS = list(product((0, 1), range(-1, 3), range(-1, 3)))


def lp(rows="", rest="", objective=""):
    bounds = "Bounds\n -1 <= x <= 2\n -1 <= y[1,2] <= 2\nBinaries\n b\nGenerals\n x y[1,2]"
    text = f"Minimize\n 0 b + 0 x + 0 y[1,2] {objective}\nSubject To\n {rows}\n{bounds}\n{rest}\nEnd\n"
    return text.replace("Y", "y[1,2]")


def mps(rest, right_side=9):
    columns = " b cost 0\n x row 1\n y row 1"
    bounds = " BV B b\n LI B x -1\n UI B x 2\n LI B y -1\n UI B y 2"
    return f"ROWS\n N cost\n L row\nCOLUMNS\n{columns}\nRHS\n R row {right_side}\nBOUNDS\n{bounds}\n{rest}\nENDATA\n"


MEANINGS = [
    (lp("c: b = 1 -> x + Y <= 1"), lambda b, x, y: not b or x + y <= 1),
    (lp("b=0->x-Y=1"), lambda b, x, y: b or x - y == 1),
    (lp("b = 1 <-> x + Y => 2"), lambda b, x, y: b == (x + y >= 2)),
    (lp("b = 1 <- x = 1\n x <-0"), lambda b, x, y: x <= 0),
    (lp("b = 0 <- x + Y = 1"), lambda b, x, y: not b or x + y != 1),
    (lp("q: b + [ x * Y + 2 x ^2 ] <= 3"), lambda b, x, y: b + x * y + 2 * x * x <= 3),
    (lp("[x*Y-x^2]>=0"), lambda b, x, y: x * y >= x * x),
    (lp("+1 b\n- [\n+1 x * Y\n]\n>= 1"), lambda b, x, y: b - x * y >= 1),
    (lp(rest="SOS\n s: S1 :: x : 1 Y : 2"), lambda b, x, y: not (x and y)),
    (lp(rest="SOS\nS2::\n x: 3\n b: -1\n Y: 2.5\nS1::\n b: 1\n Y: 2"), lambda b, x, y: not b or not (x or y)),
    (lp(rest="General Constraints\n g: x = MAX ( Y , b , -3 )"), lambda b, x, y: x == max(y, b)),
    (lp(rest="General Constraints\n x=min(Y,1)\n b = ABS ( x )"), lambda b, x, y: x == min(y, 1) and b == abs(x)),
    (mps("INDICATORS\n IF row b 0", 1), lambda b, x, y: b or x + y <= 1),
    (mps("INDICATORS\n FF row b 1", 1), lambda b, x, y: b == (x + y <= 1)),
    (mps("QCMATRIX row\n x y 0.5\n y x 0.5", 1), lambda b, x, y: x + y + x * y <= 1),
    (mps("SOS\n S2 SOS s 1\n s x 1\n s y 3\n s b 2"), lambda b, x, y: not (x and y)),
    (mps("SOS\n S1\n x:1\n b:2"), lambda b, x, y: not (x and b)),
    (mps("GENCONS\n MIN g\n  x\n  y\n  b\n  0"), lambda b, x, y: x == min(y, 0)),
]


@pytest.mark.parametrize(("text", "holds"), MEANINGS, ids=range(len(MEANINGS)))
def test_constraints(text, holds):
    assert set(solutions(read(text))) == {point for point in POINTS if holds(*point)}


@pytest.mark.parametrize(
    "text",
    [
        lp(objective="+ [ 2 x ^ 2 - 6 x * Y ] / 2"),
        lp(objective="- [6x*Y]/2 + [ x * x ]"),
        mps("QUADOBJ\n x x 2\n x y -3"),
        mps("QSECTION cost\n x x 2\n y x -3"),
        mps("QMATRIX\n x x 2\n x y -3\n y x -3"),
    ],
    ids=range(5),
)
def test_a_quadratic_objective(text):
    assert solutions(read(text)) == {(b, x, y): x * x - 3 * x * y for b, x, y in POINTS}


def test_logical_constraints_make_their_variables_binary():
    source = read(lp(rest="General Constraints\n b = OR ( x , Y )"))
    assert set(solutions(source)) == {(x | y, x, y) for x, y in product((0, 1), repeat=2)}
    assert source.warnings[0] == "file:13: this constraint makes 'x' binary"


@pytest.mark.parametrize("word", ["b/2", "ABS(b)", "b,x"])
def test_an_operand_that_looks_like_an_expression_gets_a_warning(word):
    source = read(lp(rest=f"General Constraints\n x = MAX ( Y , {word} )"))
    assert source.warnings == [f"file:13: '{word}' is read as the name of a new variable"]


BAD_FILES = [
    (lp("b = 2 -> x <= 1"), "4: expected a variable, '=', and 0 or 1 before '->'"),
    (lp("b + x = 1 -> x <= 1"), "4: expected the row to end after the number on its right side, found '->'"),
    (lp("x ^ 2 <= 1"), "4: expected '+', '-' or a comparison such as '<=', found '^'; quadratic terms go in square"),
    (lp("[ x ^ 3 ] <= 1"), "4: expected the power 2, found '3'"),
    (lp("[ x + b * x ] <= 1"), "4: expected '*' or '^', found '+'"),
    (lp("[ x * x * x ] <= 1"), "4: expected '+', '-' or ']', found '*'"),
    (lp("[ x * x <= 1"), "4: expected '+', '-' or ']', found '<'"),
    (lp("[ x * x ] / 0 <= 1"), "4: these terms are divided by 0"),
    (lp(rest="SOS\n s: S3:: x:1"), "13: expected 'S1::' or 'S2::', found 'S3:'"),
    (lp(rest="SOS\n S2:: x:1 b:1"), "13: two weights of this set are equal"),
    (lp(rest="SOS\n S1:: x:1 x:2"), "13: this set names a variable twice"),
    (lp(rest="General Constraints\n x = EXP ( b )"), "13: expected one of the functions MAX, MIN, ABS, OR, AND, found"),
    (lp(rest="General Constraints\n x = MAX ( b Y )"), "13: expected variables or numbers between commas"),
    (lp(rest="General Constraints\n x = MAX ( b"), "13: expected one of the functions"),
    (lp(rest="General Constraints\n x = ABS ( b , Y )"), "13: ABS takes one variable"),
    *[
        (lp(rest=f"General Constraints\n x = MAX ( b , {word} )"), f"13: expected a variable, found '{word}'")
        for word in ("-b", "2b", ".5b", "b-3", "b+x", "b*x", "-inf", "Infinity")
    ],
    (lp(rest="General Constraints\n 1 = MAX ( b , x )"), "13: expected a variable, found '1'"),
    (lp(rest="General Constraints\n -x = ABS ( b )"), "13: expected a variable, found '-x'"),
    (lp(rest="SOS\n S1:: x:1 2b:2"), "13: expected a variable, found '2b'"),
    (lp(rest="Semi-Continuous\n x"), "12: the section 'Semi-Continuous' is not supported"),
    (mps("INDICATORS\n IF row b 2"), "17: expected 0 or 1, found '2'"),
    (mps("INDICATORS\n IF cost b 1"), "17: the row 'cost' is the objective"),
    (mps("QUADOBJ\n x z 1"), "17: no column is named 'z'"),
    (mps("QCMATRIX\n x x 1"), "16: QCMATRIX needs the name of a row"),
    (mps("SOS\n x 1"), "17: expected S1 or S2"),
    (mps("GENCONS\n PWL g\n  x"), "17: expected one of the functions"),
    (mps("GENCONS\n MAX g"), "17: this MAX has no result"),
    (mps("CSECTION c"), "16: the section CSECTION is not supported"),
]


@pytest.mark.parametrize(("text", "message"), BAD_FILES, ids=range(len(BAD_FILES)))
def test_bad_files(text, message):
    assert refusal(text).startswith(f"file:{message}")
