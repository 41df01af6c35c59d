"""Zero-half cuts: tight rows whose sum has even coefficients and an odd degree, found by elimination modulo 2.

The method is that of Koster, Zymolka and Kutschka (2009).
"""

from prs.native import Int32, Ref, Span, Struct, Vector, entry, inline, kernel
from prs.native.sorting import push_ranked, sort_ranking
from prs.propagate.engine import NONE
from prs.propagate.matrix import terms_of
from prs.strategies.lp.cuts.gomory import tighter_side
from prs.strategies.lp.cuts.pool import Pool
from prs.strategies.lp.cuts.rounding import add_multiplier, round_base, sum_rows
from prs.strategies.lp.relaxation import TOLERANCE, Relaxation, slack_of

MOST_ROWS = 4000
MOST_COLUMNS = 3000
MOST_CUTS = 300
LARGEST_TOTAL = 1 << 40
NO_COLUMN = -1


class Parities(Struct):
    """A table of bits: for each line its columns, then its degree, then which of the rows it is the sum of."""

    pool: Ref[Pool]
    rows: Vector[Int32]
    columns: Vector[Int32]  # by variable; the most fractional come first
    column_count: int
    fractional_count: int
    width: int
    words: Vector[int]
    is_pivot: Vector[bool]


@inline
def line_of(parities: Parities, line: int) -> Span[int]:
    return parities.words[line * parities.width : (line + 1) * parities.width]


@inline
def bit_of(words: Span[int], bit: int) -> bool:
    return (words[bit >> 6] >> (bit & 63)) & 1 == 1


@inline
def toggle(words: Span[int], bit: int) -> None:
    words[bit >> 6] ^= 1 << (bit & 63)


@kernel
def has_odd_degree(relaxation: Relaxation, row: int) -> bool:
    """With each variable measured from the bound that its value is nearer to."""
    degree = relaxation.matrix.rows[row].degree
    for term in terms_of(relaxation.matrix, row):
        degree -= term.coefficient * ((relaxation.values[term.literal >> 1] > 0.5) != (term.literal & 1 == 1))
    return degree & 1 == 1


@kernel
def is_tight(relaxation: Relaxation, row: int) -> bool:
    return relaxation.matrix.rows[row].total < LARGEST_TOTAL and slack_of(relaxation, row) < 0.01


@kernel
def order_columns(parities: Parities) -> None:
    values, ranking = parities.pool.relaxation.values[:], parities.pool.relaxation.search.engine.ranking
    ranking.clear()
    parities.fractional_count = 0
    for variable in range(len(values)):
        distance = min(values[variable], 1 - values[variable])
        parities.fractional_count += distance > TOLERANCE
        if distance > TOLERANCE or len(values) <= MOST_COLUMNS:
            push_ranked(ranking, -int(distance * 1e9), variable)
    sort_ranking(ranking)
    parities.column_count = min(len(ranking), MOST_COLUMNS)
    parities.fractional_count = min(parities.fractional_count, MOST_COLUMNS)
    parities.columns.resize(len(values))
    for variable in range(len(values)):
        parities.columns[variable] = NO_COLUMN
    for column in range(parities.column_count):
        parities.columns[ranking[column].item] = column


@kernel
def choose_rows(parities: Parities) -> None:
    relaxation = parities.pool.relaxation
    parities.rows.clear()
    for active in relaxation.active:
        row, has_column = tighter_side(relaxation, active), False
        for term in terms_of(relaxation.matrix, row):
            has_column |= parities.columns[term.literal >> 1] != NO_COLUMN
        if has_column and len(parities.rows) < MOST_ROWS and is_tight(relaxation, row):
            parities.rows.push(row)
    relaxation.search.engine.work += relaxation.active_terms


@kernel
def fill_table(parities: Parities) -> None:
    relaxation, count = parities.pool.relaxation, len(parities.rows)
    parities.width = (parities.column_count + count + 64) >> 6
    parities.words.clear()
    parities.words.resize(count * parities.width)
    parities.is_pivot.clear()
    parities.is_pivot.resize(count)
    for line in range(count):
        words = line_of(parities, line)
        for term in terms_of(relaxation.matrix, parities.rows[line]):
            if term.coefficient & 1 and parities.columns[term.literal >> 1] != NO_COLUMN:
                toggle(words, parities.columns[term.literal >> 1])
        if has_odd_degree(relaxation, parities.rows[line]):
            toggle(words, parities.column_count)
        toggle(words, parities.column_count + 1 + line)


@kernel
def eliminate(parities: Parities, column: int) -> None:
    engine, pivot = parities.pool.relaxation.search.engine, NONE
    for line in range(len(parities.rows)):
        if parities.is_pivot[line] or not bit_of(line_of(parities, line), column):
            continue
        if pivot == NONE:
            pivot, parities.is_pivot[line] = line, True
            continue
        words, pivot_words = line_of(parities, line), line_of(parities, pivot)
        for index in range(column >> 6, parities.width):
            words[index] ^= pivot_words[index]
        engine.work += parities.width >> 3
    engine.work += len(parities.rows) >> 3


@kernel
def cut_odd_lines(parities: Parities) -> None:
    pool, tried = parities.pool, 0
    for line in range(len(parities.rows)):
        words = line_of(parities, line)
        if tried < MOST_CUTS and not parities.is_pivot[line] and bit_of(words, parities.column_count):
            tried += 1
            pool.multipliers.clear()
            for other in range(len(parities.rows)):
                if bit_of(words, parities.column_count + 1 + other):
                    add_multiplier(pool, parities.rows[other], 1)
            sum_rows(pool)
            round_base(pool, 2)


@entry
def separate_zero_half(parities: Parities) -> None:
    """Clearing the fractional columns is enough for a cut. Clearing the others too can prove far more."""
    order_columns(parities)
    choose_rows(parities)
    fill_table(parities)
    for column in range(parities.column_count):
        eliminate(parities, column)
        if column + 1 == parities.fractional_count or column + 1 == parities.column_count:
            cut_odd_lines(parities)
