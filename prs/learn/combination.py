"""Learning by linear combination: add reasons to the violated inequality until it asserts (Dixon and Ginsberg 2002).

The sum stays violated, and saturated, with a degree of at most 2^30. A reason is scaled to less than 2^61 in all. So no
sum overflows.
"""

from prs.learn.division import slack_before, weaken_and_divide
from prs.learn.glue import note_use
from prs.learn.learner import Combination, Learner, involve
from prs.native import inline, kernel
from prs.problem.inequality import (
    SATURATE,
    Inequality,
    Term,
    add_term,
    coefficient_of,
    coefficient_sum,
    divide_up,
    drop_zeros,
    record,
    record_sum,
    saturate,
)
from prs.propagate.engine import FALSE, NONE, Engine
from prs.propagate.root import remove_fixed
from prs.propagate.store import load_constraint
from prs.propagate.trail import level_of, position_of, root_size

LARGEST_ADDITION = 1 << 60


@inline
def count_term(engine: Engine, combination: Combination, term: Term, amount: int) -> None:
    """Bring the sums up to date with a change of a coefficient."""
    assignment = engine.assignments[term.literal >> 1]
    is_false = engine.values[term.literal] == FALSE
    if not is_false or assignment.level >= combination.level:
        combination.open_before_level += amount
    if not is_false or assignment.position >= combination.position:
        combination.open_now += amount


@kernel
def recount(engine: Engine, combination: Combination) -> None:
    """Divide down if the degree is too large, saturate, and compute the sums anew."""
    inequality = combination.inequality
    saturate(inequality)
    if inequality.degree >> engine.options.degree_bits:
        # Going to half of the bits leaves room for many more steps.
        divisor = divide_up(inequality.degree, 1 << (engine.options.degree_bits + 1) // 2)
        weaken_and_divide(engine, inequality, divisor, NONE, combination.position)
        saturate(inequality)
    drop_zeros(inequality)
    combination.open_before_level = combination.open_now = combination.largest = 0
    for term in inequality.terms:
        count_term(engine, combination, term, term.coefficient)
        combination.largest = max(combination.largest, term.coefficient)
    engine.work += len(inequality.terms)


@kernel
def add_reason(engine: Engine, combination: Combination, reason: Inequality, multiplier: int) -> None:
    inequality = combination.inequality
    inequality.degree += multiplier * reason.degree
    for addend in reason.terms:
        if addend.coefficient == 0:
            continue
        place = inequality.places[addend.literal >> 1]
        if place > 0:
            count_term(engine, combination, inequality.terms[place - 1], -inequality.terms[place - 1].coefficient)
        add_term(inequality, multiplier * addend.coefficient, addend.literal)
        term = inequality.terms[inequality.places[addend.literal >> 1] - 1]
        count_term(engine, combination, term, term.coefficient)
    record_sum(inequality, reason, multiplier)
    engine.work += 2 * len(reason.terms)


@kernel
def saturate_added(engine: Engine, combination: Combination, reason: Inequality) -> None:
    """Saturate, when only the variables of the reason can be above the degree."""
    inequality = combination.inequality
    changed = False
    for addend in reason.terms:
        if addend.coefficient == 0:
            continue
        term = inequality.terms[inequality.places[addend.literal >> 1] - 1]
        if term.coefficient > inequality.degree:
            count_term(engine, combination, term, inequality.degree - term.coefficient)
            term.coefficient = inequality.degree
            changed = True
        combination.largest = max(combination.largest, term.coefficient)
    if changed:
        record(inequality, SATURATE, 0)


@kernel
def reduce_reason(learner: Learner, pivot: int, wanted: int) -> int:
    """Make the reason of the pivot such that a multiple of it cancels `wanted` and keeps the conflict."""
    engine, reason, combination = learner.engine, learner.reason, learner.combination
    position, coefficient = position_of(engine, pivot), coefficient_of(reason, pivot)
    least_divisor = divide_up(coefficient_sum(reason), LARGEST_ADDITION // wanted)
    if least_divisor == 1 and wanted % coefficient == 0:
        multiplier, excess = wanted // coefficient, combination.inequality.degree - combination.open_now
        if coefficient == 1 or multiplier * slack_before(engine, reason, position) < excess:
            return multiplier
    weaken_and_divide(engine, reason, max(coefficient, least_divisor), pivot, position)
    return wanted


@kernel
def cancel(learner: Learner, pivot: int) -> None:
    """Remove the negation of the pivot, which is the latest false literal, by adding the pivot's reason."""
    engine, combination, reason = learner.engine, learner.combination, learner.reason
    inequality, reference = combination.inequality, engine.assignments[pivot >> 1].reason
    note_use(learner, reference)
    load_constraint(engine, reference, reason)
    remove_fixed(engine, reason)
    saturate(reason)
    add_reason(engine, combination, reason, reduce_reason(learner, pivot, coefficient_of(inequality, pivot ^ 1)))
    if combination.largest > inequality.degree or inequality.degree >> engine.options.degree_bits:
        recount(engine, combination)
    else:
        saturate_added(engine, combination, reason)
    assert combination.open_now - inequality.degree == slack_before(engine, inequality, combination.position) < 0


@kernel
def start_combination(learner: Learner) -> None:
    engine, combination = learner.engine, learner.combination
    load_constraint(engine, engine.conflict, combination.inequality)
    remove_fixed(engine, combination.inequality)
    combination.level, combination.position = len(engine.level_starts), len(engine.trail)
    recount(engine, combination)


@kernel
def combine(learner: Learner, lowest_level: int, work_limit: int) -> bool:
    """Derive an inequality that asserts, or is violated at `lowest_level` or below. False if the work ran out."""
    engine, combination = learner.engine, learner.combination
    start_combination(learner)
    while combination.position > root_size(engine):
        pivot = engine.trail[combination.position - 1]
        coefficient = coefficient_of(combination.inequality, pivot ^ 1)
        if coefficient > 0:
            if level_of(engine, pivot) <= lowest_level:
                return True
            if level_of(engine, pivot) < combination.level:
                combination.level = level_of(engine, pivot)
                recount(engine, combination)
                continue
            slack = combination.open_before_level - combination.inequality.degree
            if 0 <= slack < coefficient:
                return True
            if engine.work > work_limit:
                return False
            involve(learner, pivot >> 1)
            if slack < 0:  # violated without this level
                combination.position = engine.level_starts[combination.level - 1]
                continue
            cancel(learner, pivot)
        combination.position -= 1
    return True


@kernel
def combine_to_assumptions(learner: Learner, work_limit: int) -> bool:
    """For a conflict on level 1: derive an inequality that the assumptions alone violate. False if the work ran out."""
    engine, combination = learner.engine, learner.combination
    start_combination(learner)
    while combination.position > root_size(engine):
        pivot = engine.trail[combination.position - 1]
        if engine.assignments[pivot >> 1].reason == NONE:
            break
        if engine.work > work_limit:
            return False
        if coefficient_of(combination.inequality, pivot ^ 1) > 0:
            cancel(learner, pivot)
        combination.position -= 1
    return True
