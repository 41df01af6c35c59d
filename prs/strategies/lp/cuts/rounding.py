"""Mixed-integer rounding of a sum of rows (Marchand and Wolsey 2001), of which the Chvátal-Gomory cut is a weakening.

With a slack variable for each row the sum is an equation, `sum(a * v) = b`, over whole numbers v >= 0. For a divisor d
and r = b mod d, the cut is `sum(f(a) * v) >= r * ceil(b / d)`, where f(a) = r * (a // d) + min(a mod d, r).
"""

from prs.native import inline, kernel
from prs.problem.inequality import (
    AXIOM,
    DIVIDE,
    MULTIPLY,
    PREMISE,
    add_term,
    divide_up,
    drop_zeros,
    record,
    record_addition,
    restart_from,
)
from prs.prooflog.log import close_contradiction, log_deletion, open_contradiction
from prs.propagate.matrix import add_row_multiple, proof_id_of
from prs.strategies.lp.cuts.pool import LEAST_EFFICACY, Pool, efficacy_of, is_at_end, multiple_of, submit_cut
from prs.strategies.lp.relaxation import slack_of, value_of

LEAST_REMAINDER = 0.01  # as a share of the divisor


@kernel
def add_multiplier(pool: Pool, row: int, amount: int) -> None:
    multiplier = pool.multipliers.push_new()
    multiplier.row, multiplier.amount, multiplier.slack = row, amount, max(0.0, slack_of(pool.relaxation, row))


@kernel
def sum_rows(pool: Pool) -> None:
    """Set `base`, with each variable measured from the bound that its value is nearer to."""
    restart_from(pool.base, 0, 0)
    for multiplier in pool.multipliers:
        add_row_multiple(pool.base, pool.relaxation.matrix, multiplier.row, multiplier.amount)
        row = pool.relaxation.matrix.rows[multiplier.row]
        pool.relaxation.search.engine.work += 2 + row.end - row.first
    drop_zeros(pool.base)
    pool.is_flipped.clear()
    for term in pool.base.terms:
        pool.is_flipped.push(is_at_end(pool, term.literal))


@inline
def measured(pool: Pool, index: int) -> tuple[int, int]:
    """The coefficient, of either sign, and the literal that a term of the base has in the equation."""
    term = pool.base.terms[index]
    return (-term.coefficient, term.literal ^ 1) if pool.is_flipped[index] else (term.coefficient, term.literal)


@kernel
def right_side(pool: Pool) -> int:
    side = pool.base.degree
    for index in range(len(pool.base.terms)):
        side -= pool.base.terms[index].coefficient * pool.is_flipped[index]
    return side


@inline
def rounded(coefficient: int, divisor: int, remainder: int) -> int:
    return remainder * (coefficient // divisor) + min(coefficient % divisor, remainder)


@kernel
def estimate_efficacy(pool: Pool, divisor: int) -> float:
    """In whole integers, as in `efficacy_of`, but without what the slack variables add to the cut's length."""
    side = right_side(pool)
    remainder = side % divisor
    if remainder < LEAST_REMAINDER * divisor:
        return 0.0
    violation, norm = float(remainder) * divide_up(side, divisor), 1e-9
    for index in range(len(pool.base.terms)):
        coefficient, literal = measured(pool, index)
        multiple = multiple_of(pool, literal)
        weight = float(rounded(coefficient // multiple, divisor, remainder))
        violation -= weight * multiple * value_of(pool.relaxation, literal)
        norm += weight * weight
    for multiplier in pool.multipliers:
        violation -= rounded(-multiplier.amount, divisor, remainder) * multiplier.slack
    pool.relaxation.search.engine.work += 2 * len(pool.base.terms)
    return float(violation / max(norm**0.5, remainder))


@kernel
def build_cut(pool: Pool, divisor: int, side: int) -> None:
    remainder = side % divisor
    restart_from(pool.cut, 0, remainder * divide_up(side, divisor))
    for index in range(len(pool.base.terms)):
        coefficient, literal = measured(pool, index)
        add_term(pool.cut, rounded(coefficient, divisor, remainder), literal)
    for multiplier in pool.multipliers:
        amount = rounded(-multiplier.amount, divisor, remainder)
        if amount != 0:
            add_row_multiple(pool.cut, pool.relaxation.matrix, multiplier.row, amount)
    drop_zeros(pool.cut)


@inline
def correction(coefficient: int, divisor: int, remainder: int, upwards: bool) -> int:
    """The distance to the multiple of the divisor that the coefficient is rounded to, if that is the way it goes."""
    part = coefficient % divisor
    if (part >= remainder) != upwards:
        return 0
    return divisor - part if upwards else part


@kernel
def record_corrections(pool: Pool, divisor: int, remainder: int, upwards: bool) -> None:
    for index in range(len(pool.base.terms)):
        coefficient, literal = measured(pool, index)
        amount = correction(coefficient, divisor, remainder, upwards)
        if amount > 0:
            record_addition(pool.scratch, AXIOM, literal, amount)
    for multiplier in pool.multipliers:
        amount = correction(-multiplier.amount, divisor, remainder, upwards)
        if amount > 0:
            record_addition(pool.scratch, PREMISE, proof_id_of(pool.relaxation.matrix, multiplier.row), amount)


@kernel
def prove_cut(pool: Pool, divisor: int, remainder: int) -> int:
    """Write the cut as r * Z + F >= r * q, where F holds the parts that are below r.

    Its negation gives Z <= q - 1 by division. Adding d - r times that to the negation contradicts the equation.
    """
    proof, argument = pool.relaxation.search.engine.proof, pool.scratch
    negation = open_contradiction(proof, pool.cut)
    restart_from(argument, negation, 0)
    record_corrections(pool, divisor, remainder, False)
    record(argument, DIVIDE, remainder)
    record(argument, MULTIPLY, divisor - remainder)
    record_addition(argument, PREMISE, negation, 1)
    record_corrections(pool, divisor, remainder, True)
    return close_contradiction(proof, pool.cut, argument)


@kernel
def round_base(pool: Pool, divisor: int) -> None:
    """Submit the cut, if it is violated."""
    side, proof = right_side(pool), pool.relaxation.search.engine.proof
    if side % divisor < LEAST_REMAINDER * divisor:
        return
    build_cut(pool, divisor, side)
    if pool.cut.degree > 0 and efficacy_of(pool, pool.cut) > LEAST_EFFICACY:
        proof_id = prove_cut(pool, divisor, side % divisor) if proof.enabled else 0
        submit_cut(pool)
        log_deletion(proof, proof_id)
