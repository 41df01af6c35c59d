"""The functions that Dask runs on the workers."""

import zlib
from collections.abc import Callable

from distributed import get_worker

from prs.native.library import kernel_sources
from prs.parallel.cluster.seat import Job, Seat
from prs.version import VERSION


def identity() -> str:
    """Two copies of PRS can work together if this is the same. Every release must keep it under this name."""
    digest = zlib.crc32(b"".join(kernel_sources().values()))
    return f"{VERSION} (kernels {digest:08x})"


def cancellation() -> Callable[[], bool]:
    """Dask cannot interrupt a thread. It marks the task once the client has dropped it, or has itself gone."""
    worker = get_worker()
    task = worker.state.tasks[worker.get_current_task()]
    return lambda: task.state != "executing"


def do_job(seat: Seat, stage: bytes, job: Job) -> bytes | None:
    """The seat stays on the worker as Dask's data, and so is freed when the run ends, however it ends."""
    return seat.do(job, stage, cancellation())
