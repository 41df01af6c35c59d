import random
from itertools import combinations

import pytest

from prs.options import Options
from prs.planning import encoding, horizons, mutexes
from prs.planning.encoding import disablers_last
from prs.planning.ground import Action, Ground, action_count
from prs.planning.mutexes import bits_of, covering_cliques, find_mutexes, most_states
from prs.planning.planner import Planner, Request, prepare
from prs.planning.shortening import scheduled, shortened
from prs.planning.states import resumed
from prs.planning.task import TooLargeError
from prs.solve.deciding import decide
from prs.solve.limits import Limits
from prs.solve.session import Session

pytest.importorskip("fast_downward.translate")
from prs.planning.grounding import ground
from prs.planning.reading import read_task
from prs.planning.replay import replayed_cost
from tests.planning.tasks import RandomTask


@pytest.fixture(scope="module")
def cases(tmp_path_factory):
    """Each with its task as PRS grounds it, and its fewest actions."""
    folder = tmp_path_factory.mktemp("tasks")
    cases = [RandomTask(random.Random(seed)) for seed in range(150)]
    for case in cases:
        case.read = read_task(*case.write(folder))
    cases = [(case, ground(case.read), case.distance(case.single_steps)) for case in cases]
    assert {None, 0, 1, 2, 3, 4, 5, 6} <= {distance for _, _, distance in cases}
    return cases


def prepared(task):
    return prepare(task, Request(fewest_steps=True))[0].task


def planned(case, task, **wishes):
    planner = Planner(Request(**wishes), 0, Limits(60))
    planner.run(task, False)
    if planner.plan is not None:
        case.assert_is_plan(planner.plan, planner.request.counts_steps)
        names = [action.name for step in planner.plan for action in step]
        assert replayed_cost(case.read, names) == len(names)
    return planner


@pytest.mark.parametrize("has_mutexes", [True, False])
def test_a_plan_is_found_exactly_if_there_is_one(cases, monkeypatch, has_mutexes):
    monkeypatch.setattr(horizons, "TURN", 1)
    monkeypatch.setattr(mutexes, "MOST_FACTS", 100 * has_mutexes)
    for case, task, distance in cases:
        if distance is None and len(prepared(task).facts) > 6:
            assert planned(case, task, max_steps=6).plan is None
        else:
            planner = planned(case, task)
            assert (planner.plan is None) == planner.is_unsolvable == (distance is None)


def test_fewest_actions(cases):
    for case, task, distance in cases:
        if distance is not None:
            planner = planned(case, task, fewest_actions=True)
            assert action_count(planner.plan) == planner.least_cost == distance


def test_fewest_steps_and_the_fewest_actions_in_them(cases):
    for case, task, distance in cases[:100]:
        if distance:
            steps = case.distance(case.parallel_steps)
            planner = planned(case, task, fewest_steps=True, fewest_actions=True)
            assert len(planner.plan) == planner.least_steps == steps
            assert action_count(planner.plan) == planner.least_cost == case.fewest_actions_within(steps)
            longer = planned(case, task, max_steps=steps + 1, fewest_actions=True).plan
            assert len(longer) <= steps + 1
            assert action_count(longer) == case.fewest_actions_within(steps + 1)
            too_short = planned(case, task, max_steps=steps - 1)
            assert too_short.plan is None
            assert not too_short.is_unsolvable


@pytest.mark.parametrize("is_ordered", [True, False])
def test_the_solutions_of_the_encoding_are_plans(cases, is_ordered):
    checked = 0
    for seed, (case, task, _) in enumerate(cases):
        encoded, chance = encoding.Encoding(prepared(task), is_ordered), random.Random(seed)
        session = Session(encoded.problem(3), Options())
        actions = [2 * (step * encoded.stride + action) for step in range(3) for action in encoded.action_variables]
        for _ in range(8):
            if model := decide(session, chance.sample(actions, min(3, len(actions))), Limits()).model:
                plan = encoded.plan_in(model, 3)
                case.assert_is_plan(plan, not is_ordered)
                case.assert_is_plan(shortened(encoded.task, plan, not is_ordered), not is_ordered)
                case.assert_is_plan(scheduled(encoded.task, plan), True)
                checked += 1
    assert checked > 200


def test_long_walks_can_be_scheduled(cases):
    for seed, (case, task, _) in enumerate(cases):
        rest, chance, walk = task, random.Random(seed), []
        while len(walk) < 30 and (possible := [one for one in task.actions if rest.initial >= set(one.precondition)]):
            walk.append([chance.choice(possible)])
            rest = resumed(rest, walk[-1])
        assert case.outcome(scheduled(task, walk), True) == case.outcome(walk, True)


def test_mutexes_hold_in_every_reachable_state(cases):
    group_count = 0
    for case, task, distance in cases:
        task, rule_out_goal, _ = find_mutexes(task)
        assert distance is None or not rule_out_goal
        group_count += len(task.groups)
        states = set()
        for state in set().union(*case.layers(case.single_steps)):
            holds = [(fact in state) == sign for fact in task.facts for sign in (True, False)]
            assert all(sum(holds[literal] for literal in group) <= 1 for group in task.groups)
            states.add(tuple(holds))
            possible = {
                name for name, action in case.actions.items() if action.fits(state) and action.after(state) != state
            }
            assert possible <= {action.name for action in task.actions}
        assert len(states) <= most_states(task)
    assert group_count > len(cases) // 3


def ring(size, goal):
    """One token that moves round so many places."""
    actions = [Action(("move", str(x)), (2 * x,), (2 * ((x + 1) % size), 2 * x + 1)) for x in range(size)]
    initial = frozenset(2 * place + (place > 0) for place in range(size))
    return Ground([("at", str(place)) for place in range(size)], [], actions, initial, tuple(2 * x for x in goal))


def test_a_group_may_span_several_words():
    task, rule_out_goal, _ = find_mutexes(ring(100, (3, 70)))
    assert (list(map(sorted, task.groups)), rule_out_goal) == ([list(range(0, 200, 2))], True)


@pytest.mark.parametrize("seed", range(10))
def test_cliques_cover_exactly_the_edges(seed):
    chance = random.Random(seed)
    edges = {pair for pair in combinations(range(12), 2) if chance.random() < seed / 9}
    neighbours = [bits_of(sum(edge) - vertex for edge in edges if vertex in edge) for vertex in range(12)]
    assert {pair for clique in covering_cliques(neighbours) for pair in combinations(sorted(clique), 2)} == edges


def test_a_move_comes_after_the_actions_that_need_its_start():
    moves = [Action(("move", str(place)), (0,), (2 * place, 1)) for place in (1, 2)]
    load = Action(("load",), (0,), (6,))
    assert disablers_last(Ground([("fact",)] * 4, [], [*moves, load], frozenset(), ()))[0] == load


def test_a_needless_round_is_dropped():
    task = ring(3, (1,))
    assert shortened(task, [[task.actions[place % 3]] for place in range(7)], False) == [[task.actions[0]]]


def test_running_out_of_room_is_not_taken_for_a_refutation(cases, monkeypatch):
    monkeypatch.setattr(encoding, "MOST_STEPS", 1)
    case, task, _ = next(entry for entry in cases if (entry[0].distance(entry[0].parallel_steps) or 0) > 1)
    with pytest.raises(TooLargeError, match="no plan has at most 1 steps"):
        planned(case, task, max_steps=9)
