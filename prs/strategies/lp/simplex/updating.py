"""Updating the factors (Forrest and Tomlin 1972).

An update gives the entering variable a new rank at the end, and leaves the old rank in place with a scale of 0, which
swallows whatever reaches it. So an update only appends, and can be taken back.
"""

from prs.native import kernel
from prs.strategies.lp.simplex.factor import Factor, add_version
from prs.strategies.lp.simplex.sparse import end_line, keep_lines, nonzeros_of, push_element


@kernel
def update_factor(factor: Factor, rank: int, pivot: float) -> None:
    """Call after the solves for the row of that rank and for the entering column, which meet in the pivot."""
    scale = factor.scales[rank]
    for element in nonzeros_of(factor.partial):
        push_element(factor.etas.elements, element.index, element.value / scale)
    end_line(factor.etas)
    for element in nonzeros_of(factor.spike):
        if element.index != rank:
            push_element(factor.upper.elements, element.index, element.value)
    end_line(factor.upper)
    push_element(factor.replaced, rank, scale)
    factor.scales[rank] = 0.0
    factor.scales.push(scale / pivot)
    add_version(factor)
    factor.steps += 3 * (factor.partial.count + factor.spike.count)


@kernel
def undo_updates(factor: Factor, kept: int) -> None:
    for replaced in factor.replaced[kept:]:
        factor.scales[replaced.index] = replaced.value
    factor.replaced.truncate(kept)
    factor.versions.truncate(kept + 1)
    factor.scales.truncate(factor.size + kept)
    keep_lines(factor.etas, kept)
    keep_lines(factor.upper, factor.size + kept)
