"""Puzzles, codes and learning. The size is a side or a length."""

from itertools import combinations

import numpy as np
from numpy.random import Generator

import prs
from benchmarks.families.parts import Sizes, assignment, integer, integers, permutation


def latin_square(model: prs.Model, random: Generator, size: int) -> None:
    holds = model.bools((size, size, size))
    for axis in range(3):
        model.add(holds.sum(axis=axis) == 1)
    square = np.add.outer(random.permutation(size), random.permutation(size)) % size
    model.add([holds[*cell, square[cell]] for cell in np.ndindex(size, size) if random.random() < 0.55])


def weighted_queens(model: prs.Model, random: Generator, size: int) -> None:
    queens = permutation(model, size)
    for board in queens, queens[::-1]:
        model.add([board.diagonal(offset).sum() <= 1 for offset in range(2 - size, size - 1)])
    model.minimize((random.integers(1, 100, queens.shape) * queens).sum())


def tomography(model: prs.Model, random: Generator, size: int) -> None:
    """A picture from its sums along rows, columns and both diagonals."""
    lit, picture = model.bools((size, size)), random.integers(0, 2, (size, size))
    model.add([*(lit.sum(axis=0) == picture.sum(axis=0)), *(lit.sum(axis=1) == picture.sum(axis=1))])
    for step in 1, -1:
        model.add([lit[::step].trace(offset) == picture[::step].trace(offset) for offset in range(1 - size, size)])


def magic_square(model: prs.Model, random: Generator, size: int) -> None:
    square = (permutation(model, size * size) @ np.arange(size * size)).reshape(size, size)
    lines = [*square.sum(axis=0), *square.sum(axis=1), square.trace(), square[::-1].trace()]
    model.add([line == size * (size * size - 1) // 2 for line in lines])
    model.add(square[0, 0] == random.integers(size * size))


def closest_string(model: prs.Model, random: Generator, size: int) -> None:
    letters, radius = assignment(model, size, 4), integer(model, size)
    model.add([size - letters[range(size), word].sum() <= radius for word in random.integers(0, 4, (15, size))])
    model.minimize(radius)


def decoding(model: prs.Model, random: Generator, size: int) -> None:
    """The likeliest word of a sparse parity code, after noise."""
    bits = model.bools(size)
    for check in np.concatenate([random.permutation(size) for _ in range(3)]).reshape(-1, 6):
        model.add(bits[check].sum() == 2 * integer(model, 3))
    model.minimize(random.normal(100, 80, size).astype(int) @ bits)


def separating_tests(model: prs.Model, random: Generator, size: int) -> None:
    """The cheapest tests that tell all items apart."""
    taken, outcomes = model.bools(2 * size), random.random((size, 2 * size)) < 0.15
    model.add([taken[first != second].sum() >= 1 for first, second in combinations(outcomes, 2)])
    model.minimize(random.integers(5, 20, 2 * size) @ taken)


def scoring_rule(model: prs.Model, random: Generator, size: int) -> None:
    """Small whole weights that misjudge the fewest samples."""
    samples, weights, errs = random.integers(-3, 4, (size, 6)), integers(model, 6, 7) - 4, model.bools(size)
    labels = np.where(samples @ random.normal(0, 1, 6) + random.normal(0, 2.5, size) > 0, 1, -1)
    model.add(labels * (samples @ weights) + 80 * errs >= 1)
    model.minimize(errs.sum())


def adversarial_input(model: prs.Model, random: Generator, size: int) -> None:
    """The fewest changes to an input that turn the verdict of a binary network."""
    changed, values = model.bools(size), np.ones(size, int)
    layer = ~changed
    for width in 21, 11, 1:
        weights, fires = random.choice([-1, 1], (width, len(layer))), model.bools(width)
        sums, most = weights @ (2 * layer - 1), len(layer) + 1
        model.add([*(sums + most * (1 - fires) >= 0), *(sums - most * fires <= -1)])
        layer, values = fires, np.where(weights @ values >= 0, 1, -1)
    model.add(layer[0] == int(values[0] < 0))
    model.minimize(changed.sum())


def soft_clauses(model: prs.Model, random: Generator, size: int) -> None:
    values, is_broken = model.bools(size), model.bools(4 * size)
    for broken in is_broken:
        model.add(broken + sum(~x if random.random() < 0.5 else x for x in random.choice(values, 2, False)) >= 1)
    model.minimize(random.integers(1, 10, len(is_broken)) @ is_broken)


SIZES: Sizes = {
    latin_square: (25, 35),
    weighted_queens: (25, 45),
    tomography: (20, 35),
    magic_square: (5, 7),
    closest_string: (100, 400),
    decoding: (120, 300),
    separating_tests: (30, 45),
    scoring_rule: (60, 120),
    adversarial_input: (60, 150),
    soft_clauses: (90, 150),
}
