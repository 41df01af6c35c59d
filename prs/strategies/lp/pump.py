"""Drawing the relaxation's solution towards whole values, all at once, where a dive would take thousands of steps.

The costs get the slope of a penalty on x (1 - x), which grows while the first-order method follows it: a feasibility
pump (Fischetti, Glover and Lodi 2005) that keeps the objective. Once few values still move, some of the fractional ones
get a kick upwards at each step, which then fades. Only costs change, so the values stay nearly feasible, and a small
penalty keeps them nearly optimal. It starts inside the optimal face, since a vertex has little room to move.
"""

from collections.abc import Iterator

import numpy

from prs.strategies.lp.floats import Array, FloatLp, are_fractional

ITERATIONS = 30  # for each step
FIRST_PENALTY, LAST_PENALTY = 2e-3, 1.0  # times the usual cost
GROWTH, GROWTH_WITH_KICKS = 1.1, 1.02
KICK, FADING = 5.0, 0.9  # the first is times the penalty
PATIENCE, PATIENCE_WITH_KICKS = 10, 80  # steps
WEIGHT_FACTOR = 0.3  # the values have further to go than the duals


class Pump:
    def __init__(self, lp: FloatLp, random: numpy.random.Generator) -> None:
        self.lp, self.random = lp, random
        self.costs, self.bound = lp.costs.copy(), lp.estimate().bound
        self.tilts = random.uniform(0.95, 1.05, len(self.costs))  # or one half would stay where it is
        self.kicks: Array | None = None
        self.penalty = FIRST_PENALTY
        self.counts = [int(are_fractional(lp.values).sum())]  # of fractional values, after each step
        self.weight = WEIGHT_FACTOR * lp.method.weight
        lp.method.iterations = 20 * ITERATIONS  # or it would restart as often as at first

    @property
    def is_done(self) -> bool:
        fewest = min(self.counts)
        patience = PATIENCE_WITH_KICKS * (3 if 100 * fewest < self.counts[0] else 1)
        is_stuck = self.kicks is not None and fewest not in self.counts[-patience:]
        is_long = len(self.counts) > 10 * PATIENCE_WITH_KICKS
        return self.counts[-1] == 0 or self.penalty > LAST_PENALTY or is_stuck or is_long

    def step(self) -> Iterator[None]:
        lp = self.lp
        lp.follow_root()
        slopes = self.tilts - 2 * lp.values - (0 if self.kicks is None else self.kick(self.kicks))
        lp.change_costs(self.costs + self.penalty * lp.usual_cost * slopes)
        lp.method.weight = self.weight
        yield from lp.iterate(ITERATIONS)
        self.counts.append(int(are_fractional(lp.values).sum()))
        self.adapt_penalty()

    def kick(self, kicks: Array) -> Array:
        fractional = numpy.flatnonzero(are_fractional(self.lp.values))
        order = numpy.argsort(-self.lp.values[fractional] * self.random.uniform(0.5, 1, len(fractional)))
        kicks *= FADING
        kicks[fractional[order[: 1 + len(fractional) // 10]]] += KICK
        return kicks

    def adapt_penalty(self) -> None:
        """With kicks, it falls while the values cost more than halfway from the bound to the best solution."""
        counts, lp, goal = self.counts, self.lp, self.lp.relaxation.goal
        if self.kicks is not None:
            is_costly = goal.has_limit and 2 * lp.as_goal((self.costs * lp.values).sum()) > self.bound + goal.limit + 1
            self.penalty *= 1 / GROWTH_WITH_KICKS if is_costly else GROWTH_WITH_KICKS
        elif len(counts) > PATIENCE and counts[0] / 4 > counts[-1] > 0.8 * counts[-PATIENCE]:
            self.kicks = numpy.zeros(len(self.costs))
        elif counts[-1] > 0.95 * min(counts[:-1]):
            self.penalty *= GROWTH
