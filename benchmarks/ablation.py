"""Switch each technique off in turn, and count the files that are lost and won against the default.

Runs share this process and are timed by the processor, without reading and imports. A switch is tried only on the
files where the default's statistics show that its technique acted, so looking in vain is not charged to it. The last
row changes only the seed, which shows how much of any other row is chance.
"""

import argparse
import gc
import math
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from pathlib import Path

from benchmarks.course import Course, read_course
from benchmarks.instances import add_list_arguments, read_instances
from benchmarks.judge import judge
from benchmarks.markdown import table
from benchmarks.processes import Finished
from benchmarks.race import describe
from benchmarks.report import finishing_times, par2
from benchmarks.results import Heat, Result
from benchmarks.solvers import STATUSES, Claim, check_claim, competition_claim, result_of
from benchmarks.work import prepare_process
from prs.options import TABLE, Options
from prs.solve.solver import Solver

DEFAULT = "default"
CHANGES: dict[str, dict[str, int]] = {
    (f"--no-{option.flag[2:]}" if option.default else option.flag): {name: 1 - option.default}
    for name, option in TABLE.items()
    if option.is_switch
} | {"--combine=0": {"combine": 0}, "--seed=1": {"seed": 1}}
# The statistics of which one is positive if an option has acted. Any other option is tried on every file.
TRACES = {
    "cliques": "recovered",
    "at_most_k": "recovered",
    "pigeonholes": "pigeonholes_work",
    "equivalences": "equivalent",
    "dominance": "dominated",
    "parity": "parities",
    "eliminate": "eliminated",
    "presolve": "presolved components_work",
    "components": "components_work",
    "symmetry": "symmetries",
    "combine": "combinations",
    "weaken_learned": "combinations",
    "vivify": "vivified",
    "cores": "cores_work",
    "lp": "lp_work",
    "cuts": "cuts",
    "dense_lp": "lp_solves",
    "lattice": "lattice_work descent_work sampling_work",
    "knapsack": "knapsack_work",
    "construct": "construction_work",
    "local_search": "flips",
    "neighbourhoods": "neighbourhoods_work",
}
LEAST_SECONDS = 0.1  # below this, no run counts as slower than another


def attempt(course: Course, label: str, time_limit: float) -> tuple[Result, dict[str, int]]:
    """The checked result, and the statistics."""
    source = course.source
    if source is None:
        sys.exit(f"{course.instance.name}: {course.refusal}")
    gc.collect()
    start, solver = time.process_time(), Solver(source.problem, Options(**CHANGES.get(label, {})))
    answer = solver.solve(lambda: time.process_time() > start + time_limit)
    claim = Claim(STATUSES.get(answer.status.name, "UNKNOWN"), time.process_time() - start)
    solver.close()
    if answer.model is not None:
        printed = Finished("\n".join(source.model_lines(source.tidy(answer.model))), "", 0, claim.seconds)
        claim = competition_claim(printed, source)._replace(status=claim.status)
    return result_of(label, course, claim, *check_claim(claim, source)), solver.statistics()


def has_acted(option: str, counts: Mapping[str, int]) -> bool:
    return option not in TRACES or any(counts.get(name) for name in TRACES[option].split())


def run_heat(course: Course, labels: Sequence[str], time_limit: float) -> Heat:
    """It leaves out the runs that repeat the default's."""
    default, counts = attempt(course, DEFAULT, time_limit)
    results = [default]
    for label in labels:
        if all(has_acted(option, counts) for option in CHANGES[label]):
            result, other_counts = attempt(course, label, time_limit)
            results += [result] * (other_counts != counts)
    return judge(Heat(course.instance, course.sense, results))


def count_slower(times: Sequence[float], others: Sequence[float]) -> int:
    return sum(2 * max(other, LEAST_SECONDS) < each < math.inf for each, other in zip(times, others, strict=True))


def row_of(heats: list[Heat], label: str, time_limit: float) -> list[object]:
    changed = [heat for heat in heats if heat.results_of(label)]
    before, after = (finishing_times(changed, each, time_limit) for each in (DEFAULT, label))
    outcomes = [(math.isfinite(old), math.isfinite(new)) for old, new in zip(before, after, strict=True)]
    lost, won = outcomes.count((True, False)), outcomes.count((False, True))
    change = (par2(after, time_limit) - par2(before, time_limit)) * len(changed) / len(heats) if changed else 0
    slower, faster = count_slower(after, before), count_slower(before, after)
    return [f"`{label}`", len(changed), lost, won, slower, faster, f"{change:+.3f}"]


def markdown_report(heats: list[Heat], labels: Sequence[str], time_limit: float) -> str:
    times = finishing_times(heats, DEFAULT, time_limit)
    titles = ["option", "files changed", "lost", "won", "twice as slow", "twice as fast", "PAR-2"]
    return (
        f"The default finishes {sum(map(math.isfinite, times))} of {len(heats)} files in {time_limit:g} s, "
        f"with a PAR-2 of {par2(times, time_limit):.3f}.\n\n"
        + table(titles, [row_of(heats, label, time_limit) for label in labels])
    )


def main(words: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.ablation", description=__doc__)
    add_list_arguments(parser)
    arguments, heats = parser.parse_args(words), []
    instances = read_instances(arguments.list, arguments.only)
    prepare_process()
    for instance in instances:
        with tempfile.TemporaryDirectory() as folder:
            heats.append(run_heat(read_course(instance, Path(folder)), list(CHANGES), arguments.time_limit))
        print(f"{instance.name}: {' | '.join(map(describe, heats[-1].results))}", flush=True)
    print("\n" + markdown_report(heats, list(CHANGES), arguments.time_limit))
    return int(any(result.has_failed for heat in heats for result in heat.results))


if __name__ == "__main__":
    sys.exit(main())
