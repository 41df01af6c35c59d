"""With a real scheduler and real worker processes. They take seconds to start, so tests share them where they can."""

import gc
import random
import shutil
import signal
import socket
import subprocess
import sys
import time
from contextlib import suppress
from itertools import count

import pytest

from prs.cli.main import main
from prs.options import Options
from prs.parallel.cluster.seat import Seat
from prs.parallel.cluster.solver import ClusterSolver
from prs.parallel.messages import Stage
from prs.parallel.roles import CUBES, LP
from prs.problem.answer import Status
from prs.problem.errors import InputError
from prs.solve.solver import Solver
from prs.strategies.run import Legacy, Start
from tests.cli.test_solve import ENDLESS, HOLE20
from tests.parallel.cluster.clusters import PATIENCE, ROOT, Cluster, random_3sat, until, wait_until
from tests.parallel.teams import covering, for_trees
from tests.support.problems import hard_problem, random_problem, solutions
from tests.support.solving import solve_with_proof

dask = pytest.importorskip("dask")
distributed = pytest.importorskip("distributed")
psutil = pytest.importorskip("psutil")


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """One worker, with two threads. A test that kills it starts another."""
    with Cluster(tmp_path_factory.mktemp("cluster")) as cluster:
        cluster.add_worker(threads=2)
        with distributed.Client(cluster.address, set_as_default=False) as cluster.observer:
            cluster.observer.wait_for_workers(1, PATIENCE)
            yield cluster


@pytest.fixture
def endless(tmp_path):
    (tmp_path / "endless.opb").write_text("* #variable= 61 #constraint= 2\n" + ENDLESS)
    return str(tmp_path / "endless.opb")


class WorkersAlone(ClusterSolver):
    """The leader posts the problem as it is, and then only watches."""

    def __init__(self, problem, address, warn=pytest.fail, options=None):
        options = options or Options(first_turn=500, lp=False, cores=False, symmetry=False)
        super().__init__(problem, options, address, warn=warn)
        start = Start(legacy=Legacy(self.answer, (), standings={"search": (0.0, 0)}), may_presolve=False)
        self.board.post_stage(Stage(1, self.run.derived, start, options))

    def take_step(self):
        time.sleep(0.02)
        self.answer = self.board.answer

    def holders(self, tree=CUBES):
        return len(self.board.trees[tree].taken) if tree in self.board.trees else 0

    def work(self):
        return self.board.counts["work"]


def solve(solver, watch=lambda: None):
    polls = count()

    def should_stop():
        watch()
        assert next(polls) < 50 * PATIENCE, "the search does not end"
        return False

    return solver.solve(should_stop)


def is_idle(cluster, but_for=0):
    """No task is known or running, and no solver takes up memory."""

    def leftovers(dask_worker):
        solvers = sum(issubclass(type(each), Seat) for each in gc.get_objects())
        return len(dask_worker.state.tasks) + len(dask_worker.active_threads) + solvers

    return sum(cluster.observer.run(leftovers).values()) <= but_for


def start_prs(*words, **options):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen([sys.executable, "-m", "prs", "solve", *words], cwd=ROOT, **pipes, **options)


@pytest.mark.parametrize("bits", [3, 70])
@pytest.mark.parametrize("has_objective", [False, True])
def test_answers_agree_with_brute_force(cluster, has_objective, bits):
    rng, statuses = random.Random(bits), set()
    while len(statuses) < 2:
        problem = random_problem(rng, has_objective, bits=bits)
        models = solutions(problem)
        status = Status.UNSATISFIABLE if not models else Status.OPTIMAL if has_objective else Status.SATISFIABLE
        if status not in statuses:
            statuses.add(status)
            answer = solve(WorkersAlone(problem, cluster.address))
            cost = min(map(problem.objective.cost, models), default=None) if has_objective else None
            assert (answer.status, answer.cost) == (status, cost)
            assert answer.model in (models or [None])


@pytest.mark.parametrize("bits", [4, 66])
def test_an_optimum_takes_many_cubes_and_leaves_nothing_behind(cluster, bits):
    problem = hard_problem(random.Random(5), objective=True, variable_count=36, bits=bits)
    solver = WorkersAlone(problem, cluster.address)
    answer, expected = solve(solver), solve_with_proof(problem).answer
    assert (answer.status, answer.cost) == (Status.OPTIMAL, expected.cost)
    assert solver.statistics()["cubes_work"] > 0
    wait_until(lambda: is_idle(cluster))


def test_a_stopped_run_goes_on(cluster):
    solver = WorkersAlone(random_3sat(120), cluster.address)
    assert solver.solve(lambda: solver.holders() > 0).status is Status.UNKNOWN
    assert solve(solver).status is Status.UNSATISFIABLE


