import re

import pytest
from hypothesis import given, settings

from prs.problem.answer import Answer, Status
from prs.problem.problem import Objective
from tests.soak.runner import Job, Soak, Tally, main
from tests.soak.trials import assert_is_right
from tests.support.problems import literal, problem_of, random_problem, randoms, row, solutions
from tests.support.truth_tables import number_of, table_of


@settings(max_examples=60)
@given(randoms)
def test_truth_tables_agree_with_trying_each_model(rng):
    problem = random_problem(rng, objective=True, most_variables=8)
    assert table_of(problem.variable_count, problem.rows) == sum(1 << number_of(model) for model in solutions(problem))


@pytest.mark.parametrize(
    ("answer", "bounds", "complaint"),
    [
        (Answer(Status.UNSATISFIABLE), [], "UNSATISFIABLE is wrong"),
        (Answer(Status.OPTIMAL, b"\0\0", 5), [], "no solution"),
        (Answer(Status.OPTIMAL, b"\0\1", 6), [], "another cost"),
        (Answer(Status.OPTIMAL, b"\0\1", 7), [], "not the optimum"),
        (Answer(Status.OPTIMAL, b"\1\0", 6), [5, 7, 6], "above the optimum"),
    ],
)
def test_each_kind_of_wrong_answer_is_caught(answer, bounds, complaint):
    problem = problem_of(2, [row("a + b >= 1")], Objective([(1, literal("a")), (2, literal("b"))], 5))
    assert_is_right(problem, Answer(Status.OPTIMAL, b"\1\0", 6), [5, 6])
    with pytest.raises(AssertionError, match=complaint):
        assert_is_right(problem, answer, bounds)


def test_a_short_run_reaches_every_strategy(capsys):
    assert main(["--problems", "500", "--jobs", "2"]) == 0
    output = capsys.readouterr().out
    totals = {name: int(total) for name, total in re.findall(r"(?m)^(\w+) +(\d+) +\d+$", output)}
    assert totals["optimal"] + totals["satisfiable"] + totals["unsatisfiable"] == 500
    assert {"proofs", "deleted", "recovered", "cores", "lp_solves", "cuts", "flips", "symmetries"} <= totals.keys()


def test_a_fault_names_its_seed(monkeypatch, capsys):
    monkeypatch.setattr("tests.soak.trials.table_of", lambda count, rows: 1 // 0)
    tally = Tally()
    tally.try_seed(41, Soak(9))
    assert tally.faults == 1
    assert "--seed 41 --problems 1 --variables 9" in capsys.readouterr().out


def test_so_does_a_crash(capsys):
    job = Job(range(17, 10**6), Soak(9))
    job.process.kill()
    assert job.tally().faults == 1
    assert "--seed 17 " in capsys.readouterr().out
