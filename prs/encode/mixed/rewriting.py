"""Ways to simplify a block of continuous columns that is not totally unimodular as it stands.

Each fixes a column's step or changes the variables, and keeps a best completion of every assignment of the integers.
"""

from collections import defaultdict
from itertools import product

from prs.encode.mixed.blocks import Block
from prs.encode.mixed.constraints import Constraint, Row
from prs.encode.mixed.linear import Linear, common_measure
from prs.encode.mixed.substitution import Substitutions
from prs.formats.decimals import Number

MOST_ELIMINATION_WORK = 200_000  # terms, for all equalities
MOST_PINNING_BITS = 4


def round_columns(work: Substitutions, blocks: list[Block]) -> None:
    """A column can be rounded in a direction that costs nothing, if integers alone limit it there."""
    for block in blocks:
        loose_counts = list(map(len, block.columns_of))
        ready = [column for column in block.places if column not in work.products]
        for column in ready:
            if column in work.loose and round_column(work, block, column, loose_counts):
                for place in block.places[column]:
                    loose_counts[place] -= 1
                    if loose_counts[place] == 1:
                        ready += [each for each in block.columns_of[place] if each not in work.products]


def round_column(work: Substitutions, block: Block, column: int, loose_counts: list[int]) -> bool:
    for direction in (-1, 1):
        limiting = [place for place in block.places[column] if direction * block.sides[place].terms[column] < 0]
        if direction * work.system.cost.terms.get(column, 0) <= 0 and all(
            loose_counts[place] == 1 for place in limiting
        ):
            numbers = [number for place in limiting for number in block.sides[place].solved_for(column).numbers()]
            step = common_measure([work.system.ranges.ends(direction)[column] or 0, *numbers])
            work.set_step(column, step)
            for side in block.sides_with(column):
                side.terms[column] *= step
            return True
    return False


def pin_columns(work: Substitutions, blocks: list[Block]) -> None:
    """Short rows can leave a column one value for each assignment of a few binary ones, as they do for a product."""
    short_sides: dict[int, list[Linear]] = defaultdict(list)
    for row in work.system.constraints:
        if isinstance(row, Row) and row.condition is None and len(row.sums[0].terms) <= 1 + MOST_PINNING_BITS:
            others = [column for column in row.columns() if not work.system.is_bit[column]]
            if len(others) == 1 and others[0] in work.loose and others[0] not in work.products:
                short_sides[others[0]] += row.sides()
    for column, sides in short_sides.items():
        if (values := pinned_values(work, column, sides)) is not None:
            work.set_step(column, common_measure(values))


def pinned_values(work: Substitutions, column: int, sides: list[Linear]) -> list[Number] | None:
    bits, ranges = list({other for side in sides for other in side.terms} - {column}), work.system.ranges
    if len(bits) > MOST_PINNING_BITS:
        return None
    limits, values = [(side.terms[column] > 0, side.solved_for(column)) for side in sides], []
    for assignment in product((0, 1), repeat=len(bits)):
        ends = {True: [ranges.lowers[column]], False: [ranges.uppers[column]]}
        for is_lower, limit in limits:
            ends[is_lower].append(
                limit.constant + sum(limit.terms.get(bit, 0) * on for bit, on in zip(bits, assignment, strict=True))
            )
        lowers, uppers = ([end for end in ends[is_lower] if end is not None] for is_lower in (True, False))
        if not lowers or not uppers or max(lowers) < min(uppers):
            return None
        values += [max(lowers)] * (max(lowers) == min(uppers))
    return values


def users_of(work: Substitutions, blocks: list[Block]) -> dict[int, list[Constraint]]:
    """By column, but for those that have to do with a product."""
    users: dict[int, list[Constraint]] = {
        column: [] for block in blocks for column in block.places if column in work.loose
    }
    for constraint in work.system.constraints:
        for column in users.keys() & constraint.columns():
            users[column].append(constraint)
    for each in work.products.values():
        for column in each.columns():
            users.pop(column, None)
    return users


def split_absolute_values(work: Substitutions, blocks: list[Block]) -> None:
    """`t >= a` and `t >= b` become `t = a + s` with a slack `s`, so that the other columns are in one row only."""
    system, spent = work.system, set()
    for column, users in users_of(work, blocks).items():
        rows = [row for row in users if isinstance(row, Row) and row.condition is None and row not in spent]
        sides = [side for row in rows for side in row.sides()]
        if len(users) != 2 or len(rows) != 2 or len(sides) != 2 or system.ranges.uppers[column] is not None:
            continue
        if min(side.terms.get(column, 0) for side in sides) <= 0:
            continue
        one, other = (side.solved_for(column) for side in sides)
        doubled_mean, lower = one.minus(other.times(-1)), system.ranges.lowers[column]
        if lower is None or (not doubled_mean.terms and doubled_mean.constant >= 2 * lower):
            system.ranges.lowers[column] = None
            one.terms[work.add_loose(column, 0)] = 1
            work.eliminate(column, one, rows[0])
            spent.update(rows)


def use_equalities(work: Substitutions, blocks: list[Block]) -> None:
    """Gaussian elimination, shortest rows first."""
    users, budget = users_of(work, blocks), MOST_ELIMINATION_WORK
    equalities = [row for row in work.system.constraints if isinstance(row, Row) and row.is_equality]
    for row in sorted(equalities, key=lambda row: len(row.sums[0].terms)):
        if pivots := [column for column in work.loose_in(row.sums[0]) if column in users]:
            column = min(pivots, key=lambda column: len(work.holders[column]))
            budget -= len(work.holders[column]) * len(row.sums[0].terms)
            if budget < 0:
                return
            work.solve(row, column)