def test_the_cubes_of_a_killed_worker_go_to_a_late_one(cluster):
    """The first worker also has the only copy of the stage."""

    def mishaps():
        yield from until(lambda: solver.holders() == 2)
        cluster.processes[-1].kill()
        wait_until(lambda: not solver.dispatcher.lanes)
        assert (solver.holders(), solver.board.answer.status) == (0, Status.UNKNOWN)
        assert () in [cube.literals for cube in solver.board.trees[CUBES].waiting]
        struck.append(cluster.add_worker(threads=2))

    solver, script, struck = WorkersAlone(random_3sat(170), cluster.address, lambda warning: None), mishaps(), []
    assert solve(solver, lambda: next(script, None)).status is Status.UNSATISFIABLE
    assert struck


def sabotage(is_on):
    """The next job fails when its work is done, so its lane has got further than the client knows."""
    from prs.parallel.cluster.seat import Seat

    def do(*arguments):
        Seat.do = Seat.intact
        Seat.do(*arguments)
        raise MemoryError

    Seat.intact = getattr(Seat, "intact", Seat.do)
    Seat.do = do if is_on else Seat.intact


@pytest.mark.parametrize("mishap", ["fails", "pauses", "dies"])
def test_no_mishap_loses_a_part_of_the_lps_tree_or_overstates_the_bound(cluster, limit, mishap):
    def mishaps():
        yield from until(lambda: solver.holders(LP) == 2)
        struck.append(mishap)
        if mishap == "dies":
            cluster.processes[-1].kill()
            cluster.add_worker(threads=2)
        else:
            limit(1) if mishap == "pauses" else cluster.observer.run(sabotage, True)
        if mishap == "pauses":
            yield from until(lambda: warnings)
            limit(2**50)

    def watch():
        next(script, None)
        assert solver.answer.bound <= expected.cost

    problem = covering(random.Random(5), 45)
    expected, warnings, struck, script = Solver(problem).solve(), [], [], mishaps()
    solver = WorkersAlone(problem, cluster.address, warnings.append, for_trees(symmetry=False, first_turn=20_000))
    try:
        answer = solve(solver, watch)
    finally:
        cluster.observer.run(sabotage, False)
    assert (answer.status, answer.cost) == (Status.OPTIMAL, expected.cost)
    assert struck
    assert mishap == "dies" or {"fails": "which failed", "pauses": "paused it"}[mishap] in warnings[0]


def limit_memory(limit, dask_worker):
    """Dask's own monitor then pauses or resumes the worker."""
    dask_worker.memory_manager.memory_limit = limit


@pytest.fixture
def limit(cluster):
    yield lambda limit: cluster.observer.run(limit_memory, limit)
    cluster.observer.run(limit_memory, 2**50)


def pause_warning(cluster):
    (worker,) = cluster.observer.nthreads()
    return f"{cluster.address}: going on without {worker} while Dask has paused it for lack of memory"


def test_a_paused_worker_gives_up_its_cubes_and_comes_back_with_fewer_threads(cluster, limit):
    def mishaps():
        yield from until(lambda: solver.holders() == 2)
        limit(1)
        yield from until(lambda: not dispatcher.lanes and is_idle(cluster, but_for=1))  # the problem
        assert solver.holders() == 0 < len(solver.board.trees[CUBES].waiting)
        work = solver.work()
        limit(2**50)
        yield from until(lambda: solver.work() > work)
        assert len(dispatcher.lanes) == 1

    warnings, script = [], mishaps()
    solver = WorkersAlone(random_3sat(600), cluster.address, warn=warnings.append)
    dispatcher = solver.dispatcher
    assert solver.solve(lambda: next(script, True)).status is Status.UNKNOWN
    assert warnings == [pause_warning(cluster)]


def test_a_run_that_starts_on_a_paused_worker_says_so_and_ends(cluster, limit):
    limit(1)
    wait_until(
        lambda: all(each["status"] == "paused" for each in cluster.observer.scheduler_info()["workers"].values())
    )
    warnings = []
    solver = WorkersAlone(random_3sat(60), cluster.address, warn=warnings.append)
    assert solve(solver, lambda: warnings and limit(2**50)).status is Status.UNSATISFIABLE
    assert warnings == [pause_warning(cluster)]


def test_a_run_outlives_a_busy_worker_and_then_the_scheduler(tmp_path, monkeypatch):
    def mishaps():
        yield from until(lambda: warnings)
        assert warnings == [f"{cluster.address}: the cluster has no workers; they can join at any time"]
        worker = cluster.add_worker()
        yield from until(lambda: solver.board.trees and solver.board.trees[CUBES].taken)
        worker.kill()
        yield from until(lambda: not dispatcher.lanes)
        assert solver.board.trees[CUBES].waiting
        cluster.scheduler.kill()
        yield from until(lambda: solver.is_alone)
        work = solver.statistics()["work"]
        yield from until(lambda: solver.statistics()["work"] > work)

    monkeypatch.setattr("prs.parallel.cluster.connecting.CONNECT_SECONDS", 1)
    monkeypatch.setattr("prs.parallel.cluster.link.PATIENCE", 0)
    with Cluster(tmp_path) as cluster:
        warnings, script = [], mishaps()
        solver = ClusterSolver(random_3sat(600), Options(), cluster.address, warn=warnings.append)
        dispatcher = solver.dispatcher
        assert solver.solve(lambda: next(script, True)).status is Status.UNKNOWN
    assert warnings[-1] == f"{cluster.address}: the scheduler was lost; going on with one thread of this machine"


