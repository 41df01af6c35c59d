import copy
import pickle
import subprocess
import sys
from fractions import Fraction
from itertools import product

import numpy
import pytest

import prs


@pytest.fixture
def model():
    return prs.Model()


def three(model):
    return [model.bool(name) for name in "abc"]


def test_things_print_as_they_were_written(model):
    a, b, c = three(model)
    assert [str(a), str(~a), str(model.int(0, 3, "n")), str(model.bool())] == ["a", "~a", "n", "x4"]
    assert str(-2 * a + b - 3) == "-2*a + b - 3"
    assert str(prs.implies(c, a + ~b > 1)) == "c -> a + ~b >= 2"


def test_a_sum_shares_one_list_and_its_parts_stay_as_they_were(model):
    a, b, c = three(model)
    both = a + b
    more, other = c + both, both + 5 * a
    assert more._terms is both._terms
    assert [str(both), str(more), str(other), str(a + 0)] == ["a + b", "a + b + c", "a + b + 5*a", "a"]


def test_repeated_doubling_stays_small(model):
    a, b, _ = three(model)
    total = a + ~b
    for _ in range(200):
        total = total + total
    model.maximize(total)
    assert model.solve().objective == 2**201


@pytest.mark.parametrize("two", [2.0, Fraction(4, 2), numpy.int8(2), numpy.uint64(2), numpy.float32(2)])
def test_any_whole_number_will_do(model, two):
    a, b, c = three(model)
    model.add(two <= two * a + b * two - two * c)
    model.maximize(two * (2**70 * a) - two)
    assert (model.count(), model.solve().objective) == (4, 2**71 - 2)


MISTAKES = {
    "2**0.5 * a": (ValueError, "looks rounded"),
    "a <= float('inf')": (ValueError, "infinite"),
    "numpy.array([1 / 3]) * a": (ValueError, "Fraction"),
    "a + '1'": (TypeError, "a number"),
    "a // 2": (TypeError, "make integers"),
    "a / b": (TypeError, "a number"),
    "a**-1": (ValueError, "exponent"),
    "a + b >= 1 | b >= 1": (TypeError, "parentheses"),
    "(a + b) & a": (TypeError, "joins conditions"),
    "max(a, b)": (TypeError, "prs.max"),
    "prs.max([])": (ValueError, "at least one"),
    "prs.element([1, 2], a + b)": (ValueError, "from 0 to 2, but there are 2 items"),
    "prs.element([1, 2], a / 2)": (ValueError, "fractions"),
    "prs.element(numpy.eye(2), a)": (ValueError, "flat array"),
    "prs.table([a, b], [(0, 1), (1,)])": (ValueError, "1 values for 2"),
    "prs.no_overlap([a, b], [1])": (ValueError, "1 durations for 2"),
    "prs.cumulative([a, b], [1, a - b], 1, 1)": (ValueError, "negative"),
    "prs.circuit([a, b])": (TypeError, "tail, head"),
    "model.ints(2, [0, 3], 2)": (ValueError, "lower bound first"),
    "model.ints(2, [0, 1, 2], 5)": (ValueError, "shape"),
    "model.int(0, 2.5)": (ValueError, "not a whole number"),
    "model.soft([a, b], [1, -1])": (ValueError, "negative"),
    "model.soft([a, b], [1, 2, 3])": (ValueError, "shape"),
    "model.solve(log='yes')": (TypeError, "log must be"),
    "bool(a + b >= 1)": (TypeError, "model.add"),
    "0 <= a + b <= 1": (TypeError, "chains"),
    "a or b": (TypeError, "prs.clause"),
    "model.add(a + b)": (TypeError, "comparison"),
    "model.add(1)": (TypeError, "comparison"),
    "model.add('a')": (TypeError, "comparison"),
    "model.add([a, None])": (TypeError, "comparison"),
    "model.add(a, name=3)": (TypeError, "string"),
    "model.add(numpy.array([a]) == numpy.array([b]))": (TypeError, "model.bools"),
    "numpy.array([a]) <= 1": (TypeError, "model.bools"),
    "model.minimize(a >= 1)": (TypeError, "a >= 1"),
    "model.int(3, 2)": (ValueError, "lower bound first"),
    "model.bools(10**12)": (ValueError, "limit"),
    "model.soft(a, -1)": (ValueError, "negative"),
    "prs.dot([1], [a, b])": (ValueError, "1 coefficients for 2"),
    "prs.clause(a)": (TypeError, r"write \[a\]"),
    "model.solve(assumptions=a)": (TypeError, r"write \[a\]"),
    "model.solve(time_limit=-1)": (ValueError, "time_limit"),
    "model.solve(time_limit=float('nan'))": (ValueError, "time_limit"),
    "model.solve(hint={a: 2})": (ValueError, "from 0 to 1"),
    "model.solve(assumptions=[a, ~a])[a]": (ValueError, "no solution"),
    "model.solutions(project=[a + b])": (TypeError, "expected a variable"),
    "model.variable('z')": (KeyError, "no variable named"),
    "prs.Model(sede=1)": (TypeError, "unknown option"),
    "pickle.dumps(model)": (TypeError, "model.write"),
}
FOREIGN_USES = [
    *("a + other", "a * other", "a == other", "prs.dot([1, 1], [a, other])", "prs.clause([a, other])"),
    *("prs.implies(a, other)", "model.add(other)", "model.add(other >= 1)", "model.minimize(other)"),
    *("model.soft(other)", "model.solve(assumptions=[other])", "model.solve(hint=[other])", "model.solve()[other]"),
    *("model.solve()[other >= 1]", "model.count([other])", "model.forced([other])"),
    *("a | other", "prs.max(a, other)", "prs.all_different([a, other])", "prs.no_overlap([a], 1, present=[other])"),
]
MISTAKES |= dict.fromkeys(FOREIGN_USES, (ValueError, "another model"))


