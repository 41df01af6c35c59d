"""Choosing among the fractional variables, to branch or to dive.

A variable's pseudo-costs say how much the bound has risen on each of its sides, and the best branch raises both. A side
that has seldom been observed is tried first (Achterberg, Koch and Martin 2005). Bits come after the other variables,
since flows and stocks are mostly whole once their switches are. No choice rules anything out.
"""

from prs.native import Int8, Ref, Struct, Vector, entry, inline, kernel
from prs.native.random import random_below
from prs.native.sorting import push_ranked, sort_ranking
from prs.propagate.engine import NONE, UNASSIGNED
from prs.strategies.lp.integers import Integers, is_bit, spell_whole_sums, top_open_bit, whole_sum
from prs.strategies.lp.relaxation import Relaxation, is_fractional, value_of

# Ways to dive: towards the largest value, the nearest whole one, or the best solution.
UPWARDS, NEAREST, GUIDED = range(3)
MOST_CANDIDATES = 10
RELIABLE = 4  # observations
WORTH_OF_BIT = 0.05


class PseudoCost(Struct):
    total: float  # of the rises in the bound, each per unit of change
    count: int


class Candidate(Struct):
    literal: int  # the side to take first
    value: float  # of that literal
    tried: int  # a bit for each side


class Brancher(Struct):
    relaxation: Ref[Relaxation]
    costs: Vector[PseudoCost]  # by literal
    overall: PseudoCost
    candidates: Vector[Candidate]
    rounded: Vector[Int8]
    integers: Integers


@kernel
def observe_rise(brancher: Brancher, literal: int, value: float, rise: float) -> None:
    """Making the literal true, from that value, raised the bound by that much."""
    per_unit = max(0.0, rise) / max(1 - value, 0.01)
    brancher.costs[literal].total += per_unit
    brancher.costs[literal].count += 1
    brancher.overall.total += per_unit
    brancher.overall.count += 1


@inline
def average_cost(brancher: Brancher) -> float:
    return (brancher.overall.total + 1e-9) / (brancher.overall.count + 1)


@kernel
def expected_rise(brancher: Brancher, literal: int, value: float) -> float:
    """In units of the average."""
    cost = brancher.costs[literal]
    return (1 - value) * (cost.total / cost.count / average_cost(brancher) if cost.count > 0 else 1.0)


@kernel
def score_of(brancher: Brancher, literal: int, value: float) -> float:
    """Where the bound does not move, recent conflicts decide."""
    activity = brancher.relaxation.search.activity
    product = (expected_rise(brancher, literal, value) + 1e-3) * (
        expected_rise(brancher, literal ^ 1, 1 - value) + 1e-3
    )
    recent = activity.scores[literal >> 1] / activity.increment
    score = product * (1 + 0.5 * recent / (1 + recent)) + 1e-4 * value * (1 - value) * (1 + recent)
    return score * (WORTH_OF_BIT if is_bit(brancher.integers, literal >> 1) else 1.0)


@inline
def is_open_fraction(brancher: Brancher, variable: int) -> bool:
    relaxation, integers = brancher.relaxation, brancher.integers
    if not is_fractional(relaxation.values[variable]) or relaxation.search.engine.values[2 * variable] != UNASSIGNED:
        return False
    return not is_bit(integers, variable) or whole_sum(integers, relaxation, variable) == NONE


@kernel
def rank_candidates(brancher: Brancher) -> int:
    """List the best few, best first, and return how many."""
    relaxation, ranking = brancher.relaxation, brancher.relaxation.search.engine.ranking
    ranking.clear()
    for variable in range(len(relaxation.values)):
        if is_open_fraction(brancher, variable):
            top, value = top_open_bit(brancher.integers, relaxation, variable)
            score = min(score_of(brancher, 2 * top, value), 1e6)
            push_ranked(ranking, -int(score * 1e12), variable)
    sort_ranking(ranking)
    brancher.candidates.clear()
    for ranked in ranking[: min(len(ranking), MOST_CANDIDATES)]:
        candidate = brancher.candidates.push_new()
        top, value = top_open_bit(brancher.integers, relaxation, ranked.item)
        candidate.literal = 2 * top + (value < 0.3)
        candidate.value, candidate.tried = 1 - value if value < 0.3 else value, 0
    return len(brancher.candidates)


@kernel
def is_unknown(brancher: Brancher, literal: int) -> bool:
    return brancher.costs[literal].count < RELIABLE


@kernel
def diving_literal(brancher: Brancher, way: int) -> int:
    relaxation, search, integers = brancher.relaxation, brancher.relaxation.search, brancher.integers
    best, best_value = NONE, 0.0
    for variable in range(len(relaxation.values)):
        if not is_open_fraction(brancher, variable):
            continue
        top, value = top_open_bit(brancher.integers, relaxation, variable)
        literal = 2 * top + (value < (0.5 if way != UPWARDS else 0.02 * (len(integers.bits) > 0)))
        if way == GUIDED and top < len(search.phases.solution) and (len(integers.bits) == 0 or 0.02 < value < 0.98):
            literal = 2 * top + 1 - search.phases.solution[top]
        value = abs((literal & 1) - value) + random_below(search.engine.random, 1000) * 1e-5
        value += not is_bit(integers, top)
        if value > best_value:
            best, best_value = literal, value
    return best


@entry
def round_values(brancher: Brancher) -> None:
    brancher.rounded.resize(len(brancher.relaxation.values))
    for variable in range(len(brancher.rounded)):
        brancher.rounded[variable] = brancher.relaxation.values[variable] > 0.5
    spell_whole_sums(brancher.integers, brancher.relaxation, brancher.rounded)


@entry
def assume_agreement(brancher: Brancher, percent: int) -> None:
    """Call at the root. Assume that share of what the relaxation and the best solution agree on (Danna's RINS)."""
    relaxation, search = brancher.relaxation, brancher.relaxation.search
    search.assumptions.clear()
    for variable in range(len(relaxation.values)):
        values = search.phases.solution[:] if variable < len(search.phases.solution) else brancher.rounded[:]
        literal = 2 * variable + 1 - values[variable]
        agrees = search.engine.values[literal] == UNASSIGNED and value_of(relaxation, literal) > 0.99
        if agrees and random_below(search.engine.random, 100) < percent:
            search.assumptions.push(literal)
