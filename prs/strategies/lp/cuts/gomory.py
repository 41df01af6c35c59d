"""Gomory's cuts: round a row of the simplex tableau, rebuilt from whole multiples of the rows.

The basis only suggests the multipliers (Gomory 1960). The sum is exact, so the cut holds however poor they are.
"""

from prs.native import entry, kernel
from prs.native.random import scramble
from prs.propagate.engine import NONE
from prs.strategies.lp.cuts.pool import Pool
from prs.strategies.lp.cuts.rounding import add_multiplier, round_base, sum_rows
from prs.strategies.lp.duals import LARGEST_SUM
from prs.strategies.lp.relaxation import Relaxation, scale_of, slack_of

# A multiple of every number up to 16, so that the common denominators are exact.
SMOOTH = 720720
LARGEST_DIVISOR = 1 << 44


@kernel
def tighter_side(relaxation: Relaxation, row: int) -> int:
    twin = relaxation.matrix.rows[row].twin
    return twin if twin != NONE and slack_of(relaxation, twin) + 1e-6 < slack_of(relaxation, row) else row


@kernel
def safe_divisor(relaxation: Relaxation) -> int:
    """The largest that lets no sum overflow, or 0."""
    matrix, weight = relaxation.matrix, 1.0
    for place in range(len(relaxation.active)):
        if relaxation.duals[place] != 0:
            row = relaxation.active[place]
            weight += 8 * abs(relaxation.duals[place]) / scale_of(matrix, row) * matrix.rows[row].total
    divisor = SMOOTH
    while divisor < LARGEST_DIVISOR and 2 * weight * divisor <= LARGEST_SUM:
        divisor *= 2
    return divisor if weight * divisor <= LARGEST_SUM else 0


@kernel
def is_repeated(pool: Pool, divisor: int) -> bool:
    """Whole multiples of rows make no difference to the cut, and many rows of a tableau differ by no more."""
    digest = 0
    for multiplier in pool.multipliers:
        part = multiplier.amount % divisor
        thousandths = (min(part, divisor - part) * 1000 + divisor // 2) // divisor
        digest ^= scramble(1024 * multiplier.row + thousandths) if thousandths > 0 else 0
    for other in pool.digests:
        if other == digest:
            return True
    pool.digests.push(digest)
    return False


@entry
def cut_tableau_row(pool: Pool) -> None:
    """The duals hold a row of the basis's inverse."""
    relaxation, divisor = pool.relaxation, safe_divisor(pool.relaxation)
    pool.multipliers.clear()
    for place in range(len(relaxation.active)):
        row, share = relaxation.active[place], abs(relaxation.duals[place])
        amount = int(share / scale_of(relaxation.matrix, row) * divisor + 0.5) if share > 1e-9 else 0
        if amount > 0:
            side = tighter_side(relaxation, row)
            add_multiplier(pool, side, amount if (relaxation.duals[place] > 0) == (side == row) else -amount)
    if divisor > 0 and not is_repeated(pool, divisor):
        sum_rows(pool)
        round_base(pool, divisor)
