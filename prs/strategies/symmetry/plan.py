"""How symmetries are to be broken, in the problem's own literals."""

from typing import NamedTuple


class Comparison(NamedTuple):
    """A solution must be at least its image, lexicographically, on the first literals that the symmetry moves."""

    images: dict[int, int]  # of both literals of each moved variable
    literals: list[int]  # in the plan's order, less those that an earlier one decides


class Plan(NamedTuple):
    order: list[int]  # of the compared literals. Of symmetric solutions, one with the earliest true is kept.
    comparisons: list[Comparison]
