"""Solving the independent components one at a time, each by a whole solver of its own.

One search over all of them multiplies their trees, where this adds them. The largest is left to the other strategies,
which get it alone at the next restart. An attempt that runs out of work is given up, and later made again with more.
"""

from collections.abc import Generator, Iterator

from prs.presolve.components import find_parts, part_of, remove_part
from prs.presolve.presolver import Presolver
from prs.problem.answer import Answer, Status
from prs.prooflog.log import log_deletions
from prs.prooflog.supposing import log_refuted_supposition
from prs.propagate.root import refute
from prs.strategies.incumbent import Incumbent
from prs.strategies.shares import components_share
from prs.strategies.strategy import SolvePart, Strategy

LEAST_SHARE = 0.05  # of the variables, outside the largest component
MOST_PARTS, MOST_TERMS_PASSED = 300, 50_000_000  # taking a part out passes over all terms
FIRST_BUDGET = 30  # first turns


def has_components(presolver: Presolver) -> bool:
    workspace = presolver.workspace
    most_parts = min(MOST_PARTS, 2 + MOST_TERMS_PASSED // (1 + len(workspace.matrix.terms)))
    find_parts(workspace, presolver.free_count // most_parts)
    return workspace.has_exact_savings and sum(workspace.part_sizes[1:]) > LEAST_SHARE * presolver.free_count


class ComponentSearch(Strategy):
    name = "components"

    def __init__(self, incumbent: Incumbent, presolver: Presolver, solve_part: SolvePart) -> None:
        """Call when the presolver has just listed its rows and found that it has components."""
        super().__init__(incumbent)
        self.presolver, self.workspace, self.solve_part = presolver, presolver.workspace, solve_part
        # The proofs of these two cannot be made under a supposition.
        self.options = self.engine.options.changed(symmetry=False, parity=False)
        sizes = self.sizes = list(self.workspace.part_sizes)
        self.budgets = dict.fromkeys(range(1, len(sizes)), FIRST_BUDGET * self.engine.options.first_turn)

    def share(self) -> float:
        open_share = sum(map(self.sizes.__getitem__, self.budgets)) / (1 + self.presolver.free_count)
        return components_share(open_share, self.fruitless_turns)

    def take_turn(self, work_limit: int) -> Iterator[None]:
        while self.budgets and self.engine.work < work_limit and not self.engine.refuted:
            part = min(self.budgets, key=self.budgets.__getitem__)
            if (yield from self.attempt(part)):
                del self.budgets[part]
                self.fruitless_turns = 0
                self.presolver.solved_count += self.sizes[part]
                self.presolver.is_due = not self.budgets
            else:
                self.budgets[part] *= 4
                self.fruitless_turns += 1

    def attempt(self, part: int) -> Generator[None, None, bool]:
        engine, log, answer = self.engine, self.engine.proof, Answer()
        derived = part_of(self.workspace, part, self.incumbent.problem.objective is not None)
        first_step, solution_id, conflicts, work = (
            log.last_id + 1,
            log.solution_id,
            engine.statistics.conflicts,
            engine.work,
        )
        steps = self.solve_part(derived, self.options, log, self.budgets[part], Answer())
        for answer, part_conflicts, part_work in steps:  # noqa: B007
            engine.statistics.conflicts, engine.work = conflicts + part_conflicts, work + part_work
            yield
        is_solved = answer.model is not None and answer.cost == answer.bound
        bound_id = log_refuted_supposition(log, answer.bound_id, answer.cost or 0) if is_solved else 0
        log.numbering, log.solution_id = engine.numbering, solution_id
        log.guard.clear()
        if answer.status is Status.UNSATISFIABLE:
            refute(engine)
        else:
            log_deletions(log, first_step, bound_id or log.last_id + 1)
        if is_solved:
            remove_part(self.workspace, part, answer.model or b"", answer.cost or 0, bound_id)
            engine.statistics.components += 1
        return is_solved
