import pytest
from hypothesis import given

from prs.options import TABLE
from prs.parallel.messages import Orders, Standing
from prs.parallel.roles import SOLO_FAVOUR, WHOLE_CORE, Owners, factors_for, options_for
from prs.problem.answer import Answer
from tests.support.problems import random_options, randoms


def standing(merit=1.0, spent=0):
    return Standing(merit, spent, True, False)


def parts_of_core(solos, common, orders):
    claims = {name: solos[name] * factor for name, factor in factors_for(solos, common, orders).items()}
    return {name: claim / (common + sum(claims.values())) for name, claim in claims.items()}


@given(randoms)
def test_a_role_changes_only_what_the_user_left_open(rng):
    chosen = random_options(rng)
    options = options_for(rng.randrange(20), chosen, rng.random() < 0.5)
    assert all(getattr(options, name) == getattr(chosen, name) for name in TABLE.keys() - {"seed", "combine"})
    assert chosen.combine in (1, options.combine)


def test_two_workers_give_a_solo_strategy_more_than_twice_its_part_of_one_core():
    orders = Orders(Answer(), 2, ["cores"], {"lp": standing(2)})
    assert parts_of_core({"cores": 1, "lp": 7}, 2, orders) == pytest.approx({"cores": SOLO_FAVOUR * 2 / 5, "lp": 0})


def test_what_the_lp_deserves_beyond_one_core_goes_to_its_nodes():
    owner, helper = Orders(Answer(), 3, ["lp"]), Orders(Answer(), 3, [], {"lp": standing(8)})
    assert parts_of_core({"lp": 8}, 2, owner) == pytest.approx({"lp": WHOLE_CORE})
    assert parts_of_core({"lp": 1, "nodes": 1}, 2, helper) == pytest.approx({"lp": 0, "nodes": (2.4 - WHOLE_CORE) / 2})


def test_a_newcomer_takes_the_strategy_with_the_least_to_lose_and_leaves_it_to_others_when_it_goes():
    owners, fresh = Owners(), {"lp": standing(), "cores": standing()}
    owners.update(0, {"lp": standing(spent=900), "cores": standing(spent=100)}, ())
    for place in (1, 2, 1, 0):
        owners.update(place, fresh, ())
    assert [owners.of(place) for place in range(3)] == [["lp"], ["cores"], []]
    owners.release(1, ())
    owners.update(2, fresh, ())
    assert owners.of(2) == ["cores"]


def test_strategies_that_a_new_problem_lacks_keep_nobody_busy():
    owners, fresh = Owners(), {"lp": standing(), "cores": standing()}
    owners.update(1, {"lattice": standing(), "descent": standing()}, ())
    for place in (0, 1):
        owners.update(place, fresh, ())
    assert [owners.of(place) for place in range(2)] == [["lp"], ["cores"]]
    assert owners.standings.keys() == fresh.keys()


def test_a_strategy_that_sits_out_is_no_load():
    owners, fresh = Owners(), {"buckets": standing(0), "cores": standing(spent=5), "lp": standing(0)}
    for place in (0, 1, 0, 1):
        owners.update(place, fresh, ())
    assert [owners.of(place) for place in range(2)] == [["buckets", "cores"], ["lp"]]
