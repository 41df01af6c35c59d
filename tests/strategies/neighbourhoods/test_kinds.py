"""Each kind of neighbourhood is given all the work."""

import random
from unittest import mock

import pytest
from hypothesis import given, settings

from prs.options import Options
from prs.solve.solver import Solver
from prs.strategies.neighbourhoods import kinds
from tests.support.problems import hard_problem, random_options, random_problem, randoms, vertex_cover
from tests.support.solving import ALL_STRATEGIES, assert_agrees_with_brute_force, led_by

PLACES = range(len(kinds.Kinds(1).kinds))


def only_kind(place):
    return mock.patch.object(kinds.Kinds, "choose", lambda self: self.kinds[place])


@pytest.mark.parametrize("place", PLACES)
def test_optima_agree_with_brute_force(place):
    @settings(max_examples=settings().max_examples // 8)
    @given(randoms)
    def agrees(rng):
        problem = hard_problem(rng, True, rng.randint(8, 10)) if rng.random() < 0.7 else random_problem(rng, True)
        with only_kind(place), led_by("neighbourhoods", "lp"):
            assert_agrees_with_brute_force(problem, random_options(rng, **ALL_STRATEGIES))

    agrees()


@pytest.mark.parametrize("place", PLACES)
def test_it_finds_better_solutions(place):
    gains, charge = [], kinds.Kinds.charge

    def note_gain(self, kind, is_finished, work, gain):
        gains.append(gain * (kind is self.kinds[place]))
        charge(self, kind, is_finished, work, gain)

    problem = vertex_cover(random.Random(place), 300)
    options = Options(first_turn=1, local_search=False, strengthen=False, presolve=False, symmetry=False)
    with only_kind(place), led_by("neighbourhoods"), mock.patch.object(kinds.Kinds, "charge", note_gain):
        solver = Solver(problem, options)
        solver.solve(lambda: any(gains) or len(gains) > 20)
    assert any(gains)


def test_a_kind_grows_while_it_finishes_and_shrinks_while_it_does_not():
    table = kinds.Kinds(10_000)
    kind = table.choose()
    for _ in range(40):
        table.charge(kind, kind.freed_share < 0.7, 1000, 0)
    assert 0.5 < kind.freed_share < 0.85


def test_the_kind_that_gains_gets_most_of_the_work():
    table, chosen = kinds.Kinds(10_000), []
    for _ in range(1000):
        chosen.append(table.choose())
        table.charge(chosen[-1], True, 10**7, chosen[-1] is table.kinds[3])
    assert chosen.count(table.kinds[3]) > 500
    assert set(chosen) == set(table.kinds)
