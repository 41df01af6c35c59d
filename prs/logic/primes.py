"""Generalised resolution (Hooker 1992, as Barth 1994 describes it): all the prime extended clauses of a problem.

Resolution gives the shortest clauses of degree 1. Each higher degree comes from the one below by diagonal sums: at
least d + 1 of some literals hold exactly when, whichever one is left out, at least d of the others do.

A set of literals is a bit mask here.
"""

from collections.abc import Iterable, Iterator

from prs.problem.caps import Budget
from prs.problem.covers import Knapsack, minimal_covers
from prs.problem.exact import Exact, sides_of
from prs.problem.problem import Problem

COMPARISONS_PER_STEP = 32


def prime_clauses_of(problem: Problem, variables: Iterable[int], budget: Budget) -> Iterator[Exact]:
    """Those on these variables. Every extended clause on them that the problem implies follows from just one."""
    resolution = Resolution(budget)
    clauses = resolution.prime_implicates(problem)
    if clauses == [0]:
        yield Exact([], 1)
        return
    wanted = resolution.mask_of(2 * variable + sign for variable in resolution.known(variables) for sign in (0, 1))
    shortest, degree = [clause for clause in clauses if clause & wanted == clause], 1
    while shortest:
        sums = resolution.diagonal_sums(shortest)
        dominated = {total ^ bit for total in sums for bit in _bits(total)}
        for clause in shortest:
            if clause not in dominated:
                budget.spend_literals(clause.bit_count())
                yield Exact([(1, literal) for literal in resolution.literals_of(clause)], degree)
        shortest, degree = sums, degree + 1


def _bits(mask: int) -> Iterator[int]:
    while mask:
        yield mask & -mask
        mask &= mask - 1


class Resolution:
    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.places: dict[int, int] = {}  # the variables in use are numbered densely, so that masks stay short
        self.variables: list[int] = []
        self.plain_bits = 0  # of every literal that is not negated

    def mask_of(self, literals: Iterable[int]) -> int:
        mask = 0
        for literal in literals:
            if literal >> 1 not in self.places:
                self.places[literal >> 1] = len(self.variables)
                self.plain_bits |= 1 << 2 * len(self.variables)
                self.variables.append(literal >> 1)
            mask |= 1 << 2 * self.places[literal >> 1] + (literal & 1)
        return mask

    def literals_of(self, mask: int) -> list[int]:
        places = [bit.bit_length() - 1 for bit in _bits(mask)]
        return sorted(2 * self.variables[place >> 1] + (place & 1) for place in places)

    def known(self, variables: Iterable[int]) -> list[int]:
        return [variable for variable in variables if variable in self.places]

    def is_tautology(self, mask: int) -> bool:
        return bool(mask & (mask >> 1) & self.plain_bits)

    def scan(self, masks: list[int]) -> list[int]:
        """Pays for one pass over them."""
        self.budget.spend_steps(1 + len(masks) * (1 + len(self.variables) // 256) // COMPARISONS_PER_STEP)
        return masks

    def minimal(self, masks: Iterable[int]) -> list[int]:
        kept: list[int] = []
        for mask in sorted(set(masks), key=lambda mask: (mask.bit_count(), mask)):
            if not any(other & mask == other for other in self.scan(kept)):
                kept.append(mask)
        return kept

    def prime_implicates(self, problem: Problem) -> list[int]:
        """Resolving on each variable once is enough, as Tison showed."""
        clauses = self.minimal(self.given_clauses(problem))
        for bit in _bits(self.plain_bits):
            plain = [clause ^ bit for clause in self.scan(clauses) if clause & bit]
            negated = [clause ^ (bit << 1) for clause in clauses if clause & (bit << 1)]
            self.budget.spend_steps(len(plain) * len(negated) // 4)
            resolvents = {left | right for left in plain for right in negated if not self.is_tautology(left | right)}
            if resolvents:
                clauses = self.minimal([*clauses, *resolvents])
        return clauses

    def given_clauses(self, problem: Problem) -> Iterator[int]:
        for side in (side for row in problem.rows for side in sides_of(row) if side.degree > 0):
            for cover in minimal_covers(Knapsack(side)):
                self.budget.spend_steps(len(cover) * (1 + len(self.variables) // 256))
                yield self.mask_of(cover)

    def diagonal_sums(self, clauses: list[int]) -> list[int]:
        """From all the shortest implied clauses of one degree, those of the next."""
        sums, seen, stack = [], set(clauses), clauses[:]
        while stack:
            literals = shared = stack.pop()
            for clause in self.scan(clauses):
                if clause & literals == clause:
                    shared &= clause
            if not shared:
                sums.append(literals)
                continue
            needed = shared & -shared  # a sum must take in some clause that does without this literal
            longer = {literals | clause for clause in self.scan(clauses) if not clause & needed} - seen
            self.budget.spend_steps(len(longer) // 4)
            seen |= longer
            stack += [mask for mask in longer if not self.is_tautology(mask)]
        return self.minimal(sums)
