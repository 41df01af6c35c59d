"""What `--proof` writes, and what it leaves alone."""

from pathlib import Path

import pytest

from tests.cli.test_solve import prs  # noqa: F401
from tests.formats.answers.test_veripb import READABLE, UNREADABLE, veripb_reads

NEEDS_CONVERSION = "max: 3 a +4 b;\n2 a +3 b <= 4;\n"
LOOSE = "min: 3 aa 4 bb;\naa + bb > 0;\n"
STRANGER = "* my own model\n+1 x1 >= 1 ;\n"


@pytest.fixture
def run(request):
    return request.getfixturevalue("prs")


@pytest.mark.parametrize(("format", "content"), READABLE + UNREADABLE, ids=range(len(READABLE + UNREADABLE)))
def test_there_is_always_a_file_that_veripb_reads_and_the_proof_fits(run, format, content):
    Path(name := f"problem.{format}").write_bytes(content.encode() if isinstance(content, str) else content)
    assert run("solve", name, "--proof", "m")[0] in (10, 20, 30)
    code, verdict, _ = run("check", name, "m")
    assert (code, Path("m.opb").exists()) == (0, (format, content) in UNREADABLE)
    if Path("m.opb").exists():
        assert veripb_reads("opb", Path("m.opb").read_bytes())
        assert run("check", "m.opb", "m")[:2] == (0, verdict)


@pytest.mark.parametrize("name", ["subproof", "proofgoal", "proof", "qed", "end", "INF", "red", "id", "_y1", "y1"])
def test_a_variable_may_be_named_like_a_keyword(run, name):
    problem = f"min: 1 {name} 1 xx ;\n1 {name} 1 xx >= 1 ;\n1 {name} 1 ~xx >= 1 ;\n"
    assert run("solve", "problem", "--proof", "m", problem=problem)[0] == 30
    assert run("check", "problem", "m")[:2] == (0, ["c the optimum is 1", "s ACCEPTED"])


def test_with_no_variables_the_solution_is_logged(run):
    assert run("solve", "problem", "--proof", "m", problem="p cnf 0 0\n")[0] == 10
    proof = Path("m").read_text()
    assert "\nsol ;\n" in proof and "SAT :" not in proof
    Path("m").write_text(proof.replace("sol ;\n", "").replace("conclusion SAT", "conclusion SAT : "))
    assert run("check", "problem", "m")[0] == 0  # as earlier releases wrote it


def test_a_strangers_file_stops_a_proof_that_needs_its_name(run):
    Path("m.opb").write_text(STRANGER)
    code, lines, errors = run("solve", "problem", "--proof", "m", problem=NEEDS_CONVERSION)
    assert (code, lines) == (1, [])
    assert "m.opb: the proof's converted problem would overwrite this file" in errors
    assert sorted(path.name for path in Path().iterdir()) == ["m.opb", "problem"]
    assert Path("m.opb").read_text() == STRANGER


@pytest.mark.parametrize("problem", ["problem", "m.opb"])
def test_a_proof_that_can_do_without_the_copy_goes_on(run, problem):
    Path("m.opb").write_text(LOOSE)
    code, _, errors = run("solve", problem, "--proof", "m", problem=LOOSE)
    assert (code, Path("m.opb").read_text()) == (30, LOOSE)
    assert f"VeriPB cannot read {problem}, and no copy was written" in errors
    assert run("check", problem, "m")[0] == 0


def test_the_files_of_an_earlier_run_are_replaced(run):
    for problem in (NEEDS_CONVERSION, LOOSE, NEEDS_CONVERSION):
        assert run("solve", "problem", "--proof", "m", problem=problem)[0] == 30
        assert run("check", "m.opb", "m")[0] == 0


def test_an_unmarked_copy_of_the_same_problem_will_do(run):
    run("solve", "problem", "--proof", "m", problem=NEEDS_CONVERSION)
    header, _, *rest = Path("m.opb").read_text().splitlines(keepends=True)
    Path("m.opb").write_text(unmarked := "".join([header, *rest]))
    assert run("solve", "problem", "--proof", "m")[0] == 30
    assert (Path("m.opb").read_text(), run("check", "m.opb", "m")[0]) == (unmarked, 0)


def test_the_proof_replaces_an_old_output_but_not_another_problem(run):
    Path("other.opb").write_text(STRANGER)
    Path("old").write_text("anything")
    assert run("solve", "problem", "--proof", "other.opb", problem=STRANGER)[0] == 1
    assert Path("other.opb").read_text() == STRANGER
    assert (run("solve", "problem", "--proof", "old")[0], run("check", "problem", "old")[0]) == (10, 0)
