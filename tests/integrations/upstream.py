"""A pytest plugin that runs CPMpy's, PySAT's or PuLP's own tests on PRS.

    pip download --no-deps --no-binary :all: --no-build-isolation -d /tmp/theirs cpmpy==1.1.1 python-sat==1.9.dev24
    for archive in /tmp/theirs/*.tar.gz; do tar xf $archive -C /tmp/theirs; done
    python -m pytest -p tests.integrations.upstream --library cpmpy /tmp/theirs/cpmpy-*/tests --ignore-glob='*_io*'
    python -m pytest -p tests.integrations.upstream --library pysat /tmp/theirs/python_sat-*/tests
    python -m pytest -p tests.integrations.upstream --library pulp --pyargs pulp.tests.test_pulp -k PRSTest

CPMpy's source distribution leaves out `conftest.py` and `utils.py`, so what the tests need of them is here.
PySAT's tests name their solvers, so each `Solver` that they make becomes PRS, whatever its name.
PuLP has one class of tests that each solver inherits, so PRS gets a class like theirs.
"""

import sys
import types

import pytest
from pysat import solvers

from prs.integrations import cpmpy, pulp, pysat

made = []


def pytest_addoption(parser):
    parser.addoption("--library", choices=["cpmpy", "pulp", "pysat"], required=True)


def pytest_configure(config):
    if config.option.library == "pysat":
        pysat.register()
        registered = solvers.Solver.new

        def new(front, name="m22", *arguments, **keywords):
            made.append(name)
            registered(front, "prs", *arguments, **keywords)

        solvers.Solver.new = new
    elif config.option.library == "pulp":
        from pulp.tests import test_pulp

        pulp.register()
        test_pulp.PRSTest = type("PRSTest", (test_pulp.BaseSolverTest.PuLPTest,), {"solveInst": pulp.PRS})
    else:
        cpmpy.register()
        sys.modules["utils"] = utils = types.ModuleType("utils")
        utils.skip_on_missing_pblib = lambda **_: lambda test: test
        utils.inclusive_range = lambda first, last: range(first, last + 1)
        utils.lambda_assert = lambda condition: lambda: condition() or pytest.fail("a callback's condition is false")
        for marker in ("generate_constraints", "requires_solver", "requires_dependency", "depends_on_solver", "flaky"):
            config.addinivalue_line("markers", marker)


@pytest.fixture
def solver():
    return "prs"


def pytest_generate_tests(metafunc):
    if marker := metafunc.definition.get_closest_marker("generate_constraints"):
        metafunc.parametrize("constraint", list(marker.args[0]("prs")), ids=lambda _: "")


def pytest_collection_modifyitems(config, items):
    """Of CPMpy's tests, those that take any solver."""

    def is_generic(item):
        names_one = "solver" in getattr(getattr(item, "callspec", None), "params", ())
        return "solver" in item.fixturenames and not names_one and not item.get_closest_marker("requires_solver")

    if config.option.library == "cpmpy":
        items[:] = filter(is_generic, items)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    made.clear()
    outcome = yield
    if item.config.option.library == "pysat" and not made:
        pytest.skip("it makes no Solver")
    return outcome
