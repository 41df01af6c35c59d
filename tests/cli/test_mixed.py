"""What each command may say of a file whose variables got their ranges from PRS."""

import json
from pathlib import Path

import pytest

import prs
from prs.cli.main import main

FILES = {
    "cover.lp": "Minimize\n 3 x + 5 y\nSubject To\n 2 x + 7 y >= 15\nGeneral\n x y\nEnd\n",
    "pack.lp": "Maximize\n x + y\nSubject To\n 2 x + 3 y <= 4\nGeneral\n x y\nEnd\n",
    "span.lp": "Minimize\n t\nSubject To\n 2 t - 5 a >= 0\n 3 t + 7 a >= 7\n t <= 9\nBinary\n a\nEnd\n",
    "blend.lp": "Maximize\n x + y\nSubject To\n 2 x + 3 y <= 7\n 5 x + y <= 9\nEnd\n",
    "late.lp": "Minimize\n z\nSubject To\n z <= 6\n y - x >= 3\n x + w <= 50\n z - y >= 4\n w - y >= 1\nEnd\n",
}


@pytest.fixture(autouse=True)
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)
    return lambda command: (main(command.split()), *capsys.readouterr())


def test_an_answer_is_in_the_files_variables(run):
    code, output, _ = run("solve span.lp --quiet")
    assert (code, output.splitlines()[-3:]) == (30, ["o 7/3", "s OPTIMUM FOUND", "v t=7/3 -a"])


def test_a_proof_says_what_it_covers(run):
    code, output, _ = run("solve cover.lp --proof p")
    assert (code, "does not cover the ranges that PRS derived" in output) == (30, True)
    assert run("check p.opb p")[0] == 0


@pytest.mark.parametrize(
    ("file", "values", "code"),
    [
        ("cover.lp", "x=1000 y=0", 0),
        ("cover.lp", "x=7.5 y=0", 1),
        ("cover.lp", "x=8", 1),
        ("span.lp", "a t=2.71828", 0),
        ("span.lp", "a t=2.49", 1),
        ("blend.lp", "x=20/13 y=17/13", 0),
    ],
)
def test_checking_needs_neither_ranges_nor_steps(run, file, values, code):
    Path("answer").write_text(f"v {values}\n")
    assert run(f"check {file} answer")[0] == code


def test_listing_is_complete_or_refused(run):
    assert json.loads(run("solve pack.lp --all --json")[1])["count"] == 4
    _, output, warnings = run("solve span.lp --all --json")
    assert (json.loads(output)["count"], "each assignment of the integers is listed once" in warnings) == (2, True)
    code, output, error = run("solve cover.lp --all")
    assert (code, output, "'x' lacks a bound" in error) == (1, "", True)


def test_converting_warns_of_what_is_lost(run):
    assert "keeps an optimum but not every solution" in run("convert cover.lp out.opb")[2]
    assert "o 13" in run("solve out.opb")[1]
    assert "keeps an optimum" not in run("convert pack.lp out.opb")[2]


def test_a_conflict_holds_the_rows_that_gave_the_ranges(run):
    explanation = json.loads(run("explain late.lp --json")[1])
    assert ([row["line"] for row in explanation["rows"]], explanation["minimal"]) == ([4, 5, 7], True)
    assert set(prs.read("late.lp").explain().lines) >= {4, 5, 7}


def test_a_model_that_was_read_takes_changes_if_its_ranges_lose_nothing():
    model = prs.read("span.lp")
    assert model.count() == 2
    model.add(model.variable("a"))
    assert model.solve()["t"] == model.solve().objective == 2.5


@pytest.mark.parametrize(
    "ask",
    [
        lambda model, x: model.count(),
        lambda model, x: list(model.solutions()),
        lambda model, x: model.forced(),
        lambda model, x: model.solve(assumptions=[x >= 100]),
        lambda model, x: model.explain(assumptions=[x >= 100]),
        lambda model, x: (model.add(x >= 100), model.solve()),
        lambda model, x: (model.maximize(x), model.solve()),
        lambda model, x: (model.soft(x >= 100, 1000), model.copy().solve()),
    ],
    ids=range(8),
)
def test_a_narrowed_model_answers_only_the_files_question(ask):
    model = prs.read("cover.lp")
    assert model.solve().objective == model.copy().solve().objective == 13
    with pytest.raises(ValueError, match="'x' lacks a bound"):
        ask(model, model.variable("x"))
