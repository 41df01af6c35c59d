import json

import pytest
from hypothesis import given

from prs.cli.analyze import report
from prs.cli.main import main
from prs.formats.source import Source
from prs.formats.text import Text
from prs.logic import survey
from tests.formats.samples import SAMPLES
from tests.logic.models import fewest
from tests.support.problems import optimum, random_problem, randoms

BOUNDS = ["lp_bound", "cut_bound", "lagrangean_bound"]
TRIANGLE = "min: 2 x1 + 2 x2 + 3 x3;\nx1 + x2 >= 1;\nx2 + x3 >= 1;\nx1 + x3 >= 1;\n"
PIGEONS = "a + x >= 1;\nb + y >= 1;\nc + z >= 1;\na + b + c <= 1;\nx + y + z <= 1;\n"


@pytest.fixture
def analyze(tmp_path, capsys):
    def run(text, *flags, name="a.opb"):
        (tmp_path / name).write_text(text)
        assert main(["analyze", str(tmp_path / name), *flags]) == 0
        output = capsys.readouterr().out
        return json.loads(output) if "--json" in flags else {x[:25].strip(): x[25:] for x in output.splitlines()}

    return run


def test_the_whole_report(analyze):
    assert analyze(TRIANGLE) == {
        "format": "opb",
        "variables": "3",
        "objective": "minimise 3 terms of up to 2 bits",
        "terms": "6",
        "rows": "3",
        "binary clause": "3",
        "longest row": "2 terms",
        "largest coefficient": "1 bit",
        "recovered cardinalities": "1",
        "symmetries": "1 generator on 2 variables",
        "Horn": "after renaming 2 variables",
        "LP bound": "4",
        "with cuts": "4",
        "Lagrangean bound": "4",
    }


@pytest.mark.parametrize(
    ("row", "kind"),
    [
        ("x1 + x2 = 0", "fixing"),
        ("2 x1 + 3 x2 >= 2", "binary clause"),
        ("x1 + x2 - x3 <= 1", "longer clause"),
        ("2 x1 + 3 x2 + 3 x3 <= 4", "at most one"),
        ("x1 + x2 + x3 = 1", "exactly one"),
        ("x1 + x2 + x3 + x4 >= 2", "cardinality"),
        ("x1 + x2 + x3 + x4 = 2", "cardinality equality"),
        ("2 x1 + x2 + x3 >= 2", "weighted"),
        ("2 x1 + x2 + x3 = 2", "weighted equality"),
        ("x1 + ~x1 >= 1", "always true"),
        ("x1 + x2 >= 3", "never true"),
    ],
)
def test_a_row_has_the_kind_of_its_meaning(analyze, monkeypatch, row, kind):
    monkeypatch.setattr(survey, "PARTS", survey.PARTS[:1])
    assert analyze(f"{row};\n", "--json")["kinds"] == {kind: 1}


def test_a_backdoor_has_the_files_names(analyze):
    horn = analyze("red + green + blue >= 1;\n~red + ~green + ~blue >= 1;\n")["Horn"]
    assert horn.removeprefix("past a backdoor of 1 variable: ") in ("red", "green", "blue")


def test_pigeons_are_interchangeable(analyze):
    symmetries = analyze(PIGEONS, "--json")["symmetries"]
    assert (symmetries["moved"], symmetries["interchangeable"]) == (6, [3])
    assert analyze("2 a + b + c >= 2;\n~b + d >= 1;\n")["symmetries"] == "none found"


def test_bounds_can_refute(analyze):
    facts = analyze(PIGEONS)
    assert facts["LP bound"] == facts["Lagrangean bound"] == "shows that there is no solution"


def test_bounds_are_in_the_files_terms(analyze):
    facts = analyze("max\n 0.5 a + 0.75 b\nst\n a + b <= 1\nbinary\n a b\nend\n", "--json", name="a.lp")
    assert (facts["objective"]["sense"], [facts[name]["value"] for name in BOUNDS]) == ("maximise", ["0.75"] * 3)


@pytest.mark.parametrize(("format", "text"), [sample[:2] for sample in SAMPLES.values()], ids=SAMPLES)
def test_every_format(analyze, format, text):
    assert analyze(text, name=f"a.{format}")["format"] == format


def test_no_time_leaves_the_searches_unfinished(analyze):
    facts = analyze(PIGEONS + "a + y + c >= 1;\n", "--json", "--time-limit", "0")
    assert not facts["lagrangean_bound"]["finished"] and not facts["lp_bound"]["finished"]


def test_an_empty_problem(analyze):
    assert analyze("p cnf 0 0\n", name="a.cnf")["Horn"] == "as it stands"


def test_what_is_too_large_is_left_out(analyze, monkeypatch):
    names = analyze(TRIANGLE, "--json").keys()
    monkeypatch.setattr(survey, "PARTS", [part._replace(largest_size=8) for part in survey.PARTS])
    assert analyze(TRIANGLE)["Horn"] == "not computed"
    assert analyze(TRIANGLE, "--json").keys() == names


def test_bad_input_gets_its_line(tmp_path, capsys):
    (tmp_path / "a.opb").write_text("x1 >= 1;\nx1 >= ;\n")
    assert main(["analyze", str(tmp_path / "a.opb")]) == 1
    output = capsys.readouterr()
    assert not output.out and output.err.startswith(f"{tmp_path / 'a.opb'}:2: ")


@fewest
@given(randoms)
def test_no_solution_beats_a_reported_bound(rng):
    source = Source(Text("a.opb", bytearray()), "opb")
    source.problem = random_problem(rng, objective=True, most_variables=8)
    source.own_count, best = source.problem.variable_count, optimum(source.problem)
    facts = {name: value for part in report(source, 60) for name, value in part.items()}
    assert best is None or all(int(facts[name]["value"]) <= best for name in BOUNDS)
