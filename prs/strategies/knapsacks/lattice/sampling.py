"""Lattice search on a sample of the variables, for equalities that have far more of them than their numbers have bits.

The others are fixed so that the sample has about half of its weight left to make up, where solutions are densest. A
sample that has none proves nothing, and the next is drawn.
"""

from collections.abc import Iterator
from math import log2
from random import Random

from prs.strategies.incumbent import Incumbent
from prs.strategies.knapsacks.attempts import AttemptingStrategy
from prs.strategies.knapsacks.integers import recover_integers
from prs.strategies.knapsacks.lattice.bases import reduced_basis
from prs.strategies.knapsacks.lattice.program import Program
from prs.strategies.knapsacks.lattice.reformulation import Reformulation
from prs.strategies.knapsacks.lattice.tree import FOUND, PAUSED, grow_tree, start_tree
from prs.strategies.knapsacks.rows import FewRows, Range
from prs.strategies.shares import SLICE, sampling_share

SPARE_VARIABLES = 10  # so that a sample is likely to have many solutions
LARGEST_SAMPLE = 64
WORK_PER_ENTRY = 40


def sample_size(rows: list[Range]) -> int:
    """The bits that the sums' values take, and some more."""
    return SPARE_VARIABLES + round(sum(log2(max(map(abs, row.weights.values()), default=1)) + 1 for row in rows))


def suits_sampling(few: FewRows) -> bool:
    """For equalities with no goal."""
    size = sample_size(few.rows)
    return size <= LARGEST_SAMPLE and all(len(row.weights) >= size + SPARE_VARIABLES for row in few.rows)


def balance(rows: list[Range], variables: list[int]) -> dict[int, int]:
    """Values for these variables, each chosen to bring the sums nearer their bounds with all later ones at a half."""
    scales = [max(map(abs, row.weights.values())) for row in rows]
    lacks, values = [2 * (row.low or 0) - sum(row.weights.values()) for row in rows], {}
    for variable in variables:
        column = [row.weights.get(variable, 0) for row in rows]
        pull = sum(lack * weight / scale**2 for lack, weight, scale in zip(lacks, column, scales, strict=True))
        value = values[variable] = int(pull > 0)
        lacks = [lack - (2 * value - 1) * weight for lack, weight in zip(lacks, column, strict=True)]
    return values


def restricted(row: Range, values: dict[int, int]) -> Range:
    bound = (row.low or 0) - sum(weight * values.get(variable, 0) for variable, weight in row.weights.items())
    return Range({variable: weight for variable, weight in row.weights.items() if variable not in values}, bound, bound)


class LatticeSampling(AttemptingStrategy):
    name = "sampling"

    def __init__(self, incumbent: Incumbent, few: FewRows) -> None:
        super().__init__(incumbent, few)
        self.random = Random(self.engine.options.seed)
        self.variables = sorted(set().union(*(row.weights for row in few.rows)))

    def share(self) -> float:
        return 0.0 if self.is_retired else sampling_share(self.spent)

    def attempts(self) -> Iterator[None]:
        size = sample_size(self.few.rows)
        while self.incumbent.model is None:
            self.random.shuffle(self.variables)
            values = balance(self.few.rows, self.variables[size:])
            rows = [restricted(row, values) for row in self.few.rows]
            self.engine.work += WORK_PER_ENTRY * (1 + len(rows)) * len(self.variables)
            integers = recover_integers([*(row.weights for row in rows), {}], size) or []
            fixed = [2 * variable + 1 - value for variable, value in values.items()]
            yield from self.search_sample(Program(FewRows(rows, {}, 0, []), integers), fixed)

    def search_sample(self, program: Program, fixed: list[int]) -> Iterator[None]:
        basis = yield from reduced_basis(self.engine, program, program.others, 0.0)
        if basis is None:
            return
        reformulation = Reformulation(program, program.others, basis)
        self.engine.work += reformulation.work
        if reformulation.is_empty or (tree := reformulation.new_tree()) is None:
            return
        start_tree(tree)
        outcome, budget = PAUSED, SLICE + self.spent
        while outcome == PAUSED and (before := tree.polytope.work) < budget:
            outcome = grow_tree(tree, before + min(SLICE, self.work_left()))
            self.engine.work += tree.polytope.work - before
            if outcome == FOUND:
                self.incumbent.try_literals(fixed + reformulation.literals_at([level.value for level in tree.levels]))
            yield
