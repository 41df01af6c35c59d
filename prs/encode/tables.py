"""Looking values up: the item at an index, and tuples from a table.

Each value needs the support of a tuple that has it (Bacchus 2007), so propagation removes those with none.
"""

from collections.abc import Iterable, Sequence

from prs.encode.encoder import ALWAYS, FALSE, Encoder, Guard
from prs.encode.gates import all_of, any_of
from prs.encode.linear import cases_of, is_listable, require, truth_of
from prs.encode.sums import Sum, weighted
from prs.encode.views import defined_integer, new_integer
from prs.problem.rows import EQUAL

Tuples = Iterable[Sequence[int]]


def element(encoder: Encoder, items: Sequence[Sum], index: Sum) -> Sum:
    """The index must be one of the places, though its bounds may not show that."""
    choices = [
        (items[place], literal) for place, literal in cases_of(encoder, index).items() if 0 <= place < len(items)
    ]
    if len(choices) == 1:
        return choices[0][0]
    lower, upper = min([item.lower for item, _ in choices]), max([item.upper for item, _ in choices])
    if not any(item.size for item, _ in choices):
        return defined_integer(lower, upper, weighted([(item.constant - lower, x) for item, x in choices], lower))
    chosen = new_integer(encoder, lower, upper)
    for item, literal in choices:
        require(encoder, chosen - item, EQUAL, ALWAYS.unless(literal ^ 1))
    return chosen


def require_table(encoder: Encoder, items: Sequence[Sum], tuples: Tuples, guard: Guard) -> None:
    matches = _matches(encoder, items, tuples)
    is_pair = len(items) == 2 and all(map(is_listable, items))  # then a value of one supports a value of the other
    chosen = [] if is_pair else [all_of(encoder, match) for match in matches]
    if not is_pair:
        encoder.clause(chosen, guard)
    for place, item in enumerate(items):
        if is_listable(item):
            supports: dict[int, list[int]] = {literal: [] for literal in cases_of(encoder, item).values()}
            for number, match in enumerate(matches):
                supports[match[place]].append(match[1 - place] if is_pair else chosen[number])
            for literal, supporters in supports.items():
                encoder.clause([literal ^ 1, *supporters], guard)


def forbid_table(encoder: Encoder, items: Sequence[Sum], tuples: Tuples, guard: Guard) -> None:
    for match in _matches(encoder, items, tuples):
        encoder.clause([literal ^ 1 for literal in match], guard)


def truth_of_table(encoder: Encoder, items: Sequence[Sum], tuples: Tuples) -> int:
    return any_of(encoder, [all_of(encoder, match) for match in _matches(encoder, items, tuples)])


def _matches(encoder: Encoder, items: Sequence[Sum], tuples: Tuples) -> list[tuple[int, ...]]:
    """For each tuple that the ranges allow, the literals that say that the items have its values."""
    rows = list(dict.fromkeys(map(tuple, tuples)))
    columns = [
        cases_of(encoder, item)
        if is_listable(item)
        else {row[place]: truth_of(encoder, item - row[place], EQUAL) for row in rows}
        for place, item in enumerate(items)
    ]
    matches = [tuple([column.get(value, FALSE) for column, value in zip(columns, row, strict=True)]) for row in rows]
    return [match for match in matches if FALSE not in match]
