"""Solutions, conclusions, and whole proofs with one thing wrong."""

import io

import pytest

from prs.problem.problem import Objective, Problem
from prs.proof.checker import ProofError, Verdict, check_proof, statements
from tests.proof.checker.helpers import accept, agreed_outcome, names_of, problem_of, proof_of, reject

COVER_ROWS = ["1 x1 1 x2 >= 1", "1 x2 1 x3 >= 1", "1 x1 1 x3 >= 1"]
COVER = problem_of(COVER_ROWS, "2 x1 2 x2 2 x3", constant=10)
COVER_BOUND = "pol 1 2 + 3 + 2 d 2 *;"

# Three pigeons and two holes: x1 x2, x3 x4 and x5 x6 are the pigeons' choices.
PIGEON_ROWS = [f"1 x{first} 1 x{first + 1} >= 1" for first in (1, 3, 5)]
PIGEON_ROWS += [f"1 x{one} 1 x{other} <= 1" for one, other in [(1, 3), (1, 5), (3, 5), (2, 4), (2, 6), (4, 6)]]
PIGEON_PROOF = proof_of(
    """f 9;
pol 4 5 + 6 + 2 d;
e 1 ~x1 1 ~x3 1 ~x5 >= 2 : 10;
pol 7 8 + 9 + 3 * 6 d;
pol 1 2 + 3 + 10 + 11 +;""",
    "UNSAT : 12",
)


def test_a_refutation():
    assert agreed_outcome(problem_of(PIGEON_ROWS), PIGEON_PROOF) == Verdict("UNSAT")
    assert agreed_outcome(problem_of(PIGEON_ROWS), PIGEON_PROOF.strip()) == Verdict("UNSAT")
    assert agreed_outcome(problem_of(PIGEON_ROWS), PIGEON_PROOF + "\n% a remark") == Verdict("UNSAT")


@pytest.mark.parametrize("rest", ["junk", "junk ;", ";", "end pseudo-Boolean proof;"])
def test_nothing_follows_the_end(rest):
    assert "only comments may follow" in agreed_outcome(problem_of(PIGEON_ROWS), PIGEON_PROOF + rest)[1]


@pytest.mark.parametrize(
    ("right", "wrong", "line"),
    [
        ("pol 7 8 + 9 + 3 * 6 d;", "", 6),
        ("3 * 6 d", "4 * 6 d", 8),
        (">= 2 : 10", ">= 3 : 10", 4),
        ("10 + 11 +", "10 + 9 +", 8),
        ("UNSAT : 12", "UNSAT : 11", 8),
        ("UNSAT : 12", "SAT", 8),
        ("UNSAT : 12", "BOUNDS INF INF", 8),
        ("version 3.0", "version 2.0", 1),
        ("output NONE;", "", 8),
        ("output NONE;", "output NONE; pol 1;", 7),
        ("output NONE;", "output DERIVABLE IMPLICIT;", 7),
        ("end pseudo-Boolean proof;\n", "", 9),
        ("end pseudo-Boolean proof;", "end pseudo-Boolean proof", 9),
        ("end pseudo-Boolean proof;", "% end pseudo-Boolean proof;", 10),
    ],
)
def test_a_corrupted_refutation(right, wrong, line):
    assert right in PIGEON_PROOF
    assert agreed_outcome(problem_of(PIGEON_ROWS), PIGEON_PROOF.replace(right, wrong))[0] == line


def test_a_refutation_of_another_problem():
    satisfiable = problem_of(["1 x1 1 x2 1 x7 >= 1", *PIGEON_ROWS[1:]])
    assert agreed_outcome(satisfiable, PIGEON_PROOF) == (8, "constraint 12 is not a contradiction")


@pytest.mark.parametrize("chunk", [1, 2, 7, 50])
def test_chunks_may_end_anywhere(chunk, monkeypatch):
    monkeypatch.setattr(statements, "CHUNK", chunk)
    proof = PIGEON_PROOF.replace("6 +", "6 % six; \n +")
    assert agreed_outcome(problem_of(PIGEON_ROWS), proof) == Verdict("UNSAT")
    assert agreed_outcome(problem_of(PIGEON_ROWS), proof.replace(": 12", ": 11"))[0] == 9


def test_satisfiable():
    problem = problem_of(COVER_ROWS)
    accept(problem, "", "SAT : x1 x2")
    accept(problem, "sol ~x1;", "SAT")
    accept(problem, "red 1 x1 >= 1 : x1 1;", "SAT : ~x1 x2 x3")
    reject(problem, "red 1 x1 >= 1 : x1 1; sol ~x1 x2 x3;", why="conflicts")
    reject(problem, "", "SAT", why="no solution")
    reject(problem, "", "SAT : ~x1", why="does not satisfy constraint 1")
    reject(problem, "", "SAT : x1 ~x1 x2 x3", why="negation")
    reject(problem, "sol x1;", why="does not satisfy constraint 2")
    reject(problem, "sol x1 x2 ~x2;", why="conflicts")
    reject(problem, "soli x1 x2 x3;", why="with an objective")


