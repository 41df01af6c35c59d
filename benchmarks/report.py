"""The tables and the cactus plot of a race."""

import math
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING

from benchmarks.cliffs import cliff_section
from benchmarks.gaps import gap_section
from benchmarks.markdown import table
from benchmarks.results import ACCEPTED, RECORDED, REFUSED, Heat
from benchmarks.speedups import speedup_section

if TYPE_CHECKING:
    from matplotlib.figure import Figure

BEST = "best per file"
RECORD = "the record"


def solver_names(heats: list[Heat]) -> list[str]:
    return list(dict.fromkeys(result.solver for heat in heats for result in heat.results))


def finishing_times(heats: list[Heat], solver: str, time_limit: float) -> list[float]:
    """For each file that the solver ran on: its seconds, or infinity if it did not finish."""
    times = []
    for heat in heats:
        if results := [result for result in heat.results if solver in (result.solver, BEST)]:
            finished = [result.seconds for result in results if heat.is_solved_by(result, time_limit)]
            times.append(min(finished, default=math.inf))
    return times


def par2(times: list[float], time_limit: float) -> float:
    return sum(min(seconds, 2 * time_limit) for seconds in times) / len(times)


def record_times(heats: list[Heat], time_limit: float) -> list[float]:
    """The list's `record_seconds`, under the race's limit."""
    records = [heat.instance.record_seconds for heat in heats]
    return [math.inf if seconds is None or seconds > time_limit else seconds for seconds in records]


def times_by_entrant(heats: list[Heat], solvers: list[str], time_limit: float) -> dict[str, list[float]]:
    """The record is one too, if it has a time for any of the files."""
    times = {solver: finishing_times(heats, solver, time_limit) for solver in solvers}
    has_record = any(heat.instance.record_seconds is not None for heat in heats)
    return times | {RECORD: record_times(heats, time_limit)} if has_record else times


def score(times: list[float], file_count: int, time_limit: float) -> str:
    if not times:
        return ""
    out_of = f" of {len(times)}" if len(times) < file_count else ""
    return f"{sum(map(math.isfinite, times))}{out_of} ({par2(times, time_limit):.2f})"


def tracks_of(heats: list[Heat]) -> dict[str, list[Heat]]:
    """With rows for all files, and for those that the list says someone has finished."""
    tracks: dict[str, list[Heat]] = {}
    for heat in heats:
        tracks.setdefault(heat.instance.track, []).append(heat)
    if closed := [heat for heat in heats if heat.instance.record_seconds is not None]:
        tracks["with a record time"] = closed
    return tracks | {"all": heats}


def solved_section(heats: list[Heat], time_limit: float) -> list[str]:
    solvers = [*solver_names(heats), BEST]
    entrants, rows = list(times_by_entrant(heats, solvers, time_limit)), []
    for track, members in tracks_of(heats).items():
        times = times_by_entrant(members, solvers, time_limit)
        rows.append([track, len(members), *(score(times.get(each, []), len(members), time_limit) for each in entrants)])
    return [
        f"Files finished in {time_limit:g} s, with PAR-2 in brackets "
        f"(mean seconds, an unfinished file counting {2 * time_limit:g}).",
        table(["track", "files", *entrants], rows),
    ]


def best_value_section(heats: list[Heat], time_limit: float) -> list[str]:
    unfinished = [heat for heat in heats if heat.sense and finishing_times([heat], BEST, time_limit) == [math.inf]]
    if not unfinished:
        return []
    best = Counter(result.solver for heat in unfinished for result in heat.best_results())
    found = Counter(result.solver for heat in unfinished for result in heat.results if result.has_model)
    rows = [[solver, best[solver], found[solver]] for solver in solver_names(unfinished)]
    return [
        f"Optimisation files that no solver finished: {len(unfinished)}. A tie for the best value counts for each.",
        table(["solver", "best value found", "any solution found"], rows),
    ]


def proof_section(heats: list[Heat]) -> list[str]:
    checked = [result for heat in heats for result in heat.results if result.proof]
    rows = [[result.path, result.solver, result.proof] for result in checked if result.proof != ACCEPTED]
    verdict = [f"Proofs accepted, of finished runs: {len(checked) - len(rows)} of {len(checked)}."] if checked else []
    return [*verdict, table(["file", "solver", "the check"], rows)] if rows else verdict


def refusal_section(heats: list[Heat]) -> list[str]:
    results = (result for heat in heats for result in heat.results)
    refusals = {result.path: result.fault.partition(": ")[2] for result in results if result.fault.startswith(REFUSED)}
    title = f"Files that PRS refuses, which only the peers that read MPS and LP can finish: {len(refusals)}."
    return [title, table(["file", "why"], refusals.items())] if refusals else []


def fault_section(heats: list[Heat]) -> list[str]:
    faulty = [result for heat in heats for result in heat.results if result.has_failed]
    verdict = f"Wrong answers, which count as unfinished: {sum(result.is_wrong for result in faulty)}."
    rows = [[result.path, result.solver, "wrong" if result.is_wrong else "none", result.fault] for result in faulty]
    return [verdict, table(["file", "solver", "answer", "why"], rows)] if rows else [verdict]


def markdown_report(heats: list[Heat], time_limit: float) -> str:
    parts = [*solved_section(heats, time_limit), *best_value_section(heats, time_limit)]
    parts += gap_section(tracks_of(heats), solver_names(heats), time_limit)
    parts += speedup_section(heats, solver_names(heats), time_limit)
    parts += cliff_section(heats, solver_names(heats), time_limit)
    parts += [*refusal_section(heats), *proof_section(heats), *fault_section(heats)]
    if any(solver.endswith(RECORDED) for solver in solver_names(heats)):
        parts.append("Recorded results come from an earlier run, under its time limit; their models are not rechecked.")
    return "\n\n".join(parts) + "\n"


def cactus(heats: list[Heat], time_limit: float) -> "Figure":
    from matplotlib.figure import Figure
    from matplotlib.ticker import MaxNLocator

    figure = Figure(figsize=(8, 5), layout="constrained")
    axes = figure.subplots()
    for solver, times in times_by_entrant(heats, solver_names(heats), time_limit).items():
        finished = sorted(filter(math.isfinite, times))
        label = f"{solver}: {len(finished)} of {len(times)}".replace("$", r"\$")
        style = "--" if solver.endswith(RECORDED) else "-"
        colour = "black" if solver == RECORD else None
        axes.plot(range(1, len(finished) + 1), finished, linestyle=style, color=colour, marker=".", label=label)
    axes.set(xlabel="files finished", ylabel="seconds", xlim=(0, None), ylim=(0, time_limit))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.grid(alpha=0.3)
    figure.legend(loc="outside upper center", ncols=3, frameon=False)
    return figure


def draw_cactus(path: Path, heats: list[Heat], time_limit: float) -> None:
    cactus(heats, time_limit).savefig(path, dpi=120)
