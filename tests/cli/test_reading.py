"""What the readers decide must hold in every command, and in the library."""

import json
from pathlib import Path

import pytest

import prs
from prs.cli.main import main
from tests.formats.meaning import read

THIRDS = "Maximize\n a + b\nSubject To\n 0.333333333333 a + 0.333333333333 b = 0.666666666667\nBinaries\n a b\nEnd\n"
FAR = 20_000_000
SPARSE = f"p cnf 2 3\n{FAR} 0\n-{FAR} -1 0\n1 -900000 0\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("thirds.lp").write_text(THIRDS)
    Path("sparse.cnf").write_text(SPARSE)

    def run(command):
        code = main(command.split())
        return code, *capsys.readouterr()

    return run


@pytest.mark.parametrize(
    "command", ["solve {}", "solve {} --all", "explain {}", "analyze {}", "strengthen {}", "convert {} -", "check {} v"]
)
def test_every_command_can_keep_the_digits(run, command):
    Path("v").write_text("v a b\n")
    _, rounded, warnings = run(command.format("thirds.lp"))
    assert "is read as 1/3" in warnings
    _, kept, warnings = run(command.format("thirds.lp") + " --keep-digits")
    assert "is read as" not in warnings
    assert "an equality with it must hold exactly" in warnings
    assert kept != rounded
    assert ("why there is no solution" in warnings) == command.startswith(("solve", "explain"))


def test_the_library_can_keep_the_digits(run):
    assert prs.read("thirds.lp").solve().objective == 2
    model = prs.read("thirds.lp", keep_digits=True)
    with pytest.warns(UserWarning, match="why there is no solution"):
        assert model.solve().status is prs.Status.UNSATISFIABLE
    with pytest.warns(UserWarning, match="why there is no solution"):
        assert model.count() == 0


@pytest.mark.parametrize(
    ("format", "text"),
    [
        ("cnf", f"p cnf {FAR} 1\n{FAR} 0\n"),
        ("knf", f"k 1 {FAR} 0\n"),
        ("wcnf", f"3 {FAR} 0\n"),
        ("opb", f"* #variable= {FAR} #constraint= 1\n+1 x{FAR} >= 1 ;\n"),
        ("wbo", f"soft: ;\n+1 x{FAR} >= 1 ;\n"),
    ],
)
def test_a_far_number_costs_one_variable(format, text):
    assert read(text, format).problem.variable_count == 1


def test_answers_keep_the_numbers_of_a_sparse_file(run):
    listed = [line for line in run("solve sparse.cnf --all")[1].splitlines() if line.startswith("v")]
    assert sorted(listed) == [f"v -1 {second} -900000 {FAR} 0" for second in (-2, 2)]
    assert json.loads(run("solve sparse.cnf --json")[1])["model"][str(FAR)] == 1
    result = prs.read("sparse.cnf").solve()
    assert (result[f"x{FAR}"], result["x900000"]) == (1, 0)
    assert run("convert sparse.cnf - --to cnf")[1] == SPARSE.replace("cnf 2", f"cnf {FAR}")
    assert f"* x4 is x{FAR}\n" in run("convert sparse.cnf -")[1]


@pytest.mark.parametrize(
    ("model", "code"),
    [(f"-1 -900000 {FAR}", 0), (f"-1 2 3 -4 -900000 {FAR}", 0), ("-1 2 -3 4", 1), (f"-1 -900000 {FAR} {FAR + 1}", 1)],
)
def test_checking_a_model_of_a_sparse_file(run, model, code):
    Path("v").write_text(f"v {model} 0\n")
    assert run("check sparse.cnf v")[0] == code


def test_a_sparse_wcnf_has_a_bit_for_every_number(run):
    Path("a.wcnf").write_text("h 2 0\n3 100000 -2 0\n1 -100000 0\n")
    _, answer, _ = run("solve a.wcnf --quiet")
    assert answer.endswith(f"o 1\ns OPTIMUM FOUND\nv 01{'0' * 99_997}1\n")
    Path("v").write_text(answer)
    assert run("check a.wcnf v")[0] == 0
    assert run("convert a.wcnf - --to wcnf")[1] == Path("a.wcnf").read_text()


@pytest.mark.parametrize(
    ("name", "text", "code"),
    [
        ("a.cnf", SPARSE, 10),
        ("a.cnf", f"p cnf {FAR} 2\n{FAR} 0\n-{FAR} 0\n", 20),
        ("a.wcnf", "h 2 0\n3 100000 -2 0\n1 -100000 0\n", 30),
        ("a.cnf", "p cnf 6 2\nx1 2 3 4 5 6 0\nx-1 2 3 4 5 6 0\n", 20),
        ("a.cnf", "p cnf+ 2 2\n1 2 <= 1\n1 2 >= 2\n", 20),
        ("a.wcnf", "h 1 0\n-1.5 -1 2 0\n2 2 0\n", 30),
    ],
    ids=range(6),
)
def test_proofs_are_accepted(run, name, text, code):
    Path(name).write_text(text)
    assert run(f"solve {name} --proof p")[0] == code
    assert run(f"check {'p.opb' if Path('p.opb').exists() else name} p")[0] == 0


@pytest.mark.parametrize(("model", "code"), [("1 2 3 4 5 -6", 0), ("1 2 3 4 5 6", 1), ("1 2 3 4 5", 1)])
def test_checking_a_long_xor(run, model, code):
    Path("a.cnf").write_text("p cnf 6 1\nx1 2 3 4 5 6 0\n")
    Path("v").write_text(f"v {model} 0\n")
    assert run("check a.cnf v")[0] == code


@pytest.mark.parametrize(("value", "code"), [("2.5", 0), ("0", 0), ("4.5", 1)])
def test_checking_a_continuous_variable_that_is_in_no_row(run, value, code):
    Path("a.lp").write_text("Minimize\n a\nBounds\n spare <= 4\nBinaries\n a\nEnd\n")
    Path("v").write_text(f"v a spare={value}\n")
    assert run("check a.lp v")[0] == code
