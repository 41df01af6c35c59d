"""Packing, covering and knapsacks. The size is the number of items."""

import numpy as np
from numpy.random import Generator

import prs
from benchmarks.families.parts import Sizes, assignment, both, integers, random_edges


def multidimensional_knapsack(model: prs.Model, random: Generator, size: int) -> None:
    taken, weights = model.bools(size), random.integers(1, 1000, (5, size))
    model.add(weights @ taken <= weights.sum(axis=1) // 4)
    model.maximize((weights.sum(axis=0) // 5 + random.integers(0, 500, size)) @ taken)


def multiple_choice_knapsack(model: prs.Model, random: Generator, size: int) -> None:
    taken, weights = assignment(model, size, 6), random.integers(0, 10, (5, size, 6))
    model.add([(each * taken).sum() <= 4 * size for each in weights])
    model.maximize(((3 * weights.sum(axis=0) + random.integers(0, 60, (size, 6))) * taken).sum())


def multiple_knapsack(model: prs.Model, random: Generator, size: int) -> None:
    placed, weights = model.bools((size, 5)), random.integers(10, 100, size)
    model.add(placed.sum(axis=1) <= 1)
    model.add(weights @ placed <= random.integers(4 * size, 7 * size, 5))
    model.maximize(random.integers(10, 100, size) @ placed.sum(axis=1))


def conflict_knapsack(model: prs.Model, random: Generator, size: int) -> None:
    taken, weights = model.bools(size), random.integers(20, 100, size)
    model.add([taken[u] + taken[v] <= 1 for u, v in random_edges(random, size, size / 10)])
    model.add(weights @ taken <= 1000)
    model.maximize(random.integers(1, 100, size) @ taken)


def quadratic_knapsack(model: prs.Model, random: Generator, size: int) -> None:
    taken, weights = model.bools(size), random.integers(1, 50, size)
    rewarded = [*taken, *(both(model, taken[u], taken[v]) for u, v in random_edges(random, size, size / 4))]
    model.add(weights @ taken <= weights.sum() // 2)
    model.maximize(prs.dot(random.integers(1, 100, len(rewarded)), rewarded))


def open_pit(model: prs.Model, random: Generator, size: int) -> None:
    """A block is dug only after the three above it."""
    dug = model.bools((20, size // 20))
    model.add([*(dug[1:] <= dug[:-1]).flat, *(dug[1:, 1:] <= dug[:-1, :-1]).flat, *(dug[1:, :-1] <= dug[:-1, 1:]).flat])
    model.add((random.integers(5, 15, dug.shape) * dug).sum() <= 3 * size)
    model.maximize(((random.exponential(30, dug.shape).astype(int) - 20) * dug).sum())


def vector_packing(model: prs.Model, random: Generator, size: int) -> None:
    placed, is_used = assignment(model, size, size // 2), model.bools(size // 2)
    for weights in random.integers(10, 50, (2, size)):
        model.add(weights @ placed <= 100 * is_used)
    model.minimize(is_used.sum())


def cutting_stock(model: prs.Model, random: Generator, size: int) -> None:
    """How often to cut each of many patterns."""
    lengths, patterns = random.integers(100, 450, size), np.zeros((size, 10 * size), int)
    for index, pattern in enumerate(patterns.T):
        for piece in [index % size, *random.integers(0, size, 60)]:
            pattern[piece] += pattern @ lengths + lengths[piece] <= 1000
    cuts = integers(model, 10 * size, 63)
    model.add(patterns @ cuts >= random.integers(10, 60, size))
    model.minimize(cuts.sum())


def set_cover(model: prs.Model, random: Generator, size: int) -> None:
    taken = model.bools(10 * size)
    model.add([random.choice(taken, size // 2, replace=False).sum() >= 1 for _ in range(size)])
    model.minimize(random.integers(1, 100, 10 * size) @ taken)


def crew_pairing(model: prs.Model, random: Generator, size: int) -> None:
    """Set partitioning. A pairing has a few flights that are near in time."""
    pairings = [{flight} for flight in range(size)]
    pairings += [
        set((start + random.integers(1, 9, random.integers(2, 8)).cumsum()) % size) for start in range(40 * size)
    ]
    taken = model.bools(len(pairings))
    for flight in range(size):
        model.add(sum(each for each, flights in zip(taken, pairings, strict=True) if flight in flights) == 1)
    model.minimize([500 + 100 * len(flights) + random.integers(0, 400) for flights in pairings] @ taken)


def auction(model: prs.Model, random: Generator, size: int) -> None:
    bundles = [set(random.integers(0, size, random.geometric(0.3) + 1)) for _ in range(5 * size)]
    wins = model.bools(len(bundles))
    for good in range(size):
        model.add(prs.at_most(1, [each for each, goods in zip(wins, bundles, strict=True) if good in goods]))
    model.maximize([len(goods) * random.integers(1, 1000) for goods in bundles] @ wins)


def budgeted_coverage(model: prs.Model, random: Generator, size: int) -> None:
    taken, is_covered = model.bools(size), model.bools(3 * size)
    model.add([random.choice(taken, 4, replace=False).sum() >= each for each in is_covered])
    model.add(random.integers(10, 50, size) @ taken <= 3 * size)
    model.maximize(random.integers(1, 100, 3 * size) @ is_covered)


SIZES: Sizes = {
    multidimensional_knapsack: (50, 80),
    multiple_choice_knapsack: (25, 50),
    multiple_knapsack: (40, 100),
    conflict_knapsack: (120, 200),
    quadratic_knapsack: (70, 130),
    open_pit: (1000, 4000),
    vector_packing: (24, 40),
    cutting_stock: (20, 60),
    set_cover: (200, 350),
    crew_pairing: (50, 90),
    auction: (100, 180),
    budgeted_coverage: (150, 350),
}
