"""Small instances of the benchmark's models: CP-SAT agrees, the proofs check, and conflicts are explained."""

import random
from functools import partial

import pytest

import prs
from prs.cli.main import main as run_prs

pytest.importorskip("ortools")

from benchmarks import modelling

SMALL = {
    "rostering": partial(modelling.rostering, nurses=5, days=8),
    "job shop": partial(modelling.job_shop, jobs=4, machines=3),
    "project": partial(modelling.project, tasks=8, resources=2),
    "bin packing": partial(modelling.bin_packing, items=9),
    "tour": partial(modelling.tour, towns=7),
    "tour by order variables": partial(modelling.tour, towns=7, has_order_variables=True),
    "dependencies": partial(modelling.dependencies, packages=20),
}


def built(name):
    """The model, its objective, and its constraints by name."""
    library, constraints, objectives = modelling.Prs(), {}, []
    library.add = lambda constraint: constraints.setdefault(f"c{len(constraints)}", constraint)
    library.minimize = objectives.append
    SMALL[name](library, random.Random(1))
    return library.model, objectives[0], constraints


@pytest.mark.parametrize("name", SMALL)
def test_the_optimum_is_cp_sats_and_its_proof_checks(name, tmp_path):
    library, proof = modelling.Prs(), str(tmp_path / "proof")
    SMALL[name](library, random.Random(1))
    result = library.model.solve(proof=proof)
    _, optimum = modelling.timed(modelling.CpSat, SMALL[name], 1, 60)
    assert (result.status, result.objective) == (prs.Status.OPTIMAL, optimum)
    assert run_prs(["check", f"{proof}.opb", proof]) == 0


@pytest.mark.parametrize("name", SMALL)
def test_beating_the_optimum_has_a_minimal_explanation(name):
    model, objective, constraints = built(name)
    empty = model.copy()
    for label, constraint in constraints.items():
        model.add(constraint, label)
    model.minimize(objective)
    better = objective < model.solve().objective
    explanation = model.explain(assumptions=[better])
    assert explanation.is_minimal and explanation.assumptions == [better]
    for left_out in [None, *explanation.names[:3]]:
        rest = empty.copy()
        rest.add([better, *[constraints[label] for label in explanation.names if label != left_out]])
        assert bool(rest.solve()) == (left_out is not None)


def test_the_table_is_printed(capsys, monkeypatch):
    monkeypatch.setattr(modelling, "MODELS", SMALL)
    modelling.main(["shop", "--seeds", "2"])
    assert capsys.readouterr().out.splitlines()[2].startswith("| job shop | 0.")
