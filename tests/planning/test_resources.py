import random
from dataclasses import replace
from itertools import chain, permutations

import pytest

from prs.options import Options
from prs.planning.encoding import Encoding
from prs.planning.ground import Action, Ground, plan_cost
from prs.planning.planner import Planner, Request, prepare
from prs.planning.states import resumed
from prs.solve.deciding import decide
from prs.solve.limits import Limits
from prs.solve.session import Session
from tests.planning.adl import cheapest_costs


def delivery(chance, fuel=12, is_flawed=False):
    """A van with fuel and a capacity, both spelled out in facts, and parcels of several sizes."""
    facts, actions, places, capacity = {}, [], range(3), 4

    def numbers(*atoms):
        return tuple(2 * facts.setdefault(tuple(map(str, atom)), len(facts)) for atom in atoms)

    def add(name, kept, old, new, cost):
        changes = numbers(*new) + tuple(literal + 1 for literal in numbers(*old))
        actions.append(Action(tuple(map(str, name)), numbers(*kept, *old), changes, (), cost))

    for (x, y), use in zip(permutations(places, 2), chance.sample([1, 2, 2, 3, 3, 5], 6), strict=True):
        cost = chance.randint(1, 4)
        for level in range(use, fuel + 1):
            add(("go", x, y, level), [], [("van", x), ("fuel", level)], [("van", y), ("fuel", level - use)], cost)
    start, goal = [("van", 0), ("fuel", chance.randint(fuel // 2, fuel)), ("load", 0)], []
    for parcel, size in enumerate([1, chance.randint(2, 3), chance.randint(2, 3)]):
        for x in places:
            for load in range(capacity - size + 1):
                out, inside = [("at", parcel, x), ("load", load)], [("in", parcel), ("load", load + size)]
                add(("load", parcel, x, load), [("van", x)], out, inside, 1)
                add(("unload", parcel, x, load), [("van", x)], inside, out, 1)
        first, last = chance.sample(places, 2)
        start.append(("at", parcel, first))
        goal.append(("at", parcel, last))
    if is_flawed:
        flaw, place = chance.randrange(4), chance.randrange(len(actions))
        if flaw == 0:
            del actions[place]
        elif flaw == 1:
            actions[place] = actions[place]._replace(cost=9)
        elif flaw == 2:
            start.append(("at", 1, next(x for x in places if ("at", 1, x) not in start)))  # it can be loaded twice
        else:
            goal.append(("fuel", 1))
    true = numbers(*start)
    initial = frozenset(literal + (literal not in true) for literal in range(0, 2 * len(facts), 2))
    return Ground(list(facts), [], actions, initial, numbers(*goal))


def least_cost(task):
    def successors(state):
        here = replace(task, initial=state)
        return [(a.cost, resumed(here, [a]).initial) for a in task.actions if state.issuperset(a.precondition)]

    costs = cheapest_costs(task.initial, successors)
    return min((cost for state, cost in costs.items() if state.issuperset(task.goal)), default=None)


def test_fuel_and_capacity_become_rows():
    task = prepare(delivery(random.Random(0)), Request())[0].task
    fuel, capacity = task.resources
    assert (fuel.holders, capacity.room, len(capacity.holders), len(task.actions)) == ({}, 4, 3, 6 + 18)
    assert not {"fuel", "load"} & {fact[0] for fact in task.facts}


def test_not_where_steps_are_counted():
    assert not prepare(delivery(random.Random(0)), Request(fewest_steps=True))[0].task.resources


def test_costs_that_add_up_past_a_word():
    task = delivery(random.Random(4), fuel=30)
    task = replace(task, actions=[action._replace(cost=action.cost << 56) for action in task.actions])
    planner = Planner(Request(), 0, Limits())
    planner.run(task, True)
    assert plan_cost(planner.plan) == least_cost(task)


@pytest.mark.parametrize("seed", range(12))
def test_counting_keeps_the_cheapest_plan(seed):
    task = delivery(random.Random(seed), is_flawed=seed % 2)
    least, planner = least_cost(task), Planner(Request(cheapest=True), 0, Limits(60))
    if least is None:
        counted = prepare(task, Request())[0].task
        encoding = Encoding(counted, is_ordered=True)
        assert decide(Session(encoding.problem(14), Options()), [], Limits()).model is None
        return
    planner.run(task, True)
    by_name, cost = {action.name: action for action in task.actions}, 0
    for name in chain(*planner.counted.names(planner.plan)):
        assert task.initial.issuperset(by_name[name].precondition)
        task, cost = resumed(task, [by_name[name]]), cost + by_name[name].cost
    assert task.initial.issuperset(task.goal)
    assert cost == plan_cost(planner.plan) == planner.least_cost == least
