"""Location, assignment and flow. The size is the number of customers or jobs."""

from itertools import combinations, permutations

import numpy as np
from numpy.random import Generator

import prs
from benchmarks.families.parts import Sizes, assignment, distances, integer, integers, permutation


def facility_location(model: prs.Model, random: Generator, size: int) -> None:
    served, is_open = assignment(model, size, size // 2), model.bools(size // 2)
    model.add(served <= is_open)
    model.minimize(
        (random.integers(1, 200, served.shape) * served).sum() + random.integers(200, 400, size // 2) @ is_open
    )


def capacitated_location(model: prs.Model, random: Generator, size: int) -> None:
    sites = size // 3
    served, is_open = assignment(model, size, sites), model.bools(sites)
    model.add(random.integers(5, 35, size) @ served <= random.integers(100, 250, sites) * is_open)
    lengths = distances(random, size + sites)[:size, size:]
    model.minimize((lengths * served).sum() + random.integers(300, 700, sites) @ is_open)


def medians(model: prs.Model, random: Generator, size: int) -> None:
    served, is_open = assignment(model, size, size), model.bools(size)
    model.add([*(served <= is_open).flat, is_open.sum() == size // 10])
    model.minimize((distances(random, size) * served).sum())


def centres(model: prs.Model, random: Generator, size: int) -> None:
    served, is_open, radius = assignment(model, size, size), model.bools(size), integer(model, 150)
    model.add([*(served <= is_open).flat, is_open.sum() == 5])
    model.add((distances(random, size) * served).sum(axis=1) <= radius)
    model.minimize(radius)


def generalised_assignment(model: prs.Model, random: Generator, size: int) -> None:
    placed, weights = assignment(model, size, 10), random.integers(5, 26, (size, 10))
    model.add((weights * placed).sum(axis=0) <= weights.sum(axis=0) * 8 // 100)
    model.minimize((random.integers(10, 51, (size, 10)) * placed).sum())


def axial_assignment(model: prs.Model, random: Generator, size: int) -> None:
    taken = model.bools((size, size, size))
    for axes in combinations(range(3), 2):
        model.add(taken.sum(axis=axes) == 1)
    model.minimize((random.integers(0, 1000, taken.shape) * taken).sum())


def quadratic_assignment(model: prs.Model, random: Generator, size: int) -> None:
    placed, lengths, costs = permutation(model, size), distances(random, size), []
    for u, v in combinations(range(size), 2):
        if flow := max(0, int(random.integers(-9, 10))):
            for here, there in permutations(range(size), 2):
                pays = model.bool()
                model.add(pays >= placed[u, here] + placed[v, there] - 1)
                costs.append(flow * lengths[here, there] * pays)
    model.minimize(sum(costs))


def fixed_charge_transport(model: prs.Model, random: Generator, size: int) -> None:
    demands, supplies = random.integers(1, 16, size), random.integers(8, 20, size)
    most = np.minimum.outer(supplies, demands)
    flow, is_used = integers(model, most.shape, most), model.bools(most.shape)
    model.add([*(flow.sum(axis=0) == demands), *(flow.sum(axis=1) <= supplies), *(flow <= most * is_used).flat])
    model.minimize((random.integers(1, 9, most.shape) * flow + random.integers(20, 80, most.shape) * is_used).sum())


def lot_sizing(model: prs.Model, random: Generator, size: int) -> None:
    """Three products share a machine over so many periods."""
    shape = (size, 3)
    made, stock, is_set_up = integers(model, shape, 200), integers(model, shape, 255), model.bools(shape)
    earlier = np.vstack([np.zeros(3, int), stock[:-1]])
    model.add(earlier + made - stock == random.integers(0, 60, shape))
    model.add([*(made <= 200 * is_set_up).flat, *(made.sum(axis=1) <= 200)])
    model.minimize((stock @ random.integers(1, 4, 3) + is_set_up @ random.integers(100, 400, 3)).sum())


def stable_matching(model: prs.Model, random: Generator, size: int) -> None:
    """With ties, at the least sum of ranks."""
    matched, (mine, theirs) = permutation(model, size), random.integers(0, size // 2, (2, size, size))
    for u, v in np.ndindex(size, size):
        model.add(matched[u, mine[u] <= mine[u, v]].sum() + matched[theirs[:, v] <= theirs[u, v], v].sum() >= 1)
    model.minimize(((mine + theirs) * matched).sum())


SIZES: Sizes = {
    facility_location: (60, 100),
    capacitated_location: (36, 60),
    medians: (100, 200),
    centres: (40, 80),
    generalised_assignment: (60, 150),
    axial_assignment: (16, 26),
    quadratic_assignment: (8, 9),
    fixed_charge_transport: (8, 14),
    lot_sizing: (8, 16),
    stable_matching: (40, 70),
}
