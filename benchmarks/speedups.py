"""How much faster than the first solver of a race the others are, on the files that take it a while."""

from statistics import geometric_mean

from benchmarks.markdown import table
from benchmarks.results import Heat

LEAST_SECONDS = 3.0


def seconds_of(heat: Heat, solver: str, time_limit: float) -> float | None:
    return next((result.seconds for result in heat.results_of(solver) if heat.is_solved_by(result, time_limit)), None)


def speedup_section(heats: list[Heat], solvers: list[str], time_limit: float) -> list[str]:
    firsts = [(heat, seconds_of(heat, solvers[0], time_limit) or 0.0) for heat in heats]
    long = [(heat, seconds) for heat, seconds in firsts if seconds >= LEAST_SECONDS]
    rows = []
    for solver in solvers[1:] if long else ():
        ratios = [first / (seconds_of(heat, solver, time_limit) or 2 * time_limit) for heat, first in long]
        rows.append([solver, *(f"{ratio:.2f}" for ratio in (geometric_mean(ratios), min(ratios), max(ratios)))])
    title = (
        f"Speed-up on the {len(long)} files that {solvers[0]} finishes in {LEAST_SECONDS:g} s or more "
        f"(an unfinished file counting {2 * time_limit:g})."
    )
    return [title, table(["solver", "geometric mean", "least", "most"], rows)] if rows else []
