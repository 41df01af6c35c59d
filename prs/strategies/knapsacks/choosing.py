"""Which of the strategies for few rows suit a problem."""

from math import gcd

from prs.strategies.incumbent import Incumbent
from prs.strategies.knapsacks.integers import Integer, recover_integers
from prs.strategies.knapsacks.rows import FewRows, read_few_rows
from prs.strategies.strategy import Strategy

MOST_INTEGERS = 100
LARGE_COEFFICIENT = 8
BITS_PER_INTEGER = 3


def rank_of(columns: list[list[int]]) -> int:
    rank = 0
    while columns := [column for column in columns if any(column)]:
        pivot, rank = columns.pop(), rank + 1
        place = next(place for place, entry in enumerate(pivot) if entry)
        columns = [[pivot[place] * a - each[place] * b for a, b in zip(each, pivot, strict=True)] for each in columns]
        columns = [[entry // divisor for entry in each] for each in columns if (divisor := gcd(*each))]
    return rank


def flat_rows(few: FewRows, integers: list[Integer]) -> list[int]:
    """The largest coefficient of each equality. A goal that adds up slacks makes near equalities of all the rows."""
    columns = [integer.column for integer in integers]
    may_add_slacks = bool(few.costs) and 2 * len(few.rows) <= len(integers)
    adds_slacks = may_add_slacks and rank_of(columns) == rank_of([column[:-1] for column in columns])
    flat = [index for index, row in enumerate(few.rows) if adds_slacks or row.low == row.high]
    return [max(abs(column[index]) for column in columns) for index in flat]


def lattice_strategies(incumbent: Incumbent, few: FewRows) -> list[Strategy]:
    """For what is mostly integers, and for equalities with large numbers."""
    integers = recover_integers([*(row.weights for row in few.rows), few.costs], MOST_INTEGERS)
    if not integers:
        return []
    large = [number for number in flat_rows(few, integers) if number >= LARGE_COEFFICIENT]
    if not large and sum(len(integer.bits) for integer in integers) < BITS_PER_INTEGER * len(integers):
        return []
    from prs.strategies.knapsacks.lattice.program import Program
    from prs.strategies.knapsacks.lattice.strategy import LatticeDescent, LatticeSearch

    program, is_sparse = Program(few, integers), 2 * sum(map(int.bit_length, large)) >= len(integers)
    return [kind(incumbent, few, program, is_sparse) for kind in (LatticeSearch, LatticeDescent)]


def knapsack_strategies(incumbent: Incumbent) -> list[Strategy]:
    """Call at the root, before any counting variable is made."""
    options = incumbent.engine.options
    # Their proofs name every premise, so they cannot be made under a component's supposition.
    is_wanted = (options.lattice or options.knapsack) and not incumbent.is_wide and not incumbent.derived.is_part
    if not is_wanted or not (few := read_few_rows(incumbent.engine, incumbent.goal)):
        return []
    strategies = lattice_strategies(incumbent, few) if options.lattice else []
    if options.lattice and few.rows and not few.costs and all(row.low == row.high for row in few.rows):
        from prs.strategies.knapsacks.lattice.sampling import LatticeSampling, suits_sampling

        strategies += [LatticeSampling(incumbent, few)] if suits_sampling(few) else []
    if options.knapsack and few.costs and len(few.rows) == 1 and few.rows[0].high is None:
        from prs.strategies.knapsacks.dynamic.strategy import DynamicProgramming

        strategies.append(DynamicProgramming(incumbent, few))
    return strategies
