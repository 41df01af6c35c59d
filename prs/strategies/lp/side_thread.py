"""Keeping HiGHS's scheduler off the user's threads.

The first solve on a thread fixes that thread's scheduler, and HiGHS then refuses any other thread count there. To reset
it afterwards would crash a user who calls PRS from a callback of HiGHS. So we solve only on threads that PRS started.
"""

import threading
import weakref
from collections.abc import Callable
from concurrent.futures import Future
from queue import SimpleQueue
from typing import Any

OURS = "prs-"  # how the name of every thread that PRS starts begins
Calls = SimpleQueue[tuple[Callable[[], Any], Future[Any]] | None]


class Started(threading.local):
    def __init__(self) -> None:
        self.threads: weakref.WeakKeyDictionary[threading.Thread, Calls] = weakref.WeakKeyDictionary()


STARTED = Started()


class SideThread:
    """It starts when it is first needed, and ends with this object."""

    def __init__(self) -> None:
        self.calls = Calls()
        self.thread: threading.Thread | None = None

    def call(self, function: Callable[[], Any]) -> Any:
        if threading.current_thread().name.startswith(OURS):
            return function()
        if self.thread is None or not self.thread.is_alive():  # no thread survives a fork
            self.start()
        outcome: Future[Any] = Future()
        self.calls.put((function, outcome))
        try:
            return outcome.result()
        finally:
            outcome.exception()  # even after Ctrl-C, nobody else may touch HiGHS until it has returned
            del outcome  # or a failure's traceback would close a cycle

    def start(self) -> None:
        self.calls = Calls()
        weakref.finalize(self, self.calls.put, None)
        self.thread = threading.Thread(target=serve, args=[self.calls], name=f"{OURS}highs", daemon=True)
        self.thread.start()
        STARTED.threads[self.thread] = self.calls


def end_side_threads() -> None:
    """Those that the calling thread has started. Any that is needed later starts again."""
    for thread, calls in list(STARTED.threads.items()):
        calls.put(None)
        thread.join()


def serve(calls: Calls) -> None:
    for function, outcome in iter(calls.get, None):
        try:
            outcome.set_result(function())
        except BaseException as failure:
            outcome.set_exception(failure)
        del function, outcome  # an idle thread must keep nothing alive
