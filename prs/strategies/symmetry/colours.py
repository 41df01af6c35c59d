"""Colour refinement: no symmetry takes a literal to one of another colour.

On most problems without symmetry it leaves each literal with a colour of its own, and then no graph is needed.
"""

from prs.native import Int32, Ref, Struct, Vector, entry, kernel
from prs.native.sorting import Ranked, push_ranked, sort_ranking
from prs.strategies.symmetry.pattern import HASH_MASK, Line, Pattern, mix, terms_in


class Colouring(Struct):
    pattern: Ref[Pattern]
    colours: Vector[int]  # by literal
    sums: Vector[int]  # by literal: a hash of the lines that it is in, or 0 if there are none
    ranking: Vector[Ranked]
    movable: Vector[Int32]  # the variables whose literals share their colours, ascending
    work: int


@kernel
def colour_of_line(colouring: Colouring, line: Line) -> int:
    colour = mix(line.degree, 1)
    for term in terms_in(colouring.pattern, line):
        colour = (colour + mix(term.coefficient, colouring.colours[term.literal])) & HASH_MASK
    return colour


@kernel
def recolour(colouring: Colouring) -> None:
    pattern, colours, sums = colouring.pattern, colouring.colours[:], colouring.sums
    sums.clear()
    sums.resize(len(colours))
    for line in pattern.lines:
        colour = colour_of_line(colouring, line)
        for term in terms_in(pattern, line):
            sums[term.literal] = (sums[term.literal] + mix(term.coefficient, colour)) & HASH_MASK
    for literal in range(len(colours)):
        colours[literal] = mix(mix(colours[literal], sums[literal]), sums[literal ^ 1])
    colouring.work += len(pattern.terms) + len(pattern.lines)


@entry
def refine(colouring: Colouring) -> int:
    """One round. Returns how many colours the literals in use have."""
    colouring.colours.resize(len(colouring.pattern.values))
    recolour(colouring)
    ranking = colouring.ranking
    ranking.clear()
    for literal in range(len(colouring.colours)):
        if colouring.sums[literal] != 0 or colouring.sums[literal ^ 1] != 0:
            push_ranked(ranking, colouring.colours[literal], literal)
    sort_ranking(ranking)
    colouring.work += 8 * len(ranking)
    count = 0
    for place in range(len(ranking)):
        count += place == 0 or ranking[place].key != ranking[place - 1].key
    return count


@entry
def list_movable(colouring: Colouring) -> None:
    """After `refine`."""
    ranking, is_shared = colouring.ranking[:], colouring.sums
    is_shared.clear()
    is_shared.resize(len(colouring.colours) // 2)
    for place in range(1, len(ranking)):
        if ranking[place].key == ranking[place - 1].key:
            is_shared[ranking[place].item >> 1] = is_shared[ranking[place - 1].item >> 1] = 1
    for variable in range(len(is_shared)):
        if is_shared[variable]:
            colouring.movable.push(variable)
