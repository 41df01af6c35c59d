import random
from itertools import product

import cpmpy as cp
import pytest
from cpmpy.exceptions import NotSupportedError
from cpmpy.expressions.utils import argval
from cpmpy.solvers.solver_interface import ExitStatus
from cpmpy.tools.explain import marco, mus
from cpmpy.transformations.get_variables import get_variables

from prs.integrations.cpmpy import CPM_prs, register
from tests.integrations.random_models import Vocabulary

register()


def values_of(variables):
    return tuple(variable.value() for variable in variables)


def listed(source, variables, **arguments):
    found = []
    assert source.solveAll(display=lambda: found.append(values_of(variables)), **arguments) == len(found)
    return sorted(found)


def brute_force(constraints, variables):
    found = []
    for values in product(*[range(variable.lb, variable.ub + 1) for variable in variables]):
        for variable, value in zip(variables, values, strict=True):
            variable._value = bool(value) if variable.is_bool() else value
        if all(map(argval, constraints)):
            found.append(values)
    return found


def default_solver(*constraints):
    return cp.SolverLookup.get(None, cp.Model(*constraints))


def market_split(rows=6):
    """Far beyond any solver's reach in a second."""
    rng, x = random.Random(1), cp.boolvar(shape=10 * (rows - 1))
    weights = [[rng.randrange(100) for _ in x] for _ in range(rows)]
    return x, [cp.sum(x * row) - sum(row) // 2 for row in weights]


def test_random_constraints_have_the_solutions_of_brute_force():
    for seed in range(100):
        constraint = Vocabulary(random.Random(seed)).condition(1 + seed % 2)
        variables = get_variables(constraint)
        assert listed(CPM_prs(cp.Model(constraint)), variables) == brute_force([constraint], variables), seed


def test_random_models_have_the_solutions_of_the_default_solver():
    for seed in range(25):
        words = Vocabulary(random.Random(seed))
        model = cp.Model(words.conditions(1, 2))
        variables = get_variables(model.constraints)
        theirs = set(listed(model, variables))  # it may repeat a solution for the sake of a helper variable
        assert listed(model, variables, solver="prs") == sorted(theirs), seed
        assert model.status().exitstatus is (ExitStatus.OPTIMAL if theirs else ExitStatus.UNSATISFIABLE)


def run_random_dialogue(seed):
    """Add constraints, change the objective, hint and assume, in step with the default solver."""
    rng = random.Random(seed)
    words = Vocabulary(rng)
    constraints, objective = [words.flags[0] | (cp.sum(words.variables) != 0)], None
    ours, theirs = CPM_prs(cp.Model(constraints), seed=seed), default_solver(constraints)
    for _ in range(4):
        constraints.append(words.literal().implies(words.condition(1)) if rng.randrange(3) else words.condition(2))
        ours += constraints[-1]
        theirs += constraints[-1]
        if rng.random() < 0.4:
            objective, is_minimised = words.number(1) + 2 * words.number(1), rng.random() < 0.5
            ours.objective(objective, is_minimised)
            theirs.objective(objective, is_minimised)
        if rng.random() < 0.4:
            hinted = rng.sample(words.variables, 3)
            ours.solution_hint(hinted, [rng.randint(variable.lb - 1, variable.ub) for variable in hinted])
        assumptions = [words.literal() for _ in range(rng.randrange(4))]
        is_satisfiable = theirs.solve(assumptions=assumptions, num_workers=1)
        assert ours.solve(assumptions=assumptions, time_limit=60) == is_satisfiable, seed
        assert ours.objective_value() == theirs.objective_value(), seed
        if is_satisfiable:
            assert all(map(argval, constraints + assumptions)), seed
            assert objective is None or objective.value() == ours.objective_value(), seed
            assert ours.status().exitstatus is (ExitStatus.FEASIBLE if objective is None else ExitStatus.OPTIMAL)
        else:
            assert set(values_of(words.variables)) == {None}
            assert set(ours.get_core()) <= set(assumptions), seed
            assert not theirs.solve(assumptions=ours.get_core(), num_workers=1), seed


def test_random_dialogues_agree_with_the_default_solver():
    for seed in range(25):
        run_random_dialogue(seed)


def test_queens_are_counted_and_the_solver_stays_usable():
    queens = cp.intvar(0, 5, shape=6)
    solver = CPM_prs()
    solver += [cp.AllDifferent([queens[row] + slope * row for row in range(6)]) for slope in (-1, 0, 1)]
    assert solver.solveAll(solution_limit=3) == 3
    assert solver.status().exitstatus is ExitStatus.FEASIBLE
    assert solver.solveAll() == solver.solveAll() == 4
    assert solver.solve()


def test_all_different_is_refuted_by_counting():
    assert not cp.Model(cp.AllDifferent(cp.intvar(1, 20, shape=21))).solve(solver="prs")


def test_integers_beyond_64_bits_stay_exact():
    x, y = cp.intvar(0, 10**30, name="x"), cp.intvar(-5, 10**6, name="y")
    solver = CPM_prs(cp.Model(x == 10**22 * y + 1, y != 10**6, maximize=y))
    assert solver.solve()
    assert (x.value(), solver.objective_value()) == (999_999 * 10**22 + 1, 999_999)


def test_wide_integers_multiply():
    p, q = cp.intvar(2, 200, shape=2)
    assert listed(CPM_prs(cp.Model(p * q == 101 * 103, cp.AllDifferent(p, q))), [p, q]) == [
        (101, 103),
        (103, 101),
    ]


def test_what_is_undefined_is_false():
    x, zero = cp.intvar(0, 3), cp.intvar(0, 0)
    for undefined in (x // zero >= 0, x % zero >= 0, cp.Element([1, 2], x + 2) >= 0):
        assert cp.Model(undefined).solveAll(solver="prs") == 0
        assert cp.Model(~undefined).solveAll(solver="prs") == 4


def test_a_negated_automaton_keeps_words_outside_its_alphabet():
    word = cp.intvar(0, 2, shape=2)
    only_zeros = cp.Regular(word, [("start", 0, "start"), ("start", 1, "dead")], "start", ["start"])
    assert cp.Model(~only_zeros).solveAll(solver="prs") == 8


def test_a_model_without_variables():
    assert cp.Model().solve(solver="prs")
    assert not cp.Model(False).solve(solver="prs")


def test_a_valid_hint_is_the_solution():
    x, flag = cp.intvar(-5, 100, shape=3), cp.boolvar()
    solver = CPM_prs(cp.Model(flag | (cp.sum(x) == 60), x[0] != 1))
    solver.solution_hint([x, ~flag], [[70, -3, 0], False])
    assert solver.solve()
    assert values_of([*x, flag]) == (70, -3, 0, True)


def test_a_time_limit_leaves_the_status_unknown():
    x, errors = market_split()
    solver = CPM_prs(cp.Model([error == 0 for error in errors]))
    assert not solver.solve(time_limit=0.05)
    assert (solver.status().exitstatus, x[0].value()) == (ExitStatus.UNKNOWN, None)
    assert solver.solveAll(time_limit=0.05) == 0
    assert solver.status().exitstatus is ExitStatus.UNKNOWN


def test_a_time_limit_keeps_the_best_solution_and_each_is_displayed():
    x, errors = market_split()
    objective, costs = cp.sum(errors), []
    solver = CPM_prs(cp.Model([error >= 0 for error in errors], minimize=objective))
    solver.solution_hint(x, [True] * len(x))
    assert solver.solve(time_limit=0.5, display=lambda: costs.append(objective.value()), lp=False)
    assert solver.status().exitstatus is ExitStatus.FEASIBLE
    assert costs == sorted(set(costs), reverse=True)
    assert costs[-1] == solver.objective_value()


def test_the_explanation_tools_take_the_name():
    x, y = cp.intvar(0, 9, name="x"), cp.intvar(0, 9, name="y")
    soft = [x > y, y > 5, x < 6, x + y > 2, y > x]

    def explanations(solver):
        return {(kind, frozenset(map(str, found))) for kind, found in marco(soft, solver=solver, map_solver=solver)}

    assert explanations("prs") == explanations("ortools")
    assert ("MUS", frozenset(map(str, mus(soft, solver="prs")))) in explanations("prs")


def test_registering_twice_adds_one_solver_that_is_not_the_default():
    register()
    names = [name for name, _ in cp.SolverLookup.base_solvers()]
    assert (names[0], names.count("prs")) == ("ortools", 1)


@pytest.mark.parametrize(
    ("misuse", "error", "words"),
    [
        (lambda solver, x: solver.add(x >= 1.5), NotSupportedError, "whole numbers"),
        (lambda solver, x: solver.add(cp.DirectConstraint("AddCircuit", ([x],))), NotSupportedError, "cannot express"),
        (lambda solver, x: solver.minimize([x]), NotSupportedError, "integer expression"),
        (lambda solver, x: (solver.minimize(x), solver.solveAll()), NotSupportedError, "optimal solutions"),
        (lambda solver, x: solver.solve(time_limit=0), ValueError, "positive"),
        (lambda solver, x: solver.solve(assumptions=[x]), TypeError, "Boolean variable"),
        (lambda solver, x: solver.solve(speed=11), TypeError, "unknown option"),
        (lambda solver, x: solver.solution_hint([x], [1, 2]), ValueError, "as many values"),
        (lambda solver, x: solver.solution_hint([x + 1], [1]), TypeError, "only a variable"),
        (lambda solver, x: solver.get_core(), ValueError, "only after"),
    ],
)
def test_misuse_is_refused_and_the_solver_goes_on(misuse, error, words):
    x = cp.intvar(0, 3)
    solver = CPM_prs(cp.Model(x == 1))
    with pytest.raises(error, match=words):
        misuse(solver, x)
    assert solver.solve()
    assert x.value() == 1


def test_the_native_model_shares_the_rows():
    x, count = cp.boolvar(shape=3), cp.intvar(0, 3)
    solver = CPM_prs(cp.Model(x[0] + x[1] == count, maximize=count))
    a, b, c = solver.solver_vars(x)
    native = solver.native_model
    native.add_atmost([a, b, c], 2)
    native.add_clause([c])
    native.add_clause([solver.solver_var(~x[0])])
    assert solver.solve() and (values_of(x), count.value()) == ((False, True, True), 1)
    solver += count == 0
    assert native.solve() and {-a, -b, c} <= set(native.get_model())
    assert not native.solve([b]) and native.get_core() == [b]
