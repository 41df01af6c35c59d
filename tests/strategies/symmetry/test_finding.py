from itertools import permutations, product, repeat
from random import Random
from unittest import mock

import pytest
from hypothesis import given, settings

from prs.native import int32s
from prs.problem.exact import at_least, sides_of
from prs.problem.problem import Objective
from prs.solve.solver import Solver
from prs.strategies.symmetry.automorphisms import Group
from prs.strategies.symmetry.colours import Colouring
from prs.strategies.symmetry.detection import find_plan, refine_colours
from prs.strategies.symmetry.graph import Graph, draw_graph
from prs.strategies.symmetry.interchangeable import split_group
from prs.strategies.symmetry.patience import Patience
from prs.strategies.symmetry.pattern import is_symmetry, pattern_of
from prs.strategies.symmetry.permutations import Effort, orbits_of
from prs.strategies.symmetry.planning import make_plan
from prs.strategies.symmetry.unbroken import lead, moves_of
from tests.strategies.symmetry.problems import clique_colouring, disguised, pigeonhole, symmetric_problem, table_of
from tests.support.problems import hard_problem, problem_of, randoms, row, solutions

PLENTY = 10**9


def group_of(problem, units=(), budget=PLENTY):
    colouring = Colouring(pattern=pattern_of(problem, units))
    list(refine_colours(colouring))
    graph = Graph(colouring=colouring)
    draw_graph(graph)
    group = Group(graph)
    group.search(budget)
    return group


def closure(group, variable_count):
    tables = []
    for generator in group.generators:
        images = dict(zip(group.literals[generator.moved], group.literals[generator.images], strict=True))
        tables.append([images.get(literal, literal) for literal in range(2 * variable_count)])
    found = [tuple(range(2 * variable_count))]
    for known in found:
        found += {tuple(table[literal] for literal in known) for table in tables} - set(found)
    return set(found)


def meaning(problem, table):
    def image(terms):
        return frozenset((weight, table[literal]) for weight, literal in terms)

    rows = {(image(side.terms), side.degree) for each in problem.rows for side in sides_of(each) if side.degree > 0}
    return rows, image(at_least(problem.objective.terms, 0).terms)


@settings(max_examples=20)
@given(randoms)
def test_the_whole_group_is_found_and_nothing_else(rng):
    while (problem := symmetric_problem(rng, objective=True, most_variables=4)).variable_count > 4:
        pass
    count, pattern = problem.variable_count, pattern_of(problem, ())
    rows, cost = expected = meaning(problem, range(2 * count))
    unused = set(range(count)) - {
        literal >> 1 for terms in [cost, *(terms for terms, _ in rows)] for _, literal in terms
    }
    symmetries = set()
    for variables, signs in product(permutations(range(count)), product((0, 1), repeat=count)):
        table = table_of([2 * variable + sign for variable, sign in zip(variables, signs, strict=True)])
        assert is_symmetry(pattern, int32s(table)) == (meaning(problem, table) == expected)
        if meaning(problem, table) == expected and all(table[2 * variable] == 2 * variable for variable in unused):
            symmetries.add(tuple(table))
    assert closure(group_of(problem), count) == symmetries


def test_units_reveal_symmetries_and_an_objective_hides_them():
    problem = problem_of(4, [row("a + b + d >= 1"), row("a + c >= 1"), row("2b + 2c + d >= 1")])
    assert group_of(problem).generators == []
    assert group_of(problem, units=[7]).moved_count() == 2
    problem.objective = Objective([(2**70, 2), (2**70 + 1, 4)])
    assert group_of(problem, units=[7]).generators == []


@pytest.mark.parametrize(("problem", "sizes"), [(pigeonhole(7, 5), [5, 7]), (clique_colouring(7, 4, 3), [3, 4, 7])])
@pytest.mark.parametrize("seed", range(4))
def test_interchangeable_rows_are_found_in_disguise(problem, sizes, seed):
    group = group_of(disguised(Random(seed), problem))
    matrices, others = split_group(group.generators, orbits_of(group.generators, len(group.literals)), Effort(PLENTY))
    assert (sorted(len(swaps) + 1 for swaps in matrices), others) == (sizes, [])


def is_allowed(plan, model):
    def values(literals):
        return [model[literal >> 1] != literal & 1 for literal in literals]

    return all(values(literals) >= values(map(images.get, literals)) for images, literals in plan.comparisons)


def plan_of(rng, problem, budget=PLENTY):
    group, count = group_of(problem), problem.variable_count
    if not group.generators:
        return None
    return make_plan(group, [rng.random() for _ in range(count)], rng.choices((0, 1), k=count), Effort(budget))


@settings(max_examples=60)
@given(randoms)
def test_each_solution_leads_to_an_allowed_one_of_the_same_cost(rng):
    problem = symmetric_problem(rng, objective=True, most_variables=8)
    if plan := plan_of(rng, problem, budget=rng.choice([PLENTY, rng.randrange(50_000)])):
        moves, models = moves_of(plan), set(solutions(problem))
        for model in models:
            lead(moves, model)
            leader = bytes(moves.values.view())
            assert leader in models and is_allowed(plan, leader)
            assert problem.objective.cost(leader) == problem.objective.cost(model)


def test_one_placement_of_pigeons_is_left():
    problem = disguised(Random(0), pigeonhole(3, 3))
    plan = plan_of(Random(0), problem)
    assert sum(is_allowed(plan, model) for model in solutions(problem)) == 1


def test_the_library_stops_when_it_sees_that_the_budget_is_too_small():
    assert group_of(pigeonhole(12, 11), budget=50_000).generators == []


def test_refinement_alone_shows_that_a_random_problem_has_no_symmetry():
    run = Solver(hard_problem(Random(1))).run
    with mock.patch("prs.strategies.symmetry.detection.draw_graph") as draw:
        assert set(find_plan(Patience(run, repeat(run)))) == {run}
    draw.assert_not_called()
