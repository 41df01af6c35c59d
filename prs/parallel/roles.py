"""Who does what. In a team of n, a strategy deserves n times the part of the work that it would get on one core.

A *solo* strategy, such as cores or the LP, builds on its own earlier turns, so it runs on one worker. It gets more
than it deserves, but at most that core. What the LP deserves beyond that goes to its nodes on the other workers. The
rest, such as search and walks, gain from copies with other seeds, and fill whatever each worker has left.
"""

from collections.abc import Iterable, Mapping

from prs.learn.analysis import ALWAYS, BY_PAYOFF, NEVER
from prs.options import TABLE, Options
from prs.parallel.messages import Orders, Standing
from prs.strategies.shares import MINOR, SLIGHT

LP, NODES, CUBES = "lp", "nodes", "cubes"
WHOLE_CORE = 0.95  # the others keep a little, since no rule knows which strategy will close a problem
# Twice the work halves the time of a solo strategy, but two copies of search gain less.
SOLO_FAVOUR, LEADING_FAVOUR = 1.5, 3.0
# How workers learn, by their places. Cores need linear combination, so the first follower keeps it for an objective.
DECIDING, OPTIMISING = (BY_PAYOFF, NEVER, ALWAYS, NEVER), (BY_PAYOFF, BY_PAYOFF, NEVER, ALWAYS)


def options_for(place: int, chosen: Options, has_objective: bool) -> Options:
    """They only settle what the user has left open."""
    ways = OPTIMISING if has_objective else DECIDING
    combine = ways[place % len(ways)] if chosen.combine == BY_PAYOFF else chosen.combine
    return chosen.changed(combine=combine, seed=(chosen.seed + place) % (TABLE["seed"].most + 1))


class Owners:
    """Of the solo strategies."""

    def __init__(self) -> None:
        self.places: dict[str, int] = {}
        self.standings: dict[str, Standing] = {}

    def of(self, place: int) -> list[str]:
        return [name for name, owner in self.places.items() if owner == place]

    def update(self, place: int, standings: Mapping[str, Standing], fixed: Iterable[str]) -> None:
        """A worker takes those that nobody has, and from a busier one the strategy that has the least to lose."""
        if standings:  # a new problem may lack some of those that the worker had
            self.release(place, [*fixed, *standings])
        for name, standing in standings.items():
            if self.places.setdefault(name, place) == place:
                self.standings[name] = standing
        own = len(self.demanding(place))
        rivals = [names for owner in set(self.places.values()) if len(names := self.demanding(owner)) >= own + 2]
        if spare := sorted({name for names in rivals for name in names if name in standings}.difference(fixed)):
            self.places[min(spare, key=lambda name: self.standings[name].stake)] = place

    def demanding(self, place: int) -> list[str]:
        """An LP that has not begun is one of them, since it waits only to be given a core."""
        known = [(name, self.standings[name]) for name in self.of(place) if name in self.standings]
        return [name for name, each in known if each.merit >= MINOR or (name == LP and each.spent == 0)]

    def release(self, place: int, kept: Iterable[str]) -> None:
        for name in set(self.of(place)).difference(kept):
            del self.places[name]
            self.standings.pop(name, None)


def cores_deserved(solos: Mapping[str, float], common: float, orders: Orders) -> dict[str, float]:
    """By each solo strategy of the team, given this worker's merits: of its solo ones, and of all the others."""
    merits = {name: each.merit for name, each in orders.others.items()}
    merits |= {name: solos.get(name, 0.0) for name in orders.own}
    return {name: orders.size * merit / (common + sum(merits.values())) for name, merit in merits.items()}


def factors_for(solos: Mapping[str, float], common: float, orders: Orders) -> dict[str, float]:
    """On the merits of this worker's solo strategies, so that each gets its part of this core."""
    deserved = cores_deserved(solos, common, orders)
    most = max(deserved.values(), default=0.0)
    favours = {name: LEADING_FAVOUR if cores == most else SOLO_FAVOUR for name, cores in deserved.items()}
    parts = {name: min(WHOLE_CORE, favours[name] * deserved[name]) for name in orders.own if solos.get(name)}
    if solos.get(NODES):
        parts[NODES] = max(SLIGHT, (deserved.get(LP, 0.0) - WHOLE_CORE) / max(1, orders.size - 1))
    rest = max(1 - WHOLE_CORE, 1 - sum(parts.values()))
    factors = {name: float(name in orders.own) for name in solos}
    return factors | {name: part / rest * common / solos[name] for name, part in parts.items()}
