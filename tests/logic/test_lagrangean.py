import math
from fractions import Fraction

import pytest
from hypothesis import given

import prs
from prs import logic
from tests.logic.models import Lettered, fewer, fewest, model_of
from tests.support.problems import optimum, random_problem, randoms


def test_hookers_example_11():
    model = Lettered(4, "~a ~b c >= 1", "~a ~b ~d >= 1")
    model.add(map(model.parse, ["a b >= 1", "a ~b >= 1", "~a b >= 1", "~c d >= 1", "c ~d >= 1"]), "easy")
    assert (logic.lagrangean_bound(model), logic.lagrangean_bound(model, keep=["easy"])) == (0, math.inf)


def test_the_relaxations_value_is_rounded_to_one_that_the_objective_can_take():
    model = Lettered(5, "a b >= 1", "b c >= 1", "c d >= 1", "d e >= 1", "e a >= 1")
    model.minimize(10**30 * sum(model.letters) + 7)
    assert logic.lagrangean_bound(model) == 3 * 10**30 + 7
    model.maximize(-2 * sum(model.letters))
    assert logic.lagrangean_bound(model) == -6
    model.add(sum(model.letters) <= 2)
    assert logic.lagrangean_bound(model) == -math.inf


def test_a_files_scale_is_undone(tmp_path):
    (tmp_path / "a.lp").write_text("min\n 0.5 a + 0.75 b\nst\n a + b >= 1\nbinary\n a b\nend\n")
    assert logic.lagrangean_bound(prs.read(tmp_path / "a.lp")) == Fraction(1, 2)


@fewer
@given(randoms)
def test_no_solution_beats_the_bound(rng):
    problem = random_problem(rng, objective=True, most_variables=8)
    model, best = model_of(problem), optimum(problem)
    model.minimize(model.total(problem.objective.terms) + problem.objective.constant)
    assert best is None or logic.lagrangean_bound(model, steps=rng.choice([0, 3, 60])) <= best


@fewest
@given(randoms)
def test_kept_rows_are_solved_exactly(rng):
    problem = random_problem(rng, objective=True, most_variables=7, bits=rng.choice([4, 4, 70]))
    model, best = Lettered(problem.variable_count), optimum(problem)
    names = [rng.choice("xy") for _ in problem.rows]
    for row, name in zip(problem.rows, names, strict=True):
        model.add(model.constraint(row), name)
    model.minimize(model.total(problem.objective.terms) + problem.objective.constant)
    assert best is None or logic.lagrangean_bound(model, keep=names[:1], steps=4) <= best
    whole = logic.lagrangean_bound(model, keep=names)
    rounding = sum(abs(weight) for weight, _ in problem.objective.terms) >> 35
    assert whole == math.inf if best is None else best - rounding <= whole <= best


def test_an_empty_model_and_an_unknown_name():
    assert logic.lagrangean_bound(prs.Model()) == 0
    with pytest.raises(KeyError, match="no constraint named 'easy'"):
        logic.lagrangean_bound(prs.Model(), keep="easy")
