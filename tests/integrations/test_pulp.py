import random
from decimal import Decimal
from fractions import Fraction

import numpy
import pulp
import pytest

from prs.integrations.pulp import PRS, register

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


def problem_of(objective, *constraints, sense=pulp.LpMinimize):
    problem = pulp.LpProblem("test", sense)
    problem.objective = objective if objective is None else pulp.lpSum([objective])
    for constraint in constraints:
        problem += constraint
    return problem


def integer(name, upper=None):
    return pulp.LpVariable(name, 0, upper, pulp.LpInteger)


def market_split():
    """Any assignment is a solution, and the best one is hard to show."""
    draw = random.Random(0)
    chosen, misses = [integer(f"x{index}", 1) for index in range(90)], [integer(f"miss{index}") for index in range(9)]
    sums = [pulp.lpSum(draw.randrange(100) * x for x in chosen) + miss == 2200 for miss in misses]
    return problem_of(pulp.lpSum(misses) + 10**6, *sums), chosen + misses


def test_the_defaults_of_pulp_need_no_bounds_or_categories(capsys):
    make, stock, setup = pulp.LpVariable("make é", 0), pulp.LpVariable("End", 0), integer("setup", 1)
    capacity = make <= 50 * setup
    problem = problem_of(2 * make + 1.5 * stock + 100 * setup + 1, make - stock == 20.5, capacity)
    assert problem.solve(PRS(msg=False)) == pulp.LpStatusOptimal
    assert (pulp.value(problem.objective), make.value(), stock.value(), capacity.slack) == (142, 20.5, 0, 29.5)
    assert (problem.sol_status, capsys.readouterr().out) == (pulp.LpSolutionOptimal, "")
    problem.solve(PRS())
    assert capsys.readouterr().out.endswith("PRS: OPTIMAL, objective 142, bound 142\n")


def test_verdicts_without_a_solution_leave_no_values():
    x = integer("x")
    problem = problem_of(x, x >= 3, sense=pulp.LpMaximize)
    assert problem.solve(PRS(msg=False)) == pulp.LpStatusUnbounded
    problem += x <= 7
    assert (problem.solve(PRS(msg=False)), x.value()) == (pulp.LpStatusOptimal, 7)
    problem += 2 * x == 7
    assert (problem.solve(PRS(msg=False)), x.value()) == (pulp.LpStatusInfeasible, None)
    assert [constraint.slack for constraint in problem.constraints()] == [None] * 3


def test_a_problem_with_no_objective_and_ordered_sets():
    x, y, z = (integer(name, 2) for name in "xyz")
    problem = problem_of(None, x + y + z == 4, x >= 1)
    problem.sos2["set"] = {x: 1, y: 3, z: 2}
    assert (problem.solve(PRS(msg=False, threads=2)), x.value(), y.value(), z.value()) == (1, 2, 0, 2)


@pytest.mark.parametrize("third", [1 / 3, Fraction(1, 3), numpy.float64(1 / 3), Decimal(1) / 3], ids=range(4))
def test_a_rounded_number_is_the_fraction_that_it_stands_for(third):
    x = integer("x")
    problem = problem_of(x, pulp.LpConstraint({x: third}, pulp.LpConstraintEQ, rhs=0.1 + 0.2 + 1.7))
    assert (problem.solve(PRS(msg=False)), x.value()) == (pulp.LpStatusOptimal, 6)


def test_digits_that_stand_get_a_warning_with_a_refutation():
    problem = problem_of(None, integer("x") * (1 / 3) == 2)
    with pytest.warns(UserWarning, match="numbers such as 0.3333333333333333 are taken exactly"):
        assert problem.solve(PRS(msg=False, keep_digits=True)) == pulp.LpStatusInfeasible


def test_a_mixed_problem_is_refused_and_so_is_its_relaxation():
    x, y = integer("x"), integer("y")
    problem = problem_of(x + y, 2 * x + 3 * y <= 7, 5 * x + y <= 9, sense=pulp.LpMaximize)
    assert problem.solve(PRS(msg=False)) == pulp.LpStatusOptimal
    with pytest.raises(pulp.PulpSolverError, match=r"'x' is continuous.*needs a mixed-integer solver"):
        problem.solve(PRS(mip=False))


def test_a_limit_or_a_gap_gives_a_solution_that_is_not_called_the_best():
    problem, _ = market_split()
    assert problem.solve(PRS(msg=False, timeLimit=0)) == pulp.LpStatusNotSolved
    assert problem.sol_status == pulp.LpSolutionNoSolutionFound
    assert problem.solve(PRS(msg=False, gapRel=0.5)) == pulp.LpStatusOptimal
    assert (problem.sol_status, problem.valid()) == (pulp.LpSolutionIntegerFeasible, True)


def test_a_warm_start_is_the_first_solution(capsys):
    problem, variables = market_split()
    for variable in variables:
        variable.setInitialValue(2200 * (variable.upBound is None))
    problem.solve(PRS(warmStart=True, gapAbs=10**6))
    assert f"objective {10**6 + 9 * 2200}" in capsys.readouterr().out.splitlines()[1]


def test_options_survive_a_copy_and_a_dictionary():
    register()
    solver = PRS(msg=False, timeLimit=5, seed=3, gapRel=0.1)
    assert solver.copy().toDict() == pulp.getSolverFromDict(solver.toDict()).toDict() == solver.toDict()
    with pytest.raises(TypeError, match="sead"):
        PRS(sead=3)
