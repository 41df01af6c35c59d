from itertools import pairwise
from math import perm

import pytest

from prs.cli.main import main
from prs.generate.balls_and_slots import balls_and_slots_clauses
from prs.generate.random_clauses import facts_for, random_clauses
from tests.support.problems import from_clauses, solutions


def test_balls_and_slots_have_the_published_numbers_of_clauses():
    sizes = [len(balls_and_slots_clauses(balls, balls - 1)[1]) for balls in range(2, 11)]
    assert sizes == [3, 12, 34, 75, 141, 238, 372, 549, 775]


@pytest.mark.parametrize(("balls", "slots"), [(1, 1), (2, 1), (2, 4), (3, 3), (4, 3)])
def test_each_solution_is_a_placing_of_the_balls(balls, slots):
    assert len(solutions(from_clauses(*balls_and_slots_clauses(balls, slots)))) == perm(slots, balls)


def test_random_clauses_have_distinct_variables_whose_signs_alternate():
    clauses = random_clauses(300, 20, 2, 5, seed=1)
    assert len(clauses) == 300
    assert {len({abs(literal) for literal in clause}) for clause in clauses} == {2, 3, 4, 5}
    histories = [[each for clause in clauses for each in clause if abs(each) == variable] for variable in range(1, 21)]
    assert all(earlier == -later for history in histories for earlier, later in pairwise(history))
    assert {history[0] > 0 for history in histories} == {False, True}
    assert clauses == random_clauses(300, 20, 2, 5, seed=1) != random_clauses(300, 20, 2, 5, seed=2)


@pytest.mark.parametrize("least_free", [0, 1, 3, 7])
def test_facts_leave_enough_free_variables_and_no_more_can_be_added(least_free):
    clauses = random_clauses(300, 100, 7, 7, seed=0)
    fixed = {variable for [variable] in facts_for(clauses, 100, least_free, None)}

    def fewest_free(variables):
        return min(sum(abs(literal) not in variables for literal in clause) for clause in clauses)

    assert fewest_free(fixed) >= least_free
    assert all(fewest_free(fixed | {other}) < least_free for other in set(range(1, 101)) - fixed)


@pytest.mark.parametrize(
    ("words", "header"),
    [
        ("balls-and-slots 4", "p cnf 12 34"),
        ("random 30 10 2 --longest 4 --seed 5", "p cnf 10 30"),
        ("implication 30 20 7 --fixed 4", "p cnf 20 34"),
    ],
)
def test_the_comment_is_a_command_that_writes_the_same_file(capfd, words, header):
    assert main(["generate", *words.split()]) == 0
    lines = capfd.readouterr().out.splitlines()
    assert lines[1] == header
    assert main(lines[0].split()[2:]) == 0
    assert capfd.readouterr().out.splitlines() == lines


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("balls-and-slots 1", "from 1 to 160 slots"),
        ("balls-and-slots 161 3", "from 1 to 160 balls"),
        ("random 5 3 4", "longest clause <= variables"),
        ("random 5 9 4 --longest 3", "shortest clause <= longest"),
        ("random 5 9 0", "1 <= shortest"),
        ("random -1 9 3", "from 0 to 3333333 clauses"),
        ("random 5 9 3 --seed -1", "the seed must be"),
        ("implication 5 9 2", "length of the shortest clause"),
        ("implication 50 9 3 --fixed 1", "from 0 to 0 variables"),
    ],
)
def test_bad_sizes_are_refused(capsys, words, message):
    with pytest.raises(SystemExit, match="2"):
        main(["generate", *words.split()])
    assert message in capsys.readouterr().err
