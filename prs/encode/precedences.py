"""What the rows that always hold say about how far apart integers are: longest paths through `y >= x + gap`."""

from collections import deque
from collections.abc import Iterable

from prs.encode.sums import Integer, Sum

Arcs = dict[Integer, list[tuple[Integer, int]]]
PATIENCE = 50  # visits for each integer; a cycle can go on for ever, and every length on the way is valid


class Precedences:
    def __init__(self, margins: Iterable[Sum]) -> None:
        """Each of them is known not to be negative."""
        self.after: Arcs = {}
        self.before: Arcs = {}
        lowers: dict[Integer, int] = {}
        uppers: dict[Integer, int] = {}  # negated
        for margin in margins:
            most = margin.upper
            for y, weight in margin.integers.items():
                slack, ends = most // abs(weight), lowers if weight > 0 else uppers
                end = (y.upper if weight > 0 else -y.lower) - slack
                ends[y] = max(end, ends.get(y, end))
                for x in [x for x, other in margin.integers.items() if other == -weight < 0]:
                    self.after.setdefault(x, []).append((y, y.upper - x.lower - slack))
                    self.before.setdefault(y, []).append((x, y.upper - x.lower - slack))
        self.earliest = _longest_paths(self.after, {x: max(x.lower, lowers.get(x, x.lower)) for x in lowers | uppers})
        self.latest = _longest_paths(self.before, {x: max(-x.upper, uppers.get(x, -x.upper)) for x in lowers | uppers})

    def lower(self, total: Sum) -> int:
        least = total.lower
        for x, weight in total.integers.items():
            if weight > 0:
                least += weight * (self.earliest.get(x, x.lower) - x.lower)
            else:
                least -= weight * (self.latest.get(x, -x.upper) + x.upper)
        return least

    def finales(self, most: int) -> dict[Integer, dict[Integer, int]]:
        """Integers that precede no other, such as a makespan, each with its least distances from earlier ones."""
        lasts = [x for x in self.before if x not in self.after]
        lasts.sort(key=lambda x: -len(self.before[x]))
        return {last: _longest_paths(self.before, {last: 0}) for last in lasts[:most]}


def _longest_paths(arcs: Arcs, lengths: dict[Integer, int]) -> dict[Integer, int]:
    queue, is_queued = deque(lengths), set(lengths)
    for _ in range(PATIENCE * len(arcs)):
        if not queue:
            break
        x = queue.popleft()
        is_queued.remove(x)
        for y, gap in arcs.get(x, ()):
            if y not in lengths or lengths[y] < lengths[x] + gap:
                lengths[y] = lengths[x] + gap
                if y not in is_queued:
                    is_queued.add(y)
                    queue.append(y)
    return lengths
