"""Limits, interrupts, threads and memory."""

import gc
import random
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations
from pathlib import Path

import pytest

import prs
from prs.native.memory import Block


def endless(**options):
    """Far too hard while the switch is on, and easy while it is off."""
    rng, model = random.Random(0), prs.Model(**options)
    switch, x = model.bool("switch"), model.bools(600)
    for _ in range(2900):
        model.add(prs.clause([~switch, *[rng.choice([x[place], ~x[place]]) for place in rng.sample(range(600), 3)]]))
    return model, switch, x


def knapsack(seed, **options):
    """A model, and its optimum by dynamic programming."""
    rng, model = random.Random(seed), prs.Model(**options)
    weights, values = ([rng.randint(10, 99) for _ in range(25)] for _ in range(2))
    x, best = [model.bool() for _ in weights], [0] * 501
    model.add(prs.dot(weights, x) <= 500)
    model.maximize(prs.dot(values, x))
    for weight, value in zip(weights, values, strict=True):
        best = [max(old, best[room - weight] + value if room >= weight else 0) for room, old in enumerate(best)]
    return model, best[-1]


@pytest.mark.parametrize("limit", [{"time_limit": 0.02}, {"conflict_limit": 50}])
def test_a_limit_ends_every_kind_of_question(limit):
    model, switch, x = endless()
    assert model.solve(assumptions=[switch], **limit).status is prs.Status.UNKNOWN
    for ask in (model.count, model.forced, lambda **keywords: list(model.solutions(**keywords))):
        with pytest.raises(prs.StoppedError):
            ask(assumptions=[switch], **limit)
    model.minimize(x.sum() + 3)
    assert model.solve(assumptions=[switch], **limit).status is prs.Status.UNKNOWN
    assert model.solve(assumptions=[~switch]).objective == 3
    assert model.statistics()["conflicts"] > 0


def symmetric(**options):
    """Two copies of each variable, which no clause tells apart."""
    rng, model = random.Random(0), prs.Model(symmetry_delay=0, **options)
    x = model.bools((600, 2))
    for _ in range(2900):
        literals = [rng.choice([x[place], ~x[place]]) for place in rng.sample(range(600), 3)]
        model.add([prs.clause([pair[side] for pair in literals]) for side in (0, 1)])
    model.minimize(x.sum())
    return model


def test_a_conflict_limit_follows_the_solver_to_the_engine_that_breaks_symmetries():
    model = symmetric()
    assert model.solve(conflict_limit=3000, time_limit=30).status is prs.Status.UNKNOWN
    assert model.statistics()["symmetries"] > 0 and 3000 <= model.statistics()["conflicts"] < 3100


@pytest.mark.parametrize("by_signal", [False, True])
def test_another_thread_or_ctrl_c_stops_a_search(by_signal):
    model, switch, _ = endless()
    handler, ended = signal.signal(signal.SIGINT, signal.default_int_handler), threading.Event()

    def stop_once_searching():
        while not ended.wait(0.005) and model.statistics()["conflicts"] < 100:
            pass
        signal.raise_signal(signal.SIGINT) if by_signal else model.interrupt()

    thread = threading.Thread(target=stop_once_searching)
    thread.start()
    try:
        outcome = model.solve(assumptions=[switch]).status
    except KeyboardInterrupt as interrupt:
        outcome = type(interrupt)
    ended.set()
    thread.join()
    assert signal.signal(signal.SIGINT, handler) is signal.default_int_handler
    assert outcome is (KeyboardInterrupt if by_signal else prs.Status.UNKNOWN)
    assert model.solve(assumptions=[~switch]).status is prs.Status.SATISFIABLE


def interrupted_at(call_number, action):
    """Python runs signal handlers around calls, so raise there. Returns whether the action got that far."""
    calls = iter(range(call_number))

    def profile(frame, event, argument):
        if event in ("call", "c_return") and frame.f_code.co_filename.endswith(OWN_FILES) and next(calls, -1) < 0:
            raise KeyboardInterrupt

    sys.setprofile(profile)
    try:
        action()
    except KeyboardInterrupt:
        return True
    finally:
        sys.setprofile(None)
    return False


