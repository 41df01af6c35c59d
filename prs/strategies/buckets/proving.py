"""The proof of the tables. Each entry is a clause: the scope differs, or the bucket's terms reach that cost.

A variable of the proof says that they reach it. For either value of the bucket's variable, a row is violated or the
children's clauses apply, and then their costs add up to enough.
"""

from collections.abc import Iterator
from functools import cache
from itertools import product

import numpy

from prs.problem.rows import Term
from prs.strategies.buckets.order import Bucket
from prs.strategies.buckets.tables import IMPOSSIBLE, Array, Tables, spread, variables_of
from prs.strategies.knapsacks.script import Script, Sum

ENTRIES_PER_SLICE = 500


class TablesProof:
    def __init__(self, script: Script, tables: Tables) -> None:
        self.script, self.tables = script, tables
        self.unit_id = cache(lambda literal: script.derive(f"rup 1 {script.name_of(literal)} >= 1 "))
        # Of the buckets whose tables have not been taken yet. A table of steps has 0 where it needs none.
        self.terms: dict[Bucket, list[Term]] = {}
        self.steps: dict[Bucket, Array] = {}  # for each entry: its clause, and that the sum reaches its cost
        self.spans: dict[Bucket, tuple[int, int]] = {}

    def premises_of(self, bucket: Bucket) -> list[int]:
        units = [self.unit_id(literal) for row in bucket.rows for literal in row.fixed]
        return [*units, *(row.proof_id for row in bucket.rows if row.proof_id)]

    def children_steps(self, bucket: Bucket) -> Array:
        """By entry, value of the variable, kind of step and child."""
        variables = variables_of(bucket)
        steps = numpy.zeros([2] * len(variables) + [2, len(bucket.children)], numpy.int64)
        for place, child in enumerate(bucket.children):
            for kind, table in enumerate(self.steps.pop(child).T):
                steps[..., kind, place] = spread(table, child.scope, variables)
        steps = numpy.moveaxis(steps, variables.index(bucket.variable), len(bucket.scope))
        return steps.reshape(1 << len(bucket.scope), 2, 2, len(bucket.children))

    def write_bucket(self, bucket: Bucket) -> Iterator[None]:
        script, premises, given = self.script, self.premises_of(bucket), self.children_steps(bucket)
        self.terms[bucket] = bucket.own_terms + [term for child in bucket.children for term in self.terms.pop(child)]
        split, add_up = cache(Sum(script, self.terms[bucket]).split), cache(script.add_up)
        denials = product(*([f"1 {script.name_of(2 * each + value)} " for value in (0, 1)] for each in bucket.scope))
        costs, first = self.tables.costs[bucket].ravel().tolist(), script.last_id + 1
        if_false = f"1 {script.name_of(2 * bucket.variable)} "
        steps = self.steps[bucket] = numpy.zeros((len(costs), 2), numpy.int64)
        for place, (cost, differences) in enumerate(zip(costs, denials, strict=True)):
            if cost == 0:
                continue
            reached, missed = split(cost) if cost < IMPOSSIBLE else (None, None)
            clause, last = "".join(differences) + (f"1 {missed.denial} " if missed else ""), 0
            for extra, (clauses, sums) in zip((if_false, ""), given[place].tolist(), strict=True):
                link = add_up(tuple((step, 1) for step in (missed.proof_id, *sums) if step)) if missed else 0
                last = script.deny(clause + extra, filter(None, [last, *premises, *clauses, link]))
            steps[place] = last, reached.proof_id if reached else 0
            if place % ENTRIES_PER_SLICE == 0:
                yield
        self.spans[bucket] = first, script.last_id + 1
        for child in bucket.children:
            script.delete_range(*self.spans.pop(child))

    def write(self) -> Iterator[None]:
        """The last step bounds the goal by the least cost, which must be positive, or else is a contradiction."""
        script, first, multiples = self.script, self.script.last_id + 1, []
        for bucket in self.tables.costs:
            yield from self.write_bucket(bucket)
        for bucket, [[clause, reached]] in self.steps.items():
            if (cost := int(self.tables.costs[bucket])) == IMPOSSIBLE:
                multiples = [(int(clause), 1)]
                break
            multiples += [(int(reached), 1), (int(clause), cost)] if cost else []
        script.delete_range(first, script.add_up(multiples))
