"""Neighbourhood search: assume most of the best solution, and search the rest for a short while (Shaw 1998)."""

from collections.abc import Iterator

from prs.native import Int32, Ref, Struct, Vector, entry, inline, kernel
from prs.native.random import random_below
from prs.propagate.engine import NONE, UNASSIGNED
from prs.propagate.matrix import Matrix, column_of, terms_of
from prs.search.loop import run_search
from prs.search.state import PAUSED, SATISFIED, Search, retreat
from prs.strategies.goal import Goal, is_true_in
from prs.strategies.incumbent import Incumbent
from prs.strategies.shares import SLICE, improver_share
from prs.strategies.strategy import Strategy
from prs.strategies.strides import Strides, take_stride

# What is assumed outside the freed region: every variable, only what keeps the cost down, or only the choices made.
EVERYTHING, SAVINGS, CHOICES = range(3)
MOST_FREED_PER_ROW = 20
LEAST_EFFORT = 200_000


class Region(Struct):
    search: Ref[Search]
    goal: Ref[Goal]
    matrix: Ref[Matrix]
    choices: Vector[Int32]  # by variable: its literal that rules out more than the other, or NONE
    is_freed: Vector[bool]
    freed: Vector[Int32]


@inline
def free_variable(region: Region, variable: int) -> None:
    if not region.is_freed[variable]:
        region.is_freed[variable] = True
        region.freed.push(variable)


@kernel
def free_neighbours(region: Region, variable: int) -> None:
    """Free part of one row of the variable."""
    matrix, engine = region.matrix, region.search.engine
    first, end = matrix.column_starts[2 * variable], matrix.column_starts[2 * variable + 2]
    engine.work += 2
    if first < end:
        terms = terms_of(matrix, matrix.entries[first + random_below(engine.random, end - first)].row)
        start = random_below(engine.random, len(terms))
        for offset in range(min(len(terms), max(MOST_FREED_PER_ROW, len(terms) // 4))):
            free_variable(region, terms[(start + offset) % len(terms)].literal >> 1)
        engine.work += len(terms) >> 3


@kernel
def seed_variable(region: Region) -> int:
    """Preferably one that the best solution pays for."""
    random, terms = region.search.engine.random, region.goal.terms[:]
    for _ in range(30):
        literal = terms[random_below(random, len(terms))].literal
        if is_true_in(region.search.phases.solution, literal):
            return literal >> 1
    return random_below(random, region.matrix.variable_count)


@kernel
def free_region(region: Region, size: int, is_connected: bool) -> None:
    random, count = region.search.engine.random, region.matrix.variable_count
    region.is_freed.clear()
    region.is_freed.resize(count)
    region.freed.clear()
    free_variable(region, seed_variable(region))
    stalls = 0
    while len(region.freed) < size:
        before = len(region.freed)
        if is_connected and stalls < 30:
            free_neighbours(region, region.freed[random_below(random, before)])
        else:
            free_variable(region, random_below(random, count))
        stalls = stalls + 1 if len(region.freed) == before else 0


@kernel
def reach_of(matrix: Matrix, literal: int) -> int:
    """The sizes of the rows that the literal alone makes tight, as the true variable of an at-most-one does."""
    reach = 0
    for column_entry in column_of(matrix, literal ^ 1):
        row = matrix.rows[column_entry.row]
        if row.total - row.degree < 2 * column_entry.coefficient:
            reach += row.end - row.first
    return reach


@entry
def find_choices(region: Region) -> None:
    for variable in range(region.matrix.variable_count):
        lead = reach_of(region.matrix, 2 * variable) - reach_of(region.matrix, 2 * variable + 1)
        region.choices.push(NONE if lead == 0 else 2 * variable + (lead < 0))


@entry
def assume_outside_region(region: Region, size: int, is_connected: bool, assumed: int) -> None:
    search, engine, solution = region.search, region.search.engine, region.search.phases.solution[:]
    free_region(region, size, is_connected)
    search.assumptions.clear()
    if assumed == SAVINGS:
        for term in region.goal.terms:
            is_open = engine.values[term.literal] == UNASSIGNED and not region.is_freed[term.literal >> 1]
            if is_open and not is_true_in(solution, term.literal):
                search.assumptions.push(term.literal ^ 1)
    else:
        for variable in range(region.matrix.variable_count):
            literal = 2 * variable + 1 - solution[variable]
            is_open = engine.values[literal] == UNASSIGNED and not region.is_freed[variable]
            if is_open and (assumed == EVERYTHING or region.choices[variable] == literal):
                search.assumptions.push(literal)
    engine.work += 1000 + region.matrix.variable_count


class Kind:
    """One way to make a neighbourhood. Its size settles where half of the searches finish."""

    def __init__(self, is_connected: bool, assumed: int) -> None:
        self.is_connected = is_connected
        self.assumed = assumed
        self.freed_share = 0.2
        self.tries = 0
        self.clock = 0.0
        self.success = 1.0

    def adapt(self, outcome: int, work: int, improved: bool) -> None:
        self.tries += 1
        factor = 1 + max(0.1, 1 / (1 + self.tries) ** 0.5)
        odds = self.freed_share / (1 - self.freed_share) * (1 / factor if outcome == PAUSED else factor)
        self.freed_share = min(0.95, max(0.001, odds / (1 + odds)))
        self.success += (improved - self.success) / 10
        self.clock += work / (0.05 + self.success)


class NeighbourhoodSearch(Strategy):
    name = "neighbourhoods"

    def __init__(self, incumbent: Incumbent, matrix: Matrix) -> None:
        super().__init__(incumbent)
        self.region = Region(search=self.search, goal=incumbent.goal, matrix=matrix)
        find_choices(self.region)
        self.kinds = [Kind(joined, assumed) for assumed in (SAVINGS, EVERYTHING, CHOICES) for joined in (True, False)]
        self.strides = Strides(search=self.search, goal=incumbent.goal)
        self.last_success = 0  # in work spent

    def share(self) -> float:
        if self.incumbent.model is None:
            return 0.0
        return improver_share(self.last_success + SLICE // 2, self.spent)

    def take_turn(self, work_limit: int) -> Iterator[None]:
        matrix = self.region.matrix
        while self.engine.work < work_limit:
            kind, start, solutions = min(self.kinds, key=lambda kind: kind.clock), self.engine.work, 0
            retreat(self.search, 0)
            size = int(kind.freed_share * matrix.variable_count)
            assume_outside_region(self.region, size, kind.is_connected, kind.assumed)
            effort = LEAST_EFFORT + 2 * len(matrix.terms) + (self.spent - self.last_success) // 200
            while (outcome := run_search(self.search, self.engine.work + effort)) == SATISFIED:
                self.incumbent.record_solution()
                solutions += 1
                yield
                self.last_success = self.spent
                if self.engine.work >= work_limit + effort:  # others may be quicker than such a trickle
                    break
                take_stride(self.strides)
            kind.adapt(outcome, self.engine.work - start, solutions > 0)
            yield
