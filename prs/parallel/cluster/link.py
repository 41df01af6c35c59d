"""The thread that talks to the cluster. Only it imports Dask, which takes a second."""

import asyncio
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING

from prs.parallel.cluster.dispatcher import Dispatcher
from prs.parallel.cluster.local import LocalWorkers
from prs.solve.processors import usable_cores

if TYPE_CHECKING:
    from prs.parallel.cluster.client import Crew

LOCAL = "local"
STOP_POLL_SECONDS = 0.02
CLOSE_SECONDS = 1.0
# How long a cluster may be without workers before the user is told. Local ones must first start.
PATIENCE, LOCAL_PATIENCE = 2.0, 30.0


class Link:
    def __init__(self, address: str, dispatcher: Dispatcher, warn: Callable[[str], object]) -> None:
        self.address = address
        self.dispatcher = dispatcher
        self.warn = warn
        self.local_workers = LocalWorkers() if address == LOCAL else None
        self.thread = threading.Thread(target=self.run, name="prs-cluster", daemon=True)
        self.crew: Crew | None = None  # once it has connected
        self.must_stop = False
        self.failure: BaseException | None = None

    @property
    def is_checked(self) -> bool:
        """Whether the cluster is known to be there, and to have our PRS."""
        return self.address == LOCAL or (self.crew is not None and self.crew.is_checked)

    def open(self, worker_count: int | None) -> None:
        if self.local_workers is not None:
            self.local_workers.start(worker_count or usable_cores())
        self.thread.start()

    def close(self) -> None:
        """Any thread may call it, and more than once. Closing the client cancels its tasks."""
        self.must_stop = True
        if self.local_workers is not None:
            self.local_workers.stop()
        if self.crew is not None:
            self.thread.join(CLOSE_SECONDS)

    def run(self) -> None:
        try:
            from prs.parallel.cluster.connecting import silence

            with silence(), suppress(asyncio.CancelledError):
                asyncio.run(self.work_until_stopped())
        except BaseException as failure:
            self.failure = failure

    async def work_until_stopped(self) -> None:
        asyncio.get_running_loop().set_exception_handler(lambda loop, context: None)  # Dask's tasks, cut short
        work = asyncio.create_task(self.work())
        while not self.must_stop and not work.done():
            await asyncio.wait([work], timeout=STOP_POLL_SECONDS)
        work.cancel()
        await work

    async def work(self) -> None:
        from prs.parallel.cluster.client import Crew
        from prs.parallel.cluster.connecting import connected

        patience = PATIENCE if self.local_workers is None else LOCAL_PATIENCE
        async with connected(self.address, self.local_workers) as client:
            self.crew = Crew(client, self.address, self.dispatcher, self.note)
            try:
                await self.crew.run(patience)
            except Exception as failure:  # known at once, since closing a broken connection takes a while
                self.failure = failure

    def note(self, warning: str) -> None:
        if not self.must_stop:
            self.warn(warning)
