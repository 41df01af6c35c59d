"""Sharing out the LP's tree and the tree of cubes among threads."""

from random import Random
from unittest import mock

import pytest
from hypothesis import settings

from prs.parallel.open_cubes import OpenCubes
from prs.strategies.lp.lending import Lending
from prs.strategies.run import Start
from tests.parallel.teams import InterleavedTeam, assert_finds, covering, deserving, for_trees
from tests.support.problems import hard_problem
from tests.support.solving import solve_with_proof


@pytest.fixture
def hand_out():
    with mock.patch.object(OpenCubes, "hand_out", autospec=True, side_effect=OpenCubes.hand_out) as spy:
        yield spy


@pytest.fixture
def checked_holdings(monkeypatch):
    """A bound that is too high seldom shows in the answer, since it must pass the optimum before that is found."""
    holding = Lending.holding

    def checked(lending, wanted):
        result, frontier = holding(lending, wanted), lending.frontier
        assert all(result.bound <= frontier.nodes[node].bound for node in frontier.heap)
        return result

    monkeypatch.setattr(Lending, "holding", checked)


def test_the_nodes_of_one_lp_are_closed_by_all(checked_holdings):
    helped = 0
    for rng in map(Random, range(settings().max_examples // 10)):
        problem = covering(rng, rng.randint(18, 30))
        options = for_trees(seed=rng.randrange(9), cuts=rng.random() < 0.3, presolve=rng.random() < 0.5)
        best, team = (
            solve_with_proof(problem).answer.cost,
            InterleavedTeam(problem, options, Start(), rng.randint(2, 4)),
        )
        with deserving("lp", "nodes"):
            assert_finds(problem, team, rng, True, best)
        helped += team.statistics().get("nodes_work", 0) > 0
    assert helped >= settings().max_examples // 20


def test_cubes_are_split_lent_and_closed(hand_out):
    for rng in map(Random, range(settings().max_examples // 5)):
        problem = hard_problem(rng, objective=rng.random() < 0.7)
        proved = solve_with_proof(problem).answer
        team = InterleavedTeam(problem, for_trees(lp=False, first_turn=1), Start(), rng.randint(3, 5))
        with deserving("cubes"), mock.patch("prs.parallel.cube_search.CubeSearch.budget", lambda search: 100):
            assert_finds(problem, team, rng, proved.model is not None, proved.cost)
    assert hand_out.call_count > settings().max_examples // 2
