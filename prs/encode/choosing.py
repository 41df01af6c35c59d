"""Choosing the integers' literals, once their uses are known, and writing the comparisons that have waited for that.

A row over bits is one row whatever the ranges, and the LP and the lattice can see its integers. But it propagates next
to nothing, and a choice between differences, such as which of two tasks goes first, lives on propagation. So integers
that differences join get ladders together, if some of the differences are conditional and the clauses are not too many.
"""

from collections.abc import Iterable

from prs.encode.encoder import IMPLIED, Comparison, Encoder, Guard
from prs.encode.gates import side_of
from prs.encode.ladders import clause_count, require_by_ladders
from prs.encode.linear import write_row
from prs.encode.parts import connected_parts
from prs.encode.subtours import climbs_of, forbid_tempting_subtours
from prs.encode.sums import Integer, Sum
from prs.encode.views import give_bits, give_ladder, in_literals
from prs.encode.workloads import add_workloads
from prs.problem.literals import MOST_VARIABLES
from prs.problem.problem import Objective

LONGEST_LADDER = 256  # moving a bound along a longer one takes more time than it saves
LONGEST_BESIDE_A_LADDER = 2048
LONGEST_ON_A_MACHINE = 64  # whose workload rows do much of a ladder's job
MOST_LADDER_CLAUSES = 4_000_000  # for all the differences of a problem
MOST_FOR_A_DIFFERENCE = 1 << 15
MOST_FOR_ANOTHER_ROW = 256  # whose integers have ladders anyway
MOST_TERMS = 5


def finish(encoder: Encoder) -> None:
    """Bring the problem up to date, with literals for every integer. More may be stated afterwards."""
    _add_implied_rows(encoder)
    while encoder.comparisons or encoder.postponed:
        _write_comparisons(encoder)
        while encoder.postponed:
            encoder.postponed[-1](encoder)
            encoder.postponed.pop()
    for x in encoder.integers[encoder.spelled_count :]:
        if not x.is_spelled:
            give_bits(encoder, x)
    encoder.spelled_count = len(encoder.integers)
    encoder.flush()


def _add_implied_rows(encoder: Encoder) -> None:
    margin_count = len(encoder.margins)
    for comparison in encoder.comparisons:
        total, _, guard = comparison
        if total.size <= MOST_TERMS and encoder.positions.isdisjoint(total.integers):
            encoder.climbs.update(climbs_of(comparison))
            if not guard.literals:
                encoder.margins += [(side, guard.line) for side in comparison.sides]
    has_new_resources = (len(encoder.resources) - 1, None) not in encoder.workloads
    if encoder.resources and (has_new_resources or len(encoder.margins) > margin_count):
        add_workloads(encoder)


def spelled(encoder: Encoder, total: Sum) -> Sum:
    """In the literals that its integers have for other reasons, as suits an objective."""
    finish(encoder)
    plain = in_literals(encoder, total, MOST_VARIABLES)
    encoder.flush()
    return plain


def objective_of(encoder: Encoder, total: Sum) -> Objective:
    """To minimise it. The problem is brought up to date."""
    cost = spelled(encoder, total)
    if encoder.tours or encoder.climbs:
        forbid_tempting_subtours(encoder, cost.literals)
        encoder.flush()
    return Objective(cost.terms, cost.constant)


def is_difference(total: Sum) -> bool:
    """Whether it is a multiple of `x - y` and little else, so that ladders could take it."""
    if not 2 <= len(total.integers) <= 3 or total.size > MOST_TERMS:
        return False
    *_, shorter, longest = sorted(total.integers, key=lambda x: x.span)
    limit = LONGEST_BESIDE_A_LADDER if shorter.ladder or longest.ladder else LONGEST_LADDER
    is_short = longest.span <= limit and clause_count(total) <= MOST_FOR_A_DIFFERENCE
    return is_short and total.integers[shorter] == -total.integers[longest]


def _require_of_literals(encoder: Encoder, total: Sum, guard: Guard) -> None:
    """What they must add with the integers at their best. Bits can exceed a range, which hides that from probing."""
    if total.literals and total.size <= MOST_TERMS:
        most = Sum(total.integers, {}, total.constant).upper
        encoder.inequality(side_of(Sum({}, total.literals, most)), guard._replace(line=IMPLIED))


def _write_comparisons(encoder: Encoder) -> None:
    comparisons = encoder.comparisons
    laddered: set[int] = set()
    differences = {place: total.integers for place, (total, _, _) in enumerate(comparisons) if is_difference(total)}
    for part in connected_parts(differences):
        group = [comparisons[place] for place in sorted(part)]
        if _takes_ladders(encoder, group):
            laddered.update(part)
            for x in _integers_of(group):
                give_ladder(encoder, x)
    for place, comparison in enumerate(comparisons):
        total, is_equality, guard = comparison
        if place in laddered or _is_cheap_on_ladders(total):
            for side in comparison.sides:
                require_by_ladders(encoder, side, guard)
        else:
            write_row(encoder, in_literals(encoder, total), is_equality, guard)
            for side in comparison.sides:
                _require_of_literals(encoder, side, guard)
    comparisons.clear()


def _integers_of(comparisons: Iterable[Comparison]) -> dict[Integer, None]:
    return {x: None for comparison in comparisons for x in comparison.total.integers}


def _takes_ladders(encoder: Encoder, group: list[Comparison]) -> bool:
    integers = _integers_of(group)
    if not any(x.ladder or x.values for x in integers):
        has_choices = any(guard.literals or total.literals for total, _, guard in group)
        starts = (x for each in encoder.resources if each.orders for use in each.uses for x in use.start.integers)
        if not has_choices or any(x in integers and x.span > LONGEST_ON_A_MACHINE for x in starts):
            return False
    count = sum([clause_count(total) << is_equality for total, is_equality, _ in group])
    count += sum([x.span for x in integers if not x.ladder])
    if encoder.ladder_clause_count + count > MOST_LADDER_CLAUSES:
        return False
    encoder.ladder_clause_count += count
    return True


def _is_cheap_on_ladders(total: Sum) -> bool:
    has_ladders = all(x.ladder or x.values for x in total.integers)
    return has_ladders and total.size <= MOST_TERMS and clause_count(total) <= MOST_FOR_ANOTHER_ROW
