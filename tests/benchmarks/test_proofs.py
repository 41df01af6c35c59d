import pytest

from benchmarks.processes import Finished
from benchmarks.proofs import Trial, fault_of_check, summary
from prs.proof.checker import Verdict


@pytest.mark.parametrize(
    ("status", "objective", "verdict", "converted", "shown"),
    [
        ("UNSATISFIABLE", None, Verdict("UNSAT"), False, True),
        ("UNSATISFIABLE", None, Verdict("BOUNDS"), False, True),
        ("UNSATISFIABLE", None, Verdict("NONE"), False, False),
        ("SATISFIABLE", None, Verdict("SAT"), False, True),
        ("SATISFIABLE", None, Verdict("UNSAT"), False, False),
        ("SATISFIABLE", 0, Verdict("BOUNDS", -5, 0), False, True),
        ("OPTIMAL", 4, Verdict("BOUNDS", 4, 4), False, True),
        ("OPTIMAL", 4, Verdict("BOUNDS", 40, 40), False, False),
        ("OPTIMAL", 4, Verdict("BOUNDS", -40, -40), True, True),
        ("OPTIMAL", 4, Verdict("BOUNDS", 3, 4), True, False),
        ("UNKNOWN", None, Verdict("NONE"), False, True),
    ],
)
def test_a_proof_must_show_the_answer(status, objective, verdict, converted, shown):
    check = Finished(f"c {verdict.sentence()}\ns ACCEPTED\n", "", 0, 1.0)
    assert (fault_of_check(check, {"status": status, "objective": objective}, converted) == "") == shown


@pytest.mark.parametrize(("code", "fault"), [(1, "exit 1: proof:7: why"), (None, "killed at the hard timeout")])
def test_a_rejection_or_a_timeout_is_a_fault(code, fault):
    assert fault_of_check(Finished("", "proof:7: why\n", code, 1.0), {"status": "UNKNOWN"}, False) == fault


def test_only_accepted_runs_that_finished_both_ways_are_timed():
    trials = [
        Trial("OPTIMAL", True, "", 0.5, 0.5, 0.5),
        Trial("OPTIMAL", True, "", 2.0, 2.2, 6.6),
        Trial("OPTIMAL", True, "", None, 9.0, 90.0),
        Trial("OPTIMAL", True, "exit 1", 2.0, 9.0, 0.1),
        Trial("UNKNOWN", False, "", 9.0, 10.0, 90.0),
    ]
    assert summary(trials).splitlines() == [
        "Proofs accepted, of finished runs: 3 of 4.",
        "Proofs accepted, of other runs: 1 of 1.",
        "Medians over 2 finished both ways: logging +5.0%, checking 2.00 times solving.",
        "Medians over 1 of those that take 1 s: logging +10.0%, checking 3.00 times solving.",
    ]
