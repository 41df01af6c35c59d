"""Deleting from the core never lets a false conclusion through."""

import random

import pytest

from prs.proof.checker import Verdict
from tests.proof.checker.helpers import accept, agreed_outcome, outcome, problem_of, proof_of, reject
from tests.proof.checker.test_orders import order, random_step
from tests.proof.checker.test_random import assert_true

FOUR_CLAUSES = problem_of(["1 x1 1 x2 >= 1", "1 ~x1 1 x2 >= 1", "1 x1 1 ~x2 >= 1", "1 ~x1 1 ~x2 >= 1"])
EITHER = problem_of(["1 x1 1 x2 >= 1"], "2 x1 3 x2")


@pytest.mark.parametrize("deletion", ["del id 1 2;", "del range 1 3;", "core id 5; delc 1 2;", "delc 2 1 : x2 -> 1;"])
def test_a_refutation_may_delete_the_rows_that_it_has_used(deletion):
    accept(FOUR_CLAUSES, f"rup 1 x2 >= 1; {deletion} rup >= 1 : 5 3 4;", "UNSAT : 6")
    reject(FOUR_CLAUSES, f"rup 1 x2 >= 1; {deletion} pol 1;", why="no longer there")
    reject(FOUR_CLAUSES, f"rup 1 x2 >= 1; {deletion} del id 5; rup 1 x2 >= 1;", why="unit propagation")


def test_ids_stay_when_the_gaps_are_closed():
    problem = problem_of([f"1 x1 1 x2 1 x3 {weight} x4 >= 2" for weight in range(1, 41)])
    accept(problem, "del range 1 39; pol 39; e 1 x1 1 x2 1 x3 40 x4 >= 2 : 40;", "SAT : x4 x1")
    reject(problem, "del range 1 39; pol 39;", "SAT : x4", why="does not satisfy constraint 1")


def test_a_solution_must_satisfy_the_deleted_rows():
    reject(FOUR_CLAUSES, "del id 4;", "SAT : x1 x2", why="does not satisfy constraint 4")
    reject(FOUR_CLAUSES, "del id 4; sol x1 x2;", "SAT", why="a deleted input row")
    reject(EITHER, "del id 1; soli ~x1 ~x2;", "BOUNDS 0 0", why="a deleted input row")
    accept(EITHER, "pol 1 2 *; del id 1; soli x1 ~x2;", "BOUNDS 2 : 2 2")


def test_dominance_heeds_derived_constraints_once_the_core_has_shrunk():
    """Otherwise this would show that the optimum is 3."""
    reject(EITHER, "pol 1; del id 1; dom 1 ~x1 >= 1 : x1 0; rup 3 x2 >= 3;", "BOUNDS 3 INF", why="proof goal 2 ")


def test_no_mix_of_deletion_and_dominance_raises_the_optimum():
    rng, deletions = random.Random(0), 0
    for _ in range(25):
        rows = [" ".join(f"1 x{v}" for v in rng.sample([1, 2, 3], 2)) + rng.choice([" >= 1", " <= 1"]) for _ in "abc"]
        problem = problem_of(rows, "1 x1 2 x2 4 x3", variable_count=3)
        steps = order("-2 u1 -1 u2 2 v1 1 v2 >= 0;", 2)
        for _ in range(30):
            id = rng.choice([1, 2, 3, -1, -2])
            step = rng.choice([f"pol {id};", f"del id {id};", "load_order;", *[random_step(rng, 3)] * 4])
            if isinstance(outcome(problem, proof_of(steps + step)), Verdict):
                steps, deletions = steps + step, deletions + (step == f"del id {id};" and id > 0)
        for lower in range(1, 8):
            proof = proof_of(f"{steps} rup 1 x1 2 x2 4 x3 >= {lower};", f"BOUNDS {lower} INF")
            assert_true(problem, (agreed_outcome if lower == 1 else outcome)(problem, proof), proof)
    assert deletions > 20
