"""The root by the first-order method, while the simplex method has not solved it or the pump needs a start.

It gives no basis, and so no tree. But its duals bound the goal and fix variables long before they are optimal, and its
values are good enough to guide the search for solutions.
"""

from collections.abc import Iterator

from prs.strategies.lp.floats import Estimate, FloatLp, estimate_of
from prs.strategies.lp.root import Root
from prs.strategies.shares import first_order_share

HEAD_START = 6_000_000  # of the simplex method, in work; small relaxations need no more
LEAST_BETWEEN_CHECKS = 100  # iterations
ROUGH, FINE = 1e-3, 1e-5  # errors
LEAST_TO_PUMP = 200  # fractional variables
ENOUGH_TO_GUIDE = 3000  # iterations, whatever the error


class FirstOrder:
    def __init__(self, root: Root) -> None:
        self.root = root
        self.lp: FloatLp | None = None
        self.next_check = LEAST_BETWEEN_CHECKS
        self.has_converged = False
        self.centre: Estimate | None = None  # the latest that is fit to guide

    def share(self) -> float:
        root = self.root
        is_simplex_slow = root.simplex_work >= HEAD_START or root.is_waiting()
        is_wanted = self.centre is None and self.is_worth_pumping() if root.bounds else is_simplex_slow
        if self.has_converged or not is_wanted:
            return 0.0
        return first_order_share(self.lp.method.iterations if self.lp else 0)

    def is_worth_pumping(self) -> bool:
        return self.root.fractional_count >= LEAST_TO_PUMP and not (self.root.has_many_columns or self.root.bits)

    def take_turn(self, work_limit: int) -> Iterator[None]:
        relaxation = self.root.relaxation
        if self.lp is None:
            self.lp = FloatLp(relaxation, estimate_of(relaxation))
            self.lp.values[:] = self.lp.duals[:] = 0
        lp = self.lp
        while lp.engine.work < work_limit and self.share() > 0:
            lp.follow_root()
            affordable = 1 + (work_limit - lp.engine.work) // lp.pass_work
            yield from lp.iterate(min(affordable, self.next_check - lp.method.iterations))
            if lp.method.iterations >= self.next_check:
                self.next_check += max(LEAST_BETWEEN_CHECKS, self.next_check // 4)
                yield from self.publish(lp)

    def publish(self, lp: FloatLp) -> Iterator[None]:
        estimate, objective = lp.estimate(), float((lp.costs * lp.values).sum())
        gap = max(0.0, abs(lp.as_goal(objective) - estimate.bound) - 0.01)
        size = 1 + abs(objective) * lp.relaxation.goal_scale
        error = max(gap / size, lp.violations(lp.values).max(initial=0.0) / 30)
        self.has_converged = error < FINE
        if error < ROUGH or lp.method.iterations >= ENOUGH_TO_GUIDE:
            self.centre = estimate
            if not self.root.bounds:
                self.root.guide_by(estimate)
        yield from self.root.bound_by(estimate)
