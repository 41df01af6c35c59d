import math
from itertools import combinations, product

import pytest
from hypothesis import given

import prs
from benchmarks.extended_clauses import example_5_1_c
from prs import logic
from prs.problem.exact import sides_of
from prs.problem.rows import AT_LEAST, Row
from tests.logic.models import (
    Lettered,
    clauses_of,
    fewer,
    fewest,
    literal_sets,
    model_of,
    points,
    primes_of,
    satisfying,
    texts,
)
from tests.support.problems import (
    clause,
    problem_of,
    random_linear_row,
    random_literals,
    random_rows,
    randoms,
    solutions,
)


def random_inequality(rng, count):
    bits = rng.choice([1, 2, 3, 5, 70])
    terms = [(1 + rng.getrandbits(bits), x) for x in random_literals(rng, count, count - rng.randrange(2))]
    return Row(terms, AT_LEAST, rng.randint(0, sum(weight for weight, _ in terms) + 1))


def random_context(rng, count):
    rows = [clause(random_literals(rng, count, rng.randint(2, 3))) for _ in range(rng.randint(1, count))]
    return problem_of(count, [*rows, *random_rows(rng, count, rng.choice([3, 70]))])


@pytest.mark.parametrize(
    ("inequality", "expected"),
    [
        pytest.param("5a 4b 3c 2d e >= 11", ["a + b + c + d >= 3", "a + b + e >= 2", "a >= 1"], id="3.7"),
        pytest.param("79a 53b 53c 45d 45e >= 97", ["a + b + c + d + e >= 2", "a + b + c >= 1"], id="5.1a"),
        pytest.param("774a 76b 22c 42d 21e 760f 818g 62h 785i >= 1860", ["a + f + g + i >= 3"], id="5.1b"),
        pytest.param("5a 4b 3c >= 6", ["a + b + c >= 2"], id="8.6a"),
        pytest.param("a b ~d e ~f ~g ~a ~c ~d ~e f g >= 7", ["b + ~c + ~d >= 2", "~d >= 1"], id="9.3"),
    ],
)
def test_barths_examples(inequality, expected):
    assert texts(logic.extended_clauses(Lettered(9).parse(inequality))) == expected


def test_example_2_3_is_brought_to_normal_form():
    a, b, c, d, e, f = Lettered(6).letters
    total = -6 * a - 5 * f + 4 * c + 3 * f + 3 * d + 3 * c + 2 * a + 2 * ~c + 2 * e - 2 * ~f + b
    assert texts(logic.extended_clauses(total >= 7)) == ["c >= 1", "~a + b + c >= 2", "~a + c + d + e >= 3"]


def test_example_5_1_c():
    sets, clauses = logic.compact_clauses(example_5_1_c()), logic.extended_clauses(example_5_1_c())
    assert (len(sets), sum(each.count for each in sets), len(clauses_of(clauses))) == (253, 4282, 4282)


def test_example_6_4():
    sets = logic.compact_clauses(Lettered(6).parse("5a 5b 4c 3d 3e 3f >= 12"))
    assert sorted((each.degree, str(each.common), str(each.choices), each.count) for each in sets) == [
        (2, "[a, b, c]", "[(1, [d, e, f])]", 3),
        (3, "[a, b, c, d, e, f]", "[]", 1),
    ]


def test_examples_8_2_and_8_3():
    model = Lettered(6, "~a b c f >= 2")
    reduced = logic.reduce_coefficients(model.parse("10a 5b 4c 3d 3e >= 10"), model)
    assert str(reduced) == "6*a + 5*b + 4*c + 3*d + 3*e >= 10"
    assert "a + b + c + d >= 2" in texts(logic.extended_clauses(reduced))
    model = Lettered(7, "~a b >= 1", "c d g >= 2", "d e f >= 1")
    reduced = logic.reduce_coefficients(model.parse("5a 4b 4c 4d 3e 2f >= 11"), model)
    assert str(reduced) == "3*a + 4*b + 4*c + 4*d + 3*e + 2*f >= 11"


def test_example_8_10():
    model = Lettered(6, "~b ~c >= 1")
    inequality = model.parse("6a 5b 4c 3d 2e f >= 13")
    alone, in_context = (set(texts(logic.extended_clauses(inequality, given=given))) for given in (None, model))
    assert (len(alone), len(in_context), alone - in_context) == (5, 3, {"a + d >= 1", "a + e + f >= 1"})


def test_example_8_6_gets_its_cardinality_back_by_a_diagonal_sum():
    assert texts(logic.prime_clauses(Lettered(3, "a c >= 1", "b c >= 1", "a b >= 1"))) == ["a + b + c >= 2"]


def test_the_sum_of_two_disjoint_clauses_is_prime():
    primes = logic.prime_clauses(Lettered(4, "a b >= 1", "c d >= 1"))
    assert texts(primes) == ["a + b + c + d >= 2", "a + b >= 1", "c + d >= 1"]


@given(randoms)
def test_extended_clauses_are_exactly_the_prime_ones(rng):
    count = rng.randint(2, 7)
    model, row = Lettered(count), random_inequality(rng, count)
    constraint, literals = model.constraint(row), [literal for _, literal in row.terms]
    subsets = [frozenset(each) for size in range(count + 1) for each in combinations(literals, size)]
    expected, weakness = primes_of(satisfying([constraint], points(count)), subsets), rng.randrange(3)
    assert clauses_of(logic.extended_clauses(constraint)) == expected
    strongest = {(literals, degree) for literals, degree in expected if len(literals) - degree <= weakness}
    assert clauses_of(logic.extended_clauses(constraint, max_weakness=weakness)) == strongest
    expanded = [
        prs.at_least(each.degree, [*each.common, *(literal for part in chosen for literal in part)])
        for each in logic.compact_clauses(constraint)
        for chosen in product(*[combinations(literals, count) for count, literals in each.choices])
    ]
    assert clauses_of(expanded) == expected


