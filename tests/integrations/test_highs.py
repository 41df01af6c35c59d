"""Living with other users of HiGHS: the user's own highspy, and the copy in OR-Tools, which CPMpy loads."""

import os
import random
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import highspy
import pytest

import prs
from prs.strategies.lp.side_thread import SideThread

SCRIPT = """
import {first}
import random, cpmpy
from prs.integrations.cpmpy import CPM_prs

rng, x = random.Random(0), cpmpy.boolvar(shape=25)
weights = [[rng.randrange(1, 100) for _ in x] for _ in range(4)]
model = cpmpy.Model([cpmpy.sum(x * row) <= 600 for row in weights[1:]], maximize=cpmpy.sum(x * weights[0]))
assert model.solve(solver="ortools", num_workers=1)
expected, solver = model.objective_value(), CPM_prs(model, first_turn=100, dense_lp=False)
assert solver.solve() and solver.objective_value() == expected
assert solver.statistics()["lp_solves"] > 0
assert model.solve(solver="ortools", num_workers=1) and model.objective_value() == expected
"""


@pytest.mark.parametrize("first", ["highspy", "ortools.sat.python.cp_model"])
def test_the_relaxation_works_beside_ortools_in_either_order(first):
    result = subprocess.run([sys.executable, "-c", SCRIPT.format(first=first)], capture_output=True, text=True)
    assert result.returncode == 0, result.stderr


def knapsack(x):
    rng = random.Random(0)
    gain, *loads = [sum(rng.randrange(1, 100) * each for each in x) for _ in range(4)]
    return gain, [load <= 600 for load in loads]


def optimum_by_highs(threads, callback=lambda event: None):
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("threads", threads)
    gain, rows = knapsack([highs.addBinary() for _ in range(25)])
    highs.addConstrs(rows)
    highs.cbMipImprovingSolution.subscribe(callback)
    highs.maximize(gain)
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return round(highs.getObjectiveValue())


def optimum_by_prs(threads=1):
    model = prs.Model(first_turn=100, dense_lp=False)
    gain, rows = knapsack([model.bool() for _ in range(25)])
    model.add(rows)
    model.maximize(gain)
    return model.solve(threads=threads).objective


@pytest.fixture
def statuses(monkeypatch):
    """Of our own calls of HiGHS."""

    class Watched(highspy._core._Highs):
        def run(self):
            seen.append(super().run())
            return seen[-1]

    seen = []
    monkeypatch.setattr("highspy._core._Highs", Watched)
    return seen


def on_a_new_thread(work):
    """It has no scheduler yet, as in a new process."""
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(work).result()


@pytest.mark.parametrize("our_threads", [1, 2])
@pytest.mark.parametrize("order", ["prs highs prs highs", "highs prs highs"])
def test_the_users_highs_keeps_its_thread_count(order, our_threads, statuses):
    solvers = {"prs": lambda: optimum_by_prs(our_threads), "highs": lambda: optimum_by_highs(threads=2)}
    assert len(on_a_new_thread(lambda: {solvers[name]() for name in order.split()})) == 1
    assert statuses
    assert highspy.HighsStatus.kError not in statuses


def test_a_callback_of_highs_can_call_us(statuses):
    ours = []
    theirs = on_a_new_thread(lambda: optimum_by_highs(1, lambda event: ours or ours.append(optimum_by_prs())))
    assert ours == [theirs]
    assert statuses


def test_the_side_thread_passes_on_failures_and_ends_with_its_owner():
    side = SideThread()
    thread = side.call(threading.current_thread)
    assert thread is not threading.current_thread()
    with pytest.raises(ValueError, match="literal"):
        side.call(lambda: int("x"))
    other = SideThread().call(threading.current_thread)
    other.join(30)
    assert not other.is_alive()


def test_ctrl_c_waits_for_the_side_thread():
    def interrupted():
        time.sleep(0.02)
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
        time.sleep(0.05)
        done.append(True)

    done = []
    signal.signal(signal.SIGINT, signal.default_int_handler)  # CP-SAT, in other tests, leaves the system's handler
    with pytest.raises(KeyboardInterrupt):
        SideThread().call(interrupted)
    assert done


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_the_side_thread_is_there_after_a_fork():
    side = SideThread()
    side.call(int)
    if (child := os.fork()) == 0:
        signal.alarm(30)
        os._exit(side.call(lambda: 7))
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 7
