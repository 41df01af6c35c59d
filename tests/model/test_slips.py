"""Python's own logic on comparisons between variables. Each program runs at the top level and inside a function."""

import textwrap
import warnings

import pytest

import prs
from prs.model.slips import recent

REFUSED = [
    "model.add(n == k == 2)",
    "model.add(a == b == c)",
    "model.add(a == b and c)",
    "model.add(n != k or n >= 3)",
    "model.add((n >= 1) == (k >= 1) == a)",
    "model.add([x == y == c for x, y in [(a, b)]])",
    "rule = n == k == 2\nmodel.add(a)\nmodel.add(rule)",
    "model.add(~(n == k == 2))",
    "model.add((n == k == 2) == a)",
    "model.soft(n == k == 2)",
    "model.reify(n == k == 2)",
    "prs.clause([a, n == k == 2])",
    "prs.implies(a, n == k == 2)",
    "model.solve(assumptions=[n == k == 2])",
    "model.solve()[n == k == 2]",
]
DOUBTED = [
    "model.add(n != k and n >= 3)",
    "model.add(n != k and (n >= 3), 'name')",
    "model.add(n == k or n >= 3)",
    "model.add(n == k or k == m)",
    "model.add(n != k != m)",
    "model.add(n != k < 3)",
    "model.add(n != k and a)",
    "model.add([b, n != k and ~a])",
    "model.add(n != k and prs.clause([a, b]))",
    "model.add(x != y and x + y >= 1 for x, y in [(n, k)])",
    "def rule():\n    return n != k and n >= 3\nrules = [a, rule()]\nfor each in rules:\n    model.add(each)",
    "first, second = n == k, k >= 1\nmodel.add(first and second)",
    "first, second = n == k, k >= 1\nmodel.add(first or second)",
    "model.add(not (a == b))",
    "model.add(not a != b)",
    "model.add(not (a == b and b == c))",
    "model.add([not (x == y) for x, y in [(a, b)]])",
    "rule = not (a == b)\nmodel.add(rule)",
    "model.add(prs.implies(not (a == b), n >= 1))",
    "prs.clause([c, not (a == b)])",
    "model.soft(not (a == b))",
    "model.solve(assumptions=[not (a == b)])",
    "model.add([a, b] == [b, c])",
    "model.add((a, b) != (a, c))",
    "model.add([n, k] <= [k, m])",
    "model.add({1: a} == {1: b})",
    "rule = [a, b] == [b, c]\nmodel.add(rule)",
    "model.add(all(x == a for x in [b, c]))",
    "model.add(any([a != b, b != c]))",
    "model.add(n in [k, m])",
    "model.add(n not in [k, m])",
]
HONEST = [
    "assert a in [c, b, a] and a not in [b, c] and [b, a].index(a) == 1\nmodel.add(True)",
    "assert {a: 1, b: 2}[~~b] == 2 and a != b and not (a == b) and [a, b] != [b, a]\nmodel.add(True)",
    "found = a in [b, c]\nmodel.add(found)",
    "model.add(prs.implies(a in [b, c], b))",
    "model.add(a in [b, a])",
    "for x in a, b:\n    if x != a and x != c:\n        model.add(x + a <= 1)",
    "model.add([x + y <= 1 for x in (a, b) for y in (a, b) if x != y])",
    "model.add([x for x in (a, b) if any(x != y and x is not c for y in (a, b))])",
    "model.add(a if a == b else b)",
    "model.add(True if a != b else b)",
    "model.add(sum(x for x in [a] if x == b) <= 1)",
    "model.add(sum([a, b][: [b, a].index(a) - 1]) <= 1)",
    "model.add(n >= (a != b and 2))",
    "a != b and model.add(a + b <= 1)",
    "a == b or model.add(a)",
    "a == b or model.add(prs.implies(a, b))",
    "a != b and model.solve(assumptions=[a, n >= 1])",
    "def differ(x, y):\n    return x != y and str(x) < str(y)\nif differ(a, b):\n    model.add(a + b <= 1)",
    "rule = a == b\nif not rule:\n    model.add(rule)",
    "differ = not (a == b)\nmodel.add(sum([]) <= 1)",
    "same = [a] == [b]\nmodel.add(False)",
    "same = [a] == [b]\nmodel.add(a)\nflag = bool(0)\nmodel.add(flag)",
    "model.add(a == a == b)",
    "model.add([a, b] == [a, b])",
    "rules = [n >= 1, k >= 1]\nrules.remove(rules[1])\nmodel.add(rules)",
]


@pytest.fixture(params=["top level", "function"])
def run(request):
    def run(program):
        model = prs.Model()
        names = {"model": model, "prs": prs}
        names |= {name: model.bool(name) for name in "abc"} | {name: model.int(0, 3, name) for name in "nkm"}
        if request.param == "function":
            program = f"def main():\n{textwrap.indent(program, '    ')}\nmain()"
        code = compile(program, "program.py", "exec")
        recent.tests.clear()
        exec(code, names)

    return run


@pytest.mark.parametrize("program", REFUSED)
def test_a_comparison_that_cut_its_expression_short_is_refused(program, run):
    with pytest.raises(TypeError, match="has dropped a part"):
        run(program)


@pytest.mark.parametrize("program", DOUBTED)
def test_what_may_be_a_slip_gets_a_warning_on_the_users_line(program, run):
    with pytest.warns(UserWarning, match="the same one") as caught:
        run(program)
    assert {warning.filename for warning in caught} == {"program.py"}


@pytest.mark.parametrize("program", HONEST)
def test_honest_use_passes_in_silence(program, run):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        run(program)
    assert [str(warning.message) for warning in caught] == []


@pytest.mark.parametrize("condition", ["n != k and n >= 3", "not (a == b)", "[a] == [b]", "any([a == b])"])
def test_code_that_python_has_specialised_is_read_alike(condition, run):
    with pytest.warns(UserWarning, match="the same one") as caught:
        run(f"for _ in range(100):\n    model.add({condition})")
    assert len(caught) == 100


@pytest.mark.filterwarnings("error")
def test_an_objection_leaves_the_model_as_it_was():
    model = prs.Model()
    a, b, c = model.bools(3)
    with pytest.raises(TypeError):
        model.add([a, a == b == c])
    with pytest.raises(UserWarning):
        model.add([a, [a] == [b]])
    assert model.count() == 8
