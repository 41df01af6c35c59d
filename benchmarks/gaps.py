"""How far each solver is from the best known value: at the time limit, and on the way (Berthold's primal integral)."""

from fractions import Fraction
from statistics import fmean

from benchmarks.markdown import table
from benchmarks.results import Heat, Result

LATE_SECONDS = 1.0  # a solver that is stopped has this long to hand in what it has


def reference_value(heat: Heat) -> str:
    """The list's best known value, or else its optimum, or else the best of this race."""
    known = heat.instance.best_known or heat.instance.expected
    if known not in ("SAT", "UNSAT", "?"):
        return known
    return next((result.value for result in heat.best_results()), "")


def gap(heat: Heat, value: str, reference: str) -> float:
    """The difference over the larger of the two in size, at most 1, and 1 with no solution."""
    if not value:
        return 1.0
    if (excess := heat.excess(value, reference)) <= 0:
        return 0.0
    return float(min(Fraction(1), excess / max(abs(Fraction(value)), abs(Fraction(reference)))))


def final_value(result: Result, time_limit: float) -> str:
    """A result that was recorded under a longer limit counts as it stood at this one."""
    if not result.has_model:
        return ""
    timely = [value for seconds, value in result.progress if seconds <= time_limit + LATE_SECONDS]
    return result.value if len(timely) == len(result.progress) else "".join(timely[-1:])


def primal_integral(heat: Heat, result: Result, reference: str, time_limit: float) -> float | None:
    """The area under the gap up to the limit, in seconds. None if it is not known when the solutions came."""
    if not result.has_model:
        return time_limit
    if not result.progress:
        return None
    area, since, current = 0.0, 0.0, 1.0
    for seconds, value in result.progress:
        if seconds < time_limit:
            area += current * (seconds - since)
            since, current = seconds, min(current, gap(heat, value, reference))
    return area + current * (time_limit - since)


def gap_cell(heats: list[Heat], solver: str, time_limit: float) -> str:
    runs = [(heat, result, reference_value(heat)) for heat in heats for result in heat.results_of(solver)]
    if not runs:
        return ""
    cell = f"{fmean(gap(heat, final_value(result, time_limit), known) for heat, result, known in runs):.2%}"
    areas = [area for run in runs if (area := primal_integral(*run, time_limit)) is not None]
    cell += f" ({fmean(areas):.2f})" if len(areas) == len(runs) else ""
    return cell + (f" on {len(runs)}" if len(runs) < len(heats) else "")


def gap_section(tracks: dict[str, list[Heat]], solvers: list[str], time_limit: float) -> list[str]:
    rows = [
        [track, len(heats), *(gap_cell(heats, solver, time_limit) for solver in solvers)]
        for track, members in tracks.items()
        if (heats := [heat for heat in members if heat.sense and reference_value(heat)])
    ]
    title = (
        f"Mean gap to the best known value after {time_limit:g} s, on the files that have one. In brackets is the mean "
        f"primal integral, from 0 to {time_limit:g} s, where the times of the solutions are known."
    )
    return [title, table(["track", "files", *solvers], rows)] if rows else []
