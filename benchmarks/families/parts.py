"""What several families need."""

from collections.abc import Callable
from itertools import combinations
from typing import Any

import numpy as np
from numpy.random import Generator

import prs

Family = Callable[[prs.Model, Generator, int], None]
Sizes = dict[Family, tuple[int, int]]


def distances(random: Generator, count: int) -> Any:
    """Between points in a square, rounded."""
    points = random.uniform(0, 100, (count, 2))
    return np.linalg.norm(points[:, None] - points, axis=2).round().astype(int)


def random_edges(random: Generator, count: int, degree: float) -> list[tuple[int, int]]:
    return [pair for pair in combinations(range(count), 2) if random.random() * (count - 1) < degree]


def permutation(model: prs.Model, count: int) -> Any:
    placed = model.bools((count, count))
    model.add([*(placed.sum(axis=0) == 1), *(placed.sum(axis=1) == 1)])
    return placed


def assignment(model: prs.Model, item_count: int, place_count: int) -> Any:
    placed = model.bools((item_count, place_count))
    model.add(placed.sum(axis=1) == 1)
    return placed


def both(model: prs.Model, first: Any, second: Any) -> Any:
    product = model.bool()
    model.add([product <= first, product <= second, product >= first + second - 1])
    return product


def integers(model: prs.Model, shape: int | tuple[int, ...], most: Any) -> Any:
    """From 0 on, in plain bits, so that the files owe nothing to PRS's own choice of encodings."""
    values = np.empty(shape, object)
    for place, limit in np.ndenumerate(np.broadcast_to(most, shape)):
        values[place] = integer(model, int(limit))
    return values.view(type(model.bools(0)))


def integer(model: prs.Model, most: int) -> Any:
    value = sum(2**place * model.bool() for place in range(most.bit_length()))
    if most & (most + 1):
        model.add(value <= most)
    return value
