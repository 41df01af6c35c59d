import pytest

from prs.cli.main import main
from prs.formats.reading import read_source
from prs.problem.exact import sides_of
from tests.formats.samples import SAMPLES
from tests.support.problems import optimum, solutions

KNAPSACK = "x1 + x2 + x3 + x4 + x5 >= 1;\n79 x1 + 53 x2 + 53 x3 + 45 x4 + 45 x5 <= 178;\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (tmp_path / "a.opb").write_text(KNAPSACK)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_a_knapsack_becomes_knf(capfd):
    assert main(["convert", "a.opb", "-", "--to", "knf", "--extended-clauses"]) == 0
    assert capfd.readouterr().out == "p knf 5 3\n1 2 3 4 5 0\n-1 -2 -3 0\nk 2 -1 -2 -3 -4 -5 0\n"


@pytest.mark.parametrize("target", ["opb", "wbo", "lp"])
@pytest.mark.parametrize(("format", "text"), [sample[:2] for sample in SAMPLES.values()], ids=SAMPLES)
def test_it_changes_nothing_but_the_kind_of_row(folder, format, text, target):
    (folder / f"in.{format}").write_text(text)
    assert main(["convert", f"in.{format}", f"plain.{target}"]) == 0
    assert main(["convert", f"in.{format}", f"extended.{target}", "--extended-clauses"]) == 0
    plain, extended = (read_source(f"{name}.{target}").problem for name in ("plain", "extended"))
    assert all(weight == 1 for row in extended.rows for side in sides_of(row) for weight, _ in side.terms)
    assert solutions(extended) == solutions(plain)
    assert plain.objective is None or optimum(extended) == optimum(plain)


def test_the_cap_names_the_row_and_keeps_the_old_output(folder, capsys):
    (folder / "b.opb").write_text("old")
    assert main(["convert", "a.opb", "b.opb", "--extended-clauses", "--max-literals", "7"]) == 1
    message = "a.opb:2: with this row, the extended clauses have more than 7 literals; see --max-literals\n"
    assert capsys.readouterr().err.endswith(message) and (folder / "b.opb").read_text() == "old"
    assert main(["convert", "a.opb", "b.opb", "--extended-clauses", "--max-literals", "8"]) == 0


@pytest.mark.parametrize("flags", [["--max-literals", "9"], ["--extended-clauses", "--max-literals", "0"]])
def test_a_misused_cap_is_a_bad_command_line(flags):
    with pytest.raises(SystemExit, match="2"):
        main(["convert", "a.opb", "b.opb", *flags])
