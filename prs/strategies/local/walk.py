"""The walk: flip greedily, and at a local minimum raise the weights of what is violated, the cost included.

The scheme follows NuPBO (Chu and others 2023); smoothing follows PAWS (Thornton and others 2004).
"""

from prs.native import Int8, Span, copy_items, entry, inline, kernel
from prs.native.random import random_below
from prs.propagate.engine import NONE
from prs.propagate.matrix import terms_of
from prs.strategies.goal import is_true_in
from prs.strategies.local.walker import (
    LEAST_GAIN,
    Walker,
    add_weight,
    flip,
    gain_of,
    offer,
    start_rows,
    start_variables,
)

SAMPLES = 50
ANY_COST = 1 << 62
LEVEL_PERCENT = 25


@entry
def start_walk(walker: Walker, values: Span[Int8], smoothing_interval: int, cost_step: float) -> None:
    """Call at the root, whose assignments the walk keeps."""
    walker.cost_weight, walker.smoothing_interval, walker.cost_step = 0.0, smoothing_interval, cost_step
    start_variables(walker, values)
    start_rows(walker)
    walker.best.resize(len(walker.values))
    copy_items(walker.best, walker.values)
    walker.unsaved.clear()
    walker.best_violations, walker.best_step = len(walker.rows) + 1, walker.step
    walker.own_best = ANY_COST


@inline
def better_of(walker: Walker, variable: int, rival: int) -> int:
    """Ties go to the one that has waited longer."""
    if rival == NONE:
        return variable
    lead = gain_of(walker, variable) - gain_of(walker, rival)
    is_older = walker.variables[variable].flipped_at < walker.variables[rival].flipped_at
    return variable if lead > LEAST_GAIN or (lead > -LEAST_GAIN and is_older) else rival


@kernel
def best_promising(walker: Walker) -> int:
    promising, best, seen = walker.promising, NONE, 0
    while seen < min(SAMPLES, len(promising)):
        place = seen if len(promising) <= SAMPLES else random_below(walker.engine.random, len(promising))
        variable = promising[place]
        if gain_of(walker, variable) <= LEAST_GAIN:
            walker.variables[variable].is_listed = False
            promising[place] = promising.last()
            promising.pop()
            continue
        if walker.variables[variable].flipped_at < walker.step:
            best = better_of(walker, variable, best)
        seen += 1
    walker.engine.work += 1 + (seen >> 1)
    return best


@kernel
def smooth_weights(walker: Walker) -> None:
    kept = 0
    for index in walker.heavy:
        row = walker.rows[index]
        add_weight(walker, index, -row.unit)
        walker.heavy[kept] = index
        kept += row.weight > 1.5 * row.unit
    walker.heavy.truncate(kept)


@kernel
def raise_weights(walker: Walker) -> None:
    for index in walker.violated:
        row = walker.rows[index]
        if row.weight < 1.5 * row.unit:
            walker.heavy.push(index)
        add_weight(walker, index, row.unit)
    if len(walker.violated) == 0:
        walker.cost_weight += walker.cost_step
        for variable in walker.costly:
            offer(walker, variable)
        walker.engine.work += len(walker.costly) >> 2
    walker.minima += 1
    if walker.smoothing_interval > 0 and walker.minima % walker.smoothing_interval == 0:
        smooth_weights(walker)
        walker.cost_weight *= 0.99


@kernel
def escape(walker: Walker) -> int:
    """The best flip that helps one violated row or, if there is none, the cost."""
    random, best = walker.engine.random, NONE
    if len(walker.violated) == 0:
        for _ in range(min(SAMPLES, len(walker.costly))):
            best = better_of(walker, walker.costly[random_below(random, len(walker.costly))], best)
        walker.engine.work += SAMPLES >> 1
        return best
    terms = terms_of(walker.matrix, walker.violated[random_below(random, len(walker.violated))])
    for term in terms:
        state = walker.variables[term.literal >> 1]
        if not is_true_in(walker.values, term.literal) and not state.is_frozen and state.flipped_at < walker.step:
            best = better_of(walker, term.literal >> 1, best)
    walker.engine.work += 2 + (len(terms) >> 2)
    return best


@kernel
def leave_minimum(walker: Walker) -> int:
    """Without smoothing, always force a flip. With it, only take a level one now and then."""
    if walker.smoothing_interval == 0 or len(walker.violated) == 0:
        raise_weights(walker)
        return escape(walker)
    if random_below(walker.engine.random, 100) < LEVEL_PERCENT:
        for _ in range(3):
            variable = escape(walker)
            if variable != NONE and gain_of(walker, variable) > -LEAST_GAIN:
                return variable
    raise_weights(walker)
    return NONE


@kernel
def save_best(walker: Walker) -> None:
    if len(walker.unsaved) > len(walker.values):
        copy_items(walker.best, walker.values)
    else:
        for variable in walker.unsaved:
            walker.best[variable] = walker.values[variable]
    walker.unsaved.clear()
    walker.best_violations, walker.best_step = len(walker.violated), walker.step


@entry
def walk(walker: Walker, work_limit: int) -> None:
    """Afterwards `best` is the cheapest solution of this walk if `best_violations` is 0, and `own_best` its cost."""
    engine = walker.engine
    while engine.work < work_limit:
        if len(walker.violated) == 0 and walker.cost < walker.own_best:
            save_best(walker)
            walker.own_best = walker.cost
        elif len(walker.violated) < walker.best_violations:
            save_best(walker)
        if len(walker.violated) == 0 and len(walker.costly) == 0:
            return
        variable = best_promising(walker)
        if variable == NONE:
            variable = leave_minimum(walker)
        if variable == NONE:
            walker.step += 1
            continue
        flip(walker, variable)
        engine.statistics.flips += 1
        if len(walker.unsaved) <= len(walker.values):
            walker.unsaved.push(variable)