@pytest.fixture
def endless_jobs(cluster):
    """Only cancelling ends them."""

    def lengthen(is_on):
        from prs.parallel.cluster import seat

        def work(follower, budget, is_cancelled):
            while not is_cancelled():
                follower.work()

        seat.intact = getattr(seat, "intact", seat.work)
        seat.work = work if is_on else seat.intact

    cluster.observer.run(lengthen, True)
    yield
    cluster.observer.run(lengthen, False)


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_stopping_the_command_leaves_no_task_running(cluster, endless, endless_jobs, stop):
    with start_prs(endless, "--cluster", cluster.address) as prs:
        assert prs.stdout.readline().startswith("o ")
        wait_until(lambda: any("prs_job" in key for keys in cluster.observer.processing().values() for key in keys))
        prs.send_signal(stop)
        output, errors = prs.stdout.read(), prs.stderr.read()
    if stop == signal.SIGINT:
        assert (prs.returncode, errors) == (10, "")
        assert "s SATISFIABLE\nv " in output
    wait_until(lambda: is_idle(cluster))


def test_a_worker_with_another_version_is_an_error(cluster, capsys):
    def set_version(version):
        from prs.parallel.cluster import tasks

        tasks.VERSION, old = version, tasks.VERSION
        return old

    ((worker, version),) = cluster.observer.run(set_version, "0.0.1").items()
    try:
        assert main(["solve", HOLE20, "--cluster", cluster.address]) == 1
    finally:
        cluster.observer.run(set_version, version)
    output, errors = capsys.readouterr()
    assert output == ""
    assert errors.startswith(f"{cluster.address}: the worker {worker} has PRS 0.0.1 (kernels ")
    assert f"but this is {version} (kernels " in errors


def test_an_unreachable_scheduler_is_an_error_even_for_an_easy_problem(monkeypatch, capsys):
    monkeypatch.setattr("prs.parallel.cluster.connecting.CONNECT_SECONDS", 0.3)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        assert main(["solve", HOLE20, "--cluster", address]) == 1
    output, errors = capsys.readouterr()
    assert (output, errors.count("\n")) == ("", 1)
    assert errors.startswith(f"{address}: cannot reach a Dask scheduler: ")


@pytest.mark.parametrize("address", ["127.0.0.1:port", "pigeon://127.0.0.1:1", "tls://127.0.0.1:1"])
def test_a_bad_address_is_an_error(address):
    with pytest.raises(InputError, match="cannot reach a Dask scheduler"):
        solve(WorkersAlone(random_3sat(10), address))


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGKILL])
def test_local_workers_listen_on_loopback_and_end_with_the_command(endless, stop):
    def listening():
        found = []
        for process in [parent, *parent.children(recursive=True)]:
            with suppress(psutil.NoSuchProcess):  # importing Dask runs short programs
                found += [(process, each) for each in process.net_connections() if each.status == psutil.CONN_LISTEN]
        return found

    with start_prs(endless, "--cluster", "local", "--threads", "2") as prs:
        parent = psutil.Process(prs.pid)
        wait_until(lambda: len(dict(listening())) == 3)
        assert {each.laddr.ip for _, each in listening()} == {"127.0.0.1"}
        workers = dict(listening()).keys() - {parent}
        prs.send_signal(stop)
        output, errors = prs.communicate()
    if stop == signal.SIGTERM:
        assert (prs.returncode, errors) == (10, "")
        assert "s SATISFIABLE" in output
    for worker in workers:
        with suppress(psutil.NoSuchProcess):
            wait_until(lambda worker=worker: worker.status() == psutil.STATUS_ZOMBIE)


@pytest.mark.skipif(not shutil.which("openssl"), reason="needs openssl")
def test_tls(tmp_path):
    key, certificate = tmp_path / "key.pem", tmp_path / "certificate.pem"
    request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=prs -days 1"
    subprocess.run(["openssl", *request.split(), "-keyout", key, "-out", certificate], check=True, capture_output=True)
    paths = {"ca_file": certificate}
    for role in ("scheduler", "worker", "client"):
        paths |= {f"{role}.cert": certificate, f"{role}.key": key}
    settings = {f"distributed.comm.tls.{name}": str(path) for name, path in paths.items()}
    variables = {"DASK_" + name.upper().replace(".", "__"): path for name, path in settings.items()}
    with Cluster(tmp_path, "--protocol", "tls", **variables) as cluster:
        cluster.add_worker("--protocol", "tls")
        assert cluster.address.startswith("tls://")
        with dask.config.set(settings):
            solver = WorkersAlone(random_3sat(50), cluster.address, warn=lambda warning: None)
            assert solve(solver).status is Status.UNSATISFIABLE
