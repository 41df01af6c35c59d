"""Closing the gaps in a file's numbering of variables, and opening them again."""

from prs.native import Int32, Span, Struct, Vector, entry
from prs.native.sorting import Ranked, push_ranked, sort_ranking
from prs.problem.literals import MOST_VARIABLES


class Renumbering(Struct):
    numbers: Vector[Int32]  # the file's number for each variable, counting from 1
    occurrences: Vector[Ranked]


@entry
def close_gaps(renumbering: Renumbering, first: Span[Int32], second: Span[Int32], kept_count: int) -> None:
    """The first `kept_count` variables stay, as do helpers that are not placed yet. The others keep their order."""
    numbers, occurrences = renumbering.numbers, renumbering.occurrences
    for variable in range(kept_count):
        numbers.push(variable + 1)
    for place in range(len(first) + len(second)):
        variable = (first[place] if place < len(first) else second[place - len(first)]) >> 1
        if kept_count <= variable < MOST_VARIABLES:
            push_ranked(occurrences, variable + 1, place)
    sort_ranking(occurrences)
    for index in range(len(occurrences)):
        if index == 0 or occurrences[index].key != numbers.last():
            numbers.push(occurrences[index].key)
        place, shift = occurrences[index].item, 2 * (numbers.last() - len(numbers))
        if place < len(first):
            first[place] -= shift
        else:
            second[place - len(first)] -= shift
    occurrences.release()


@entry
def open_gaps(literals: Span[Int32], numbers: Span[Int32]) -> None:
    for place in range(len(literals)):
        literals[place] = 2 * numbers[literals[place] >> 1] - 2 + (literals[place] & 1)
