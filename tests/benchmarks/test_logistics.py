from benchmarks import logistics
from benchmarks.logistics import Run, reason_to_drop, summary


def refuted(seconds):
    return Run("UNSATISFIABLE", seconds, 1)


TIMED_OUT = Run("UNKNOWN", 20, 1)


def test_a_time_out_never_raises_a_gain():
    kept = [
        [TIMED_OUT, refuted(2), TIMED_OUT],
        [refuted(6), refuted(1), TIMED_OUT],
        [refuted(8), refuted(1), refuted(1)],
    ]
    assert summary(kept, ["trivial", "trivial"]) == [
        "Dropped as trivial: 2.",
        "Median gain of cardinality rows on 3 unsatisfiable problems: at least 8.0 times.",
        "Median gain of strengthened CNF on 3 unsatisfiable problems: at least 0.0 times.",
    ]


def test_what_is_dropped():
    problems = [[], [TIMED_OUT] * 3, [refuted(0.1)] * 3, [refuted(0.1), refuted(0.1), refuted(5)]]
    assert list(map(reason_to_drop, problems)) == ["satisfiable", "undecided by every run", "trivial", ""]


def test_a_small_table(capsys, monkeypatch):
    monkeypatch.setattr(logistics, "TRIVIAL_SECONDS", 0)
    logistics.main(["--sizes", "1.1.2.2", "1.1.2.4", "--seeds", "1"])
    lines = capsys.readouterr().out.splitlines()
    assert lines[2].startswith("| 1.1.2.2.0 |")
    assert lines[4] == "Dropped as satisfiable: 1."
    assert "on 1 unsatisfiable problems" in lines[5]
