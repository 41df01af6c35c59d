"""Redo Dixon and Ginsberg's Table 1, Barth's Figure 1 and Jeroslow and Wang's Table 9, beside the published counts."""

import argparse
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks.instances import seconds
from benchmarks.markdown import table_head, table_row
from prs.formats.reading import read_source
from prs.generate.balls_and_slots import balls_and_slots_clauses
from prs.generate.pigeonhole import pigeonhole_clauses
from prs.options import Options
from prs.problem.answer import Answer, Status
from prs.problem.errors import InputError
from prs.problem.literals import from_dimacs
from prs.problem.problem import Problem
from prs.problem.rows import AT_LEAST, Row
from prs.solve.solver import Solver

# Published nodes. None stands where the paper has no figure.
# By holes: RELSAT and PRS.
TABLE_1 = {
    8: (26670, 11),
    9: (270726, 12),
    10: (3049835, 17),
    11: (37573080, 15),
    12: (None, 20),
    20: (None, 34),
    30: (None, 52),
    40: (None, 75),
    50: (None, 95),
}
# By problem: until the optimum is found and until it is verified, with DS-JW and then with OF.
FIGURE_1 = {
    "air01": ((43553, 70070), (1549, 19128)),
    "air02": ((None, None), (2721179, 5961252)),
    "bm23": ((5002, 6184), (4510, 7772)),
    "enigma": ((2401, 2401), (659, 659)),
    "lseu": ((3035527, 3515755), (650193, 10063415)),
    "misc01": ((345, 1740), (19740, 49010)),
    "misc02": ((104, 289), (141, 395)),
    "misc03": ((19578, 32172), (425, 357611)),
    "misc07": ((1252433, 2312017), (164544, 53120546)),
    "p0033": ((336, 916), (1047, 17344)),
    "p0040": ((346905, 490410), (61, 542998)),
    "p0201": ((None, None), (499, None)),
    "p0282": ((379895, 385142), (62573, 63746)),
    "p0291": ((4654, 5199), (487, 686)),
    "sentoy": ((223504, 301374), (778, 58366)),
    "stein15": ((9, 436), (6, 686)),
    "stein27": ((2587, 29216), (17, 38324)),
    "stein45": ((157389, 1446536), (9170, 3543186)),
}
# By balls: DPLH-SEQ and DPLH.
TABLE_9 = {2: (1, 1), 3: (3, 3), 4: (11, 13), 5: (47, 61), 6: (239, 327), 7: (1439, 2055)}
PAPERS = ("dixon", "barth", "jeroslow")


class Run(NamedTuple):
    answer: Answer
    branches: int
    branches_to_best: int
    seconds: float

    @property
    def is_finished(self) -> bool:
        return self.answer.status in (Status.OPTIMAL, Status.UNSATISFIABLE)

    def cells(self, nodes: int) -> list[str]:
        return [str(nodes), f"{self.seconds:.2f}"] if self.is_finished else ["stopped", ""]


def run(problem: Problem, preset: str, time_limit: float) -> Run:
    solver, start = Solver(problem, Options(preset=preset)), time.process_time()
    branches_by_cost: dict[int | None, int] = {}

    def should_stop() -> bool:
        branches_by_cost.setdefault(solver.answer.cost, solver.run.engine.statistics.decisions)
        return time.process_time() - start >= time_limit

    answer = solver.solve(should_stop)
    should_stop()
    return Run(
        answer, solver.run.engine.statistics.decisions, branches_by_cost[answer.cost], time.process_time() - start
    )


def problem_of(variable_count: int, clauses: list[list[int]]) -> Problem:
    problem = Problem(variable_count)
    for clause in clauses:
        problem.rows.append(Row([(1, from_dimacs(number)) for number in clause], AT_LEAST, 1))
    return problem


def published(nodes: int | None) -> str:
    return "none" if nodes is None else str(nodes)


def table_1(time_limit: float) -> Iterator[str]:
    yield table_head("holes", "RELSAT", "`relsat`", "seconds", "PRS", "`prs`", "seconds")
    for holes, figures in TABLE_1.items():
        problem, cells = problem_of(*pigeonhole_clauses(holes)), []
        for preset, nodes in zip(("relsat", "prs"), figures, strict=True):
            ours = None if nodes is None else run(problem, preset, time_limit)
            cells += [published(nodes), *(ours.cells(ours.branches) if ours else ["not run", ""])]
        yield table_row(holes, *cells)


def figure_1(folder: Path, time_limit: float) -> Iterator[str]:
    yield table_head("problem", "optimum", "DS-JW", "`opbdp`", "seconds", "OF", "`opbdp-of`", "seconds")
    for name, figures in FIGURE_1.items():
        path = min(folder.glob(f"{name}.*"), default=None)
        if path is None:
            yield table_row(name, "no file", *[""] * 6)
            continue
        source, cells, optima = read_source(str(path), None), [], set()
        for preset, pair in zip(("opbdp", "opbdp-of"), figures, strict=True):
            ours = run(source.problem, preset, time_limit)
            nodes, spent = ours.cells(ours.branches)
            cells += [" / ".join(map(published, pair)), f"{ours.branches_to_best} / " * ours.is_finished + nodes, spent]
            if ours.is_finished and ours.answer.cost is not None:
                optima.add(source.objective_text(ours.answer.cost))
        yield table_row(name, " or ".join(sorted(optima)), *cells)


def table_9(time_limit: float) -> Iterator[str]:
    yield table_head("balls", "clauses", "DPLH-SEQ", "`dplh-seq`", "seconds", "DPLH", "`dplh`", "seconds")
    for balls, figures in TABLE_9.items():
        problem, cells = problem_of(*balls_and_slots_clauses(balls, balls - 1)), []
        for preset, nodes in zip(("dplh-seq", "dplh"), figures, strict=True):
            ours = run(problem, preset, time_limit)
            cells += [published(nodes), *ours.cells(1 + ours.branches)]  # this paper counts the root
        yield table_row(balls, len(problem.rows), *cells)


def main(words: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.papers", description=__doc__)
    parser.add_argument("miplib", type=Path, metavar="FOLDER", help="with files such as p0033.mps or p0033.opb.xz")
    parser.add_argument("--time-limit", type=seconds, default=10.0, metavar="S", help="CPU seconds a run (default: 10)")
    parser.add_argument("--only", choices=PAPERS, help="redo the table of this first author alone")
    arguments = parser.parse_args(words)
    if not arguments.miplib.is_dir():
        parser.error(f"{arguments.miplib} is not a folder")
    tables = {
        "Dixon and Ginsberg, Table 1": table_1(arguments.time_limit),
        "Barth, Figure 1": figure_1(arguments.miplib, arguments.time_limit),
        "Jeroslow and Wang, Table 9": table_9(arguments.time_limit),
    }
    run(problem_of(1, [[1]]), "relsat", arguments.time_limit)  # so that loading the kernels is not timed
    try:
        for paper, (title, lines) in zip(PAPERS, tables.items(), strict=True):
            if arguments.only in (None, paper):
                print(f"\n### {title}\n")
                for line in lines:
                    print(line, flush=True)
    except InputError as error:
        raise SystemExit(str(error)) from None


if __name__ == "__main__":
    main()
