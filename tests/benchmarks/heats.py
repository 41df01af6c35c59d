from pathlib import Path

from benchmarks.instances import Instance
from benchmarks.results import Heat, Result


def heat_of(answers, expected="?", sense=1, name="track/file.opb"):
    """Solvers a, b, ... each answer `STATUS [VALUE] [@SECONDS]`."""
    results = []
    for solver, answer in zip("abcd", answers, strict=False):
        claim, _, seconds = answer.partition(" @")
        status, _, value = claim.partition(" ")
        results.append(Result(name, solver, status, value, float(seconds or 1)))
    return Heat(Instance(name, Path(name), expected), sense, results)
