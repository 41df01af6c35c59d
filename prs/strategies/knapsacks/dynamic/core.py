"""The items that are worth flipping on one side of a split, in order, with the bounds that hold after each.

The first choice is the relaxation's. Items come by how near their rates are to its last one, so that the flips still to
come pay ever worse (Pisinger 1997). Any prices give a bound, because what those flips could gain is added up exactly.
"""

from math import frexp, inf
from typing import NamedTuple

import numpy

from prs.strategies.knapsacks.dynamic.knapsack import Knapsack, Numbers, Relaxed, Side
from prs.strategies.knapsacks.dynamic.states import Bound, Layers, add_layer

SUM_BITS = 57
NEARLY = 1 - 1e-6  # of the count's price: at all of it many rates can be equal, and give no order
WORK_PER_LAYER = 3000


class Prices(NamedTuple):
    cost: int
    weight: int
    count: int  # type: ignore[assignment]


class Core:
    def __init__(self, knapsack: Knapsack, side: Side, relaxed: Relaxed, limit: int) -> None:
        """The limit is on the sum of the costs."""
        self.knapsack, self.count_price = knapsack, relaxed.count_price
        self.columns = numpy.array([knapsack.costs, knapsack.weights, side.counts])
        self.sizes = [int(each) + 1 for each in abs(self.columns).sum(axis=1)]
        order, whole = knapsack.fill(side, NEARLY * relaxed.count_price)
        self.is_chosen = numpy.zeros(len(order), bool)
        self.is_chosen[order[:whole]] = True
        self.first_cost, weight, count = self.columns[:, self.is_chosen].sum(axis=1).tolist()
        self.need, self.least, self.limit = knapsack.need - weight, side.least - count, limit - self.first_cost
        flips = numpy.where(self.is_chosen, -self.columns, self.columns)
        self.root_prices = self.scaled(relaxed.weight_price)
        self.items = self.free_items(flips, order[:whole][::-1], order[whole:])
        self.flips = flips[:, self.items]
        rates, is_chosen = knapsack.rates(side, self.count_price)[self.items], self.is_chosen[self.items]
        self.heavy_rates = numpy.maximum.accumulate(numpy.where(is_chosen, rates, 0.0)[::-1])[::-1].tolist()
        self.light_rates = numpy.minimum.accumulate(numpy.where(is_chosen, inf, rates)[::-1])[::-1].tolist()
        knapsack.work += 10 * WORK_PER_LAYER + 4 * len(order)

    def scaled(self, weight_price: float) -> Prices:
        if weight_price == inf:
            return Prices(0, 1, 0)
        prices = (1.0, max(weight_price, 0.0), self.count_price)
        size = sum(price * size for price, size in zip(prices, self.sizes, strict=True))
        return Prices(*(round(price * 2.0 ** (SUM_BITS - frexp(size)[1])) for price in prices))

    def reduced_costs(self, prices: Prices, flips: Numbers) -> Numbers:
        reduced: Numbers = prices.cost * flips[0] - prices.weight * flips[1] - prices.count * flips[2]
        return reduced

    def allowance(self, prices: Prices, reduced: Numbers) -> int:
        return int(-prices.weight * self.need - prices.count * self.least - numpy.minimum(reduced, 0).sum())

    def free_items(self, flips: Numbers, chosen: Numbers, others: Numbers) -> Numbers:
        """Those whose flip alone does not cost too much, from the two lists in turn."""
        reduced = self.reduced_costs(self.root_prices, flips)
        slack = self.root_prices.cost * self.limit + self.allowance(self.root_prices, reduced)
        self.is_hopeless = slack < 0
        others, chosen = (each[reduced[each] <= slack] for each in (others, chosen))
        places = numpy.concatenate([numpy.arange(len(others)), numpy.arange(len(chosen))])
        return numpy.concatenate([others, chosen])[numpy.argsort(places, kind="stable")]

    def new_layers(self) -> Layers:
        layers = Layers(need=self.need, limit=self.limit, best_item=-1)
        layers.states.resize(0 if self.is_hopeless else 1)
        return layers

    def prices_after(self, item: int) -> tuple[Prices, Prices]:
        """For states with weight to spare, and for those that lack some. After the last item, they drop all."""
        if item + 1 >= len(self.items):
            return Prices(1, 0, 0), Prices(0, 1, 0)
        return self.scaled(self.heavy_rates[item + 1]), self.scaled(self.light_rates[item + 1])

    def flip_of(self, item: int) -> list[int]:
        """A core with no item still needs a layer, in which its first choice is judged."""
        return self.flips[:, item].tolist() if len(self.items) else [0, 0, 0]

    def set_bound(self, bound: Bound, prices: Prices, item: int) -> None:
        bound.per_cost, bound.per_weight, bound.per_count = prices
        bound.allowance = self.allowance(prices, self.reduced_costs(prices, self.flips[:, item + 1 :]))

    def advance(self, layers: Layers) -> int:
        """Add a layer. Returns the work."""
        item, work = len(layers.starts), WORK_PER_LAYER + len(self.items) // 3 + len(layers.states)
        layers.item.cost, layers.item.weight, layers.item.count = self.flip_of(item)
        for bound, prices in zip((layers.for_heavy, layers.for_light), self.prices_after(item), strict=True):
            self.set_bound(bound, prices, item)
        add_layer(layers)
        return work

    def best_literals(self, layers: Layers) -> list[int]:
        is_chosen, arc = self.is_chosen.copy(), layers.best_arc
        if layers.best_partner:
            is_chosen[self.items[layers.best_partner]] ^= True
        for item in range(min(layers.best_item, len(self.items) - 1), -1, -1):
            is_chosen[self.items[item]] ^= bool(arc & 1)
            arc = layers.arcs[layers.starts[item - 1] + (arc >> 1)] if item else 0
        return [*(self.knapsack.literals ^ ~is_chosen).tolist(), *self.knapsack.other_literals]
