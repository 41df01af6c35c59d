"""OR-Tools, which CPMpy loads, bundles its own HiGHS beside the one in highspy."""

import subprocess
import sys

import pytest

SCRIPT = """
import {first}
import random, cpmpy
from prs.integrations.cpmpy import CPM_prs

rng, x = random.Random(0), cpmpy.boolvar(shape=25)
weights = [[rng.randrange(1, 100) for _ in x] for _ in range(4)]
model = cpmpy.Model([cpmpy.sum(x * row) <= 600 for row in weights[1:]], maximize=cpmpy.sum(x * weights[0]))
assert model.solve(solver="ortools", num_workers=1)
expected, solver = model.objective_value(), CPM_prs(model, first_turn=100, dense_lp=False)
assert solver.solve() and solver.objective_value() == expected
assert solver.statistics()["lp_solves"] > 0
assert model.solve(solver="ortools", num_workers=1) and model.objective_value() == expected
"""


@pytest.mark.parametrize("first", ["highspy", "ortools.sat.python.cp_model"])
def test_the_relaxation_works_beside_ortools_in_either_order(first):
    result = subprocess.run([sys.executable, "-c", SCRIPT.format(first=first)], capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
