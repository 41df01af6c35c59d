"""Finding needed groups without search, by model rotation (Marques-Silva and Lynce 2011).

An assignment that breaks just one group shows that the conflict needs it. Flipping a variable of that group often
gives an assignment that breaks just one other.
"""

import random
from collections import Counter, defaultdict
from collections.abc import Iterator

from prs.explain.groups import FIXED, Groups
from prs.problem.exact import sides_of
from prs.problem.rows import Term
from prs.solve.limits import Limits

# A walk ends once it has updated this many rows, for each row there is, without finding a needed group.
# That costs about as much as a question to a fresh solver.
PATIENCE = 20


class Rotation:
    def __init__(self, groups: Groups, members: set[int], limits: Limits) -> None:
        """`members` are the groups that are still in the conflict. The caller takes groups out as it goes."""
        self.members = members
        self.limits = limits
        self.needed: set[int] = set()
        self.owners: list[int] = []  # by inequality, as are the next two
        self.terms: list[list[Term]] = []
        self.slacks: list[int] = []  # negative where it is broken
        self.inequalities: defaultdict[int, list[int]] = defaultdict(list)  # by group
        self.uses: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)  # by variable: inequality, gain
        self.values = bytearray(groups.variable_count)
        self.broken: Counter[int] = Counter()  # by group: how many of its inequalities are
        self.work = 0
        self.random = random.Random(0)
        for group in (FIXED, *members):
            for row in groups.rows[group]:
                limits.check()
                for terms, degree in sides_of(row):
                    self.add_inequality(group, list(terms), degree)

    def add_inequality(self, group: int, terms: list[Term], degree: int) -> None:
        index = len(self.owners)
        self.owners.append(group)
        self.terms.append(terms)
        self.inequalities[group].append(index)
        self.slacks.append(sum([weight for weight, literal in terms if literal & 1]) - degree)
        if self.slacks[index] < 0:
            self.broken[group] += 1
        for weight, literal in terms:
            self.uses[literal >> 1].append((index, -weight if literal & 1 else weight))

    def flip(self, variable: int) -> None:
        self.values[variable] ^= 1
        direction, slacks, broken = 2 * self.values[variable] - 1, self.slacks, self.broken
        self.work += 1 + len(self.uses[variable])
        for index, gain in self.uses[variable]:
            before = slacks[index]
            slacks[index] = after = before + direction * gain
            if (before < 0) != (after < 0):
                group = self.owners[index]
                broken[group] += 1 if after < 0 else -1
                if not broken[group]:
                    del broken[group]

    def only_broken(self) -> int | None:
        for group in [group for group in self.broken if group != FIXED and group not in self.members]:
            self.forget(group)
        return next(iter(self.broken)) if len(self.broken) == 1 and FIXED not in self.broken else None

    def forget(self, group: int) -> None:
        """Make a dropped group too slack ever to break."""
        del self.broken[group]
        for index in self.inequalities[group]:
            self.slacks[index] = sum([weight for weight, _ in self.terms[index]])

    def repairs(self, group: int) -> Iterator[int]:
        """The variables whose flip mends the group's first broken inequality."""
        index = next(index for index in self.inequalities[group] if self.slacks[index] < 0)
        lack, values = -self.slacks[index], self.values
        self.work += len(self.terms[index])
        variables = [x >> 1 for weight, x in self.terms[index] if weight >= lack and values[x >> 1] == x & 1]
        self.random.shuffle(variables)  # in a fixed order, every walk circles among the same few groups
        return iter(variables)

    def newly_needed(self, model: bytes) -> list[int]:
        found: list[int] = []
        while more := self.walk_from(model):
            found += more
        return found

    def walk_from(self, model: bytes) -> list[int]:
        """Depth first from that assignment. Passing through groups that are known to be needed reaches further."""
        for variable in self.uses:
            if self.values[variable] != model[variable]:
                self.flip(variable)
        found: list[int] = []
        path: list[tuple[int | None, Iterator[int]]] = []
        seen: set[tuple[int, int | None]] = set()
        flipped: int | None = None
        work_limit = self.work + PATIENCE * len(self.owners)
        while True:
            group = self.only_broken()
            is_new_ground = group is not None and (group, flipped) not in seen
            path.append((flipped, self.repairs(group) if group is not None and is_new_ground else iter(())))
            if group is not None:
                seen.add((group, flipped))
                if group not in self.needed:
                    self.needed.add(group)
                    found.append(group)
                    work_limit = self.work + PATIENCE * len(self.owners)
            flipped = self.next_flip(path)
            if flipped is None or self.work > work_limit or self.limits.are_reached():
                return found
            self.flip(flipped)

    def next_flip(self, path: list[tuple[int | None, Iterator[int]]]) -> int | None:
        """Back up as far as it takes to find one."""
        while path:
            latest, untried = path[-1]
            for variable in untried:
                if variable != latest:
                    return variable
            path.pop()
            if latest is not None:
                self.flip(latest)
        return None
