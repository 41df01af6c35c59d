import sys

import pytest

from prs.cli.main import main
from tests.cli.test_solve import HOLE20

NOWHERE = "tcp://127.0.0.1:1"


def test_an_easy_problem_starts_no_local_cluster(monkeypatch, capsys):
    pytest.importorskip("distributed")
    monkeypatch.setattr("subprocess.Popen", None)
    assert main(["solve", HOLE20, "--cluster", "local", "--quiet"]) == 20
    assert capsys.readouterr() == ("s UNSATISFIABLE\n", "")


def test_a_proof_is_written_on_one_thread(tmp_path, capsys):
    proof = str(tmp_path / "proof")
    assert main(["solve", HOLE20, "--cluster", NOWHERE, "--threads", "2", "--proof", proof]) == 20
    warning = "warning: with --proof, PRS runs on one thread of this machine, and not on the cluster\n"
    assert capsys.readouterr().err == warning
    assert main(["check", HOLE20, proof]) == 0


def test_a_preset_runs_on_one_thread(capsys):
    assert main(["solve", HOLE20, "--cluster", NOWHERE, "--preset", "prs"]) == 20
    assert capsys.readouterr().err.startswith("warning: with --preset, PRS runs on one thread of this machine")


@pytest.mark.parametrize(
    ("words", "reason"), [(["local", "--all"], "cannot go with --all"), ([""], "needs the address")]
)
def test_refusals(words, reason, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["solve", HOLE20, "--cluster", *words])
    assert reason in capsys.readouterr().err


def test_without_dask_the_extra_is_named(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert main(["solve", HOLE20, "--cluster", "local"]) == 1
    message = "prs: a cluster needs Dask: run `pip install '.[cluster]'` in PRS's checkout\n"
    assert capsys.readouterr() == ("", message)
