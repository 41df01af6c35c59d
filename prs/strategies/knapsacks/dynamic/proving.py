"""The proof of a knapsack's bound, from a second run that knows the best cost from its start.

As for Demirović and others (2024), new variables compare the sums over the items so far with a state's numbers. Here
the layers are taken from the last to the first, and each state gets a clause: the sums are not all as bad as its own.
Both arcs lead to a state whose clause is known, or violate a sum of the rows.
"""

from array import array
from collections.abc import Generator, Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy

from prs.strategies.knapsacks.dynamic.core import Core, Prices
from prs.strategies.knapsacks.dynamic.states import TOO_COSTLY, TOO_LIGHT
from prs.strategies.knapsacks.script import Case, Script, Sum

STATES_PER_SLICE = 500


class Refuted(NamedTuple):
    """A state. Its cases are on the cost, the weight and the count."""

    clause: int
    opposites: list[int]  # the steps for the cases in which a sum is better than the state's


class CoreProof:
    def __init__(self, script: Script, core: Core, target: Case, side: Case | None) -> None:
        self.script, self.core = script, core
        self.denials = "".join(f"1 {case.denial} " for case in (target, side) if case)
        self.assumed = [case.denial for case in (target, side) if case]
        self.rows = [target.proof_id, core.knapsack.row_id, side.proof_id if side else 0]
        self.signs = [-1, 1, 1] if side else [-1, 1]  # more of a sum with its sign is better
        self.unflipped = (core.knapsack.literals ^ ~core.is_chosen).tolist()
        self.following: list[Refuted] = []

    def log_bound(self, prices: Prices) -> int:
        return self.script.add_up(zip(self.rows, prices, strict=True))

    def remove_fixed(self, root_bound: int) -> None:
        """Take the items outside the core out of the rows, so that the sums of those stay short."""
        core, script = self.core, self.script
        fixed = numpy.setdiff1d(numpy.arange(len(self.unflipped)), core.items)
        for index, sign in enumerate(self.signs):
            gains = sign * numpy.where(core.is_chosen, -1, 1) * core.columns[index]
            pairs = zip(gains[fixed].tolist(), fixed.tolist(), strict=True)
            text = script.text_of((abs(gain), self.unflipped[item] ^ (gain < 0)) for gain, item in pairs)
            total = int(numpy.maximum(gains[fixed], 0).sum())
            denials = "".join(f"{max(total, 1)} {denial} " for denial in self.assumed)
            kept = script.derive(f"rup {denials}{text}>= {total} : ~ {root_bound} ")
            self.rows[index] = script.add_up([(self.rows[index], 1), (kept, 1)])

    def sums_before(self, item: int) -> list[Sum]:
        literals = [self.unflipped[each] ^ 1 for each in self.core.items[:item].tolist()]
        gains = [(sign * self.core.flips[index, :item]).tolist() for index, sign in enumerate(self.signs)]
        return [Sum(self.script, zip(each, literals, strict=True)) for each in gains]

    def refute_layer(self, item: int, numbers: Sequence[int], fates: Sequence[int]) -> Iterator[None]:
        """The states before this item."""
        script, core, refuted = self.script, self.core, []
        bounds = {
            fate: (self.log_bound(prices), prices)
            for fate, prices in zip((TOO_COSTLY, TOO_LIGHT), core.prices_after(item), strict=True)
        }
        splitters = [cache(each.split) for each in self.sums_before(item)]
        unflipped = f"1 {script.name_of(self.unflipped[core.items[item]])} " if len(core.items) else ""

        def steps_of(cases: list[int], fate: int) -> list[int]:
            if fate < 0:
                return [script.add_up([(bounds[fate][0], 1), *zip(cases, bounds[fate][1], strict=False)])]
            clause, opposites = self.following[fate]
            return [
                *(script.derive(f"pol {own} {other} + ") for own, other in zip(cases, opposites, strict=True)),
                clause,
            ]

        for place in range(len(fates) // 2):
            weight, cost, count = numbers[3 * place : 3 * place + 3]
            splits = [split(value + 1) for split, value in zip(splitters, (-cost, weight, count), strict=False)]
            cases = [split.missed.proof_id for split in splits]
            opposites = [split.reached.proof_id for split in splits]
            denials = self.denials + ("".join(f"1 {split.missed.denial} " for split in splits) if item else "")
            givens = [] if item else opposites
            flip = script.deny(denials + unflipped, givens + steps_of(cases, fates[2 * place + 1]))
            clause = script.deny(denials, [*givens, flip, *steps_of(cases, fates[2 * place])])
            refuted.append(Refuted(clause, opposites))
            if place % STATES_PER_SLICE == 0:
                yield
        self.following = refuted

    def write(self) -> Generator[None, None, int]:
        """Returns the id of the clause that denies the target and the side. All other steps are deleted."""
        script, core, first = self.script, self.core, self.script.last_id + 1
        root_bound = self.log_bound(core.root_prices)
        if core.is_hopeless:
            clause = script.deny(self.denials, [root_bound])
            script.delete([root_bound])
            return clause
        self.remove_fixed(root_bound)
        layers, history = core.new_layers(), []
        layers.keeps_fates = True
        while len(layers.states):
            numbers = array("q", bytes(layers.states.raw()))
            core.advance(layers)
            history.append((numbers, array("q", layers.fates)))
            yield
        stale = shared_end = script.last_id + 1
        while history:
            start = script.last_id + 1
            yield from self.refute_layer(len(history) - 1, *history.pop())
            script.delete_range(stale, start)
            stale = start
        script.delete_range(first, shared_end)
        script.delete_range(stale, script.last_id)
        return script.last_id
