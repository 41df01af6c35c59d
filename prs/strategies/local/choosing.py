"""Choosing the next flip: the best of a sample, so that a step costs the same on a problem of any size."""

from prs.native import inline, kernel
from prs.native.random import random_below
from prs.propagate.engine import NONE
from prs.propagate.matrix import terms_of
from prs.strategies.goal import is_true_in
from prs.strategies.local.walker import LEAST_GAIN, Walker, consider, full_score, gain_of, withdraw

SAMPLES = 50
# With so many gains at hand, haste pays more than choice, as in feasibility jump (Luteberget and Sartor 2023).
PLENTY, HASTY_SAMPLES = 2000, 3


@inline
def sample_place(walker: Walker, turn: int, count: int, samples: int) -> int:
    return turn if count <= samples else random_below(walker.engine.random, count)


@inline
def is_free_saving(walker: Walker, variable: int) -> bool:
    return walker.variables[variable].cost_change < 0 and full_score(walker, variable) >= -LEAST_GAIN


@inline
def best_promising(walker: Walker, only_free: bool) -> int:
    """The largest gain that is not tabu. Or else, at a solution, the largest saving that violates nothing."""
    promising, seen, walker.choice = walker.promising, 0, NONE
    samples = HASTY_SAMPLES if len(promising) > PLENTY else SAMPLES
    while seen < min(samples, len(promising)):
        place = sample_place(walker, seen, len(promising), samples)
        variable, state = promising[place], walker.variables[promising[place]]
        merit = state.saving if only_free else gain_of(walker, variable)
        walker.engine.work += 1
        is_stale = not is_free_saving(walker, variable) if only_free else merit <= LEAST_GAIN
        if is_stale:
            withdraw(walker, place)
            continue
        if only_free or state.tabu_until <= walker.step:
            consider(walker, variable, merit)
        seen += 1
    return walker.choice


@kernel
def best_costly(walker: Walker) -> int:
    walker.choice, samples = NONE, min(SAMPLES, len(walker.costly))
    for _ in range(samples):
        variable = walker.costly[random_below(walker.engine.random, len(walker.costly))]
        consider(walker, variable, gain_of(walker, variable))
    walker.engine.work += samples
    return walker.choice


@inline
def consider_repair(walker: Walker, variable: int, latest_flip: int, latest_tabu: int) -> None:
    state = walker.variables[variable]
    if not state.is_frozen and state.flipped_at <= latest_flip and state.tabu_until <= latest_tabu:
        consider(walker, variable, gain_of(walker, variable))


@kernel
def best_repair(walker: Walker, index: int, latest_flip: int, latest_tabu: int) -> int:
    """The best flip that helps this row, among the variables last flipped, and free again, by these steps."""
    walker.choice, row = NONE, walker.rows[index]
    if row.is_long:
        false_terms = walker.long_rows[row.long_row].false_terms
        for turn in range(min(2 * SAMPLES, len(false_terms))):
            term = walker.long_terms[false_terms[sample_place(walker, turn, len(false_terms), 2 * SAMPLES)]]
            consider_repair(walker, term.literal >> 1, latest_flip, latest_tabu)
            walker.engine.work += 1
    else:
        terms = terms_of(walker.matrix, index)
        for each in terms:
            if not is_true_in(walker.values, each.literal):
                consider_repair(walker, each.literal >> 1, latest_flip, latest_tabu)
        walker.engine.work += 2 + (len(terms) >> 1)
    return walker.choice


@inline
def random_violated(walker: Walker) -> int:
    return walker.violated[random_below(walker.engine.random, len(walker.violated))]
