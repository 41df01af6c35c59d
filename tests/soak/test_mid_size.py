import math

import pytest

from prs.problem.answer import Answer, Status
from prs.problem.problem import Objective
from tests.soak.mid_size import STAGES, Known, ask_cpsat, assert_agrees
from tests.soak.runner import Soak, Tally
from tests.support.problems import literal, problem_of, row

PROBLEM = problem_of(2, [row("a + b >= 1")], Objective([(1, literal("a")), (2, literal("b"))], 5))


def test_cpsat_gives_the_optimum_in_our_terms():
    assert ask_cpsat(PROBLEM) == (6, 6)
    assert ask_cpsat(problem_of(2, [row("a + b >= 1")], Objective([(3, literal("~a")), (1, literal("a"))], 5))) == (
        6,
        6,
    )
    assert ask_cpsat(problem_of(2, [row("a + b >= 3")], PROBLEM.objective)) == (math.inf, math.inf)


@pytest.mark.parametrize(
    ("answer", "known", "complaint"),
    [
        (Answer(Status.UNSATISFIABLE), Known(6, 6), "UNSATISFIABLE is wrong"),
        (Answer(Status.OPTIMAL, b"\0\0", 5), Known(6, 6), "no solution"),
        (Answer(Status.OPTIMAL, b"\0\1", 6), Known(6, 6), "another cost"),
        (Answer(Status.OPTIMAL, b"\0\1", 7), Known(5, 6), "not the optimum"),
        (Answer(Status.UNKNOWN, bound=7), Known(6, 6), "above the optimum"),
        (Answer(Status.OPTIMAL, b"\1\0", 6), Known(7, 7), "CP-SAT is wrong"),
    ],
)
def test_each_kind_of_wrong_answer_is_caught(answer, known, complaint):
    assert_agrees(PROBLEM, [Answer(Status.UNKNOWN, bound=5), Answer(Status.OPTIMAL, b"\1\0", 6, 6)], Known(6, 6))
    with pytest.raises(AssertionError, match=complaint):
        assert_agrees(PROBLEM, [answer], known)


def test_a_short_run_reaches_the_later_stages():
    tally = Tally()
    for seed in range(40):
        tally.try_seed(seed, Soak(None))
    assert (tally.passed, tally.faults) == (40, 0)
    stages = [*STAGES.keys() - {"components"}, "a restart", "threads"]
    assert {"proofs", "optimal", *(f"reached {stage}" for stage in stages)} <= tally.problems.keys()
