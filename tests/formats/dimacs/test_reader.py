import operator
import random
from fractions import Fraction

import pytest

from prs.problem.rows import AT_LEAST, Row
from tests.formats.meaning import assignments, optimum, read, refusal, solutions


def clauses(source):
    return [[-(x // 2 + 1) if x & 1 else x // 2 + 1 for _, x in row.terms] for row in source.problem.rows]


@pytest.mark.parametrize(
    "text",
    [
        "p cnf 3 2\n1 -2 0 3 0\n",
        "p cnf 3 2\n1\n-2\n0\n3\n 0",
        "p  cnf  3  2 \n1\nc in a clause\n-2 0 c after one\n+3 0\n",
        "p cnf 3 2\n 1 -2 0\n 3 0\n%\n0\n\n",
        "p cnf 3 2 0\n1 -2 1 -2 0\n3 3 0\n",
        f"p cnf 3 2\n{'1 -2 ' * 50}0\n3 0\n",
    ],
    ids=["sharing lines", "spanning lines", "comments", "SATLIB", "repeats", "many repeats"],
)
def test_layouts(text):
    source = read(text)
    assert (clauses(source), source.warnings) == ([[1, -2], [3]], [])


def test_rows_stay_as_the_file_has_them():
    source = read("p cnf 2 4\n1 -1 0\n\n0\n2 0\n2 0\n")
    assert clauses(source) == [[1, -1], [], [2], [2]]
    assert [row.line for row in source.problem.rows] == [2, 4, 5, 6]
    assert source.proof_names() == ["x1", "x2"]


@pytest.mark.parametrize(
    ("header", "count", "warning"),
    [
        ("p cnf 1 1", 2, "file:1: the header declares 1 variables, but the file has 2"),
        ("p cnf 2 5", 2, "file:1: the header declares 5 clauses, but the file has 1"),
        ("p cnf 2000000000 1", 2, "file:1: the header declares 2000000000 variables, but the file has 2"),
        ("p cnf 200000000 1", 2, "file:1: the header declares 200000000 variables, but the file has 2"),
        (f"p cnf 2 {10**30}", 2, f"file:1: the header declares {10**30} clauses, but the file has 1"),
        ("", 2, "file: no header 'p cnf VARIABLES CLAUSES'; read as CNF, not as WCNF"),
        ("p cnf 7 1", 7, None),
    ],
)
def test_headers_are_only_hints(header, count, warning):
    source = read(f"{header}\n1 -2 0\n")
    assert (source.problem.variable_count, source.warnings) == (count, [warning] if warning else [])


def test_a_stray_last_zero_is_an_empty_clause_with_a_warning():
    source = read("p cnf 1 1\n1 0\n0\n")
    assert solutions(source) == {}
    assert "file:3: this last 0 is an empty clause, which nothing satisfies" in source.warnings


def test_a_cardinality_with_a_huge_bound():
    assert solutions(read(f"p knf 1 1\nk {10**40} 1 0\n")) == {}
    assert len(solutions(read(f"p knf 1 1\nk -{10**40} 1 0\n"))) == 2


@pytest.mark.parametrize(
    ("text", "best"),
    [
        ("", 0),
        ("h 1 0\nh 1 0\nh 1 0\n4 -1 0\n", 4),
        ("h 1 0\nh -1 0\n4 -1 0\n", "UNSAT"),
        ("h 1 0\nh 2 0\n3 -1 0\n5 -1 -2 0\n3 -1 0\n", 11),
        ("7 0\n1 1 0\n", 7),
        ("0 1 0\n0 -1 0\n0 0\n", 0),
        (f"h 1 0\n{2**62} -1 0\n{2**62} -1 -1 0\n{2**63} 0\n", 2**64),
        (f"1{'0' * 5000} 0\n", 10**5000),
        ("p wcnf 1 2\n100 1 0\n200 -1 0\n", 100),
        ("p wcnf 1 2 10\n9 1 0\n11 -1 0\n", 9),
        (f"p wcnf 1 2 {2**64}\n{2**64 - 1} 1 0\n0{2**64} -1 0\n", 2**64 - 1),
    ],
    ids=range(11),
)
def test_weighted_optima(text, best):
    assert optimum(read(text, "wcnf")) == best


def test_an_empty_wcnf_gets_a_warning():
    assert read("", "wcnf").warnings == ["file: the file holds no clause, so its optimum is 0"]


def test_soft_clauses_are_numbered_as_in_veripb():
    source = read("3 -1 0\nh 1 2 0\n5 1 -2 0\n", "wcnf")
    assert source.proof_names() == ["x1", "x2", "_b3"]
    assert list(source.problem.rows) == [
        Row([(1, 0), (1, 2)], AT_LEAST, 1, 2),
        Row([(1, 0), (1, 3), (1, 5)], AT_LEAST, 1, 3),
    ]
    assert source.problem.objective.terms == [(3, 0), (5, 5)]


def test_each_format_prints_its_own_way():
    assert list(read("p cnf 3 0\n").model_lines(b"\1\0\1")) == ["v 1 -2 3 0"]
    assert list(read("p cnf 0 0\n").model_lines(b"")) == ["v 0"]
    assert list(read("h 1 0\n2 2 3 0\n").model_lines(b"\1\0\1\1")) == ["v 101"]
    lines = list(read("p cnf 5000 0\n").model_lines(bytes(5000)))
    assert max(map(len, lines)) <= 4096
    assert [word for line in lines for word in line.split()[1:]] == [*map(str, range(-1, -5001, -1)), "0"]


@pytest.mark.parametrize(
    ("format", "text", "message"),
    [
        ("cnf", "p cnf 2 2\n1 0\n1\n-2", "3: the file ends inside this clause, which has no closing 0"),
        ("cnf", "p cnf 2 1\n1 two 0\n", "2: expected a literal or 0, found 'two'"),
        ("cnf", "p cnf 2 1\n1 2.0 0\n", "2: expected a literal or 0, found '2.0'"),
        ("cnf", "p cnf 2 1\n1-2 0\n", "2: expected a literal or 0, found '1-2'"),
        ("cnf", "p cnf 1 1\n1 0\n%\n0\n-1 0\n", "5: expected nothing after the closing '%', found '-1'"),
        ("cnf", "p cnf 1 1\n2147483648 0\n", "2: '2147483648' needs more than the limit of 268435456 variables"),
        ("cnf", "c\np cnf two 1\n", "2: expected a header such as 'p cnf VARIABLES CLAUSES', found 'p cnf two 1'"),
        ("cnf", "p wcnf 1 1\n1 1 0\n", "1: the header says WCNF, not CNF"),
        ("knf", "p knf 1 1\nk one 1 0\n", "2: expected a whole number after 'k', found 'one'"),
        ("wcnf", "h 1 0\n1,5 1 0\n", "2: expected 'h' or a weight, found '1,5'"),
        ("wcnf", "3 1 2 <= 1\n", "1: a row with a comparison must be hard; WBO has soft ones"),
        ("wcnf", f"h 1 0\n{'9' * 100_001} 1 0\n", "2: a number has more than the limit of 100000 digits"),
    ],
    ids=range(12),
)
def test_bad_files(format, text, message):
    assert refusal(text, format) == f"file:{message}"


@pytest.mark.parametrize("text", ["p inccnf\n1 2 0\na 1 0\n", "1 2 0\na 1 0\n"])
def test_icnf_is_named(text):
    assert "iCNF" in refusal(text)


def random_literals(rng, most):
    return [rng.choice([-1, 1]) * rng.randint(1, 5) for _ in range(rng.randint(0, most))]


def true_count(literals, values):
    return sum(values[abs(literal) - 1] == (literal > 0) for literal in literals)


def test_xors_and_comparisons_against_brute_force():
    rng = random.Random(1)
    for _ in range(150):
        odd, counted, limit = random_literals(rng, 11), random_literals(rng, 5), rng.randint(-1, 4)
        relation, holds = rng.choice([("<=", operator.le), (">=", operator.ge)])
        xor = f"x{rng.choice(['', ' '])}{' '.join(map(str, [*odd, 0]))}"
        count = f"{' '.join(map(str, counted))} {relation} {limit}{rng.choice(['', ' 0'])}"
        source = read("p cnf+ 5 2\n" + "\n".join(rng.sample([xor, count], 2)))
        wanted = [v for v in assignments(5) if true_count(odd, v) % 2 and holds(true_count(counted, v), limit)]
        assert (solutions(source), source.warnings) == (dict.fromkeys(wanted), [])


def test_decimal_and_negative_weights_against_brute_force():
    rng = random.Random(2)
    weights = ["2", "-3", "+1", "0.25", "-1.5", ".5", "7.", "-0", "1e-1", "9.49", "9.5", "95e-1", "1E1", "-20"]
    for _ in range(150):
        rows = [(rng.choice(weights), random_literals(rng, 3)) for _ in range(3)]
        source = read("p wcnf 5 3 9.50\n" + "".join(f"{w} {' '.join(map(str, row))} 0\n" for w, row in rows))
        wanted = {}
        for values in assignments(5):
            broken = [Fraction(weight) for weight, row in rows if not true_count(row, values)]
            if all(weight < 9.5 for weight in broken):
                wanted[values] = sum(broken)
        assert solutions(source) == wanted
