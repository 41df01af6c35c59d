"""Running work in a second thread, so that signals and the time limit are answered in any phase."""

import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from prs.solve.limits import Limits, StoppedError

POLL_SECONDS = 0.05
GRACE_SECONDS = 0.2  # for the work to stop by itself, before it is left behind
STACK_BYTES = 16 << 20
STOP_SIGNALS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGXCPU") if hasattr(signal, name)]


class Watch:
    def __init__(self, time_limit: float | None) -> None:
        self.started = time.monotonic()
        self.limits = Limits(time_limit)  # a signal interrupts them
        self.failure: BaseException | None = None

    def elapsed(self) -> float:
        return time.monotonic() - self.started

    @contextmanager
    def catching_signals(self) -> Iterator[None]:
        def note(*_: object) -> None:
            self.limits.interrupted = True

        previous = {number: signal.signal(number, note) for number in STOP_SIGNALS}
        try:
            yield
        finally:
            for number, handler in previous.items():
                signal.signal(number, handler)

    def run(self, work: Callable[[], object]) -> None:
        """Return when the work has ended or must stop. What it raised is raised here, unless it just stopped."""

        def guarded() -> None:
            try:
                with suppress(StoppedError):
                    work()
            except BaseException as failure:
                self.failure = failure

        threading.stack_size(STACK_BYTES)
        thread = threading.Thread(target=guarded, name="prs-work", daemon=True)
        thread.start()
        while thread.is_alive() and not self.limits.are_reached():
            thread.join(POLL_SECONDS)
        thread.join(GRACE_SECONDS)
        if self.failure is not None:
            raise self.failure
