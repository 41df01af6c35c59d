from fractions import Fraction

import pytest

from prs.problem.digits import integer_text
from prs.problem.rows import AT_LEAST, AT_MOST, EQUAL, Row
from tests.formats.meaning import names, optimum, read, refusal, solutions

SECOND_OBJECTIVE = "this is a second objective, and PRS optimises only one; keep one, or add them up with weights"


@pytest.mark.parametrize(
    "text",
    [
        "+2 x1 -1 x2 >= 1 ;",
        "2 x1 -1 x2>=1;",
        "+2*x1 -1*x2 >= +1;",
        "+ 2 x1 - 1 x2 >= 1;",
        "2x1-x2>0;",
        "2 * x1 + -1 * x2 => 1;;",
        "+2 x1\n* a comment\n-1 x2\n>= 1\n;",
        "/* a\ncomment */ +2 x1 /**/ -1 x2 >= 1; * another",
        "first: +2 x1 -1 x2 ≥ 1;",
        "@first -2 x1 +1 x2 ≤ -1;",
        "0.2 x1 -.1 x2 >= 1e-1;",
        "+2 ~~x1 +1 ~x2 >= 2;",
        "+1 x1 +1 x1 -1 x2 +0 x2 >= 1;",
        "+3 x1 +1 ~x1 -1 x2 >= 2;",
        '+2 "x1" x1 -1 x2 >= 1;',
        "+2 x1 -1 x2 >= 1",
        "@one @two x1 = 1; x2 >= 0;",
        "preserved: x1 x2 ;\n@c[k][ge] 1 x1 >= 1 ;",
        "preserved: 2 x1 -1 x2 >= 1;",
        "~x1 ==> 1 x2 >= 2;",
        "x1<==1 x2>=0;",
        "x1 <==> x2 + ~x2 >= 1;",
    ],
)
def test_spellings_of_one_row(text):
    source = read(text, "opb")
    assert (names(source), set(solutions(source))) == (["x1", "x2"], {(1, 0), (1, 1)})


@pytest.mark.parametrize("edge", [2**31, 2**53, 2**60, 2**63, 2**64, 10**5000], ids=lambda edge: edge.bit_length())
def test_large_coefficients_are_exact(edge):
    below, at, above = map(integer_text, (edge - 1, edge, edge + 1))
    source = read(f"min: +{above} x1 +{at} x2 -{below} x3;\n+{at} x1 +{below} x2 +1 x3 = {at};", "opb")
    assert solutions(source) == {(1, 0, 0): edge + 1, (0, 1, 1): 1}
    assert source.objective_text(edge + 1) == above


def test_a_sum_that_overflows_though_no_term_does():
    source = read(f"{'+999999999999999999 x1 ' * 20} >= 1;", "opb")
    assert list(source.problem.rows.wide) == [0]
    assert list(solutions(source)) == [(1,)]


@pytest.mark.parametrize(
    ("text", "best"),
    [
        ("min: ;\n+1 x1 >= 1;", 0),
        ("min: +1 x1;\n>= 0;", 0),
        ("min: +1 x1;\n>= 1;", "UNSAT"),
        ("min: +1 x1;\n0 >= 1;", "UNSAT"),
        ("min: +1 x1;\n+1 x1 +1 x2 >= 3;", "UNSAT"),
        ("min: -2 ~x1 -3 x1 +4 ~x2;", -3),
        ("min: +1 x1 +5 -2;", 3),
        ("MAX: 0.1 a + 0.2 b + 1;", Fraction(13, 10)),
        ("+1 x1 +1 x2 != 0;\nMinimize: +3 x1 +2 x2;", 2),
        ("min: -1 x1 ~x1 -2 x1 x2;", -2),
        ("soft: ;", 0),
        ("soft: 3;\n[3] +1 x1 >= 2;", "UNSAT"),
        ("soft: 4;\n[3] +1 x1 >= 2;\n[0] +1 x1 = 2;", 3),
        ("soft: ;\n[-2] +1 x1 >= 1;\n[1.5] +1 x1 = 1;", Fraction(-1, 2)),
        ("soft: ;\n[-2] +1 x1 >= 0;", 0),
        ("min: 3 a 2 b -4 z;\nz ==> 1 a 2 b >= 2;", -2),
        ("min: -3 a -2 b 4 z;\nz <== 1 a 2 b >= 2;", -3),
        ("min: -3 a -2 b 1 z;\n~z <==> 1 a 2 b <= 1;", -4),
        ("soft: ;\n[0.5] +1 x1 = 1;\n[0.75] +1 x1 <= 0;", Fraction(1, 2)),
    ],
)
def test_optima(text, best):
    assert optimum(read(text, "opb")) == best


def test_values_are_in_the_terms_of_the_file():
    source = read("max: 0.25 a + 1;", "opb")
    assert source.maximises
    assert source.objective_text(source.problem.objective.cost(b"\1")) == "1.25"


def test_equal_products_share_a_variable_that_no_answer_shows():
    source = read("min: +1 x1 x2;\n+1 x2 x1 +1 x1 x2 x1 +1 x1 ~x2 >= 1;", "opb")
    assert source.problem.variable_count == 4
    assert list(source.model_lines(b"\1\0\0\1")) == ["v x1 -x2"]


def test_names():
    source = read('+1 x0 +1 größe +1 y[1,-2] +1 "a b;" +1 x7 +1 x007 +1 x99999999999 >= 1;', "opb")
    assert names(source) == ["x7", "x0", "größe", "y[1,-2]", "a b;", "x007", "x99999999999"]
    assert list(source.model_lines(b"\1\0\1\0\0\1\1")) == ['v x7 -x0 größe -y[1,-2] -"a b;" x007 x99999999999']


