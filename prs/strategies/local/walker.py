"""A complete assignment, with what flipping each variable would gain.

A row's penalty is its shortfall in units of its average coefficient, times a weight that grows while it is violated.
A variable's score is how much its flip would lower the penalties, and every flip keeps all scores exact. Long rows are
left out of the scores, since each flip would have to visit all their terms: their part is added when a flip is judged.
"""

from prs.native import Float32, Int8, Int32, Ref, Struct, Vector, inline
from prs.propagate.engine import NONE, Engine
from prs.propagate.matrix import Matrix
from prs.strategies.goal import Goal, is_true_in

ABSENT = -1
# Rounding errors in the scores stay far below this.
LEAST_GAIN = 1e-6
ANY_COST = 1 << 62


class WalkRow(Struct):
    slack: int
    largest: int
    weight: float
    unit: Float32  # one step of weight
    place: Int32  # among the violated rows
    # The XOR of the variables of its true literals, and of its false ones: where there is only one, this names it.
    true_variables: Int32
    false_variables: Int32
    long_row: Int32  # its number among the long rows
    is_clause: bool
    is_at_most_one: bool
    is_long: bool


class LongTerm(Struct):
    coefficient: int
    literal: Int32
    row: Int32
    place: Int32  # among the false terms of that row


class LongRow(Struct):
    row: int
    false_terms: Vector[Int32]


class WalkVariable(Struct):
    score: float
    saving: float  # how much flipping it lowers the cost, in average coefficients
    cost_change: int
    flipped_at: int
    tabu_until: int
    place: Int32  # among the costly variables
    is_listed: bool
    is_frozen: bool
    has_long_terms: bool


class Style(Struct):
    """What sets one walk apart from another."""

    keeps_weights: bool  # it starts with the weights and the price that the last such walk ended with
    price_step: float  # added to the price at each minimum that is a solution
    price_push: float  # and at each minimum that costs no less than the best solution
    smoothing_interval: int  # in local minima; 0 for never
    tenure: int  # about so many steps pass before a flip may be undone
    most_raised: int  # rows, at one minimum
    acceptance: float  # the share of worsening chains to keep; 0 for a walk without chains


class Walker(Struct):
    engine: Ref[Engine]
    goal: Ref[Goal]
    matrix: Ref[Matrix]
    style: Ref[Style]
    values: Vector[Int8]
    rows: Vector[WalkRow]
    variables: Vector[WalkVariable]
    long_rows: Vector[LongRow]
    long_terms: Vector[LongTerm]
    long_starts: Vector[Int32]  # by variable, and one more
    violated: Vector[Int32]
    heavy: Vector[Int32]  # rows with more than one step of weight
    promising: Vector[Int32]  # variables that had a gain when their score last rose
    costly: Vector[Int32]  # variables whose flip lowers the cost
    cost: int
    price: float  # of an average coefficient of the cost, in penalties
    kept_weights: Vector[Float32]  # by row
    kept_price: float
    step: int
    minima: int
    choice: int  # the best of the variables considered so far
    choice_merit: float
    chain: Vector[Int32]
    temperature: float

    own_best: int  # the least cost of a solution on this walk
    best: Vector[Int8]  # a solution, or else the fewest violations
    best_violations: int
    best_step: int
    unsaved: Vector[Int32]  # flips since `best` was last brought up to date


@inline
def relief(slack: int, coefficient: int, is_true: bool) -> int:
    """How much flipping one literal lowers a row's shortfall."""
    return min(0, slack + (-coefficient if is_true else coefficient)) - min(0, slack)


@inline
def full_score(walker: Walker, variable: int) -> float:
    score = walker.variables[variable].score
    if walker.variables[variable].has_long_terms:
        for term in walker.long_terms[walker.long_starts[variable] : walker.long_starts[variable + 1]]:
            row = walker.rows[term.row]
            score += row.weight * relief(row.slack, term.coefficient, is_true_in(walker.values, term.literal))
            walker.engine.work += 1
    return score


@inline
def gain_of(walker: Walker, variable: int) -> float:
    return full_score(walker, variable) + walker.price * walker.variables[variable].saving


@inline
def offer(walker: Walker, variable: int) -> None:
    state = walker.variables[variable]
    if state.score + walker.price * state.saving > LEAST_GAIN and not state.is_listed and not state.is_frozen:
        state.is_listed = True
        walker.promising.push(variable)


@inline
def withdraw(walker: Walker, place: int) -> None:
    walker.variables[walker.promising[place]].is_listed = False
    walker.promising[place] = walker.promising.last()
    walker.promising.pop()


@inline
def consider(walker: Walker, variable: int, merit: float) -> None:
    """Ties go to the one that has waited longer."""
    lead = merit - walker.choice_merit
    if (
        walker.choice == NONE
        or lead > LEAST_GAIN
        or (lead > -LEAST_GAIN and walker.variables[variable].flipped_at < walker.variables[walker.choice].flipped_at)
    ):
        walker.choice, walker.choice_merit = variable, merit
