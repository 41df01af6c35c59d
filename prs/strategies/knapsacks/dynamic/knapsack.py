"""One inequality and the goal as a covering knapsack, and its linear relaxation.

Where costs follow weights closely, the relaxation is weak, because it takes a fraction of an item too many or too few.
A split on the number of items mends that (Martello and Toth 1997), and each side prices its count as a second row.
Floats only choose the prices and the order of the items.
"""

from math import gcd, inf
from operator import mul
from typing import NamedTuple

import numpy
from numpy.typing import NDArray

from prs.strategies.knapsacks.rows import FewRows

Numbers = NDArray[numpy.int64]
LARGEST_COUNT = 100  # of one item
MOST_PRICE_STEPS = 40
WORK_PER_ITEM = 4  # in one relaxation


class Side(NamedTuple):
    """`sum(count * literal) >= least`. The counts of the side below a split are negative."""

    counts: Numbers
    least: int


class Relaxed(NamedTuple):
    value: float
    shortfall: float  # of the count, and so the slope of the value in its price
    weight_price: float
    count_price: float


def shortest_combination(first: list[int], second: list[int]) -> list[int]:
    """By Gauss's reduction, divided by its common divisor. All zeros if the two are parallel."""
    while square := sum(map(mul, first, first)):
        multiple = (2 * sum(map(mul, first, second)) + square) // (2 * square)
        second = [own - multiple * other for own, other in zip(second, first, strict=True)]
        if sum(map(mul, second, second)) >= square:
            break
        first, second = second, first
    divisor = gcd(*first) or 1
    return [entry // divisor for entry in first]


class Knapsack:
    """Minimise `constant + sum(cost * literal)` with `sum(weight * literal) >= need`. Weights are positive."""

    def __init__(self, few: FewRows) -> None:
        [row] = few.rows
        assert row.low is not None
        self.row_id = row.low_id
        self.literals = numpy.array([2 * variable + (weight < 0) for variable, weight in row.weights.items()])
        weights = numpy.array(list(row.weights.values()), numpy.int64)
        costs = numpy.array([few.costs.get(variable, 0) for variable in row.weights], numpy.int64)
        self.weights, self.costs = abs(weights), costs * numpy.sign(weights)
        self.need = row.low - int(weights[weights < 0].sum())
        others = {variable: cost for variable, cost in few.costs.items() if variable not in row.weights}
        self.other_literals = [2 * variable + (cost > 0) for variable, cost in others.items()]
        self.constant = few.constant + int(costs[weights < 0].sum()) + sum(min(cost, 0) for cost in others.values())
        self.whole = Side(numpy.zeros_like(weights), 0)
        self.work = 0

    def rates(self, side: Side, count_price: float) -> NDArray[numpy.float64]:
        """Of each item: its cost for a unit of weight, once it is paid for its count."""
        return (self.costs - count_price * side.counts) / self.weights

    def fill(self, side: Side, count_price: float) -> tuple[Numbers, int]:
        """The items by rate, and how many of them are taken whole (Dantzig 1957)."""
        rates = self.rates(side, count_price)
        order = numpy.argsort(rates, kind="stable")
        self.work += 1000 + WORK_PER_ITEM * len(order)
        return order, max(int(numpy.searchsorted(self.weights[order].cumsum(), self.need)), int((rates < 0).sum()))

    def relax(self, side: Side, count_price: float) -> Relaxed:
        order, whole = self.fill(side, count_price)
        taken, last = order[:whole], order[min(whole, len(order) - 1)]
        part = max(0, self.need - int(self.weights[taken].sum())) / int(self.weights[last])
        shortfall = side.least - int(side.counts[taken].sum()) - part * int(side.counts[last])
        value = int(self.costs[taken].sum()) + part * int(self.costs[last]) + count_price * shortfall
        rate = (int(self.costs[last]) - count_price * int(side.counts[last])) / int(self.weights[last])
        return Relaxed(value, shortfall, max(rate, 0.0) if part else 0.0, count_price)

    def best_prices(self, side: Side, enough: float = inf) -> Relaxed:
        """The value is concave in the count's price, so its top lies under the meeting point of two tangents."""
        low, high = self.relax(side, 0.0), None
        for _ in range(MOST_PRICE_STEPS):
            if low.shortfall <= 0 or low.value > enough:
                break
            price = 16 * low.count_price + 16
            if high is not None:
                rise = high.value - low.value - high.shortfall * (high.count_price - low.count_price)
                price = low.count_price + rise / (low.shortfall - high.shortfall)
                if not low.count_price < price < high.count_price:
                    break
            tried = self.relax(side, price)
            low, high = (tried, high) if tried.shortfall > 0 else (low, tried)
        return high if high is not None and high.value > low.value else low

    def splits(self) -> list[tuple[Side, Side]]:
        """On the number of items, and on a small combination of weight and cost if there is one."""
        choices = [numpy.ones_like(self.weights)]
        short = shortest_combination(self.weights.tolist(), self.costs.tolist())
        if len(set(short)) > 1 and max(map(abs, short)) <= LARGEST_COUNT:
            choices.append(numpy.array(short, numpy.int64))
        self.work += 50 * len(short)
        thresholds = [int(-self.relax(Side(counts, 0), 0.0).shortfall // 1) + 1 for counts in choices]
        return [(Side(each, least), Side(-each, 1 - least)) for each, least in zip(choices, thresholds, strict=True)]
