"""The client's side of a run: a coroutine for each worker and for each of its threads, which submits job after job.

A lane's tasks are tied to its worker, where its solver is. When a worker goes, their cubes wait for another.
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
from prs.parallel.cluster.jobs import Job
from prs.parallel.cluster.open_cubes import Cube
from prs.parallel.cluster.tasks import conquer, identity, prepare
from prs.problem.errors import InputError

POLL_SECONDS = 0.2
ANSWER_SECONDS = 20.0  # for the scheduler, which must first import PRS
CHECK_SECONDS = 3.0  # a worker that takes longer to name its version holds up no answer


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
        self.running: dict[Cube, asyncio.Future[Any]] = {}
        self.cube_waits = asyncio.Condition()
        self.ending: asyncio.Future[None] = asyncio.get_running_loop().create_future()

    async def run(self, shipment: bytes, patience: float) -> None:
        """Until the dispatcher is done. Raises OSError if the scheduler is lost, and InputError for a wrong PRS."""
        await self.check("the scheduler", asyncio.wait_for(self.client.run_on_scheduler(identity), ANSWER_SECONDS))
        problem = self.ship(shipment)
        started = last_seen = time.monotonic()
        try:
            while not self.ending.done():
                threads = await self.scheduler.ncores_running()
                if await self.notice_pauses(threads) and not problem.done():  # it may be stuck on that worker
                    self.follow({}, problem)
                    problem = self.ship(shipment)
                self.follow(threads, problem)
                if not self.workers or time.monotonic() > started + CHECK_SECONDS:
                    self.is_checked = True
                if self.workers or self.paused:
                    last_seen = time.monotonic()
                elif time.monotonic() > last_seen + patience:
                    last_seen = float("inf")
                    self.warn(f"{self.address}: the cluster has no workers; they can join at any time")
                await self.wake_lanes()
                await asyncio.wait([self.ending], timeout=POLL_SECONDS)
            self.ending.result()
            self.is_checked = True
        finally:
            for task in self.workers.values():
                task.cancel()
            await asyncio.gather(*self.workers.values(), return_exceptions=True)

    def ship(self, shipment: bytes) -> Future:
        """Unlike scattered data, the result of a task is made again if it is lost."""
        return self.client.submit(bytes, shipment, key=new_key("problem"))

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

    def follow(self, threads: dict[str, int], problem: Future) -> None:
        """Catch up with the workers that have come and gone."""
        if self.client.status != "running" or problem.cancelled():
            raise ConnectionError("the connection was closed")
        for worker in self.workers.keys() - threads.keys():
            self.workers.pop(worker).cancel()
        for worker in threads.keys() - self.workers.keys():
            self.unchecked.add(worker)
            thread_count = max(1, threads[worker] >> self.pauses[worker])  # fewer solvers may fit
            self.workers[worker] = asyncio.create_task(self.employ(worker, thread_count, problem))

    async def employ(self, worker: str, thread_count: int, problem: Future) -> None:
        try:
            try:
                await self.check(f"the worker {worker}", self.identity_of(worker))
            except OSError as error:
                self.warn(f"{self.address}: the worker {worker} does not answer: {reason_of(error)}")
                return
            self.unchecked.discard(worker)
            self.is_checked |= not self.unchecked
            await asyncio.gather(*(self.run_lane(worker, problem) for _ in range(thread_count)))
        except Exception as error:
            if not self.ending.done():
                self.ending.set_exception(error)

    async def identity_of(self, worker: str) -> Any:
        return (await self.client.run(identity, workers=[worker]))[worker]

    async def run_lane(self, worker: str, problem: Future) -> None:
        dispatcher, lane = self.dispatcher, Lane()
        solver = self.client.submit(prepare, problem, key=new_key("prepare"), workers=[worker])
        dispatcher.lanes.add(lane)
        try:
            await solver.exception()  # so that it holds no cube while it loads; its first job reports a failure
            while not dispatcher.is_done:
                async with self.cube_waits:
                    await self.cube_waits.wait_for(lambda: dispatcher.cubes.waiting)
                    job = dispatcher.next_job(lane)
                if not await self.run_job(worker, solver, lane, job):
                    return
            if not self.ending.done():
                self.ending.set_result(None)
        finally:
            dispatcher.lanes.remove(lane)
            solver.release()

    async def run_job(self, worker: str, solver: Future, lane: Lane, job: Job) -> bool:
        """False if the lane is of no more use."""
        future = self.client.submit(conquer, solver, job, key=new_key("conquer"), workers=[worker])
        outcome = self.running[job.cube] = asyncio.ensure_future(future)
        try:
            await asyncio.wait([outcome])
        except asyncio.CancelledError:
            self.dispatcher.cubes.give_back(job.cube)
            raise
        finally:
            self.running.pop(job.cube).cancel()
            future.release()
        failure = None if outcome.cancelled() else outcome.exception()
        if outcome.cancelled() or failure is not None or outcome.result() is None:
            self.dispatcher.cubes.give_back(job.cube)
        else:
            for closed in self.dispatcher.take_report(lane, job.cube, outcome.result()):
                if closed in self.running:
                    self.running[closed].cancel()
        if failure is not None and not isinstance(failure, KilledWorker | DaskCancelledError):
            self.warn(f"{self.address}: going on without a thread of {worker}, which failed: {reason_of(failure)}")
        await self.wake_lanes()
        return failure is None

    async def wake_lanes(self) -> None:
        async with self.cube_waits:
            self.cube_waits.notify(len(self.dispatcher.cubes.waiting))


def new_key(name: str) -> str:
    """Naming a task spares Dask a hash of its arguments."""
    return f"prs_{name}-{uuid.uuid4().hex}"
