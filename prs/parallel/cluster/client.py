"""The client's side of a run: a coroutine for each worker and for each of its threads, which submits job after job.

A lane's tasks are tied to its worker, where its follower is. When a worker goes, their cubes wait for another.
So they do when Dask pauses it, for it then starts no task until memory is freed, and that memory may be our own.
"""

import asyncio
import time
import uuid
from collections import Counter
from collections.abc import Callable, Coroutine
from concurrent.futures import CancelledError as DaskCancelledError
from typing import Any

from distributed import Client, Future, KilledWorker

from prs.parallel.cluster.connecting import reason_of
from prs.parallel.cluster.dispatcher import Dispatcher, Lane
from prs.parallel.cluster.seat import Seat
from prs.parallel.cluster.tasks import do_job, identity
from prs.parallel.messages import Stage
from prs.problem.errors import InputError

POLL_SECONDS = 0.2
ANSWER_SECONDS = 20.0  # for the scheduler, which must first import PRS
CHECK_SECONDS = 3.0  # a worker that takes longer to name its version holds up no answer


class TaskError(Exception):
    pass


class Crew:
    def __init__(self, client: Client, address: str, dispatcher: Dispatcher, warn: Callable[[str], object]) -> None:
        self.client = client
        self.scheduler = client.scheduler  # the client forgets it when the connection is lost
        self.address = address
        self.dispatcher = dispatcher
        self.warn = warn
        self.identity = identity()
        self.workers: dict[str, asyncio.Task[None]] = {}
        self.paused: set[str] = set()
        self.pauses: Counter[str] = Counter()  # of each worker, while it worked for us
        self.told_of: set[str] = set()  # the workers of whose pause the user knows
        self.unchecked: set[str] = set()
        self.is_checked = False  # whether the workers that were there at the start are known to have our PRS
        self.shipped: tuple[Stage, Future] | None = None
        self.news = asyncio.Condition()  # for the lanes that wait
        self.ending: asyncio.Future[None] = asyncio.get_running_loop().create_future()  # by a lane's error

    async def run(self, patience: float) -> None:
        """Until it is cancelled. Raises OSError if the scheduler is lost, and InputError for a wrong PRS."""
        await self.check("the scheduler", asyncio.wait_for(self.client.run_on_scheduler(identity), ANSWER_SECONDS))
        started = last_seen = time.monotonic()
        try:
            while not self.ending.done():
                threads = await self.scheduler.ncores_running()
                if await self.notice_pauses(threads) and self.shipped and not self.shipped[1].done():
                    self.follow({})  # the stage may be stuck on that worker
                    self.shipped = None
                self.follow(threads)
                if not self.workers or time.monotonic() > started + CHECK_SECONDS:
                    self.is_checked = True
                if self.workers or self.paused:
                    last_seen = time.monotonic()
                elif time.monotonic() > last_seen + patience:
                    last_seen = float("inf")
                    self.warn(f"{self.address}: the cluster has no workers; they can join at any time")
                await self.wake_lanes(len(self.dispatcher.lanes))
                await asyncio.wait([self.ending], timeout=POLL_SECONDS)
            self.ending.result()
        finally:
            for task in self.workers.values():
                task.cancel()
            await asyncio.gather(*self.workers.values(), return_exceptions=True)

    def ship(self, stage: Stage) -> Future:
        """Unlike scattered data, the result of a task is made again if it is lost."""
        if self.shipped is None or self.shipped[0] is not stage:
            self.shipped = stage, self.client.submit(bytes, self.dispatcher.shipment(stage), key=new_key("stage"))
        return self.shipped[1]

    async def notice_pauses(self, running: dict[str, int]) -> bool:
        """Whether a worker has newly paused."""
        before = self.paused
        if (await self.client.nthreads()).keys() - running.keys() != before:  # the full report is long, so seldom ask
            workers = (await self.scheduler.identity(n_workers=-1))["workers"]
            self.paused = {worker for worker, facts in workers.items() if facts["status"] == "paused"} - running.keys()
        self.pauses.update(self.paused & self.workers.keys())
        for worker in self.paused - self.told_of:
            self.told_of.add(worker)
            self.warn(f"{self.address}: going on without {worker} while Dask has paused it for lack of memory")
        return not self.paused <= before

    async def check(self, name: str, question: Coroutine[Any, Any, Any]) -> None:
        try:
            theirs = await question
        except OSError:
            raise
        except Exception as error:
            raise InputError(self.address, None, f"{name} lacks PRS {self.identity}: {reason_of(error)}") from error
        if theirs != self.identity:
            raise InputError(self.address, None, f"{name} has PRS {theirs}, but this is {self.identity}")

    def follow(self, threads: dict[str, int]) -> None:
        """Catch up with the workers that have come and gone."""
        if self.client.status != "running" or (self.shipped and self.shipped[1].cancelled()):
            raise ConnectionError("the connection was closed")
        for worker in self.workers.keys() - threads.keys():
            self.workers.pop(worker).cancel()
        for worker in threads.keys() - self.workers.keys():
            self.unchecked.add(worker)
            thread_count = max(1, threads[worker] >> self.pauses[worker])  # fewer solvers may fit
            self.workers[worker] = asyncio.create_task(self.employ(worker, thread_count))

    async def employ(self, worker: str, thread_count: int) -> None:
        try:
            try:
                await self.check(f"the worker {worker}", self.identity_of(worker))
            except OSError as error:
                self.warn(f"{self.address}: the worker {worker} does not answer: {reason_of(error)}")
                return
            self.unchecked.discard(worker)
            self.is_checked |= not self.unchecked
            await asyncio.gather(*(self.use_thread(worker) for _ in range(thread_count)))
        except Exception as error:
            if not self.ending.done():
                self.ending.set_exception(error)

    async def identity_of(self, worker: str) -> Any:
        return (await self.client.run(identity, workers=[worker]))[worker]

    async def use_thread(self, worker: str) -> None:
        """Until a task fails. If the seat has lost its follower, a new lane begins."""
        dispatcher, seat = self.dispatcher, self.client.submit(Seat, key=new_key("seat"), workers=[worker])
        try:
            while not dispatcher.board.is_settled:
                lane = dispatcher.add_lane()
                try:
                    while not dispatcher.board.is_settled and await self.run_job(worker, seat, lane):
                        await self.wake_lanes(sum(len(tree.waiting) for tree in dispatcher.board.trees.values()))
                finally:
                    dispatcher.remove_lane(lane)
        except TaskError as error:
            if not isinstance(error.__cause__, KilledWorker | DaskCancelledError):
                self.warn(f"{self.address}: going on without a thread of {worker}, which failed: {reason_of(error)}")
        finally:
            seat.release()

    async def run_job(self, worker: str, seat: Future, lane: Lane) -> bool:
        """Whether there was a report."""
        stage = await self.wait_for_work(lane)
        job = self.dispatcher.next_job(lane, stage)
        future = self.client.submit(do_job, seat, self.ship(stage), job, key=new_key("job"), workers=[worker])
        try:
            report = await future
        except Exception as failure:
            raise TaskError from failure
        finally:
            future.release()
        if report is not None:
            self.dispatcher.take_report(lane, report)
        return report is not None

    async def wait_for_work(self, lane: Lane) -> Stage:
        dispatcher = self.dispatcher
        dispatcher.waiting_count += 1
        try:
            while (stage := dispatcher.board.stage) is None or not dispatcher.finds_work(lane):
                async with self.news:
                    await self.news.wait()
            return stage
        finally:
            dispatcher.waiting_count -= 1

    async def wake_lanes(self, count: int) -> None:
        async with self.news:
            self.news.notify(count)


def new_key(name: str) -> str:
    """Naming a task spares Dask a hash of its arguments."""
    return f"prs_{name}-{uuid.uuid4().hex}"
