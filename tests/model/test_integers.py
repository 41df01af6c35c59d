import copy
import operator
import re
from decimal import Decimal
from fractions import Fraction
from functools import reduce

import numpy
import pytest

import prs
from prs import logic


@pytest.fixture
def model():
    return prs.Model()


@pytest.mark.parametrize(
    "text",
    [
        "x + 3*y <= 7",
        "x >= 4 -> a",
        "a -> x - y == 1",
        "(x >= 1) | a | ~b",
        "~(a & b) ^ (y != 2)",
        "(x + 1)*y + max(x, y, 2) - 2*abs(x - y) + 0.5*min(x, y)",
        "element([x, 4], a) >= 2",
        "all_different([x, y + 1])",
        "~a -> table([x, y], [(1, 2), (3, 4)])",
        "no_overlap([x, y], [2, 3], present=[a, 1])",
        "cumulative([x, y], [2, 3], [1, x], 4)",
        "circuit([(0, 'end', a), ('end', 0, ~b)])",
    ],
)
def test_constraints_print_in_the_users_variables(model, text):
    names = {"a": model.bool("a"), "b": model.bool("b"), "x": model.int(1, 9, "x"), "y": model.int(0, 99, "y")}
    names |= {name: getattr(prs, name) for name in dir(prs)}
    stated = eval(re.sub(r"(.*) -> (.*)", r"implies(\1, \2)", text).replace("[a, 1]", "[a, True]"), names)
    assert str(stated) == text


def test_star_imports_leave_pythons_own_functions_alone():
    names = {}
    exec("from prs import *", names)
    assert "element" in names and not {"max", "min", "abs"} & names.keys()
    assert (prs.max(1, 2), prs.min([3, 4]), prs.abs(-5), prs.element([6, 7], 1)) == (2, 3, 5, 7)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ("all_different({0: x, 1: y})", "its keys"),
        ("max({0: x, 1: y})", "its keys"),
        ("element({0: 5, 1: 7}, x)", "its keys"),
        ("table({0: x}, [(0,)])", "its keys"),
        ("table([x], [{0: 1}])", "its keys"),
        ("no_overlap({0: x, 1: y}, 1)", "its keys"),
        ("no_overlap([x, y], {0: 2, 1: 3})", "its keys"),
        ("cumulative([x, y], 1, {0: 2, 1: 3}, 3)", "its keys"),
        ("dot({0: 2, 1: 3}, [x, y])", "its keys"),
        ("dot([2, 3], {0: x, 1: y})", "its keys"),
        ("element({9, 5}, x)", "no order"),
        ("table([x, y], [{1, 0}])", "no order"),
        ("no_overlap([x, y], {3, 2})", "no order"),
        ("table([x], [0, 1])", "lists tuples"),
        ("max([x], [x, y])", "one flat list"),
        ("min('a', 'b')", "expected a number"),
        ("circuit([(0, x, True)])", "an arc is"),
        ("sum([x > 0, y > 0])", "reify"),
        ("2 * (x > 0)", "reify"),
    ],
)
def test_what_would_be_misread_is_refused(model, call, words):
    names = {name: getattr(prs, name) for name in dir(prs)} | {"x": model.int(0, 1), "y": model.int(0, 3)}
    with pytest.raises(TypeError, match=words):
        eval(call, names)


def test_a_dict_whose_keys_are_variables_gives_them(model):
    prices = {model.bool("a"): 2, model.bool("b"): 3}
    assert (str(prs.dot(prices.values(), prices)), str(prs.max(prices))) == ("2*a + 3*b", "max(a, b)")


def test_a_variable_that_cancels_widens_no_bounds(model):
    start, length = model.int(0, 3), model.int(0, 2)
    end = start + length
    model.add([prs.no_overlap([start, 2], [end - start, 1]), prs.element([1, 0, 1], end - start) == 1])
    found = sorted(solution[[start, length]] for solution in model.solutions())
    assert found == [[0, 0], [0, 2], [1, 0], [2, 0], [3, 0], [3, 2]]


def test_arrays_in_soft_implies_and_connectives(model):
    x, on = model.ints((2, 2), 0, [1, 3], "x"), model.bools(2)
    model.add([prs.implies(on, x >= 1), prs.implies(x[0, 0] == 1, [x[0, 1] == 0, on[0]]), on ^ on[::-1]])
    granted = model.soft((x == 0) & ~on[0], numpy.array([[1, 2], [4, 8]]))
    model.soft([on[0], abs(x[1, 1] - 3) == 0], 0.25)
    result = model.solve()
    assert (str(x[1, 1]), x[1, 1].upper, result.objective) == ("x[1,1]", 3, Fraction(41, 4))
    assert result[granted].tolist() == [[1, 0], [1, 0]] and model.count() == 4 + 18


