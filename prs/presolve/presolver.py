"""The order of the reductions, their budget, and whether their result is worth a new engine."""

from collections.abc import Iterator

from prs.native import int32s, int64s
from prs.presolve.derived import Derived
from prs.presolve.equivalent import replace_equivalent
from prs.presolve.extraction import count_in_use, extract
from prs.presolve.rewriting import begin_round, rewrite
from prs.presolve.unopposed import fix_unopposed
from prs.presolve.workspace import Workspace, begin_workspace, take_units
from prs.problem.exact import Exact
from prs.problem.numbering import Numbering
from prs.problem.postsolve import append_steps
from prs.prooflog.rules import log_rule
from prs.propagate.matrix import copy_constraints
from prs.search.state import Search

LEAST_BUDGET, WORK_PER_TERM = 10_000_000, 30
# A round that changes less than one row or variable in so many is the last.
SIZE_PER_CHANGE = 500
# A new engine costs time in proportion to its terms, so the share that must be gone grows with them, up to a limit.
TERMS_FOR_ALL, LARGEST_NEEDED_SHARE = 2_000_000, 0.2
EXACT_BITS = 58


class Presolver:
    """It copies what the engine holds when it is made, at the root, and changes nothing there but to refute it."""

    def __init__(self, derived: Derived, search: Search, normal: Exact) -> None:
        """`normal` says that the objective is at least 0."""
        self.derived, self.normal, self.engine = derived, normal, search.engine
        unit = normal.common_divisor()
        is_exact = normal.total // unit < 1 << EXACT_BITS
        workspace = self.workspace = Workspace(engine=self.engine, has_exact_savings=is_exact)
        copy_constraints(workspace.matrix, self.engine, True)
        append_steps(workspace.postsolve, search.eliminated, Numbering())
        weights = int64s([weight // unit if is_exact else 1 for weight, _ in normal.terms])
        literals = int32s([literal for _, literal in normal.terms])
        begin_workspace(workspace, weights, literals, log_rule(self.engine.proof, "rup >= 0"))
        self.term_count = len(workspace.matrix.terms)

    def reduce(self) -> Iterator[None]:
        """Call at the root. It starts from the units that the engine has by now."""
        engine, workspace, matrix = self.engine, self.workspace, self.workspace.matrix
        reductions = [replace_equivalent, *[fix_unopposed] * engine.options.dominance]
        work_limit, is_last = engine.work + LEAST_BUDGET + WORK_PER_TERM * len(matrix.terms), False
        take_units(workspace)
        while True:
            before = workspace.changes
            rewrite(workspace, not is_last)
            begin_round(workspace)
            yield
            if is_last or engine.refuted:
                return
            for reduction in reductions:
                reduction(workspace)
                yield
            if workspace.changes == before:
                return
            is_stalling = SIZE_PER_CHANGE * (workspace.changes - before) < len(matrix.rows) - 10_000
            is_last = is_stalling or engine.work >= work_limit

    def is_worthwhile(self) -> bool:
        matrix = self.workspace.matrix
        left = min(
            count_in_use(self.workspace) / (matrix.variable_count or 1), len(matrix.terms) / (self.term_count or 1)
        )
        return not self.engine.refuted and 1 - left > min(self.term_count / TERMS_FOR_ALL, LARGEST_NEEDED_SHARE)

    def result(self) -> Derived:
        derived = extract(self.workspace, self.derived, self.normal)
        self.engine.statistics.presolved += self.workspace.matrix.variable_count - derived.problem.variable_count
        return derived