@fewer
@given(randoms)
def test_any_linear_constraint_keeps_its_solutions(rng):
    model = Lettered(6)
    constraint = model.constraint(random_linear_row(rng, 6, rng.choice([2, 4, 70])))
    for letter in rng.sample(model.letters, rng.randrange(3)):
        constraint = prs.implies(letter, constraint)
    assert satisfying(logic.extended_clauses(constraint), points(6)) == satisfying([constraint], points(6))


def test_a_context_drops_clauses_but_no_meaning():
    dropped = []

    @fewer
    @given(randoms)
    def is_equivalent(rng):
        context = random_context(rng, 7)
        model, candidates = model_of(context), solutions(context)
        constraint = model.constraint(random_inequality(rng, 7))
        alone, needed = logic.extended_clauses(constraint), logic.extended_clauses(constraint, given=model)
        assert clauses_of(needed) <= clauses_of(alone)
        assert satisfying(needed, candidates) == satisfying([constraint], candidates)
        dropped.append(len(needed) < len(alone))

    is_equivalent()
    assert any(dropped)


@fewest
@given(randoms)
def test_reduced_coefficients_are_equivalent_and_as_small_as_the_rule_allows(rng):
    context = random_context(rng, 5)
    model, candidates = model_of(context), solutions(context)
    constraint = model.constraint(random_inequality(rng, 5))
    reduced = logic.reduce_coefficients(constraint, model)
    assert satisfying([reduced], candidates) == satisfying([constraint], candidates)
    assert set(satisfying([reduced], points(5))) <= set(satisfying([constraint], points(5)))
    terms, degree = next(sides_of(reduced._row()))
    for _, literal in terms:
        holding = [point for point in candidates if point[literal >> 1] != literal & 1]
        assert min(sum(weight for weight, x in terms if point[x >> 1] != x & 1) for point in holding) <= degree


@fewer
@given(randoms)
def test_generalised_resolution_gives_exactly_the_primes(rng):
    count = rng.randint(3, 5)
    problem = problem_of(count, [row for _ in range(rng.randint(0, 3)) for row in random_rows(rng, count, 3)])
    assert clauses_of(logic.prime_clauses(model_of(problem))) == primes_of(solutions(problem), literal_sets(count))


def test_primes_leave_hidden_literals_out():
    model = Lettered(4)
    a, b, c, d = model.letters
    model.add(a * b + c * d >= 1)
    expected = primes_of([point for point in points(4) if all(point[:2]) or all(point[2:])], literal_sets(4))
    assert clauses_of(logic.prime_clauses(model)) == expected


def test_long_rows_with_few_clauses_are_within_the_cap():
    model = prs.Model()
    switch, *rest = (model.bool() for _ in range(2001))
    assert len(logic.extended_clauses(2000 * switch + sum(rest) >= 2000)) == 2000
    assert len(logic.extended_clauses(prs.dot(range(10**6, 10**6 + 200), rest[:200]) >= 10**8)) == 1
    (only,) = logic.compact_clauses(1000 * switch + sum(rest) >= 1000)
    assert only.count == math.comb(2000, 1001)
    with pytest.raises(logic.TooLargeError, match="more than 1000000 literals"):
        logic.extended_clauses(1000 * switch + sum(rest) >= 1000)


def test_the_cap_is_exact():
    constraint = Lettered(5).parse("5a 4b 3c 2d e >= 11")
    assert len(logic.extended_clauses(constraint, max_literals=8)) == 3
    for transform in (logic.extended_clauses, logic.compact_clauses):
        with pytest.raises(logic.TooLargeError, match="more than 7 literals"):
            transform(constraint, max_literals=7)


def test_the_search_is_capped_too(monkeypatch):
    monkeypatch.setattr("prs.problem.caps.LEAST_STEPS", 0)
    model = prs.Model()
    letters = [model.bool() for _ in range(60)]
    model.add(sum(letters) >= 30)
    with pytest.raises(logic.TooLargeError, match="more than 1000 steps"):
        logic.prime_clauses(model, max_literals=1000)
    with pytest.raises(logic.TooLargeError, match="more than 10 steps"):
        logic.extended_clauses(prs.dot(range(1000, 1060), letters) >= 30_000, max_literals=10)


def test_mistakes_are_named():
    model = Lettered(2)
    a, b = model.letters
    with pytest.raises(ValueError, match="not a linear constraint"):
        logic.extended_clauses(a + b != 1)
    with pytest.raises(ValueError, match="expected an inequality"):
        logic.reduce_coefficients(a + b == 1, model)
    with pytest.raises(ValueError, match="another model"):
        logic.extended_clauses(a, given=Lettered(2))
    with pytest.raises(ValueError, match="max_weakness must be 0 or more"):
        logic.extended_clauses(a, max_weakness=-1)
    with pytest.raises(TypeError, match="expected a literal or a comparison"):
        logic.compact_clauses(a + b)
    with pytest.raises(TypeError, match="expected a model"):
        logic.prime_clauses([a + b >= 1])
