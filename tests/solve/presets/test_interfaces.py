"""Presets from the command line and from Python."""

import subprocess
import sys
from pathlib import Path

import pytest

import prs
from prs.cli.main import main
from prs.cli.solve import PRESET_NAMES
from prs.options import PRESETS

ROOT = Path(__file__).parents[3]


@pytest.fixture
def balls(tmp_path):
    path = str(tmp_path / "balls.cnf")
    assert main(["generate", "balls-and-slots", "5", "-o", path]) == 0
    return path


def test_the_help_and_the_manual_name_every_preset():
    assert PRESET_NAMES.split(", ") == list(PRESETS)
    assert all(f"| `{name}` |" in (ROOT / "docs" / "papers.md").read_text() for name in PRESETS)


@pytest.mark.parametrize("name", PRESETS)
def test_the_command_writes_a_proof_that_is_accepted(balls, name):
    assert main(["solve", balls, "--preset", name, "--proof", balls + ".pbp"]) == 20
    assert main(["check", balls, balls + ".pbp"]) == 0


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--preset chaff", "must be one of prs, relsat"),
        ("--preset relsat --lp", "has no use for lp; it takes seed, relevance"),
        ("--preset dplh --all", "cannot go with --all"),
    ],
)
def test_a_bad_command_line_is_refused(balls, capsys, words, message):
    with pytest.raises(SystemExit, match="2"):
        main(["solve", balls, *words.split()])
    assert message in capsys.readouterr().err


def test_an_unsuitable_file_gets_its_line_named_and_no_answer_or_proof(tmp_path, capsys):
    path = tmp_path / "counts.opb"
    path.write_text("+2 x1 +2 x2 >= 1 ;\n+1 x1 +1 x2 +1 x3 >= 2 ;\n")
    assert main(["solve", str(path), "--preset", "dplh", "--quiet", "--proof", str(tmp_path / "proof")]) == 1
    printed = capsys.readouterr()
    assert (printed.out, list(tmp_path.iterdir())) == ("", [path])
    assert f"{path}:2: DPLH takes only clauses" in printed.err


def test_a_model_runs_its_preset_until_that_is_taken_away(balls):
    model = prs.read(balls, preset="dplh-seq")
    assert (model.solve().status, model.statistics()["decisions"]) == (prs.Status.UNSATISFIABLE, 46)
    model.set_options(preset=None)
    model.minimize(model.bool("extra"))
    assert model.solve().status is prs.Status.UNSATISFIABLE


@pytest.mark.parametrize("name", PRESETS)
def test_assumptions_hints_and_objectives(name):
    model = prs.Model(preset=name)
    a, b, c = map(model.bool, "abc")
    model.add(a + b >= 1)
    model.add(~a + c >= 1)
    assert model.solve(assumptions=[~b])[c]
    assert len(model.solve(assumptions=[~b, ~c, a], minimal_core=True).core) == 2
    assert model.count() == 4
    model.minimize(a + 3 * b + c)
    if name.startswith("dplh"):
        with pytest.raises(ValueError, match="cannot optimise"):
            model.solve()
    else:
        assert (model.solve(hint={b: 1}).objective, model.solve(assumptions=[~c]).objective) == (2, 3)


@pytest.mark.parametrize("name", [name for name in PRESETS if name not in ("prs", "branch-and-cut")])
def test_a_conflict_limit_stops_the_search(balls, name):
    assert prs.read(balls, preset=name).solve(conflict_limit=3).status is prs.Status.UNKNOWN


def test_the_default_imports_no_preset(balls):
    program = f"import sys, prs.cli.main as cli; cli.main(['solve', {balls!r}]); print(*sys.modules)"
    printed = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True).stdout
    assert "prs.solve.solver" in printed
    assert "prs.solve.presets" not in printed