OWN_FILES = (
    "model.py",
    "store.py",
    "solving.py",
    "session.py",
    "deciding.py",
    "minimising.py",
    "enumerating.py",
    "run.py",
    "loading.py",
    "solver.py",
    "kernels.py",
)


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
@pytest.mark.parametrize("has_objective", [False, True])
def test_ctrl_c_at_any_call_leaves_the_model_right(has_objective):
    call_number, was_interrupted = 0, True
    while was_interrupted:
        model = prs.Model(first_turn=1, lp=False)
        x = [model.bool() for _ in range(5)]
        model.add(prs.clause(x))
        model.solve()
        model.add([~a + ~b >= 1 for a, b in combinations(x, 2)])
        model.add(2**70 * x[0] + x[1] + model.bool() <= 2**70 - 1)
        model.maximize(prs.dot(range(5), x) if has_objective else None)
        was_interrupted = interrupted_at(call_number, lambda: model.solve(assumptions=[~x[4]]))  # noqa: B023
        assert (model.count(), model.solve().objective) == (8, 4 if has_objective else None)
        call_number += 1 + call_number // 40
    assert call_number > 50


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
def test_ctrl_c_while_integers_are_encoded_leaves_the_model_right(monkeypatch):
    encoding = [path.name for path in Path(prs.__file__).with_name("encode").glob("*.py")]
    monkeypatch.setitem(globals(), "OWN_FILES", ("store.py", "lowering.py", *encoding))
    call_number, answers, was_interrupted = 0, set(), True
    while was_interrupted:
        model = prs.Model()
        x, y, z = (model.int(0, 4) for _ in range(3))
        model.add(
            [prs.all_different([x, y, z]), (x * y >= 3) | (abs(x - z) == 1), prs.no_overlap([x, y, z], [2, 1, 1])]
        )
        model.minimize(prs.max(x + 2, y, z) + prs.element([3, 1, 4, 1, 5], y))
        was_interrupted = interrupted_at(call_number, lambda: model.solve(assumptions=[x + y >= z]))  # noqa: B023
        answers.add((model.count(), model.solve().objective))
        call_number += 113
    assert call_number > 2000 and len(answers) == 1


def test_a_callback_can_stop_the_search_or_fail_but_not_ask_again():
    model, optimum = knapsack(0)
    stopped = model.solve(on_solution=lambda result: model.interrupt())
    assert stopped.status is prs.Status.SATISFIABLE and stopped.objective < optimum <= stopped.bound
    with pytest.raises(RuntimeError, match="busy"):
        model.solve(on_solution=lambda result: model.solve())
    assert model.solve(hint=stopped, time_limit=0).objective == stopped.objective
    assert model.solve().objective == optimum


def test_what_a_callback_adds_counts_from_the_next_call():
    model, optimum = knapsack(0)
    first = model.variables()[0]
    assert model.solve(on_solution=lambda result: model.add([first, ~first] * 300)).objective == optimum
    assert model.solve().status is prs.Status.UNSATISFIABLE


def test_an_interrupt_ends_an_open_listing():
    model = prs.Model()
    model.bools(5)
    solutions = model.solutions()
    next(solutions)
    model.interrupt()
    with pytest.raises(prs.StoppedError):
        next(solutions)
    assert model.count() == 32


def test_models_solve_at_once_in_threads(capfd):
    """Each waits in its callback until all are in the middle of a solve."""
    barrier = threading.Barrier(4)

    def solve(seed):
        (model, optimum), arrivals = knapsack(seed), []
        result = model.solve(on_solution=lambda result: arrivals or arrivals.append(barrier.wait(60)))
        return result.objective - optimum

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(solve, range(4))) == [0] * 4
    assert capfd.readouterr() == ("", "")


def block_count():
    return sum(type(thing) is Block for thing in gc.get_objects())


@pytest.mark.parametrize("options", [{}, {"first_turn": 20}, {"first_turn": 20, "dense_lp": False}])
def test_native_memory_goes_with_the_model_without_the_collector(options, tmp_path):
    def use_a_model():
        model, _ = knapsack(1, **options)
        x = model.variables()
        kept = [x, model.solve(), model.solve(conflict_limit=5), model.solve(proof=tmp_path / "proof")]
        model.minimize(None)
        kept += [model.solve(assumptions=x, minimal_core=True), model.explain(assumptions=x), next(model.solutions())]
        hard, switch, _ = endless(**options)
        hard.add(switch)
        return kept, hard.solve(conflict_limit=300), symmetric(**options).solve(conflict_limit=1000)

    use_a_model()
    gc.collect()
    gc.disable()
    try:
        before, kept = block_count(), use_a_model()
        assert kept and block_count() == before
    finally:
        gc.enable()