def test_a_solution_need_not_settle_derived_constraints():
    accept(COVER, "red 1 y1 1 y2 >= 1 : y1 1; soli ~x1;", "BOUNDS 10 14")
    reject(COVER, "red 1 y1 1 y2 >= 1 : y1 1; soli ~x1 ~y1 ~y2;", why="conflicts")


def test_bounds():
    assert accept(COVER, f"{COVER_BOUND} soli ~x1 : 14;", "BOUNDS 14 : 4 14") == Verdict("BOUNDS", 14, 14)
    assert accept(COVER, COVER_BOUND, "BOUNDS 13 16 : x1 x2 x3") == Verdict("BOUNDS", 13, 16)
    reject(COVER, COVER_BOUND, "BOUNDS 13 17 : x1 x2 x3", why="the solution's cost, which is 16")
    reject(COVER, "", "SAT : x1 x2 x3", why="has the conclusion BOUNDS")
    assert accept(COVER, "", "BOUNDS 10 INF") == Verdict("BOUNDS", 10, None)
    accept(COVER, "sol ~x1; sol x1 x2 x3;", "BOUNDS 10 14")
    reject(COVER, COVER_BOUND, "BOUNDS 15 : 4 INF", why="objective >= 15")
    reject(COVER, COVER_BOUND, "BOUNDS 14 : 3 INF", why="objective >= 14")
    reject(COVER, COVER_BOUND, "BOUNDS 14 14", why="no solution")
    reject(COVER, "soli x1 x2 x3;", "BOUNDS 10 15", why="no solution")
    reject(COVER, "", "BOUNDS 10 15 : x1 x2 x3", why="no solution")
    reject(COVER, "", "BOUNDS 10 14 : x1 x2", why="without a value")
    reject(COVER, "soli x1 x2;", why="without a value")
    reject(COVER, "soli ~x1 : 13;", why="costs 14")


def test_a_contradiction_after_soli_proves_only_that_cost():
    steps = "soli x1 x2 x3; soli ~x1; del id 4; rup 1 ~x1 >= 1; rup >= 1;"
    accept(COVER, f"{steps} rup 2 x1 2 x2 2 x3 >= 4;", "BOUNDS 14 : -1 14")
    reject(COVER, f"{steps} rup 2 x1 2 x2 2 x3 >= 5;", "BOUNDS 15 : -1 15", why="has been logged")
    accept(COVER, steps, "BOUNDS 14 : -1 14")
    reject(COVER, steps, "BOUNDS 15 : -1 INF", why="has been logged")
    reject(COVER, steps, "BOUNDS INF INF", why="has been logged")
    reject(COVER, steps, "UNSAT", why="BOUNDS INF INF")
    reject(COVER, "soli ~x1; soli ~x2;", why="conflicts")
    reject(COVER, "soli x1 x2 x3; del id 4;", "BOUNDS 16 16", why="objective >= 16")


def test_an_infeasible_problem_with_an_objective():
    problem = problem_of([*COVER_ROWS, "1 x1 1 x2 1 x3 <= 1"], "1 x1")
    assert accept(problem, "pol 1 2 + 3 + 2 d 4 +;", "BOUNDS INF : 5 INF") == Verdict("BOUNDS", None, None)
    reject(problem, "", "BOUNDS INF INF", why="no contradiction")


def test_the_public_function():
    problem = problem_of(["1 x1 >= 1"], variable_count=1)
    proof = proof_of("rup 1 it_rains >= 1;", "SAT : it_rains").encode()
    assert check_proof(problem, ["it_rains"], io.BytesIO(proof)) == Verdict("SAT")
    with pytest.raises(ProofError, match=r"^2: the constraint does not follow"):
        check_proof(problem, names_of(problem), io.BytesIO(proof))
    with pytest.raises(ValueError, match="0 names for 1 variables"):
        check_proof(problem, [], io.BytesIO(proof))
    with pytest.raises(ValueError, match="must differ"):
        check_proof(Problem(2), ["x1", "x1"], io.BytesIO(proof))


@pytest.mark.parametrize(
    ("verdict", "sentence"),
    [
        (Verdict("SAT"), "the problem is satisfiable"),
        (Verdict("UNSAT"), "the problem is unsatisfiable"),
        (Verdict("BOUNDS"), "the problem is unsatisfiable"),
        (Verdict("BOUNDS", 0, 0), "the optimum is 0"),
        (Verdict("BOUNDS", -3), "no solution is better than -3"),
        (Verdict("BOUNDS", 0, 4), "the optimum is no better than 0 and no worse than 4"),
        (Verdict("NONE"), "every step is valid, but the proof concludes nothing"),
    ],
)
def test_sentences(verdict, sentence):
    assert verdict.sentence() == sentence


def test_bounds_of_any_length():
    digits = "7" + "0" * 5000
    verdict = accept(Problem(1, objective=Objective([(-7 * 10**5000, 0)])), "soli x1;", f"BOUNDS -{digits} -{digits}")
    assert verdict.sentence() == f"the optimum is -{digits}"
