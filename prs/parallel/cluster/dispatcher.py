"""Which cube each worker gets, and what follows from its report. It knows nothing of Dask."""

from collections import Counter, deque
from typing import NamedTuple

from prs.options import Options
from prs.parallel.cluster.jobs import Job, Report
from prs.parallel.cluster.open_cubes import Cube, OpenCubes
from prs.problem.answer import Answer, Status
from prs.problem.problem import Problem
from prs.problem.verify import first_broken_row

# Budgets, in turns. A short one serves while some lane has nothing to do. The usual one takes about half a second. It
# grows with the run so that the tree does not outgrow the problem.
SHORT_BUDGET, USUAL_BUDGET, LARGEST_BUDGET = 4, 30, 300
JOBS_PER_DOUBLING = 100
# A report takes the client and the scheduler half a turn, so with this many turns a job they keep up with any cluster.
TURNS_PER_LANE = 1
# All that is shared passes through the client, so the more lanes there are, the less each may send.
SHARED_GLUE_BY_LANES, LEAST_SHARED_GLUE = ((1, 0), (4, 6), (16, 4), (64, 3)), 2
KEPT_REPORTS = 8
PROGRESS_STEP = 1 / 32


class FalseModelError(RuntimeError):
    def __str__(self) -> str:
        return "a worker's model fails the check; please report this fault"


class Lane:
    """One thread of one worker, with a solver of its own."""

    def __init__(self) -> None:
        self.halves: list[Cube] = []  # from its own splits, to which what it has learned applies best
        self.counts: Counter[str] = Counter()
        self.reports_seen = 0


class Record(NamedTuple):
    cube: Cube
    seconds: float
    work: int


class Dispatcher:
    """One thread calls its methods. Another may set `offered` and `is_whole`, and read the rest."""

    def __init__(self, problem: Problem, options: Options) -> None:
        self.problem = problem
        self.turn = options.first_turn + 2 * len(problem.rows.packed.literals)
        self.cubes = OpenCubes()
        self.lanes: set[Lane] = set()
        self.found = self.offered = Answer()  # the best solution of the workers, and that of the client
        self.is_whole = False  # whether cubes go to the whole solver; once set, it stays
        self.bound: int | None = None  # on solutions that are better than the best
        self.lemmas: deque[tuple[int, Lane, bytes]] = deque(maxlen=KEPT_REPORTS)  # with report number and sender
        self.records: list[Record] = []
        self.counts: Counter[str] = Counter()
        self.milestone = (0.0, 0)  # the closed share and the work, when the first had last risen by a step

    @property
    def best(self) -> Answer:
        found, offered = self.found, self.offered
        return offered if found.model is None or offered.is_better_than(found.cost) else found

    @property
    def is_done(self) -> bool:
        """Then `best` is the answer."""
        return self.cubes.is_done or (self.problem.objective is None and self.found.model is not None)

    @property
    def is_advancing(self) -> bool:
        """Whether a fair part of the space was closed in the latter half of the work."""
        return self.counts["work"] < 2 * self.milestone[1]

    def next_job(self, lane: Lane) -> Job:
        """Call while some cube waits. A lane goes depth first, and then takes the largest cube of another."""
        cube = self.cubes.take(lane.halves)
        lemmas = [sent for number, sender, sent in self.lemmas if number > lane.reports_seen and sender != lane]
        lane.reports_seen = len(self.records)
        glue = next((glue for lanes, glue in SHARED_GLUE_BY_LANES if len(self.lanes) <= lanes), LEAST_SHARED_GLUE)
        best = self.best._replace(bound=self.cubes.bounds.get(cube))
        return Job(
            cube, self.budget(), best, tuple(lemmas), glue, self.is_whole, len(self.cubes.open) < len(self.lanes)
        )

    def budget(self) -> int:
        if len(self.cubes.open) < len(self.lanes):
            return SHORT_BUDGET * self.turn
        growth = self.counts["work"] // (JOBS_PER_DOUBLING * max(1, len(self.lanes)))
        usual = min(USUAL_BUDGET * self.turn + growth, LARGEST_BUDGET * self.turn)
        return max(usual, TURNS_PER_LANE * len(self.lanes) * self.turn)

    def take_report(self, lane: Lane, cube: Cube, report: Report) -> list[Cube]:
        """Returns the cubes that it closes. The model goes first, because the rest may hold only for better ones."""
        if report.model is not None:
            self.take_model(report.model)
        self.keep_books(lane, cube, report)
        self.cubes.raise_bound(cube, report.bound)
        closed = []
        if report.core is not None:
            closed = self.refute(report.core)
        elif report.split is not None:
            lane.halves.extend(reversed(self.cubes.split(cube, report.split)))
        else:
            self.cubes.give_back(cube)
            lane.halves.append(cube)
        self.bound = self.bound if (bound := self.cubes.least_bound()) is None else bound
        return closed

    def take_model(self, model: bytes) -> None:
        problem = self.problem
        is_whole = len(model) == problem.variable_count and not model.strip(b"\0\1")
        if not is_whole or first_broken_row(problem.rows, model) is not None:
            raise FalseModelError
        answer = Answer(Status.SATISFIABLE, model, None if problem.objective is None else problem.objective.cost(model))
        if self.found.model is None or answer.is_better_than(self.found.cost):
            self.found = answer

    def keep_books(self, lane: Lane, cube: Cube, report: Report) -> None:
        news, lane.counts = Counter(report.counts) - lane.counts, Counter(report.counts)
        self.counts = self.counts + news + Counter(cubes=1, refuted_cubes=int(report.core is not None))
        self.records.append(Record(cube, report.seconds, news["work"]))
        self.lemmas.append((len(self.records), lane, report.lemmas))

    def refute(self, core: tuple[int, ...]) -> list[Cube]:
        closed = self.cubes.refute(core)
        if self.cubes.closed_share >= self.milestone[0] + PROGRESS_STEP:
            self.milestone = (self.cubes.closed_share, self.counts["work"])
        return closed
