"""The order of the reductions, their budget, and whether their result is worth a new engine."""

from collections.abc import Callable, Iterator
from functools import cached_property

from prs.native import int64s
from prs.presolve.cliques import merge_cliques
from prs.presolve.derived import Derived
from prs.presolve.equivalent import replace_equivalent
from prs.presolve.extraction import count_in_use, extract
from prs.presolve.merging import merge_at_most_ones
from prs.presolve.rewriting import begin_round
from prs.presolve.slack import remove_slack
from prs.presolve.subsumed import drop_subsumed
from prs.presolve.unopposed import fix_unopposed
from prs.presolve.workspace import Workspace, begin_workspace, take_units
from prs.problem.exact import Exact
from prs.problem.numbering import Numbering
from prs.problem.postsolve import Postsolve, append_steps
from prs.problem.terms import in_units, literals_in
from prs.prooflog.rules import log_rule
from prs.propagate.matrix import copy_matrix, matrix_of
from prs.search.state import Search
from prs.strengthen.state import Strengthener

LEAST_BUDGET, WORK_PER_TERM = 10_000_000, 15
LARGEST_REDUCTION_BUDGET = 10_000_000
# A round that changes less than one row in so many is the last, unless the problem is small.
SIZE_PER_CHANGE, SMALL, MOST_ROUNDS = 500, 10_000, 30
# A new engine costs time in proportion to its terms, so the share that must be gone grows with them, up to a limit.
TERMS_FOR_ALL, LARGEST_NEEDED_SHARE = 2_000_000, 0.2
# A restart loses cuts, cores and the tree, so it waits until this share of the variables is fixed.
RESTART_SHARE, LEAST_FIXED = 0.4, 2
EXACT_BITS = 58


class Presolver:
    """It copies what the engine holds when it is made, at the root, and changes nothing there but to refute it."""

    def __init__(self, derived: Derived, search: Search, normal: Exact) -> None:
        """`normal` says that the objective is at least 0."""
        self.derived, self.normal, self.engine = derived, normal, search.engine
        self.matrix, self.eliminated = matrix_of(self.engine), Postsolve()  # the strategies may share the first
        append_steps(self.eliminated, search.eliminated, Numbering())
        self.term_count = len(self.matrix.terms)
        self.solved_count = 0  # variables of components that are known at their best
        self.is_due = False  # for a restart, whatever it costs
        self.first_fixed = len(self.engine.trail)
        self.free_count = len(self.engine.assignments) - self.first_fixed - self.engine.statistics.eliminated

    @cached_property
    def workspace(self) -> Workspace:
        normal, unit = self.normal, self.normal.common_divisor()
        workspace = Workspace(engine=self.engine, has_exact_savings=normal.total // unit < 1 << EXACT_BITS)
        copy_matrix(workspace.matrix, self.matrix)
        append_steps(workspace.postsolve, self.eliminated, Numbering())
        is_exact = workspace.has_exact_savings
        weights = in_units(normal.terms, unit).coefficients if is_exact else int64s([1]) * len(normal.terms)
        begin_workspace(workspace, weights, literals_in(normal.terms), log_rule(self.engine.proof, "rup >= 0"))
        return workspace

    def shelve(self) -> None:
        """Give up the reductions so far, and their memory. A restart begins anew from the rows as they were."""
        self.__dict__.pop("workspace", None)

    def has_many_fixed(self) -> bool:
        """Of the variables that were free when it was made. Call at the root."""
        least = max(LEAST_FIXED, RESTART_SHARE * self.free_count) - self.solved_count
        is_possible = len(self.engine.trail) - self.first_fixed >= least
        end = 2 * self.matrix.variable_count  # counting variables come after
        return is_possible and sum(literal < end for literal in self.engine.trail[self.first_fixed :]) >= least

    def list_rows(self) -> None:
        take_units(self.workspace)
        begin_round(self.workspace, False)

    def reductions(self, is_first_round: bool) -> list[Callable[[Workspace], None]]:
        """Those that need whole columns come last, after others have dropped rows."""
        options = self.engine.options
        choices: list[tuple[bool, Callable[[Workspace], None]]] = [
            (options.equivalences, replace_equivalent),
            (True, drop_subsumed),
            (options.cliques and is_first_round, lambda it: merge_cliques(it, Strengthener(engine=self.engine))),
            (True, remove_slack),
            (options.cliques, merge_at_most_ones),
            (options.dominance, fix_unopposed),
        ]
        return [reduction for is_allowed, reduction in choices if is_allowed]

    def reduce(self) -> Iterator[None]:
        """Call at the root. It starts from the units that the engine has by now."""
        engine, workspace, matrix = self.engine, self.workspace, self.workspace.matrix
        budget = LEAST_BUDGET + WORK_PER_TERM * len(matrix.terms)
        workspace.budget, work_limit = min(budget // 8, LARGEST_REDUCTION_BUDGET), engine.work + budget
        take_units(workspace)
        for number in range(MOST_ROUNDS):
            before = workspace.changes
            begin_round(workspace, True)
            yield
            for reduction in self.reductions(number == 0) if not engine.refuted else ():
                reduction(workspace)
                yield
            if workspace.changes == before:
                return
            if SIZE_PER_CHANGE * (workspace.changes - before) < len(matrix.rows) - SMALL or engine.work >= work_limit:
                break
        begin_round(workspace, False)

    def is_worthwhile(self) -> bool:
        workspace, matrix = self.workspace, self.workspace.matrix
        gains = (
            1 - count_in_use(workspace) / (matrix.variable_count or 1),
            1 - len(matrix.terms) / (self.term_count or 1),
            workspace.stronger_terms / (matrix.variable_count or 1),
        )
        return not self.engine.refuted and max(gains) > min(self.term_count / TERMS_FOR_ALL, LARGEST_NEEDED_SHARE)

    def result(self) -> Derived:
        derived = extract(self.workspace, self.derived, self.normal)
        self.engine.statistics.presolved += self.workspace.matrix.variable_count - derived.problem.variable_count
        return derived
