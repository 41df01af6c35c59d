import pytest

from tests.formats.meaning import names, optimum, read, refusal, solutions
from tests.formats.samples import MPS, PROGRAM_SOLUTIONS


def one_integer(kind="G", rest="", bounds=" LO b x -3\n UP b x 3"):
    columns = " m 'MARKER' 'INTORG'\n x cost 1 row 1\n m 'MARKER' 'INTEND'"
    return f"NAME\nROWS\n N cost\n {kind} row\nCOLUMNS\n{columns}\n{rest}\nBOUNDS\n{bounds}\nENDATA\n"


def values_of(text):
    return sorted(value for (value,) in solutions(read(text, "mps")))


@pytest.mark.parametrize(
    ("kind", "width", "values"),
    [("G", -2, [1, 2, 3]), ("L", 2, [-1, 0, 1]), ("E", 1, [1, 2]), ("E", -1, [0, 1]), ("E", 0, [1])],
)
def test_ranges(kind, width, values):
    assert values_of(one_integer(kind, f"RHS\n r row 1\nRANGES\n r row {width}")) == values


@pytest.mark.parametrize(
    ("bounds", "values"),
    [
        (" BV b x", [0, 1]),
        (" BV b x 1.0", [0, 1]),
        (" BV x", [0, 1]),
        (" UP x 2", [0, 1, 2]),
        (" FX b x 2", [2]),
        (" LI b x 1\n UI b x 2.5", [1, 2]),
        (" MI b x\n UP b x 1", [0, 1]),
        (" UP b x 1\n UP other x 3", [0, 1]),
        (" UP b x 2 $ as GLPK allows", [0, 1, 2]),
        ("", [0, 1]),
    ],
)
def test_bounds(bounds, values):
    assert values_of(one_integer(bounds=bounds)) == values


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (one_integer(bounds=""), "file:7: integer variables with no bounds, such as 'x', are taken to be binary"),
        (one_integer(rest="RHS\n a row 1\n b row 2"), "file:11: the RHS set 'b' is ignored: only the first one counts"),
        (one_integer(bounds=" BV b x\n BV b y"), "file:12: 'y' is not under COLUMNS, so it is in no row"),
    ],
    ids=range(3),
)
def test_a_convention_that_may_surprise_gets_a_warning(text, warning):
    assert read(text).warnings == [warning]


def test_names_with_spaces_in_the_fixed_layout():
    source = read(MPS.replace("x1 ", "x 1").replace("    x1\n", "    x 1\n").replace("x3", "-y"))
    assert (names(source), solutions(source)) == (["x 1", "x2", "-y"], PROGRAM_SOLUTIONS)
    assert list(source.model_lines(b"\0\1\0\1")) == ['v -"x 1" x2 "-y"=2']


def test_the_objective_is_the_first_free_row_unless_one_is_named():
    text = "ROWS\n N a\n N b\nCOLUMNS\n x a 1 b 5\n x a 1\nBOUNDS\n BV B x\nENDATA"
    assert solutions(read(text)) == {(0,): 0, (1,): 2}
    assert solutions(read(f"OBJNAME b\n{text}")) == {(0,): 0, (1,): 5}


def test_an_objective_held_in_a_continuous_variable():
    rows = (
        "ROWS\n N cost\n E sum\nCOLUMNS\n z cost 1 sum -1\n x sum 2.5\nRHS\n sum -4\nBOUNDS\n BV B x\n FR B z\nENDATA"
    )
    assert solutions(read(rows)) == {(4, 0): 4, ("6.5", 1): 6.5}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("ENDATA\n", "", "23: the file ends here, without ENDATA"),
        ("1.5", "1,5", "11: expected a number, found '1,5'"),
        ("x1        c2", "x1        c9", "12: no row is named 'c9'"),
        ("c2                 0.1", "c2", "12: expected a name, then pairs of a row and a number"),
        (" G  c2", " G  c1", "8: there is already a row named 'c1'"),
        (" G  c2", " X  c2", "8: expected N, L, G or E and a row's name, found 'X c2'"),
        ("    MAX", "    MOST", "4: expected MIN or MAX, found 'MOST'"),
        (" N  profit", " N  profit 2 1 1e-06 0", "6: several objectives are not supported"),
        ("x3                   2", "x3                  -2", "14: the objective is unbounded"),
        (" UP bnd", " SC bnd", "23: a semi-continuous variable is not supported: 'SC bnd x3 2'"),
    ],
)
def test_bad_files(old, new, message):
    assert refusal(MPS.replace(old, new), "mps").startswith(f"file:{message}")


def test_pulps_comment_maximises_unless_the_file_has_a_sense():
    source = read("*SENSE:Maximize\n" + one_integer())
    (warning,) = source.warnings
    assert (optimum(source), "other solvers ignore it" in warning) == (3, True)
    for opening in ["*SENSE:Minimize\n", "*SENSE:Maximize\nOBJSENSE\n MIN\n"]:
        source = read(opening + one_integer())
        assert (optimum(source), source.warnings) == (0, [])


@pytest.mark.parametrize("heading", ["LAZYCONS", "LAZYCONS 3"])
def test_lazy_rows_count(heading):
    assert values_of(one_integer().replace(" G row", f"{heading}\n L row")) == [-3, -2, -1, 0]


@pytest.mark.parametrize(
    ("bounds", "values"),
    [
        (" BV b y", [0, 1]),
        (" LI b y 2\n UI b y 4", [2, 3, 4]),
        (" FR b y", [0]),
        (" UP b y 4", [0]),
        (" LO b y 2", [2]),
        (" UP b y -2", [-2]),
        (" LO b y 2\n UP b y 1", []),
    ],
)
def test_a_column_first_named_under_bounds(bounds, values):
    assert sorted(solutions(read(one_integer(bounds=f" FX b x 1\n{bounds}")))) == [(1, value) for value in values]
