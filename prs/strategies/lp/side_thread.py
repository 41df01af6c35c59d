"""Keeping HiGHS's scheduler off the user's threads.

The first solve on a thread fixes that thread's scheduler, and HiGHS then refuses any other thread count there. To reset
it afterwards would crash a user who calls PRS from a callback of HiGHS. So we solve only on threads that PRS started.
"""

import os
import threading
import weakref
from collections.abc import Callable
from concurrent.futures import Future
from queue import SimpleQueue
from typing import Any

OURS = "prs-"  # how the name of every thread that PRS starts begins
Calls = SimpleQueue[tuple[Callable[[], Any], Future[Any]] | None]


class SideThread:
    """It starts when it is first needed, and ends with this object."""

    def __init__(self) -> None:
        self.calls = Calls()
        self.process: int | None = None  # the one in which it runs, since no thread survives a fork

    def call(self, function: Callable[[], Any]) -> Any:
        if threading.current_thread().name.startswith(OURS):
            return function()
        if self.process != os.getpid():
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
        threading.Thread(target=serve, args=[self.calls], name=f"{OURS}highs", daemon=True).start()
        self.process = os.getpid()


def serve(calls: Calls) -> None:
    for function, outcome in iter(calls.get, None):
        try:
            outcome.set_result(function())
        except BaseException as failure:
            outcome.set_exception(failure)
        del function, outcome  # an idle thread must keep nothing alive
