"""The buckets of a problem, in the order that always eliminates a variable with the fewest neighbours."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from prs.native import Vector, entry
from prs.problem.packing import push_term, unpack_rows
from prs.problem.rows import AT_LEAST, PackedRows, Rows, Term, end_row
from prs.propagate.engine import TRUE, UNASSIGNED
from prs.propagate.matrix import Matrix, proof_id_of, terms_of
from prs.strategies.goal import Goal
from prs.strategies.knapsacks.rows import copy_row

WIDEST = 18  # variables in a table
MOST_TERMS = 100_000
# The proof spells out the terms of a bucket for each cost in its table, of which there are seldom more.
USUAL_COSTS = 50


class ShortRow(NamedTuple):
    terms: list[Term]  # without the variables that are fixed
    degree: int
    proof_id: int
    fixed: list[int]  # the true literals of those


@dataclass(eq=False)
class Bucket:
    variable: int
    own_terms: list[Term] = field(default_factory=list)  # of the goal
    rows: list[ShortRow] = field(default_factory=list)
    children: list["Bucket"] = field(default_factory=list)  # those whose tables it takes
    scope: list[int] = field(default_factory=list)  # the variables of its own table
    term_count: int = 0  # of the goal, with those of its descendants

    @property
    def size(self) -> int:
        """Of its part of the proof, roughly in terms."""
        entries, factors = 1 << len(self.scope), len(self.rows) + len(self.children)
        return entries * (1 + len(self.scope) + factors) + min(entries, USUAL_COSTS) * self.term_count


@entry
def has_short_rows(matrix: Matrix) -> bool:
    for row in matrix.rows:
        if row.end - row.first > WIDEST:
            return False
    return len(matrix.terms) <= MOST_TERMS


@entry
def copy_rows(copies: PackedRows, proof_ids: Vector[int], matrix: Matrix, goal: Goal) -> None:
    """The goal comes last, as a row."""
    for index in range(len(matrix.rows)):
        for term in terms_of(matrix, index):
            push_term(copies, term.coefficient, term.literal)
        end_row(copies, AT_LEAST, matrix.rows[index].degree, 0)
        proof_ids.push(proof_id_of(matrix, index))
    copy_row(copies, goal.terms, 0)


def read_rows(matrix: Matrix, goal: Goal, values: list[int]) -> tuple[list[ShortRow], list[Term]]:
    """With the terms of the goal. The values are the root's, by literal, and each fixed variable gets a row."""
    copies, proof_ids = Rows(), PackedRows().coefficients
    copy_rows(copies.packed, proof_ids, matrix, goal)
    *given, total = unpack_rows(copies)
    rows = [ShortRow([(1, x)], 1, 0, [x]) for x in range(2 * matrix.variable_count) if values[x] == TRUE]
    for row, proof_id in zip(given, proof_ids, strict=True):
        own = row.terms
        degree = row.bound - sum(weight for weight, x in own if values[x] == TRUE)
        fixed = [x ^ (values[x] != TRUE) for _, x in own if values[x] != UNASSIGNED]
        if degree > 0 and len(fixed) < len(own):
            rows.append(ShortRow([term for term in own if values[term[1]] == UNASSIGNED], degree, proof_id, fixed))
    return rows, list(total.terms)


def narrow_buckets(rows: list[ShortRow], goal_terms: list[Term], variable_count: int) -> Iterator[Bucket]:
    """It stops short where the order gets too wide."""
    buckets = [Bucket(variable) for variable in range(variable_count)]
    neighbours = [{variable} for variable in range(variable_count)]
    waiting: dict[int, list[Bucket | int]] = defaultdict(list)  # by variable: buckets and rows that have it
    taken: set[Bucket | int] = set()
    for term in goal_terms:
        buckets[term[1] >> 1].own_terms.append(term)
    for index, row in enumerate(rows):
        variables = [literal >> 1 for _, literal in row.terms]
        for variable in variables:
            neighbours[variable].update(variables)
            waiting[variable].append(index)
    queue = [(len(near), variable) for variable, near in enumerate(neighbours)]
    heapify(queue)
    while queue and queue[0][0] <= WIDEST + 1:
        count, variable = heappop(queue)
        if count != len(neighbours[variable]):
            continue
        bucket, near, neighbours[variable] = buckets[variable], neighbours[variable] - {variable}, set()
        factors = [each for each in waiting.pop(variable, []) if each not in taken]
        taken.update(factors)
        bucket.rows = [rows[each] for each in factors if isinstance(each, int)]
        bucket.scope, bucket.children = sorted(near), [each for each in factors if isinstance(each, Bucket)]
        bucket.term_count = len(bucket.own_terms) + sum(child.term_count for child in bucket.children)
        for other in near:
            neighbours[other] |= near
            neighbours[other].remove(variable)
            waiting[other].append(bucket)
            heappush(queue, (len(neighbours[other]), other))
        yield bucket
