import pytest

from benchmarks.judge import judge
from tests.benchmarks.heats import heat_of


@pytest.mark.parametrize(
    ("expected", "sense", "answers", "wrong"),
    [
        ("SAT", 0, ["SAT", "UNSAT", "UNKNOWN", "OPT"], "bd"),
        ("UNSAT", 0, ["SAT", "UNSAT"], "a"),
        ("UNSAT", 1, ["OPT 3", "UNSAT"], "a"),
        ("5", 1, ["OPT 5", "OPT 6", "SAT 6", "SAT 4"], "bd"),
        ("5", -1, ["OPT 5", "OPT 4", "SAT 4", "SAT 6"], "bd"),
        ("5", 1, ["UNSAT"], "a"),
        ("0.50", 1, ["OPT 0.5"], ""),
        (str(2**70), 1, [f"OPT {2**70 + 1}"], "a"),
        ("?", 0, ["UNSAT", "SAT"], "a"),
        ("?", 0, ["UNSAT", "UNKNOWN"], ""),
        ("?", 1, ["OPT 10", "SAT 9", "SAT 11", "UNSAT"], "ad"),
        ("?", -1, ["OPT 10", "SAT 9", "OPT 10"], ""),
        ("?", -1, ["OPT 10", "SAT 11"], "a"),
    ],
)
def test_who_is_blamed(expected, sense, answers, wrong):
    results = judge(heat_of(answers, expected, sense)).results
    assert "".join(result.solver for result in results if result.is_wrong) == wrong


def test_a_broken_model_is_no_evidence():
    heat = heat_of(["UNSAT", "SAT 1"])
    heat.results[1] = heat.results[1]._replace(fault="broken")
    assert [result.fault for result in judge(heat).results] == ["", "broken"]
