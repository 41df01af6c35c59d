"""Reaching a scheduler, or starting one on the loopback address."""

import asyncio
import logging
import warnings
from collections.abc import AsyncIterator, Iterator
from contextlib import AsyncExitStack, asynccontextmanager, contextmanager, suppress

import dask
from distributed import Client, Scheduler

from prs.parallel.cluster.local import FRUGAL, LOOPBACK, LocalWorkers
from prs.problem.errors import InputError

CONNECT_SECONDS = 3
DASK_LOGGERS = ("distributed", "distributed.client", "distributed.gc", "tornado.application")


@contextmanager
def silence() -> Iterator[None]:
    """Whatever matters to the user comes back as an exception, and is worded by us."""
    levels = {logger: logger.level for logger in map(logging.getLogger, DASK_LOGGERS)}
    for logger in levels:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module=r"(dask|distributed)\b")
            warnings.filterwarnings("ignore", "Sending large graph")
            yield
    finally:
        for logger, level in levels.items():
            logger.setLevel(level)


def reason_of(error: BaseException) -> str:
    """Dask wraps the telling error in a general one."""
    while error.__cause__ is not None and str(error.__cause__):
        error = error.__cause__
    return str(error).strip().rpartition(">: ")[2].splitlines()[0] if str(error).strip() else type(error).__name__


@asynccontextmanager
async def local_scheduler(workers: LocalWorkers) -> AsyncIterator[str]:
    with dask.config.set(FRUGAL):
        scheduler = Scheduler(host=LOOPBACK, port=0, dashboard=False, dashboard_address=f"{LOOPBACK}:0")
    async with scheduler:
        scheduler.http_server.stop()
        workers.join(scheduler.address)
        yield scheduler.address


async def connect(address: str, local_workers: LocalWorkers | None, stack: AsyncExitStack) -> Client:
    """TLS is set up by Dask's own configuration."""
    try:
        target = await stack.enter_async_context(local_scheduler(local_workers)) if local_workers else address
        client = Client(target, asynchronous=True, set_as_default=False, timeout=CONNECT_SECONDS, name="prs")
        stack.push_async_callback(client.close)
        return await asyncio.wait_for(client, 3 * CONNECT_SECONDS)
    except Exception as error:  # a bad address or certificate can raise nearly anything
        raise InputError(address, None, f"cannot reach a Dask scheduler: {reason_of(error)}") from error


@asynccontextmanager
async def connected(address: str, local_workers: LocalWorkers | None) -> AsyncIterator[Client]:
    stack = AsyncExitStack()
    try:
        yield await connect(address, local_workers, stack)
    finally:
        closing = asyncio.create_task(stack.aclose())
        while not closing.done():  # even if we are cancelled: a client left half closed complains when it is freed
            with suppress(asyncio.CancelledError):
                await asyncio.wait([closing])
