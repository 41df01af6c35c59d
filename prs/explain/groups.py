"""Rows in groups that are kept or dropped as a whole, and deciding whether some of the groups can hold together.

Assuming a selector literal turns a group on (Eén and Sörensson 2003), so what is learned holds for every later
question, and the failed assumptions name the groups that a refutation used.
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from typing import NamedTuple

from prs.encode.encoder import IMPLIED
from prs.encode.soft_rows import excused
from prs.options import Options
from prs.problem.answer import Answer, Status
from prs.problem.packing import RowPacker, unpack_rows
from prs.problem.problem import Objective, Problem
from prs.problem.rows import AT_LEAST, AT_MOST, EQUAL, Row
from prs.solve.deciding import decide
from prs.solve.limits import Limits, StoppedError
from prs.solve.session import Session
from prs.solve.solver import Solver, run_solver
from prs.strategies.run import Start

FIXED = 0  # the group that is never dropped
GUARDED_CONFLICTS = 2000
LEAST_GUARDED_CONFLICTS = 100
WORTH_OF_A_CORE = 3  # the first one, in fresh refutations


class Aids(NamedTuple):
    """What makes a fresh solver quicker to refute a part of the rows, and changes no answer."""

    implied_rows: Callable[[set[int]], Iterable[Row]] = lambda lines: ()  # those that follow from the given lines
    objective: Objective | None = None  # it calls in the strategies that find bounds


class Groups:
    """One for each line, in order, then one for each assumption. Line 0 is fixed, and implied rows are left out."""

    def __init__(self, problem: Problem, assumptions: Sequence[int]) -> None:
        by_line: dict[int, list[Row]] = {0: []}
        for row in unpack_rows(problem.rows):
            by_line.setdefault(row.line, []).append(row)
        self.variable_count = problem.variable_count
        self.lines = [0, *sorted(by_line.keys() - {0, IMPLIED})]
        self.rows = [by_line[line] for line in self.lines]
        self.rows += [[Row([(1, literal)], AT_LEAST, 1)] for literal in assumptions]


def problem_of(variable_count: int, rows: Iterable[Row], limits: Limits) -> Problem:
    packer = RowPacker()
    for row in rows:
        packer.add(row)
        limits.check()
    return Problem(variable_count, packer.finish())


def decide_afresh(
    problem: Problem, assumptions: Sequence[int], options: Options, limits: Limits
) -> tuple[bytes | None, int]:
    """A model or None if there is none, and the conflicts that it took. Raises StoppedError."""
    solver = Solver(problem, options, start=Start(fixed=assumptions))
    answer = run_solver(solver, Limits(should_stop=lambda: solver.answer.model is not None or limits.are_reached()))
    if answer.status is Status.UNKNOWN:
        raise StoppedError
    return answer.model, solver.statistics()["conflicts"]


class Judge:
    """Asks one kept engine, in which a selector literal guards each group.

    Guards hide cardinalities from strengthening. So a question that takes many conflicts goes to a fresh solver on
    the plain rows. Only the kept engine gives cores, so it may always take as many as a fresh one last did.
    """

    def __init__(self, groups: Groups, options: Options, limits: Limits, fresh_conflicts: int, aids: Aids) -> None:
        self.groups = groups
        self.aids = aids
        self.options = options
        self.limits = limits
        self.kept = [FIXED]
        self.patience = max(GUARDED_CONFLICTS, WORTH_OF_A_CORE * fresh_conflicts)
        guarded = (
            side
            for group, rows in enumerate(groups.rows)
            for row in rows
            for side in _guarded(row, self.selector(group))
        )
        self.session = Session(problem_of(groups.variable_count + len(groups.rows), guarded, limits), options)
        self.require([self.selector(FIXED)])

    def selector(self, group: int) -> int:
        return 2 * (self.groups.variable_count + group)

    def require(self, literals: list[int]) -> None:
        if literals:
            self.session.problem.rows.append(Row([(1, literal) for literal in literals], AT_LEAST, len(literals)))

    def keep(self, groups: list[int]) -> None:
        """From now on they take part in every question."""
        self.kept += groups
        self.require([self.selector(group) for group in groups])

    def drop(self, groups: Iterable[int]) -> None:
        self.require([self.selector(group) ^ 1 for group in groups])

    def decide(self, groups: list[int]) -> Answer:
        """On the kept groups and these. The core lists some of these. Raises StoppedError."""
        limits = Limits(conflicts=self.patience, should_stop=self.limits.are_reached)
        answer = decide(self.session, [self.selector(group) for group in groups], limits)
        if answer.status is not Status.UNKNOWN:
            return answer._replace(core=tuple((literal >> 1) - self.groups.variable_count for literal in answer.core))
        rows = (row for group in (*self.kept, *groups) for row in self.groups.rows[group])
        lines = {self.groups.lines[group] for group in (*self.kept, *groups) if group < len(self.groups.lines)}
        plain = problem_of(self.groups.variable_count, chain(rows, self.aids.implied_rows(lines)), self.limits)
        plain.objective = self.aids.objective
        model, conflicts = decide_afresh(plain, [], self.options, self.limits)
        self.patience = max(LEAST_GUARDED_CONFLICTS, self.patience // 2, conflicts)
        return Answer(Status.UNSATISFIABLE, core=tuple(groups)) if model is None else Answer(Status.SATISFIABLE, model)


def _guarded(row: Row, selector: int) -> list[Row]:
    relations = (AT_LEAST, AT_MOST) if row.relation == EQUAL else (row.relation,)
    return [excused(Row(row.terms, relation, row.bound), [selector ^ 1]) for relation in relations]
