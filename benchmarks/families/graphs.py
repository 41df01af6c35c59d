"""Problems on graphs. The size is the number of vertices."""

from itertools import combinations, permutations

from numpy.random import Generator

import prs
from benchmarks.families.parts import Sizes, assignment, distances, integers, permutation, random_edges


def colouring(model: prs.Model, random: Generator, size: int) -> None:
    has, is_used = assignment(model, size, 12), model.bools(12)
    for u, v in random_edges(random, size, 15):
        model.add(has[u] + has[v] <= is_used)
    model.minimize(is_used.sum())


def weighted_clique(model: prs.Model, random: Generator, size: int) -> None:
    taken = model.bools(size)
    model.add([taken[u] + taken[v] <= 1 for u, v in random_edges(random, size, 0.4 * size)])
    model.maximize(random.integers(1, 200, size) @ taken)


def max_cut(model: prs.Model, random: Generator, size: int) -> None:
    edges = random_edges(random, size, 5)
    side, is_cut = model.bools(size), model.bools(len(edges))
    for (u, v), cut in zip(edges, is_cut, strict=True):
        model.add([cut <= side[u] + side[v], cut + side[u] + side[v] <= 2])
    model.maximize(random.integers(1, 10, len(edges)) @ is_cut)


def bisection(model: prs.Model, random: Generator, size: int) -> None:
    edges = random_edges(random, size, 5)
    side, is_cut = model.bools(size), model.bools(len(edges))
    for (u, v), cut in zip(edges, is_cut, strict=True):
        model.add([cut >= side[u] - side[v], cut >= side[v] - side[u]])
    model.add(side.sum() == size // 2)
    model.minimize(is_cut.sum())


def domination(model: prs.Model, random: Generator, size: int) -> None:
    taken = model.bools(size)
    near = [[each] for each in taken]
    for u, v in random_edges(random, size, 6):
        near[u].append(taken[v])
        near[v].append(taken[u])
    model.add([sum(each) >= 1 for each in near])
    model.minimize(taken.sum())


def matching(model: prs.Model, random: Generator, size: int) -> None:
    lengths, pairs = distances(random, size), list(combinations(range(size), 2))
    is_paired = dict(zip(pairs, model.bools(len(pairs)), strict=True))
    for u in range(size):
        model.add(sum(is_paired[min(u, v), max(u, v)] for v in range(size) if v != u) == 1)
    model.minimize(prs.dot([lengths[pair] for pair in pairs], list(is_paired.values())))


def linear_ordering(model: prs.Model, random: Generator, size: int) -> None:
    before = {pair: model.bool() for pair in permutations(range(size), 2)}
    model.add([before[u, v] + before[v, u] == 1 for u, v in combinations(range(size), 2)])
    for u, v, w in combinations(range(size), 3):
        model.add([before[u, v] + before[v, w] + before[w, u] <= 2, before[u, w] + before[w, v] + before[v, u] <= 2])
    model.maximize(prs.dot(random.integers(0, 100, len(before)), list(before.values())))


def clustering(model: prs.Model, random: Generator, size: int) -> None:
    together = {pair: model.bool() for pair in combinations(range(size), 2)}
    for u, v, w in combinations(range(size), 3):
        a, b, c = together[u, v], together[v, w], together[u, w]
        model.add([a + b - c <= 1, a - b + c <= 1, b + c - a <= 1])
    model.maximize(prs.dot(random.integers(-10, 9, len(together)), list(together.values())))


def steiner_tree(model: prs.Model, random: Generator, size: int) -> None:
    edges = sorted({*random_edges(random, size, 3), *((u, u + 1) for u in range(size - 1))})
    arcs = edges + [(v, u) for u, v in edges]
    is_built = model.bools(len(arcs))
    for terminal in random.choice(range(1, size), size // 6, replace=False):
        flow = model.bools(len(arcs))
        model.add(flow <= is_built)
        for vertex in range(size):
            inflow = sum(
                each * (1 if v == vertex else -1) for each, (u, v) in zip(flow, arcs, strict=True) if vertex in (u, v)
            )
            model.add(inflow == int(vertex == terminal) - int(vertex == 0))
    model.minimize((2 * list(random.integers(1, 30, len(edges)))) @ is_built)


def tour_by_order(model: prs.Model, random: Generator, size: int) -> None:
    """After Miller, Tucker and Zemlin, with arcs whose lengths differ by direction."""
    follows, place = permutation(model, size), integers(model, size, size - 1)
    model.add([~follows[u, u] for u in range(size)])
    model.add([place[u] - place[v] + size * follows[u, v] <= size - 1 for u, v in permutations(range(1, size), 2)])
    model.minimize((random.integers(1, 1000, (size, size)) * follows).sum())


def constrained_path(model: prs.Model, random: Generator, size: int) -> None:
    arcs = [(u, min(size - 1, u + int(step))) for u in range(size - 1) for step in random.choice(30, 6, False) + 1]
    taken, cost = model.bools(len(arcs)), random.integers(1, 100, len(arcs))
    inflows: list[list[prs.Expression]] = [[] for _ in range(size)]
    for each, (u, v) in zip(taken, arcs, strict=True):
        inflows[u].append(-each)
        inflows[v].append(each)
    model.add([sum(inflows[v]) == (v == size - 1) - (v == 0) for v in range(size)])
    for _ in range(2):
        model.add((100 - cost + random.integers(0, 60, len(arcs))) @ taken <= 3 * size)
    model.minimize(cost @ taken)


def kidney_exchange(model: prs.Model, random: Generator, size: int) -> None:
    suits = random.random((size, size)) < 0.12
    cycles: list[tuple[int, ...]] = [(u, v) for u, v in combinations(range(size), 2) if suits[u, v] and suits[v, u]]
    for u, v in zip(*suits.nonzero(), strict=True):
        cycles += [(u, v, w) for w in (suits[v] & suits[:, u]).nonzero()[0] if u < min(v, w) and v != w]
    taken = model.bools(len(cycles))
    for pair in range(size):
        model.add(prs.at_most(1, [each for each, cycle in zip(taken, cycles, strict=True) if pair in cycle]))
    model.maximize([random.integers(1, 100, len(cycle)).sum() for cycle in cycles] @ taken)


SIZES: Sizes = {
    colouring: (50, 80),
    weighted_clique: (100, 160),
    max_cut: (60, 90),
    bisection: (50, 80),
    domination: (150, 220),
    matching: (100, 240),
    linear_ordering: (22, 30),
    clustering: (20, 26),
    steiner_tree: (70, 160),
    tour_by_order: (30, 60),
    constrained_path: (500, 2000),
    kidney_exchange: (90, 130),
}
