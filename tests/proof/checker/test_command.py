"""Proofs against files, as `prs check` reports them."""

import io
import re
import sys

import pytest

from prs.cli.main import main
from tests.proof.checker.helpers import proof_of

CNF = "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n"
REFUTATION = proof_of("f 4;\nrup 1 x1 >= 1;\nrup >= 1;", "UNSAT : 6")
OPB = "min: -3 tea +2 ~milk -1 jam ;\n+1 tea +1 milk = 1 ;\n+1 tea +1 jam <= 1 ;\n"
OPTIMALITY = proof_of(
    "f 3;\nsoli ~tea milk jam;\npol 2 2 * 3 +;\ne -3 tea 2 ~milk -1 jam >= -1 : 5;", "BOUNDS -1 : 5 -1"
)


@pytest.fixture
def check(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(name, problem, proof, path="proof"):
        (tmp_path / name).write_text(problem)
        (tmp_path / "proof").write_bytes(proof.encode())
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(proof.encode())))
        code, (output, errors) = main(["check", name, path]), capsys.readouterr()
        return code, output, re.sub(r"warning: .*\n", "", errors)

    return run


def accepted(sentence):
    return 0, f"c {sentence}\ns ACCEPTED\n", ""


def rejected(message):
    return 1, "s REJECTED\n", f"{message}\n"


@pytest.mark.parametrize("path", ["proof", "-"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_refutation(check, path, line_end):
    proof = REFUTATION.replace("\n", line_end)
    assert check("a.cnf", CNF, proof, path) == accepted("the problem is unsatisfiable")


@pytest.mark.parametrize(("path", "name"), [("proof", "proof"), ("-", "<stdin>")])
def test_a_refutation_of_another_problem(check, path, name):
    found = check("a.cnf", CNF.replace("-1 -2 0", "1 2 0"), REFUTATION, path)
    assert found == rejected(f"{name}:4: the constraint does not follow by unit propagation")


@pytest.mark.parametrize("start", ["\n", "% by some solver\n"])
def test_a_proof_that_starts_late_is_told_so(check, start):
    found = check("a.cnf", CNF, start + REFUTATION)
    assert found == rejected("proof:1: the first line must be 'pseudo-Boolean proof version 3.0'")


def test_an_optimum_over_the_files_own_names(check):
    assert check("a.opb", OPB, OPTIMALITY) == accepted("the optimum is -1")


@pytest.mark.parametrize(
    ("right", "wrong", "line"),
    [
        pytest.param("pol 2 2 * 3 +;", "", 5, id="a step removed"),
        pytest.param("2 2 *", "2 3 *", 5, id="a changed multiplier"),
        pytest.param(">= -1 : 5", ">= 0 : 5", 5, id="a changed degree"),
        pytest.param("BOUNDS -1 : 5", "BOUNDS -1 : 3", 7, id="a wrong id"),
        pytest.param("BOUNDS -1 : 5 -1", "BOUNDS 0 : 5 INF", 7, id="a false lower bound"),
        pytest.param("BOUNDS -1 : 5 -1", "BOUNDS -2 : 5 -2", 7, id="a false upper bound"),
        pytest.param("soli ~tea", "soli tea", 3, id="a false solution"),
        pytest.param("f 3;", "red 1 ~jam >= 1 : jam -> 0;", 2, id="a bad witness"),
        pytest.param("f 3;", "a >= 1;", 2, id="an unchecked assumption"),
        pytest.param("end pseudo-Boolean proof;\n", "", 8, id="a missing end"),
        pytest.param("version 3.0", "version 2.0", 1, id="an older version"),
    ],
)
def test_a_spoiled_proof_of_an_optimum(check, right, wrong, line):
    code, output, errors = check("a.opb", OPB, OPTIMALITY.replace(right, wrong))
    assert (code, output) == (1, "s REJECTED\n")
    assert errors.startswith(f"proof:{line}: ")


def test_a_repeated_literal_counts_once_in_a_clause(check):
    proof = proof_of("f 2; e 1 x1 1 ~x2 >= 1 : 1; e 1 x3 >= -1 : 2;", "SAT : x1 x2 x3")
    assert check("a.cnf", "p cnf 3 2\n1 -2 1 0\n1 1 2 -2 -1 3 0\n", proof) == accepted("the problem is satisfiable")


def test_arrows_and_labels_give_the_constraints_that_veripb_loads(check):
    opb = """@lo @hi 1 aa 1 bb = 1 ;
        @right @left zz <==> 1 aa 3 bb >= 3 ;
        yy ~zz ==> 2 aa -1 bb = 1 ;
        @last yy <== 1 aa >= 5 ;"""
    steps = """f 7; e 1 aa 1 bb >= 1 : @lo; e 1 aa 1 bb <= 1 : @hi;
        e 3 ~zz 1 aa 3 bb >= 3 : @right; e 2 zz 1 ~aa 3 ~bb >= 2 : @left;
        e 2 ~yy 2 zz 2 aa 1 ~bb >= 2 : 5; e 1 ~yy 1 zz 2 ~aa 1 bb >= 1 : 6; e 1 ~aa >= -3 : @last;"""
    assert check("a.opb", opb, proof_of(steps, "SAT : aa ~bb ~yy ~zz")) == accepted("the problem is satisfiable")


def test_soft_clauses_are_numbered_and_named_as_veripb_does(check):
    wcnf = "3 -1 0\nh 1 2 0\n5 -2 3 0\n4 -3 0\n"
    steps = """f 2; e 1 x1 1 x2 >= 1 : 1; e 1 ~x2 1 x3 1 ~_b3 >= 1 : 2;
        soli ~x1 x2 ~x3 ~_b3 : 5; soli x1 ~x2 ~x3 _b3 : 3; rup 3 x1 5 ~_b3 4 x3 >= 3;"""
    assert check("a.wcnf", wcnf, proof_of(steps, "BOUNDS 3 : -1 3")) == accepted("the optimum is 3")


@pytest.mark.parametrize(
    ("name", "problem"),
    [("a.knf", "p knf 2 1\nk 2 1 2 0\n"), ("a.opb", "+1 x1 x2 >= 1 ;\n"), ("a.wbo", "soft: ;\n[2] +1 x1 >= 1 ;\n")],
)
def test_a_file_that_veripb_cannot_read_points_to_the_converted_one(check, name, problem):
    code, output, errors = check(name, problem, proof_of(""))
    assert (code, output) == (1, "")
    assert errors.startswith(f"{name}: ")
    assert errors.endswith("run: prs check proof.opb proof\n")
