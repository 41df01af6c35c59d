from itertools import combinations, product

from hypothesis import given

from prs import logic
from prs.problem.exact import sides_of
from prs.problem.literals import from_dimacs
from prs.problem.rows import AT_LEAST, Row
from prs.solve.horn import horn_renaming, smallest_backdoor
from prs.solve.limits import Limits
from tests.logic.models import Lettered, fewest, literal_sets, true_literals
from tests.support.problems import (
    clause,
    from_clauses,
    problem_of,
    random_linear_row,
    random_literals,
    randoms,
    solutions,
)

EXAMPLE_9 = [[1, 2, 3], [1, 2, -3, 4], [1, -2, 4], [-2, 3, -4], [-1]]


def is_horn(clauses, defaults, deleted=()):
    return all(sum(x >> 1 not in deleted and defaults[x >> 1] == x & 1 for x in each) <= 1 for each in clauses)


def fewest_deletions(count, clauses):
    for size in range(count + 1):
        for deleted in combinations(range(count), size):
            if any(is_horn(clauses, defaults, deleted) for defaults in product((0, 1), repeat=count)):
                return size
    raise AssertionError


def test_example_8():
    assert horn_renaming(from_clauses(2, [[1, 2], [-1, -2]]), Limits()) in (b"\1\0", b"\0\1")
    assert horn_renaming(from_clauses(3, [[1, 2, 3], [-1, -2, -3]]), Limits()) is None


def test_example_9():
    backdoor = smallest_backdoor(from_clauses(4, EXAMPLE_9), Limits())
    assert len(backdoor.variables) == 1 and backdoor.is_smallest
    assert is_horn([map(from_dimacs, each) for each in EXAMPLE_9], backdoor.defaults, backdoor.variables)


@fewest
@given(randoms)
def test_backdoors_of_clauses_are_smallest(rng):
    count = rng.randint(1, 6)
    clauses = [random_literals(rng, count, rng.randint(1, 4)) for _ in range(rng.randint(0, 10))]
    problem = problem_of(count, map(clause, clauses))
    backdoor, hurried = smallest_backdoor(problem, Limits()), smallest_backdoor(problem, Limits(0))
    assert backdoor.is_smallest and len(backdoor.variables) == fewest_deletions(count, clauses)
    assert is_horn(clauses, backdoor.defaults, backdoor.variables)
    assert is_horn(clauses, hurried.defaults, hurried.variables)
    assert (horn_renaming(problem, Limits()) is None) == bool(backdoor.variables)


def shortest_clauses(count, side):
    truths = [true_literals(point) for point in solutions(problem_of(count, [Row(side.terms, AT_LEAST, side.degree)]))]
    implied = [literals for literals in literal_sets(count) if all(literals & truth for truth in truths)]
    return [literals for literals in implied if not any(other < literals for other in implied)]


@fewest
@given(randoms)
def test_a_weighted_row_counts_as_its_shortest_clauses(rng):
    rows = [random_linear_row(rng, 5, rng.choice([2, 3, 70])) for _ in range(3)]
    clauses = [each for row in rows for side in sides_of(row) for each in shortest_clauses(5, side)]
    backdoor = smallest_backdoor(problem_of(5, rows), Limits())
    assert len(backdoor.variables) == fewest_deletions(5, clauses)
    assert is_horn(clauses, backdoor.defaults, backdoor.variables)


def test_a_row_with_too_many_clauses_counts_as_one():
    model = Lettered(20)
    model.add(model.total([(20 + index, 2 * index) for index in range(20)]) >= 300)
    backdoor = logic.horn_backdoor(model)
    assert (str(logic.horn_renaming(Lettered(4, "3~a b c d >= 3"))), backdoor.variables) == ("[]", [])
    assert len(backdoor.renamed) >= 19
