import random
from dataclasses import replace
from itertools import chain
from pathlib import Path

import pytest

from prs.options import Options
from prs.planning.circuit import Circuit
from prs.planning.encoding import Encoding
from prs.planning.ground import Ground, plan_cost
from prs.planning.planner import Planner, Request, prepare
from prs.planning.shortening import scheduled, shortened
from prs.planning.stages import Stages
from prs.planning.states import resumed
from prs.planning.task import atom_text
from prs.planning.windows import Windows
from prs.solve.deciding import decide
from prs.solve.limits import Limits
from prs.solve.session import Session
from tests.planning.adl import RandomAdlTask, cheapest_costs

pytest.importorskip("fast_downward.translate")
from prs.planning.grounding import ground
from prs.planning.reading import read_task
from prs.planning.replay import replayed_cost


@pytest.fixture(scope="module")
def cases(tmp_path_factory):
    """Each with its task as PRS reads it, and as it grounds it."""
    folder, cases = tmp_path_factory.mktemp("adl"), []
    for seed in range(60):
        task = read_task(*(case := RandomAdlTask(random.Random(seed))).write(folder))
        cases.append((case, task, ground(task)))
    assert {None, 0, 1, 2, 3, 4, 5, 6} <= {case.least for case, _, _ in cases}
    return cases


def names_of(plan):
    return [action.name for action in chain(*plan)]


def solvable(cases):
    return [entry for entry in cases if entry[0].least is not None]


def walks(case, chance):
    """Some that are plans, some that miss the goal, and some that cannot be taken."""
    every = sorted({name for moves in case.known.values() for name in moves})
    state, walk = case.initial, []
    while len(walk) < 8 and case.moves(state):
        yield [*walk, chance.choice(every)]
        walk.append(chance.choice(sorted(case.moves(state))))
        state = case.moves(state)[walk[-1]][1]
        yield walk.copy()


def test_the_ground_task_has_the_same_states_and_moves(cases):
    for case, _, task in cases:

        def literals(state, task=task):
            return frozenset(2 * number + (fact not in state) for number, fact in enumerate(task.facts))

        for state in case.costs:
            here = replace(task, initial=literals(state))
            true = here.with_gates(here.initial)
            assert true.issuperset(task.goal) == case.is_goal(state)
            moves = {a.name: (a.cost, resumed(here, [a]).initial) for a in task.actions if true >= set(a.precondition)}
            expected = {name: (cost, literals(after)) for name, (cost, after) in case.moves(state).items()}
            assert moves.items() <= expected.items()
            assert all(expected[name][1] == here.initial for name in expected.keys() - moves.keys())


def test_replay_agrees_with_brute_force(cases):
    for case, task, _ in cases:
        for walk in walks(case, random.Random(0)):
            assert replayed_cost(task, walk) == case.cost_of(walk)


def test_the_judge_agrees_with_brute_force(cases, tmp_path):
    pytest.importorskip("plado")
    from benchmarks.validation import judge

    for case, _, _ in cases[: len(cases) // 3]:
        domain, problem = map(Path, case.write(tmp_path))
        # plado has no `either`, so it gets a type of the same objects.
        for path in (domain, problem):
            text = path.read_text().replace("(either small large)", "both")
            path.write_text(text.replace("small large none - object", "small large - both both none - object"))
        for walk in walks(case, random.Random(0)) if len(case.tolls) == 3 else ():
            fault, cost = judge(domain, problem, "\n".join(map(atom_text, walk)))
            assert (None if fault else cost) == case.cost_of(walk)


def test_the_cheapest_plan(cases):
    for case, _, task in cases:
        planner = Planner(Request(8 if case.least is None else None, cheapest=True), 0, Limits(60))
        planner.run(task, True)
        if case.least is None:
            assert planner.plan is None
        else:
            assert case.cost_of(names_of(planner.plan)) == planner.least_cost == case.least


def test_the_proof_alone_finds_the_cheapest_plan(cases, monkeypatch):
    monkeypatch.setattr(Planner, "replan_windows", lambda self, plan: plan)
    test_the_cheapest_plan(solvable(cases))


def test_the_fewest_actions_whatever_they_cost(cases):
    for case, _, task in solvable(cases):
        lengths = cheapest_costs(case.initial, lambda state, case=case: [(1, x) for _, x in case.moves(state).values()])
        planner = Planner(Request(fewest_actions=True), 0, Limits(60))
        planner.run(task, True)
        assert case.cost_of(names := names_of(planner.plan)) is not None
        assert len(names) == planner.least_cost == min(lengths[state] for state in lengths if case.is_goal(state))


@pytest.mark.parametrize("is_ordered", [True, False])
def test_solutions_are_plans_and_stay_so(cases, is_ordered):
    checked = 0
    for seed, (case, _, task) in enumerate(solvable(cases)):
        task, chance = prepare(task, Request(4))[0].task, random.Random(seed)
        encoding = Encoding(task, is_ordered)
        session, windows = Session(encoding.problem(4), Options()), Windows(task, Options(seed=seed), Limits())
        actions = [literal for _, literal in encoding.total([1] * len(task.actions), 4)]
        for _ in range(6):
            if actions and (model := decide(session, chance.sample(actions, 3), Limits()).model):
                plan, checked = encoding.plan_in(model, 4), checked + 1
                independent = [scheduled(task, plan)] + [plan, shortened(task, plan, True)] * (not is_ordered)
                shuffled = [[chance.sample(step, len(step)) for step in steps] for steps in independent]
                for other in (plan, shortened(task, plan, False), windows.improve(plan), *shuffled):
                    assert case.cost_of(names_of(other)) == plan_cost(other) <= plan_cost(plan)
    assert checked > len(cases)


def test_stages_give_plans(cases):
    found = 0
    for case, _, task in solvable(cases):
        turns = Stages(Encoding(prepare(task, Request())[0].task, True), Options(), Limits()).turns()
        if plan := next(filter(None, (next(turns) for _ in range(60))), None):
            assert case.cost_of(names_of(plan)) == plan_cost(plan)
            found += 1
    assert found > len(cases) // 2


@pytest.mark.parametrize("seed", range(30))
def test_unrolling_gives_the_least_fixpoint(seed):
    """Reachability from the first vertex, where each edge is a fact."""
    chance = random.Random(seed)
    edges = [tuple(chance.sample(range(8), 2)) for _ in range(20)]
    rules = [[(2 * fact, 2 * (20 + x)) for fact, (x, y) in enumerate(edges) if y == vertex] for vertex in range(8)]
    rules[0].append((0,))
    circuit = Circuit(20)
    meanings = circuit.define(rules, [False] * 8)
    task = Ground([("edge",)] * 20, circuit.gates, [], frozenset(), ())
    for _ in range(30):
        state, reached = [2 * fact + (fact > 0 and chance.random() < 0.4) for fact in range(20)], {0}
        for _ in range(8):
            reached |= {y for fact, (x, y) in enumerate(edges) if x in reached and 2 * fact in state}
        assert {vertex for vertex in range(8) if meanings[20 + vertex] in task.with_gates(state)} == reached