def test_a_constraint_is_compared_with_each_item_of_an_array(model):
    flags, n = model.bools(4), model.int(0, 3)
    model.add([flags[:2] == (n >= 2), (n >= 1) != flags[2:]])
    assert sorted(solution[flags].tolist() for solution in model.solutions()) == [
        [0] * 4,
        [0, 0, 1, 1],
        *[[1, 1, 0, 0]] * 2,
    ]


def test_fractions_are_exact(model):
    x, y = model.ints(2, 0, 10)
    model.add([0.1 * x + Decimal("0.2") * y < 0.7, x / 3 > y])
    model.maximize(prs.dot([Fraction(1, 3), 0.7], [x, y]) + prs.max(x / 4, 1.5))
    result = model.solve()
    assert (result[[x, y]], result.objective, result.bound) == ([4, 1], Fraction(53, 15), Fraction(53, 15))
    assert (result[x / 2], type(result[x / 2]), str(x / 2 < 1.25)) == (2, int, "2*n1 <= 4")


@pytest.mark.parametrize("copier", [prs.Model.copy, copy.copy, copy.deepcopy])
def test_a_copy_takes_the_same_variables_and_goes_its_own_way(model, copier):
    x = model.ints(3, 0, 2, "x")
    model.add(prs.all_different(x), "apart")
    first = model.solve()
    model.maximize(x[0] * x[1])
    other = copier(model)
    extra = other.int(0, 1, "extra")
    other.add(x[0] + x[1] + extra <= 1, "small")
    assert (model.count(), model.solve().objective, len(model.variables())) == (6, 2, 3)
    assert (other.count(), other.solve(hint=first).objective, other.solve()["extra"]) == (2, 0, 0)
    assert other.explain(assumptions=[extra == 1]).names == ["apart", "small"]


def test_the_log_shows_each_better_solution_and_changes_nothing(model, capsys):
    starts, lines, costs = model.ints(6, 0, 900), [], []
    model.add(prs.no_overlap(starts, [30, 11, 25, 7, 42, 19]))
    model.minimize(starts.sum() / 2)
    quiet = model.copy()
    result = model.solve(log=lines.append, on_solution=lambda each: costs.append(each.objective))
    assert re.fullmatch(r" +[\d.]+ s  \d+ 0-1 variables, \d+ rows", lines[0])
    assert "OPTIMAL, objective 108, bound 108, " in lines[-1] and result.objective == 108
    assert {Fraction(cost) for line in lines for cost in re.findall(r"objective ([\d.]+)", line)} == set(costs)
    assert (quiet.solve().objective, quiet.statistics()) == (108, model.statistics())
    prs.Model().solve(log=True)
    assert capsys.readouterr().out.endswith("SATISFIABLE, 0 conflicts\n")


def test_long_chains_need_no_recursion(model):
    flags, counts = model.bools(1500), model.ints(1500, 0, 2)
    some, most = reduce(operator.or_, flags), reduce(prs.max, counts)
    model.add([some, most == 1, flags[1:] == 0, reduce(operator.xor, flags)])
    assert model.solve()[[flags[0], some, most]] == [True, True, 1]


def test_an_integer_of_a_file_takes_part_in_global_constraints(tmp_path):
    (tmp_path / "a.lp").write_text(
        "Maximize\n x + y\nSubject To\n x + y <= 7\nBounds\n 1 <= x <= 5\n y <= 4\nGenerals\n x y\nEnd\n"
    )
    model = prs.read(tmp_path / "a.lp")
    x, y = model.variables()
    model.add([prs.all_different([x, y]), prs.element([9, 0, 9, 0, 9], y) >= x * x])
    assert sorted(solution[[x, y]] for solution in model.copy().solutions()) == [
        [x, y] for x in (1, 2, 3) for y in (0, 2, 4) if x != y
    ]


def test_logic_sees_an_integer_as_its_bits(model):
    n, a = model.int(0, 3, "n"), model.bool("a")
    clauses = logic.extended_clauses(n + a >= 3)
    assert sorted(map(str, clauses)) == ["bit 1 of n", "bit 1 of n + bit 0 of n + a >= 2"]
    model.add([prs.all_different([n, 1]), *logic.extended_clauses(n * n + a >= 5, given=model)])
    assert sorted(solution[[n, a]] for solution in model.solutions()) == [[2, True], [3, False], [3, True]]
    assert logic.entails(model, n + a >= 3) and not logic.entails(model, prs.implies(a, n == 3))
    assert str(logic.reduce_coefficients(3 * n + a >= 7, model)) == "bit 0 of n + 6*bit 1 of n + a >= 7"
