"""Cliffs: files that PRS takes and does not finish, though a peer finishes them at once."""

from collections import Counter

from benchmarks.markdown import table
from benchmarks.results import REFUSED, Heat, is_prs

QUICK_SECONDS, SLOW_SECONDS = 2.0, 10.0


def quick_peers(heat: Heat) -> list[tuple[float, str]]:
    peers = [result for result in heat.results if not is_prs(result.solver)]
    quick = [(result.seconds, result.solver) for result in peers if heat.is_solved_by(result, QUICK_SECONDS)]
    if (record := heat.instance.record_seconds) is not None and record <= QUICK_SECONDS:
        quick.append((record, "the list's record"))
    return sorted(quick)


def cliff_section(heats: list[Heat], solvers: list[str], time_limit: float) -> list[str]:
    if not (ours := list(filter(is_prs, solvers))):
        return []
    patience = min(SLOW_SECONDS, time_limit)
    rows, counts = [], Counter[str]()
    for heat in heats:
        peers = ", ".join(f"{peer} {seconds:.2f} s" for seconds, peer in quick_peers(heat))
        taken = [result for result in heat.results if result.solver in ours and not result.fault.startswith(REFUSED)]
        if peers and (fallen := [result.solver for result in taken if not heat.is_solved_by(result, patience)]):
            counts.update(fallen)
            rows.append([heat.instance.name, ", ".join(fallen), peers])
    title = f"Cliffs, which a peer finishes within {QUICK_SECONDS:g} s and PRS not within {patience:g}: "
    title += ", ".join(f"{counts[solver]} for {solver}" for solver in ours) + "."
    return [title, table(["file", "unfinished by", "finished by"], rows)] if rows else [title]
