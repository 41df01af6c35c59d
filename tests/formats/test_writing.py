import io
import re
from operator import itemgetter
from random import Random

import pytest

from prs.formats.opb.writer import write_opb
from prs.formats.reading import FORMATS
from tests.formats.meaning import names, optimum, read, solutions, written
from tests.formats.random_files import random_file
from tests.formats.samples import LP, MPS, PROGRAM_SOLUTIONS, SAMPLES

SUM = r"(?:[-+]\d+ x[1-9]\d* )+"
STRICT_OPB = re.compile(
    r"\* #variable= (\d+) #constraint= (\d+) #equal= (\d+) intsize= (\d+)\n(?:\* .*\n)*"
    rf"(?:min: ({SUM});\n)?((?:{SUM}>?= -?\d+ ;\n)*)"
)


def terms_of(text):
    return [(int(size), name) for size, name in re.findall(r"(\S+) (x\d+)", text)]


def strict_parts(text):
    """The header's counts, the objective and the rows, by the grammar of the competitions and no reader of ours."""
    *counts, objective, body = STRICT_OPB.fullmatch(text).groups()
    rows = [(terms_of(left), kind, int(bound)) for left, kind, bound in re.findall(r"(.*) (>?=) (\S+) ;", body)]
    return list(map(int, counts)), terms_of(objective or ""), rows


def best_of(text, format):
    return min((value or 0 for value in solutions(read(text, format)).values()), default="UNSAT")


def random_texts(target, rounds, most_digits=None):
    for format in FORMATS:
        for seed in range(rounds):
            text, _ = written(read(random_file(Random(seed), format).text, format), target)
            if not (most_digits and re.search(rf"\d{{{most_digits + 1}}}", text)):
                yield text


def test_opb_is_in_the_strict_form():
    for text in random_texts("opb", 30):
        (variable_count, row_count, equality_count, bits), objective, rows = strict_parts(text)
        assert (row_count, equality_count) == (len(rows), sum(kind == "=" for _, kind, _ in rows))
        sums = [(objective, 0), *[(terms, bound) for terms, _, bound in rows]]
        assert bits == max(1, *[abs(bound) + sum(abs(size) for size, _ in terms) for terms, bound in sums]).bit_length()
        for terms, _ in sums:
            assert len({name for _, name in terms}) == len(terms)
            assert all(int(name[1:]) <= variable_count for _, name in terms)


def test_exact_agrees_on_our_opb():
    """Exact's Python package cannot open files, so it gets the rows that the strict grammar finds."""
    exact = pytest.importorskip("exact")
    for text in random_texts("opb", 4):
        (variable_count, *_), objective, rows = strict_parts(text)
        solver, variables = exact.Exact([("verbosity", "0")]), [f"x{n + 1}" for n in range(variable_count)]
        for name in variables:
            solver.addVariable(name)
        for terms, kind, bound in rows:
            solver.addConstraint(terms, True, bound, kind == "=", bound)
        solver.setObjective(objective)
        state, best = solver.toOptimum()
        assert (best if state == "SAT" else state) == best_of(text, "opb"), text


def scip_with(path):
    model = pytest.importorskip("pyscipopt").Model()
    model.hideOutput()
    model.readProblem(str(path))
    return model


def highs_with(path):
    highspy = pytest.importorskip("highspy")
    highs = highspy.Highs()
    highs.silent()
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    return highs


@pytest.mark.parametrize("format", ["opb", "wbo", "lp", "mps"])
def test_scip_reads_what_we_write(tmp_path, format):
    path = tmp_path / f"ours.{format}"
    for text in random_texts(format, 6, most_digits=4):
        path.write_text(text)
        model, source = scip_with(path), read(text, format)
        model.optimize()
        best = optimum(source) if source.problem.objective else best_of(text, format)
        assert model.getStatus() == ("infeasible" if best == "UNSAT" else "optimal"), text
        assert best == "UNSAT" or model.getObjVal() == pytest.approx(float(best)), text


@pytest.mark.parametrize("format", ["lp", "mps"])
def test_we_read_what_scip_and_highs_write(tmp_path, format):
    ours, theirs = tmp_path / "ours.mps", tmp_path / f"theirs.{format}"
    ours.write_text(MPS)
    for write in (highs_with(ours).writeModel, scip_with(ours).writeProblem):
        write(str(theirs))
        source = read(theirs.read_text())
        order = itemgetter(*map(names(source).index, ("x1", "x2", "x3")))
        assert {order(values): value for values, value in solutions(source).items()} == PROGRAM_SOLUTIONS


@pytest.mark.parametrize("format", ["lp", "mps"])
def test_highs_reads_what_we_write(tmp_path, format):
    path = tmp_path / f"ours.{format}"
    path.write_text(written(read(LP), format)[0])
    model = highs_with(path).getLp()
    assert (list(model.col_cost_), model.offset_, model.sense_.name) == ([1.5, 2, -1, -2], 4, "kMaximize")
    assert (list(model.col_upper_), model.num_row_) == ([1] * 4, 3)


@pytest.mark.parametrize("format", FORMATS)
def test_awkward_names_are_mapped_in_comments(format):
    awkward = ['"a; b"', "End", "größe", "e5", '"\u202e"', "x2", "plain"]
    source = read(f"{' + '.join(awkward)} >= 1;", "opb")
    text, _ = written(source, format)
    assert all(line.isprintable() for line in text.split("\n"))
    assert re.search(r'(?m)^[c*\\] x?2_? is "a; b"$', text)
    assert 'is "\\u202e"' in text
    copy = read(text, format)
    assert len(solutions(copy)) == 2**7 - 1
    assert ("plain" in names(copy)) == (format in ("lp", "mps"))


def test_write_opb_keeps_the_numbering_of_rows_and_variables():
    source, file = read("min: +2 ~x2 +1 x1 +5;\n+1 x1 +1 ~x1 >= 1;\n+1 x2 +1 x1 <= 1;", "opb"), io.BytesIO()
    write_opb(source.problem, file, ["a", "b\nc"])
    assert file.getvalue().decode().splitlines() == [
        "* #variable= 2 #constraint= 2 #equal= 0 intsize= 5",
        "* x1 is a",
        "* x2 is b\\nc",
        "min: +8 x1 +7 ~x1 -2 x2 ;",
        "+0 x1 >= 0 ;",
        "-1 x2 -1 x1 >= -1 ;",
    ]
    assert solutions(read(file.getvalue())) == solutions(source)


def test_soft_clauses_come_out_as_they_went_in():
    text, notes = written(read(SAMPLES["old wcnf"][1]), "wcnf")
    assert (text, notes) == ("h 1 2 0\n3 -1 0\n5 -2 3 0\n4 -3 0\n", [])


@pytest.mark.parametrize("format", ["cnf", "opb"])
def test_a_file_larger_than_the_buffers(format):
    text = "p cnf 90002 90000\n" + "".join(f"{n} -{n + 1} {n + 2} 0\n" for n in range(1, 90_001))
    assert written(read(written(read(text), format)[0]), "cnf")[0] == text
