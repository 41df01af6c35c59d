import sys

import pytest

from benchmarks.processes import run_process


def test_a_process_that_overruns_is_killed():
    finished = run_process([sys.executable, "-c", "import time; time.sleep(600)"], 0.1)
    assert finished.failure == "killed at the hard timeout"


@pytest.mark.parametrize(("code", "failure"), [("exit(20)", ""), ("raise KeyError(7)", "exit 1: KeyError: 7")])
def test_only_the_competition_codes_are_answers(code, failure):
    assert run_process([sys.executable, "-c", code], 60).failure == failure
