import math
import random

import pytest

import prs
from prs.encode import choosing, linear
from prs.encode.choosing import finish, spelled
from prs.encode.encoder import FALSE, IMPLIED, TRUE, Encoder, Guard
from prs.encode.functions import absolute, maximum, minimum, product
from prs.encode.gates import all_of, any_of, differ
from prs.encode.linear import require, truth_of
from prs.encode.sums import Sum, indicator
from prs.encode.views import bits_of, names_of, new_integer
from prs.options import Options
from prs.problem.problem import Problem
from prs.problem.rows import AT_LEAST, AT_MOST, EQUAL, Row
from prs.solve.session import Session
from tests.encode.cases import RELATIONS, Case


@pytest.fixture(params=["narrow", "wide"])
def cases(request, monkeypatch):
    """Small ranges are also treated as large ones would be."""
    if request.param == "wide":
        monkeypatch.setattr(linear, "SHORT_LADDER", 0)
        monkeypatch.setattr(linear, "SHORT_LIST", 0)
        monkeypatch.setattr(choosing, "MOST_LADDER_CLAUSES", 20)
    return (Case(random.Random(f"{request.param}{seed}")) for seed in range(100))


def test_comparisons_keep_the_points_of_brute_force_also_when_added_later(cases):
    for case in cases:
        points = case.points()
        for _ in range(2):
            (total, value), (guard, excuses), relation = case.sum(), case.guard(), case.rng.choice(list(RELATIONS))
            require(case.encoder, total, relation, guard)
            points = [point for point in points if excuses(point) or RELATIONS[relation](value(point), 0)]
            assert case.solutions() == points
            case.add_views()


def test_a_truth_value_is_right_at_every_point(cases):
    for case in cases:
        (total, value), relation = case.sum(), case.rng.choice(list(RELATIONS))
        truth = indicator(truth_of(case.encoder, total, relation))
        assert case.solutions(truth) == [(*point, RELATIONS[relation](value(point), 0)) for point in case.points()]


def random_function(case, depth):
    if not depth:
        return case.sum(case.rng.choice([1, 1, 3]))
    make, meaning, count = case.rng.choice(
        [
            (lambda encoder, items: product(encoder, *items), math.prod, 2),
            (lambda encoder, items: product(encoder, *items * 2), lambda values: values[0] ** 2, 1),
            (lambda encoder, items: absolute(encoder, *items), lambda values: abs(*values), 1),
            (maximum, max, case.rng.randint(1, 3)),
            (minimum, min, 2),
        ]
    )
    sums, values = zip(*[random_function(case, case.rng.randrange(depth)) for _ in range(count)], strict=True)
    return make(case.encoder, sums), lambda point: meaning([value(point) for value in values])


def test_functions_and_their_comparisons_are_right_at_every_point(cases):
    for case in cases:
        (total, value), relation = random_function(case, 2), case.rng.choice(list(RELATIONS))
        near = value(case.rng.choice(case.points()))
        truth = indicator(truth_of(case.encoder, total - near, relation))
        expected = [(*point, value(point), RELATIONS[relation](value(point), near)) for point in case.points()]
        assert case.solutions(total, truth) == expected
        assert all(total.lower <= value(point) <= total.upper for point in case.points())


@pytest.mark.parametrize(
    ("make", "meaning"), [(all_of, all), (any_of, any), (lambda e, x: differ(e, *x), lambda x: x[0] != x[1])]
)
def test_gates_take_constants_and_repeats(make, meaning):
    for seed in range(60):
        case = Case(random.Random(seed), [1])
        other = bits_of(case.encoder, case.variables[1])[0]
        inputs = case.rng.choices([TRUE, FALSE, case.flag, case.flag ^ 1, other, other ^ 1], k=2)
        found = case.solutions(*map(indicator, [*inputs, make(case.encoder, inputs)]))
        assert len(found) == 4 and all(values[-1] == meaning(values[2:4]) for values in found)


def test_any_view_sets_the_others_by_propagation():
    for seed in range(60):
        case = Case(random.Random(seed), [seed % 12 + 2])
        case.add_views()
        finish(case.encoder)
        [x], session = case.variables[1].integers, Session(case.encoder.problem, Options())
        weights = [(x.bits, [1, 2, 4, 8]), (x.ladder, [1] * x.span), (x.values[1:], range(1, x.span + 1))]
        views = [Sum({}, dict(zip(*pair, strict=False)), x.lower) for pair in weights]
        value = case.rng.choice(case.points())[1]
        pattern = [literal for view in views for literal in view.pattern_of(value)]
        pattern += [literal ^ (value != x.lower) for literal in x.values[:1]]
        for view in [view for view in views if view.terms]:
            is_consistent, assigned = session.propagate(view.pattern_of(value), False)
            assert is_consistent and sorted(assigned) == sorted(pattern)


def test_literals_are_chosen_by_use():
    encoder = Encoder(Problem())
    first, second, third, count = [new_integer(encoder, 2, 5, name) for name in ("a", "b", "c", "n")]
    require(encoder, third - second, AT_LEAST)
    require(encoder, second - first - 2, AT_LEAST, Guard(0, (encoder.new_literal(),)))
    require(encoder, 3 * count - 12, EQUAL, Guard(7))
    spelling = spelled(encoder, count)
    terms, constant = spelling.terms, spelling.constant
    assert list(encoder.problem.rows)[-1] == Row([(3 * weight, bit) for weight, bit in terms], EQUAL, 6, 7)
    rungs = {f"{name} >= {value}" for name in "abc" for value in (3, 4, 5)}
    assert (set(names_of(encoder).values()), constant) == (rungs | {"bit 0 of n - 2", "bit 1 of n - 2"}, 2)


def test_a_product_of_many_factors_stays_small():
    encoder = Encoder(Problem())
    total = new_integer(encoder, 1, 9)
    for _ in range(6):
        total = product(encoder, total, new_integer(encoder, 1, 9))
    require(encoder, total - 5040, AT_MOST)
    finish(encoder)
    assert encoder.problem.variable_count < 500


def test_a_row_with_a_big_m_also_binds_its_literals_alone():
    model = prs.Model()
    early, late, follows, waits = model.int(0, 10**6), model.int(0, 600_000), model.bool(), model.bool()
    model.add(late - early + 700_000 * waits >= 700_000 - 2 * 10**6 * (1 - follows))
    assert model.forced([waits], assumptions=[follows]) == [waits]
    [implied] = [row for row in model._store.problem.rows if row.line == IMPLIED]
    assert len(implied.terms) == 2
    assert model.count(project=[follows, waits]) == 3
