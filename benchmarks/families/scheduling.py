"""Schedules and timetables. The size is the number of jobs, people or days."""

from itertools import combinations, pairwise

import numpy as np
from numpy.random import Generator

import prs
from benchmarks.families.parts import Sizes, assignment, integer, integers, permutation, random_edges


def tardiness(model: prs.Model, random: Generator, size: int) -> None:
    """One machine, with a variable for each job and time."""
    durations = random.integers(1, 10, size)
    times = np.arange(1, durations.sum() + 1)
    ends = assignment(model, size, len(times))
    model.add([~each for job, duration in zip(ends, durations, strict=True) for each in job[: duration - 1]])
    for time in range(len(times)):
        model.add(sum(job[time : time + duration].sum() for job, duration in zip(ends, durations, strict=True)) <= 1)
    lateness = np.maximum(0, times - random.integers(0, 2 * len(times) // 3, (size, 1)))
    model.minimize((random.integers(1, 10, (size, 1)) * lateness * ends).sum())


def project(model: prs.Model, random: Generator, size: int) -> None:
    durations, times = random.integers(1, 8, size), np.arange(3 * size)
    starts, end = assignment(model, size, len(times)), integer(model, len(times) + 8)
    model.add([times @ starts[u] + durations[u] <= times @ starts[v] for u, v in random_edges(random, size, 3)])
    model.add(starts @ times + durations <= end)
    for demands in random.integers(0, 9, (3, size)):
        for time in times:
            running = [starts[job, max(0, time + 1 - durations[job]) : time + 1].sum() for job in range(size)]
            model.add(prs.dot(demands, running) <= 16)
    model.minimize(end)


def unrelated_machines(model: prs.Model, random: Generator, size: int) -> None:
    placed, end = assignment(model, size, 8), integer(model, 10 * size)
    model.add((random.integers(10, 100, placed.shape) * placed).sum(axis=0) <= end)
    model.minimize(end)


def flow_shop(model: prs.Model, random: Generator, size: int) -> None:
    placed, end = permutation(model, size), integers(model, (size, 4), 20 * size)
    durations = placed @ random.integers(1, 20, (size, 4))
    model.add([end[0, 0] >= durations[0, 0], *(end[1:] >= end[:-1] + durations[1:]).flat])
    model.add(end[:, 1:] >= end[:, :-1] + durations[:, 1:])
    model.minimize(end[-1, -1])


def job_shop(model: prs.Model, random: Generator, size: int) -> None:
    """Each pair on a machine has a variable for its order, in rows with a big M."""
    durations, most = random.integers(1, 30, (size, 5)), 40 * size
    start, end = integers(model, (size, 5), most), integer(model, most)
    model.add(start + durations <= end)
    for job in range(size):
        model.add([start[job, a] + durations[job, a] <= start[job, b] for a, b in pairwise(random.permutation(5))])
    for u, v in combinations(range(size), 2):
        is_first = model.bools(5)
        model.add(start[u] + durations[u] <= start[v] + most * (1 - is_first))
        model.add(start[v] + durations[v] <= start[u] + most * is_first)
    model.minimize(end)


def line_balancing(model: prs.Model, random: Generator, size: int) -> None:
    stations = np.arange(size // 3)
    placed, is_used = assignment(model, size, len(stations)), model.bools(len(stations))
    model.add([*(random.integers(5, 45, size) @ placed <= 100 * is_used), *(is_used[1:] <= is_used[:-1])])
    model.add([stations @ placed[u] <= stations @ placed[v] for u, v in random_edges(random, size, 3)])
    model.minimize(is_used.sum())


def shift_staffing(model: prs.Model, random: Generator, size: int) -> None:
    """How many people start a shift of each length at each hour."""
    hours, lengths = 24 * size, np.array([4, 6, 8, 9])
    starting = integers(model, (hours, 4), 31)
    for hour in range(hours):
        present = sum(starting[hour - ago, kind] for kind in range(4) for ago in range(lengths[kind]) if ago != 4)
        model.add(present >= int(random.integers(5, 15)) + 20 * (7 < hour % 24 < 19))
    model.minimize((starting @ (10 * lengths + 15)).sum())


def roster(model: prs.Model, random: Generator, size: int) -> None:
    works = model.bools((size, 28, 3))
    on_duty = works.sum(axis=2)
    model.add([*(on_duty <= 1).flat, *(on_duty.sum(axis=1) >= 16), *(on_duty.sum(axis=1) <= 19)])
    model.add(works.sum(axis=0) >= np.array([size // 4, size // 5, size // 7]))
    model.add(works[:, :-1, 2] + works[:, 1:, 0] + works[:, 1:, 1] <= 1)
    model.add(on_duty[:, :-2] + on_duty[:, 2:] >= on_duty[:, 1:-1])
    for day in range(23):
        model.add(on_duty[:, day : day + 6].sum(axis=1) <= 5)
    model.minimize((random.integers(0, 10, works.shape) * works).sum())


def exams(model: prs.Model, random: Generator, size: int) -> None:
    held = assignment(model, size, 10)
    for u, v in random_edges(random, size, 12):
        model.add(held[u] + held[v] <= 1)
    model.add(random.integers(10, 100, size) @ held <= 6 * size)
    model.minimize((random.integers(0, 20, held.shape) * held).sum())


def car_sequencing(model: prs.Model, random: Generator, size: int) -> None:
    limits = [(1, 2), (2, 3), (1, 3), (2, 5), (1, 5)]
    needs = np.array([random.random(size) < 0.8 * most / span for most, span in limits]).T
    classes, counts = np.unique(needs, axis=0, return_counts=True)
    built = assignment(model, size, len(classes))
    model.add(built.sum(axis=0) == counts)
    for has_option, (most, span) in zip((built @ classes.astype(int)).T, limits, strict=True):
        model.add([has_option[first : first + span].sum() <= most for first in range(size + 1 - span)])


SIZES: Sizes = {
    tardiness: (20, 40),
    project: (20, 32),
    unrelated_machines: (40, 100),
    flow_shop: (8, 14),
    job_shop: (6, 9),
    line_balancing: (30, 60),
    shift_staffing: (2, 7),
    roster: (14, 30),
    exams: (60, 120),
    car_sequencing: (50, 100),
}
