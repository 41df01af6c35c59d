import lzma
from pathlib import Path

import pytest

from benchmarks import race, solvers
from benchmarks.course import read_course
from benchmarks.instances import Instance, read_table
from benchmarks.processes import Finished
from benchmarks.results import read_recorded
from benchmarks.solvers import SOLVERS, why_unavailable

pytest.importorskip("matplotlib")

WHOLE = "Max\n 2.5 n + 4 k + 1\nst\n 2 n + 3 k <= 9\n n >= 2\nBounds\n n <= 4\n k <= 9\nGeneral\n n k\nEnd\n"
# No equality defines z, and nothing makes it whole.
MIXED = """NAME mixed
ROWS
 N cost
 G need
 G more
COLUMNS
 M 'MARKER' 'INTORG'
 n cost 1 need 1
 M 'MARKER' 'INTEND'
 z cost 1 need 3
 z more 3
RHS
 R need 2 more 2
BOUNDS
 UP B n 5
ENDATA
"""
# By path: the text, the status and the optimum.
PROBLEMS = {
    "cnf/trailer.cnf.xz": ("p cnf 3 3\n1 2 0\n-1 0\n-2 -3 0\n%\n0\n", "SAT", ""),
    "opb/parity.opb": ("+2 x1 +2 x2 -2 ~x3 = 1 ;\n", "UNSAT", ""),
    "opb/most.opb": ("max: 3 a +2 ~b +4 c +1 a ;\n+2 a +2 ~b +3 c <= 4 ;\n+1 b +1 ~b >= 1 ;\n", "OPT", "6"),
    "mip/whole.lp.xz": (WHOLE, "OPT", "12.5"),
}


@pytest.fixture
def run_race(tmp_path):
    lines = ["path\texpected"]
    for name, (text, status, optimum) in PROBLEMS.items():
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(lzma.compress(text.encode()) if name.endswith(".xz") else text.encode())
        lines.append(f"{name}\t{optimum or status}")
    (tmp_path / "list.tsv").write_text("\n".join(lines) + "\n")

    def run(*words):
        code = race.main([str(tmp_path / "list.tsv"), "--out", str(tmp_path / "out"), "--time-limit", "60", *words])
        return code, read_table(tmp_path / "out" / "results.tsv", "path", "solver", "status", "value", "fault")

    return run


@pytest.mark.parametrize("solver", [*SOLVERS[1:], "cpsat:2"])
def test_each_solver_gets_the_problem_right(run_race, solver, tmp_path):
    if reason := why_unavailable(solver):
        pytest.skip(reason)
    names = [name for name in PROBLEMS if solver != "cadical" or name.startswith("cnf")]
    assert run_race("--solvers", solver) == (0, [[name, solver, *PROBLEMS[name][1:], ""] for name in names])
    for result in read_recorded(tmp_path / "out" / "results.tsv") if solver != "exact" else ():
        assert not result.value or (
            result.progress[-1][1] == result.value and result.progress[-1][0] < result.seconds + 0.002
        )


def test_recorded_results_are_marked_and_judged(run_race, tmp_path):
    recorded = tmp_path / "peers.tsv"
    recorded.write_text("path\tsolver\tstatus\tvalue\tseconds\tfault\nopb/most.opb\told\tOPT\t4\t0.5\t\n")
    _, rows = run_race("--solvers", "--recorded", str(recorded), "--only", "most")
    assert rows == [["opb/most.opb", "old (recorded)", "OPT", "4", "OPT 4, expected 6"]]
    assert "| all | 1 | 0 (120.00) | 0 (120.00) |" in (tmp_path / "out" / "table.md").read_text()
    assert (tmp_path / "out" / "cactus.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    "words", ["--solvers nobody", "--jobs 0", "--time-limit nan", "--only (", "--only nothing", "--solvers prs@/"]
)
def test_a_bad_command_line_is_refused(run_race, tmp_path, words):
    with pytest.raises(SystemExit):
        run_race(*words.split())
    assert not (tmp_path / "out").exists()


def test_proofs_are_checked_and_progress_is_kept(run_race, tmp_path):
    assert run_race("--solvers", "prs", "--proofs", "--only", "parity|whole")[0] == 0
    assert "Proofs accepted, of finished runs: 2 of 2." in (tmp_path / "out" / "table.md").read_text()
    seconds, value = (result := read_recorded(tmp_path / "out" / "results.tsv")[1]).progress[-1]
    assert value == "12.5" and 0 < seconds <= result.seconds


@pytest.mark.parametrize(("code", "fault"), [(1, "proof: why"), (None, "")])
def test_a_proof_that_is_not_accepted_fails_the_race(run_race, monkeypatch, code, fault):
    monkeypatch.setattr(solvers, "check_proof", lambda *_: ("why", Finished("", "", code, 1.0)))
    expected = [["opb/parity.opb", "prs", "UNSAT", "", fault]]
    assert run_race("--solvers", "prs", "--proofs", "--only", "parity") == (1, expected)


def test_another_checkout_runs_its_own_code_and_does_not_fail_the_race(run_race, tmp_path):
    (package := tmp_path / "older" / "prs").mkdir(parents=True)
    (package / "__init__.py").touch()
    (package / "__main__.py").write_text("import sys\nprint('s UNSATISFIABLE' * ('--bold' in sys.argv))")
    solver = f"prs@{package.parent}:--bold"
    expected = [["opb/most.opb", solver, "UNSAT", "", "UNSAT, expected 6"]]
    assert run_race("--solvers", solver, "--only", "most") == (0, expected)


def course_of(folder, name, text):
    (folder / name).write_text(text)
    return read_course(Instance(name, Path(folder, name), "?"), folder)


@pytest.mark.parametrize("peer", ["highs", "scip"])
def test_a_peer_reads_a_file_that_prs_refuses(tmp_path, peer):
    if reason := why_unavailable(peer):
        pytest.skip(reason)
    course = course_of(tmp_path, "mixed.mps", MIXED)._replace(source=None)
    result = solvers.run_solver(peer, course, 60)
    assert (result.status, float(result.value), result.fault) == ("OPT", pytest.approx(2 / 3), "")
    assert result.progress[-1][1] == result.value
    assert not solvers.run_solver("prs", course, 60).has_failed


@pytest.mark.parametrize(
    ("values", "verdict"),
    [
        ({"n": 1 + 1e-9, "z": 0.75}, ("1.75", "")),
        ({"n": 0.5, "z": 1}, ("", "the model gives the integer n the value 0.5")),
        ({"n": 6, "z": 1}, ("", "the model breaks a bound of n")),
        ({"n": 1, "z": 0.666}, ("", "the model breaks row 2")),
        ({"n": 1}, ("", "the model does not give each variable one value")),
    ],
)
def test_a_model_in_floating_point_is_checked(tmp_path, values, verdict):
    assert course_of(tmp_path, "mixed.mps", MIXED).program.check(values) == verdict


def test_an_unreadable_file_fails_the_race_but_does_not_end_it(run_race, tmp_path):
    (tmp_path / "opb/parity.opb").write_text("+1 x1 >= ;")
    code, rows = run_race("--solvers", "highs", "prs", "--only", "opb/")
    assert code == 1
    assert [row[4].partition(":")[0] for row in rows] == ["unreadable", "unreadable", "", ""]