def test_many_names_stay_apart():
    words = [f"name{number}" for number in range(3000)]
    assert names(read(f"{' + '.join(words)} >= 1;\n{' + '.join(reversed(words))} >= 1;", "opb")) == words


@pytest.mark.parametrize(
    ("header", "variables", "warning"),
    [
        ("* #variable= 4 #constraint= 1", "x1 x2 x3 x4", None),
        ("* #variable= 3 #constraint= 9", "x1 x2 x3", "file:1: the header declares 9 constraints, but the file has 1"),
        ("* #variable= 1", "x1 x3", "file:1: the header declares 1 variables, but the file has 2"),
        ("* #variable= 2000000000", "x1 x3", "file:1: the header declares 2000000000 variables, but the file has 2"),
        ("", "x1 x3", "file: no header '* #variable= N #constraint= M'"),
    ],
)
def test_headers_are_only_hints(header, variables, warning):
    source = read(f"{header}\n+1 x3 +1 x1 >= 1;")
    assert (names(source), source.warnings) == (variables.split(), [warning] if warning else [])


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("* a; b\nmin: +2 x1\n+3 x1 >= 1\n\n-1 x1 +1 x2 = 0\n", "file: no row has a closing ';'"),
        ("min: +2 x1;\n+3 x1 >= 1\n-1 x1 +1 x2 = 0\n", "file:2: this row has no closing ';'"),
        ("min: +2 x1;\n+3 x1 >= 1 /* why */\n-1 x1\n+1 x2 = 0;", "file:2: this row has no closing ';'"),
    ],
)
def test_a_row_without_a_semicolon_ends_with_its_line(text, warning):
    source = read(text)
    assert solutions(source) == {(1, 1): 2}
    assert source.warnings[0].startswith(warning)


def test_a_hyphen_in_a_name_gets_a_warning():
    assert "'a-b' is read as one name" in read("a-b >= 1;", "opb").warnings[-1]


def test_linear_rows_stay_as_the_file_has_them():
    source = read(f"+0 x1 +1 x1 >= -5;\n{2**70} x2 = 0;\n\n+1 ~x2 < 1;\n>= 0;", "opb")
    assert list(source.problem.rows) == [
        Row([(0, 0), (1, 0)], AT_LEAST, -5, 1),
        Row([(2**70, 2)], EQUAL, 0, 2),
        Row([(1, 3)], AT_MOST, 0, 4),
        Row([], AT_LEAST, 0, 5),
    ]
    assert source.proof_names() == ["x1", "x2"]


@pytest.mark.parametrize("text", ["x1 x2 >= 1;", "x1 != 1;", "0.5 x1 >= 0;", "max: x1;", "soft: ;", '"a b" >= 1;'])
def test_a_proof_cannot_refer_to_what_veripb_does_not_read(text):
    assert read(text, "opb").proof_names() is None


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("+1 x1 >= 1;\n+1 x1\n+2 x", "2: the file ends inside this row, which has no closing ';'"),
        ("+1 x1 >= 1;\n+9 x1 >= 1", "2: the file ends inside this row, which has no closing ';'"),
        ("+1 x1 >= 1 +1 x2 >= 1;", "1: expected ';', found '+1'"),
        ("+1 x1\n+1 x2 >= 1", "1: expected a term or a comparison such as '>=', found the line's end"),
        ("a b <== 1 x1 >= 1;", "1: '<==' and '<==>' take exactly one literal on their left"),
        ("a <==> 1 x1 = 1;", "1: '<==' and '<==>' take an inequality on their right, found '='"),
        ('+1 "a\tb" >= 1;', "1: the quoted name that starts '\"a' holds a tab or another control character"),
        ("+1 x1 >= one;", "1: expected a number, found 'one;'"),
        ("+1 x1 +2 >= 1;", "1: expected a variable, found '>='"),
        ("+1 2 x1 >= 1;", "1: expected a variable, found '2'"),
        ("+1,5 x1 >= 1;", "1: expected a variable, found ',5'"),
        ("+1 x1 ;", "1: expected a term or a comparison such as '>=', found ';'"),
        ("min: +1 x1\n+1 x1 >= 1;", "2: expected a term or the ';' that ends the objective, found '>='"),
        ("min: x1;\nmax: x1;", f"2: {SECOND_OBJECTIVE}"),
        ("min: x1;\n[1] x1 >= 1;", "2: a file cannot have both soft rows and 'min:' or 'max:'"),
        ("soft: ;\n[1 x1 >= 1;", "2: expected a weight in brackets, found 'x1'"),
        ('+1 "a >= 1;', "1: the quoted name '\"a' does not end on its line"),
        ("x1 >= 1;\n/* open\n\n", "2: this comment has no closing '*/'"),
        ("x1 >= 1;\nx1\xad <= 0;", "2: the name 'x1\\xad' holds an invisible character"),
        ("\n1e1001 x1 >= 1;", "2: an exponent is past the limit of 1000"),
        (f"\nx1 >= {'9' * 100_001};", "2: a number has more than the limit of 100000 digits"),
        (f"+1 {'x1 ' * 100_001}>= 1;", "1: a product has more than the limit of 100000 literals"),
    ],
    ids=range(22),
)
def test_bad_files(text, message):
    assert refusal(text, "opb") == f"file:{message}"
