"""Better solutions from one state and one item that is still to come (Martello, Pisinger and Toth 1999).

Where the best solution must meet the need exactly, this finds it long before the states alone would.
"""

import numpy

from prs.strategies.knapsacks.dynamic.core import Core
from prs.strategies.knapsacks.dynamic.states import Layers

WORK_PER_STATE, WORK_PER_ITEM = 3, 5


def pair_states(core: Core, layers: Layers) -> int:
    """Returns the work."""
    done = len(layers.starts)
    costs, weights, _ = core.flips[:, done:]
    if len(costs) == 0 or len(layers.states) == 0:
        return 0
    order = numpy.argsort(weights, kind="stable")
    cheapest = numpy.minimum.accumulate(costs[order][::-1])[::-1]  # among those that add this weight or more
    state_weights, state_costs, _ = numpy.frombuffer(layers.states.raw(), numpy.int64).reshape(-1, 3).T
    places = numpy.searchsorted(weights[order], layers.need - state_weights)
    totals = numpy.where(places < len(order), state_costs + cheapest.take(places, mode="clip"), layers.limit + 1)
    if totals[best := int(totals.argmin())] <= layers.limit:
        enough = order[places[best] :]
        layers.limit, layers.best_partner = int(totals[best]) - 1, done + int(enough[costs[enough].argmin()])
        layers.best_item, layers.best_arc = done - 1, layers.arcs[layers.starts.last() + best]
    return WORK_PER_STATE * len(totals) + WORK_PER_ITEM * len(order)
