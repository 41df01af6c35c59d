"""A problem that grows, and what has been made for it so far.

Rows that define a helper are on line 0, and can be met whatever the other variables are. So a helper takes no solution
away, can be shared by all who need it, and stays right when `explain` drops the constraint that first asked for it.
A helper is noted only once its rows are written, so Ctrl-C can leave unused variables but no undefined one.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import NamedTuple

from prs.encode.runs import add_clauses
from prs.encode.sums import FALSE as FALSE
from prs.encode.sums import TRUE as TRUE
from prs.encode.sums import Integer, Sum
from prs.problem.exact import Exact
from prs.problem.literals import MOST_VARIABLES
from prs.problem.problem import Problem
from prs.problem.rows import AT_LEAST, FlatRow, Term, flattened

UNEQUAL = -1  # a relation that only constraints have, never rows
IMPLIED = -(1 << 30)  # the line of rows that follow from all others together, and so belong to no explanation
ROWS_AT_ONCE = 500


class Guard(NamedTuple):
    """The line that a constraint's rows are on, and literals any one of which lets it be broken."""

    line: int = 0
    excuses: tuple[int, ...] = ()

    def unless(self, *literals: int) -> "Guard":
        return Guard(self.line, (*self.excuses, *[literal for literal in literals if literal != FALSE]))

    @property
    def is_void(self) -> bool:
        return TRUE in self.excuses

    @property
    def literals(self) -> list[int]:
        return [literal for literal in self.excuses if literal != FALSE]


ALWAYS = Guard()


class Comparison(NamedTuple):
    """`total >= 0`, or `total == 0`."""

    total: Sum
    is_equality: bool
    guard: Guard

    @property
    def sides(self) -> tuple[Sum, ...]:
        """The sums that must not be negative."""
        return (self.total, -self.total) if self.is_equality else (self.total,)


class Use(NamedTuple):
    """The least that a task takes of a resource."""

    start: Sum
    duration: int
    demand: int
    presence: int


class Resource(NamedTuple):
    uses: list[Use]
    capacity: int
    orders: dict[tuple[int, int], int]  # on a machine, by the places of two tasks: a literal for that order
    line: int


class Tour(NamedTuple):
    node_count: int
    arcs: list[tuple[int, int, int]]  # tail, head, literal; without loops
    choices: list[list[int]]  # exactly one of each holds, and every arc is in one
    visited: set[int]  # a set of nodes that lacks one of these has no trip of its own
    guard: Guard


class Encoder:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.waiting: list[FlatRow] = []
        self.integers: list[Integer] = []
        self.spelled_count = 0  # of those, from the first on
        self.flag_names: dict[int, str] = {}  # of integers with two values, by variable
        self.gates: dict[Hashable, int] = {}  # literals, by what they stand for
        self.functions: dict[Hashable, Sum] = {}  # likewise
        self.timetables: dict[Hashable, range] = {}  # by task: whether it runs, at each time from its earliest on
        # These wait until the integers' literals have been chosen.
        self.comparisons: list[Comparison] = []
        self.postponed: list[Callable[[Encoder], None]] = []
        self.ladder_clause_count = 0
        # From these follow further rows, once the other constraints or the objective are known.
        self.margins: list[tuple[Sum, int]] = []  # short sums of integers that are never negative, and their lines
        self.resources: list[Resource] = []
        self.workloads: set[tuple[int, Integer | None]] = set()  # the resources and finales that have their rows
        self.tours: list[Tour] = []
        self.positions: set[Integer] = set()  # the order variables of those
        self.climbs: dict[int, tuple[Integer, Integer]] = {}  # by a literal that makes the second exceed the first
        self.subtours: set[Hashable] = set()  # those that have their rows

    def new_literals(self, count: int) -> range:
        first = self.problem.variable_count
        if first + count > MOST_VARIABLES:
            raise ValueError(f"more than the limit of {MOST_VARIABLES} variables")
        self.problem.variable_count += count
        return range(2 * first, 2 * (first + count), 2)

    def new_literal(self) -> int:
        return self.new_literals(1)[0]

    def solid(self, literal: int) -> int:
        """The same literal, or for a constant that of a fixed variable."""
        if literal < TRUE:
            return literal
        if TRUE not in self.gates:
            fixed = self.new_literal()
            self.clause([fixed])
            self.gates[TRUE] = fixed
        return self.gates[TRUE] ^ (literal & 1)

    def clause(self, literals: Iterable[int], guard: Guard = ALWAYS) -> None:
        terms: list[int] = []
        for literal in (*literals, *guard.excuses):
            if literal < TRUE:
                terms += 1, literal
            elif literal == TRUE:
                return
        self.add((terms, AT_LEAST, 1, guard.line))

    def clauses(self, columns: Sequence[range], guard: Guard = ALWAYS) -> None:
        """The nth has the nth literal of each column."""
        if columns[0] and not guard.is_void:
            add_clauses(self.problem.rows.packed, columns, guard.literals, guard.line)

    def row(self, terms: Sequence[Term], relation: int, bound: int, line: int = 0) -> None:
        """Just as it is given, which must be without constant literals."""
        self.add((flattened(terms), relation, bound, line))

    def inequality(self, side: Exact, guard: Guard = ALWAYS) -> None:
        terms, degree = side
        if degree <= 0 or guard.is_void:
            return
        weights = [weight for weight, _ in terms]
        if 0 <= sum(weights) - degree < min(weights, default=0):  # it needs all, and the LP prefers them one by one
            for _, literal in terms:
                self.clause([literal], guard)
        else:
            self.row([*terms, *[(degree, excuse) for excuse in guard.literals]], AT_LEAST, degree, guard.line)

    def add(self, row: FlatRow) -> None:
        self.waiting.append(row)
        if len(self.waiting) >= ROWS_AT_ONCE:
            self.flush()

    def flush(self) -> None:
        """A call into compiled code costs more than a short row does, so rows are packed many at a time."""
        if self.waiting:
            self.problem.rows.extend(self.waiting)
            self.waiting.clear()
