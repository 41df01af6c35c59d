"""The worker processes of `--cluster local`. Run as a program, this module is one of them.

Dask's `LocalCluster` would start them through `multiprocessing`, which imports the user's main module again and relies
on an orderly exit. These end as soon as their standard input does, and so cannot outlive their parent.
"""

import asyncio
import os
import subprocess
import sys
import threading
from concurrent.futures import Future
from contextlib import suppress

from prs.native.library import PACKAGE

LOOPBACK = "127.0.0.1"
# Dask's watch over its own health takes time from the search, and nobody would see the results.
FRUGAL = {"distributed.worker.profile.enabled": False, "distributed.admin.tick.interval": "1s"}


class LocalWorkers:
    """They import Dask while the scheduler starts, and then wait to be told its address."""

    def __init__(self) -> None:
        self.processes: list[subprocess.Popen[bytes]] = []

    def start(self, count: int) -> None:
        search_path = os.pathsep.join([os.path.dirname(PACKAGE), *filter(None, sys.path)])
        for _ in range(count):
            process = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__],
                env=os.environ | {"PYTHONPATH": search_path, "OPENBLAS_NUM_THREADS": "1"},
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                start_new_session=True,  # Ctrl-C is for the client alone
            )
            self.processes.append(process)

    def join(self, address: str) -> None:
        for process in self.processes:
            assert process.stdin is not None
            with suppress(OSError, ValueError):  # it has ended already
                process.stdin.write(f"{address}\n".encode())

    def stop(self) -> None:
        for process in self.processes:
            process.kill()
        for process in self.processes:
            assert process.stdin is not None
            process.stdin.close()
            process.wait()


def listen_to_parent(address: Future[str]) -> None:
    address.set_result(sys.stdin.readline().strip())
    sys.stdin.read()
    os._exit(0)


async def serve(address: Future[str]) -> None:
    import dask
    from distributed import Worker

    settings = {"host": LOOPBACK, "dashboard_address": f"{LOOPBACK}:0", "nthreads": 1, "memory_limit": 0}
    with dask.config.set(FRUGAL):
        async with Worker(address.result(), **settings) as worker:
            worker.http_server.stop()
            await worker.finished()


if __name__ == "__main__":
    told: Future[str] = Future()
    threading.Thread(target=listen_to_parent, args=[told], daemon=True).start()
    try:
        asyncio.run(serve(told))
    finally:
        os._exit(0)
