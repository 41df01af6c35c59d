"""The proof of an exhausted tree, from the journal of a second run.

Only a search that has failed needs one, so the first run writes nothing. A node assumes a value for each coordinate
on its path, as two cases of splits. Its clause denies them, by propagation on its two sums and its children's clauses.
"""

from collections.abc import Generator, Iterator
from itertools import islice
from typing import NamedTuple

from prs.strategies.knapsacks.lattice.program import Coordinate
from prs.strategies.knapsacks.lattice.reformulation import Reformulation
from prs.strategies.knapsacks.lattice.tree import ENTER, EXHAUSTED, LEAVE, grow_tree, start_tree
from prs.strategies.knapsacks.script import Case, Script, Split, Sum

WORK_PER_SLICE = 300_000


class Node(NamedTuple):
    value: int
    denials: str
    sums: list[int]
    children: list[tuple[int, int]]  # value and clause


class TreeProof:
    def __init__(self, script: Script, reformulation: Reformulation, target: Case) -> None:
        """The last of the rows holds in the case `target`."""
        self.script, self.reformulation = script, reformulation
        self.integers = reformulation.program.integers
        self.integer_bounds: list[tuple[int, int]] = []
        self.free = reformulation.dimension
        self.hyperplanes: dict[int, Sum] = {}
        self.splits: dict[tuple[int, int], Split] = {}
        self.root_bounds: list[tuple[int, int]] = []  # by level: the ids of the lower and the upper bound
        self.bounds: list[tuple[int, int]] = []  # the same at the current node
        self.row_bounds = [(row.low_id, row.high_id) for row in reformulation.rows[:-1]] + [(0, target.proof_id)]
        self.path = [Node(0, f"1 {target.denial} ", [], [])]
        self.conclusion = 0

    def log_integer_bounds(self) -> None:
        for integer in self.integers:
            sides = [self.script.text_of((weight, x ^ sign) for weight, x in integer.bits) for sign in (0, 1)]
            low, high = (self.script.derive(f"rup {side}>= 0 : ~ ") for side in sides)
            self.integer_bounds.append((low, high))

    def log_root_bound(self, coordinate: Coordinate, sign: int) -> int:
        rows = zip(self.reformulation.program.equalities, coordinate.multipliers, strict=True)
        multiples = [(row.high_id if sign * each > 0 else row.low_id, abs(each)) for row, each in rows]
        integers = zip(self.integer_bounds, coordinate.rest, strict=True)
        multiples += [(ids[sign * each < 0], abs(each)) for ids, each in integers]
        return self.script.add_up(multiples, coordinate.divisor)

    def split(self, level: int, value: int) -> Split:
        if (level, value) not in self.splits:
            coordinate = self.reformulation.coordinates[level]
            if level not in self.hyperplanes:
                pairs = zip(coordinate.hyperplane, self.integers, strict=True)
                terms = [(entry * weight, x) for entry, integer in pairs for weight, x in integer.bits]
                self.hyperplanes[level] = Sum(self.script, terms)
            self.splits[level, value] = self.hyperplanes[level].split(coordinate.middle + value)
        return self.splits[level, value]

    def enter(self, value: int) -> None:
        self.free -= 1
        above, below = self.split(self.free, value).reached, self.split(self.free, value + 1).missed
        self.bounds[self.free] = above.proof_id, below.proof_id
        self.path.append(Node(value, f"{self.path[-1].denials}1 {above.denial} 1 {below.denial} ", [], []))

    def leave(self) -> None:
        node = self.path.pop()
        hints = node.sums + [clause for _, clause in sorted(node.children)]
        self.conclusion = self.script.deny(node.denials, hints)
        self.script.delete(hints)
        if self.path:
            self.path[-1].children.append((node.value, self.conclusion))
            self.bounds[self.free] = self.root_bounds[self.free]
            self.free += 1

    def rule_out(self, beyond: int, side: int, sums: list[int], row_multipliers: list[int]) -> None:
        """The integers' own bounds need no step: the sum is violated whatever their bits are."""
        bounds, level = self.bounds.copy(), self.free - 1
        if side > 0:
            bounds[level] = self.split(level, beyond).reached.proof_id, bounds[level][1]
        elif side < 0:
            bounds[level] = bounds[level][0], self.split(level, beyond + 1).missed.proof_id
        multiples = [(ids[total < 0], abs(total)) for ids, total in zip(bounds, sums, strict=True)]
        multiples += [(ids[each > 0], abs(each)) for ids, each in zip(self.row_bounds, row_multipliers, strict=True)]
        self.path[-1].sums.append(self.script.add_up(multiples))

    def transcribe(self, journal: Iterator[int]) -> None:
        count, form_count = len(self.integers), len(self.integers) + len(self.row_bounds)
        for event in journal:
            value = next(journal)
            if event == ENTER:
                self.enter(value)
            elif event == LEAVE:
                self.leave()
            else:
                side, sums = next(journal), list(islice(journal, count))
                self.rule_out(value, side, sums, list(islice(journal, count, form_count)))

    def replay(self) -> Iterator[None]:
        tree, outcome = self.reformulation.new_tree(), None
        assert tree is not None
        tree.keeps_journal, self.bounds = True, self.root_bounds.copy()
        start_tree(tree)
        while outcome != EXHAUSTED:
            outcome = grow_tree(tree, tree.polytope.work + WORK_PER_SLICE)
            self.transcribe(iter(tree.journal))
            tree.journal.clear()
            yield

    def write(self) -> Generator[None, None, int]:
        """Returns the id of the clause that denies the target."""
        self.log_integer_bounds()
        for coordinate in self.reformulation.coordinates:
            self.root_bounds.append((self.log_root_bound(coordinate, 1), self.log_root_bound(coordinate, -1)))
            if coordinate.low > coordinate.high:
                self.path[0].sums.append(self.script.add_up([(bound, 1) for bound in self.root_bounds[-1]]))
                self.leave()
                break
            yield
        else:
            yield from self.replay()
        self.script.delete([case.proof_id for split in self.splits.values() for case in split])
        self.script.delete([bound for bounds in self.root_bounds + self.integer_bounds for bound in bounds])
        return self.conclusion
