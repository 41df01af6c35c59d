"""For each way to set a bucket's scope: the least that its terms of the goal, and its descendants', can cost."""

from typing import Any

import numpy

from prs.problem.rows import Term
from prs.strategies.buckets.order import Bucket

IMPOSSIBLE = 1 << 60
Array = Any


def spread(table: Array, scope: list[int], variables: list[int]) -> Array:
    """So that it has an axis for each of the variables. Both lists ascend."""
    return table.reshape([1 + (variable in scope) for variable in variables])


def sum_of(terms: list[Term], variables: list[int]) -> Array:
    tables = (spread(numpy.array([w, 0] if x & 1 else [0, w]), [x >> 1], variables) for w, x in terms)
    return sum(tables, numpy.zeros([1] * len(variables), numpy.int64))


def variables_of(bucket: Bucket) -> list[int]:
    return sorted([bucket.variable, *bucket.scope])


class Tables:
    def __init__(self) -> None:
        self.costs: dict[Bucket, Array] = {}
        self.choices: dict[Bucket, Array] = {}  # the value of its variable that gives each cost

    def fill(self, bucket: Bucket) -> None:
        """After its children."""
        variables = variables_of(bucket)
        total = numpy.zeros([2] * len(variables), numpy.int64) + sum_of(bucket.own_terms, variables)
        for row in bucket.rows:
            numpy.copyto(total, IMPOSSIBLE, where=sum_of(row.terms, variables) < row.degree)
        for child in bucket.children:
            total += spread(self.costs[child], child.scope, variables)
            numpy.minimum(total, IMPOSSIBLE, out=total)
        if_false, if_true = numpy.moveaxis(total, variables.index(bucket.variable), 0)
        self.costs[bucket], self.choices[bucket] = numpy.minimum(if_false, if_true), if_true < if_false

    def least_cost(self) -> int:
        return sum(int(table) for bucket, table in self.costs.items() if not bucket.scope)

    def best_literals(self) -> list[int]:
        values: dict[int, int] = {}
        for bucket, choices in reversed(self.choices.items()):
            values[bucket.variable] = int(choices[tuple(values[variable] for variable in bucket.scope)])
        return [2 * variable + 1 - value for variable, value in values.items()]
