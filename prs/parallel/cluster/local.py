"""The worker processes of `--cluster local`. Run as a program, this module starts them.

Dask's `LocalCluster` would start them through `multiprocessing`, which imports the user's main module again and relies
on an orderly exit. These end as soon as their standard input does, and so cannot outlive their parent.
"""

import asyncio
import os
import signal
import subprocess
import sys
import threading
from contextlib import suppress

from prs.native.library import PACKAGE

LOOPBACK = "127.0.0.1"
NICENESS = 10  # the client searches too, and keeps the strategy that has come furthest
# Dask's watch over its own health takes time from the search, and nobody would see the results.
FRUGAL = {"distributed.worker.profile.enabled": False, "distributed.admin.tick.interval": "1s"}


class LocalWorkers:
    """One process imports Dask while the scheduler starts, waits to be told its address, and then forks."""

    def __init__(self) -> None:
        self.process: subprocess.Popen[bytes] | None = None

    def start(self, count: int) -> None:
        search_path = os.pathsep.join([os.path.dirname(PACKAGE), *filter(None, sys.path)])
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, str(count)],
            env=os.environ | {"PYTHONPATH": search_path, "OPENBLAS_NUM_THREADS": "1"},
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            process_group=0,  # Ctrl-C is for the client alone
        )

    def join(self, address: str) -> None:
        if self.process and self.process.stdin:
            with suppress(OSError, ValueError):  # it has ended already
                self.process.stdin.write(f"{address}\n".encode())

    def stop(self) -> None:
        if self.process and self.process.stdin and self.process.returncode is None:
            with suppress(ProcessLookupError):
                os.killpg(self.process.pid, signal.SIGKILL)
            self.process.stdin.close()
            self.process.wait()


def end_with_parent() -> None:
    sys.stdin.read()
    os._exit(0)


def main(count: int) -> None:
    os.nice(NICENESS)
    import dask
    from distributed import Worker

    import prs.parallel.cluster.tasks  # noqa: F401

    async def serve() -> None:
        settings = {"host": LOOPBACK, "dashboard_address": f"{LOOPBACK}:0", "nthreads": 1, "memory_limit": 0}
        with dask.config.set(FRUGAL):
            async with Worker(address, **settings) as worker:
                worker.http_server.stop()
                await worker.finished()

    if address := sys.stdin.readline().strip():
        for _ in range(count - 1):
            if os.fork() == 0:
                break
        threading.Thread(target=end_with_parent, daemon=True).start()
        asyncio.run(serve())


if __name__ == "__main__":
    try:
        main(int(sys.argv[1]))
    finally:
        os._exit(0)
