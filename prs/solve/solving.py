"""Solving a problem on a budget of work, by runs on ever smaller problems derived from it.

Each generator here yields the run that is at work, every few dozen milliseconds. None holds on to an earlier run, so
that its engine is freed before the next one is loaded.
"""

from collections.abc import Iterator

from prs.options import Options
from prs.presolve.derived import Derived
from prs.problem.answer import Answer
from prs.prooflog.log import ProofLog
from prs.search.state import NO_LIMIT
from prs.strategies.run import Legacy, Run, Start
from prs.strategies.symmetry.patience import Patience


def solve(run: Run, budget: int = NO_LIMIT) -> Iterator[Run]:
    """Until the problem is settled or the work is done."""
    steps = with_symmetry(Patience(run, descend(run))) if run.options.symmetry else descend(run)
    for run in steps:
        yield run
        if run.incumbent.is_settled or run.work >= budget:
            return


def descend(run: Run) -> Iterator[Run]:
    """It calls itself on each smaller problem, and never ends."""
    for _ in run.load():
        yield run
    if run.options.preset:
        from prs.solve.presets.running import run_preset

        for _ in run_preset(run.incumbent):
            yield run
    for smaller in run.take_turns(solve_part):
        if smaller is not None:
            run = run.successor(smaller)
            break
        yield run
    yield from descend(run)


def solve_part(
    part: Derived, options: Options, proof: ProofLog | None, budget: int, known: Answer
) -> Iterator[tuple[Answer, int, int]]:
    """Its rows have been strengthened, and the choices of dominance made, in the whole."""
    for run in solve(Run(part, options, proof, Start(legacy=Legacy(known, (), is_strengthened=True))), budget):
        yield run.incumbent.answer(), run.statistics()["conflicts"], run.work


def with_symmetry(patience: Patience) -> Iterator[Run]:
    yield from patience.wait_for_delay()
    from prs.strategies.symmetry.breaking import break_symmetries  # easy problems are settled before this import

    broken = yield from break_symmetries(patience)
    steps = patience.steps if broken is None else descend(broken)
    del patience, broken
    yield from steps