@pytest.mark.parametrize("code", MISTAKES)
def test_a_mistake_says_what_to_do_and_changes_nothing(model, code):
    a, b, _ = three(model)
    names = {"a": a, "b": b, "model": model, "other": prs.Model().bool(), "numpy": numpy, "prs": prs}
    names["pickle"] = pickle
    with pytest.raises(MISTAKES[code][0], match=MISTAKES[code][1]):
        eval(code, names)
    assert (model.count(), model.solve().objective) == (8, None)


def test_variables_work_in_lists_sets_and_dicts(model):
    a, b, c = three(model)
    assert ~~a in [b, a] and ~a not in [a, b, c >= 1]
    assert len({a, ~~a, ~a, model.variable("a"), prs.Model().bool("a")}) == 3
    assert copy.deepcopy({"key": a})["key"] is a


def test_a_name_can_be_used_twice_but_then_not_looked_up(model):
    first, found, second = model.bool("a"), model.variable("a"), model.bool("a")
    assert model.variables() == [first, second] == [found, second]
    with pytest.raises(KeyError, match="several"):
        model.variable("a")


def test_arrays_follow_numpy(model):
    x, spare = model.bools(4, "x"), model.bool()
    matrix, limits = numpy.array([[1, 2, 3, 4], [4, -3, 2, 1]]), numpy.array([6, 3])
    load = matrix @ x
    load += spare
    model.add([limits >= load, x[:2] != x[2:], numpy.concatenate([x, ~x])[3:5] - spare <= 1, spare <= limits])
    expected = [
        list(point)
        for point in product((0, 1), repeat=5)
        if all(matrix @ point[:4] + point[4] <= limits) and point[0] != point[2] and point[1] != point[3]
    ]
    assert sorted([*solution[x], solution[spare]] for solution in model.solutions()) == expected
    assert str(x[3]) == "x[3]" and isinstance(x.sum(), prs.Expression)


def test_a_result_evaluates_whole_structures(model):
    grid, count = model.bools((2, 2)), model.int(-5, 5, "count")
    model.add([grid == numpy.eye(2), count == -grid.sum()])
    result = model.solve()
    assert result[grid].tolist() == [[1, 0], [0, 1]]
    assert result[grid * 2**63].tolist() == [[2**63, 0], [0, 2**63]]
    assert result[{"values": [count, "count", count * count, count < 0, 7]}] == {"values": [-2, -2, 4, True, 7]}
    with pytest.raises(ValueError, match="solve again"):
        result[model.bool() * count]


def test_an_empty_model_has_one_solution(model):
    assert (model.solve().status, model.count(), len(list(model.solutions()))) == (prs.Status.SATISFIABLE, 1, 1)
    model.add(sum([]) >= 1)
    assert (model.solve().status, model.explain().names) == (prs.Status.UNSATISFIABLE, ["#1"])


def test_listing_is_lazy_and_free_variables_are_counted_at_once(model):
    x = model.bools(200)
    model.add(prs.clause(x[:2]))
    solutions = model.solutions()
    assert next(solutions)[x].any()
    model.add(~x[0])
    assert [next(solutions)[x[1]] for _ in range(5)] == [True] * 5
    assert model.count() == 2**198


def test_many_rows_are_packed_in_batches_with_wide_ones_in_place(model):
    x = model.bools(1200)
    for place in range(1199):
        weight = 2**70 if place % 333 == 0 else 1
        model.add(weight * x[place] <= weight * x[place + 1] + weight // 2)
    assert model.count() == 1201
    assert len(model.explain(assumptions=[x[0], ~x[700]]).names) == 700


def test_the_command_line_loads_no_api_and_the_api_no_numpy():
    code = "import sys, prs.cli.solve; assert 'prs.model' not in sys.modules; import prs; prs.Model().solve()\n"
    code += "assert not {'numpy', 'numba'} & set(sys.modules); [getattr(prs, name) for name in prs.__all__]"
    finished = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (finished.returncode, finished.stdout, finished.stderr) == (0, "", "")


@pytest.mark.parametrize("false", [False, 0, numpy.False_])
def test_a_dict_of_values_is_not_taken_for_its_keys(model, false):
    a, b = model.bools(2)
    with pytest.raises(TypeError, match="a dict cannot give values"):
        model.add({a: True, b: false})
    with pytest.raises(TypeError, match="a dict cannot give values"):
        model.solve(assumptions={a: false})
    model.add({a: True})
    assert model.forced() == [a]
