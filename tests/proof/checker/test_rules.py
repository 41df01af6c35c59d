"""Each rule on examples worked out from the format's definitions."""

import pytest

from tests.proof.checker.helpers import accept, problem_of, reject

ROWS = problem_of(["3 x1 2 ~x2 1 x3 >= 3", "2 x2 -1 x3 1 x4 >= 1", "1 x5 1 x6 = 1", "2 x7 1 x7 1 ~x7 4 x8 <= 4"])
CHAIN = problem_of(["1 ~x1 1 x2 >= 1", "1 ~x2 1 x3 >= 1", "2 ~x3 1 x4 1 x5 >= 2"])
HUGE = 10**40
EDGE = 2**62


def test_rows_are_numbered_in_order_and_an_equality_twice():
    accept(ROWS, "f 5; e 1 x5 1 x6 >= 1 : 3; e -1 x5 -1 x6 >= -1 : 4; e 2 ~x7 4 ~x8 >= 3 : 5;")
    reject(ROWS, "f 4;", why="has 5 constraints")


@pytest.mark.parametrize(
    ("operations", "result"),
    [
        ("1", "3 x1 2 ~x2 1 x3 >= 3"),
        ("1 2 +", "3 x1 1 x4 >= 2"),
        ("1 2 + s", "2 x1 1 x4 >= 2"),
        ("1 2 2 * +", "3 x1 2 x2 1 ~x3 2 x4 >= 4"),
        ("1 2 d", "2 x1 1 ~x2 1 x3 >= 2"),
        ("1 3 c", "1 x1 1 x3 >= 1"),
        ("1 x2 w", "3 x1 1 x3 >= 1"),
        ("1 x9 w", "3 x1 2 ~x2 1 x3 >= 3"),
        ("1 ~x1 + x4 5 * +", "2 x1 2 ~x2 1 x3 5 x4 >= 2"),
        ("1 2 -", "3 x1 2 ~x2 1 x3 >= 1"),
        ("1 0 *", ">= 0"),
        ("1 x1 w x2 w", "1 x3 >= -2"),
        ("1 x1 w x2 w 3 d", "1 x3 >= 0"),
        ("1 x1 w x2 w s", ">= -2"),
        ("1 2 3 -2 + x4 w + x4 w +", "3 x1 >= 1"),
        ("fresh_1 ~y[2] +", "1 fresh_1 1 ~y[2] >= 0"),
        (f"1 {HUGE} * 2 {HUGE} * + {HUGE} d", "3 x1 1 x4 >= 2"),
        (f"3 {HUGE} *", f"{HUGE} x5 {HUGE} x6 >= {HUGE}"),
        (f"3 {EDGE - 1} * 3 +", f"{EDGE} x5 {EDGE} x6 >= {EDGE}"),
        (f"3 {EDGE // 2} * 8 *", f"{4 * EDGE} x5 {4 * EDGE} x6 >= {4 * EDGE}"),
        (f"3 {EDGE - 1} * x5 w x6 w {EDGE} -", f">= {1 - 2 * EDGE}"),
        (f"3 1{'0' * 5000} * 5{'0' * 4999} d", "2 x5 2 x6 >= 2"),
    ],
    ids=lambda text: text[:30],
)
def test_pol(operations, result):
    accept(ROWS, f"pol {operations}; e {result} : 6;")
    reject(ROWS, f"pol {operations}; e 1 x9 {result} : 6;", why="not the same")


@pytest.mark.parametrize(
    ("steps", "why"),
    [
        ("pol;", "leaves 0"),
        ("pol 1 2;", "leaves 2"),
        ("pol 1 +;", "lacks a constraint"),
        ("pol s;", "lacks a constraint"),
        ("pol 2 *;", "lacks a constraint"),
        ("pol 1 0 d;", "by zero"),
        ("pol 1 -1 *;", "without a sign"),
        ("pol 1 -1 -;", "without a sign"),
        ("pol 1 ~x1 w;", "a variable"),
        ("pol 1 2 m;", "not supported"),
        ("pol 0;", "does not exist"),
        ("pol 6;", "does not exist"),
        ("pol -6;", "does not exist"),
        ("pol +1;", "constraint id"),
        (f"pol {HUGE};", "does not exist"),
        ("pol @nowhere;", "not defined"),
        ("rup 1 y >= 0;", "a literal"),
        ("e 1 x5 1 x6 >= 1 : ;", "constraint id"),
        ("rup 1 x1 = 1;", "'>='"),
        ("rup x1 >= 0;", "'==>'"),
        ("rup 1 x1 >= 0 1;", "';'"),
        ("a 1 x1 >= 1;", "unknown or unsupported rule"),
        ("obju new 1 x1;", "unknown or unsupported rule"),
        (";", "unknown or unsupported rule"),
        ("@name f 5;", "no constraint to label"),
        ("qed;", "no subproof"),
        ("proofgoal #1", "directly inside"),
    ],
)
def test_malformed_statements(steps, why):
    reject(ROWS, steps, why=why, line=2)


def test_comments_line_breaks_and_labels():
    accept(
        ROWS, "% a; remark\n@sum pol 1 % another\r\n\t2 +;@same e 3 x1 1 x4 >= 2;pol @sum @same +;e 6 x1 2 x4 >= 4:7;"
    )
    accept(ROWS, "@it pol 1; @it pol 3; e 1 x5 1 x6 >= 1 : @it;")
    reject(ROWS, "% one\n\npol 1\n2 +;\npol\n9;", why="does not exist", line=6)


def test_rup():
    accept(CHAIN, "rup 1 ~x1 1 x4 >= 1; rup 2 ~x1 1 x4 1 x3 >= 1; rup 1 x1 1 ~x1 >= 1;")
    accept(CHAIN, "rup 2 ~x1 1 x4 1 x5 >= 2;")
    reject(CHAIN, "rup 1 x1 1 x4 >= 1;", why="unit propagation")
    reject(CHAIN, "rup 1 ~x1 1 x4 >= 2;", why="unit propagation")


def test_rup_uses_only_its_hints_in_any_order():
    accept(CHAIN, "rup 1 ~x1 1 x4 >= 1 : ~ 1 2 3; rup 1 ~x1 1 x5 >= 1 : 3 2 1 ~;")
    reject(CHAIN, "rup 1 ~x1 1 x4 >= 1 : ~ 1 3;", why="on the hints")
    accept(CHAIN, "rup 1 ~x1 1 x4 >= 1 : 1 2 3;")
    reject(CHAIN, "rup 1 ~x1 1 x4 >= 1 : 1 3;", why="on the hints")
    reject(problem_of(["1 x1 >= 1", "1 ~x1 1 x2 >= 1"]), "rup 1 x2 >= 1; rup 1 x2 >= 1 : ~ 2;", why="on the hints")


def test_wide_rows_propagate_to_the_last_unit():
    rows = [f"{HUGE + 1} x1 {HUGE} x2 {HUGE} x3 >= {2 * HUGE + 1}", f"{HUGE} x4 {HUGE} x5 1 x6 >= {HUGE}"]
    accept(problem_of(rows), "rup 1 x1 >= 1; rup 1 x2 1 x3 >= 1; rup 1 x4 1 x5 >= 1;")
    reject(problem_of(rows), "rup 1 x2 >= 1;", why="unit propagation")
    reject(problem_of(rows), "rup 1 x4 1 x6 >= 1;", why="unit propagation")


def test_syntactic_implication():
    accept(
        ROWS, "i 1 x1 1 ~x2 1 x3 >= 1 : 1; i 2 x1 2 ~x2 >= 2; ia 9 x1 1 x3 7 x9 >= 1 : 1; e 9 x1 1 x3 7 x9 >= 1 : 6;"
    )
    reject(ROWS, "i 2 x1 2 ~x2 1 x3 >= 3 : 1;", why="not syntactically implied by constraint 1")
    reject(ROWS, "ia 3 x1 2 x2 1 x3 >= 3;", why="not syntactically implied by any")
    reject(ROWS, "i 1 x5 1 x6 >= 1 : 3; pol 6;", why="does not exist")


def test_a_constraint_may_be_written_with_at_most():
    accept(CHAIN, "rup 1 x1 1 ~x4 <= 1; e 1 ~x1 1 x4 >= 1 : -1;")
    reject(CHAIN, "rup 1 x1 1 ~x4 <= 0;", why="unit propagation")


def test_reification_shorthands():
    accept(ROWS, "red z1 ==> 1 x1 3 x2 >= 3 : z1 0; e 3 ~z1 1 x1 3 x2 >= 3 : -1;")
    accept(ROWS, "red z1 <== 1 x1 3 x2 >= 3 : z1 1; e 2 z1 1 ~x1 3 ~x2 >= 2 : -1;")
    accept(ROWS, "red z1 ~z2 ==> 1 x1 1 x2 >= 2 : z2 1; e 2 ~z1 2 z2 1 x1 1 x2 >= 2 : -1;")


def test_deletion():
    accept(ROWS, "pol 1; pol 2; pol 3; pol 4; del id 7; del range 6 9; pol 9; deld 9 10;")
    reject(ROWS, "pol 1; del id 6; pol 6;", why="no longer there")
    accept(ROWS, "pol 1; pol 2; del range -2 -1; pol 7; del id 7 7;")
    reject(ROWS, "pol 1; pol 2; del range -2 -1; pol 6;", why="no longer there")
    reject(ROWS, "pol 1; pol 2; del range 6 8; pol 7;", why="no longer there")
    reject(ROWS, "pol 1; del range 6 8;", why="not a range")
    reject(ROWS, "pol 1; delc 6;", why="not a core one")
    reject(ROWS, "deld 1;", why="not a derived one")


def test_deleting_a_reason_takes_back_what_it_propagated():
    fixed = "red 1 y1 >= 1 : y1 1; red 1 ~y1 1 y2 >= 1 : y2 1; rup 1 y2 1 x9 >= 1;"
    accept(ROWS, f"{fixed} rup 1 y2 >= 1; del id 6 7; rup 1 y2 >= 1;")
    reject(ROWS, f"{fixed} del id 6; rup 1 y2 >= 1;", why="unit propagation")
    reject(ROWS, f"{fixed} del id 7; rup 1 y2 >= 1;", why="unit propagation")
    reject(ROWS, f"{fixed} rup 1 y2 >= 1; del id 7 9; rup 1 y2 >= 1;", why="unit propagation")


def test_deleting_a_contradiction_takes_it_back():
    rows = problem_of(["1 x1 1 x2 1 x3 1 x4 >= 3", "1 x1 1 x2 1 x3 1 x4 <= 2"])
    accept(rows, "pol 1 2 +; rup >= 1;", "UNSAT")
    reject(rows, "pol 1 2 +; rup >= 1; del id 3 4; rup >= 1;", why="unit propagation")
    reject(rows, "pol 1 2 +; del id 3;", "UNSAT", why="no contradiction")


def test_proof_by_contradiction():
    claim = "pbc 2 x1 1 x4 >= 2 : subproof pol 1 2 + s -1 +;"
    accept(ROWS, f"{claim} qed; e 2 x1 1 x4 >= 2 : 8;")
    accept(ROWS, f"@claim {claim} qed : 7; e 2 x1 1 x4 >= 2 : @claim;")
    accept(ROWS, f"pbc 1 x1 >= 1 : subproof {claim} qed; rup >= 1; qed; e 1 x1 >= 1 : 11;")
    accept(ROWS, f"{claim} qed pbc : 7; pbc 1 x5 1 x6 >= 1 : subproof qed;")
    reject(ROWS, f"{claim} qed red;", why="';'")
    accept(ROWS, "pbc 1 x1 >= 0; e 1 x1 >= 0 : 6;")
    reject(ROWS, "pbc 1 x1 >= 1;", why="needs a subproof")
    reject(ROWS, "pbc 1 x9 >= 1 : subproof qed;", why="no contradiction")
    reject(ROWS, f"{claim} qed : 6;", why="not a contradiction")
    reject(ROWS, f"{claim} qed; pol 7;", why="no longer there")
    reject(ROWS, f"{claim} qed;", "UNSAT", why="no contradiction")
    reject(ROWS, claim, "UNSAT", why="inside a subproof")


@pytest.mark.parametrize("step", ["red 1 y1 >= 1 : y1 1;", "sol x1;", "del id 6;"])
def test_some_rules_stay_out_of_subproofs(step):
    reject(ROWS, f"pbc 1 x9 >= 1 : subproof {step}", why="inside a subproof")


def test_red_defines_fresh_variables():
    for scale in (1, HUGE):
        forward = f"red {3 * scale} ~y1 {2 * scale} x1 {scale} x2 {scale} x8 {scale} x9 >= {3 * scale} : y1 -> 0;"
        backward = f"red y1 <== {2 * scale} x1 {scale} x2 {scale} x8 {scale} x9 >= {3 * scale} : y1 -> 1;"
        accept(CHAIN, f"{forward} {backward} pol 5;")
        reject(CHAIN, f"{forward} {backward} pol 6;", why="does not exist")
        reject(CHAIN, f"{forward} red 1 y1 >= 1 : y1 1;", why="proof goal 4")


def test_red_fixes_a_pure_literal_unless_that_costs():
    rows = ["1 x1 1 x2 >= 1", "1 x1 1 ~x2 1 x3 >= 1"]
    accept(problem_of(rows), "red 1 x1 >= 1 : x1 1;")
    accept(problem_of(rows, "-1 x1 1 x2"), "red 1 x1 >= 1 : x1 1;")
    accept(problem_of(rows, "2 x1 3 x2"), "red 1 x1 >= 1 : x1 1 x2 0;")
    reject(problem_of(rows, "1 x1"), "red 1 x1 >= 1 : x1 1;", why="proof goal #2")
    reject(problem_of(rows), "red 1 x1 >= 1 : x1 0;", why="proof goal #1")
    reject(problem_of(rows), "red 1 x1 >= 1 : ;", why="proof goal #1")
    reject(problem_of(rows), "red 1 x1 >= 1;", why="proof goal #1")
    accept(problem_of(rows), "red 1 x1 1 x3 >= 1;")
    reject(problem_of(rows), "red 1 x1 >= 1 : x1 1 x1 0;", why="twice")
    reject(problem_of(rows), "red 1 x1 >= 1 : ~x1 0;", why="a variable")


def test_red_swaps_variables():
    rows = ["1 x1 1 x3 1 x4 1 x5 1 x6 >= 2", "1 x2 1 x3 1 x4 1 x5 1 x6 >= 2"]
    swap = "red 1 x1 1 ~x2 >= 1 : x1 -> x2 x2 -> x1;"
    accept(problem_of(rows), swap)
    accept(problem_of(rows, "1 x1 2 x2"), swap)
    reject(problem_of(rows, "2 x1 1 x2"), swap, why="proof goal #2")
    reject(problem_of(rows[1:]), swap, why="proof goal 1")


def test_red_with_proof_goals():
    rows = ["1 ~x1 1 x2 1 x3 1 x4 1 x5 >= 2", "1 x2 1 x3 1 x6 1 x7 >= 2", "1 x4 1 x5 1 ~x6 1 ~x7 >= 2"]
    problem, start = problem_of(rows, "1 ~x1"), "red 1 x1 >= 1 : x1 -> 1"
    goal = "proofgoal 1 pol 2 3 + -1 +; qed : -1;"
    reject(problem, f"{start};", why="proof goal 1")
    reject(problem, f"{start} : subproof qed;", why="proof goal 1")
    accept(problem, f"{start} : subproof {goal} qed; e 1 x1 >= 1 : 7;")
    accept(problem, f"{start} : subproof pol 2 3 +; qed; e 1 x1 >= 1 : 6;")
    accept(problem, f"{start} : subproof proofgoal #1 qed; proofgoal #2 rup >= 1; qed; {goal} qed;")
    reject(problem, f"{start} : subproof proofgoal 1 pol 2 3 +; qed; qed;", why="no contradiction")
    reject(problem, f"{start} : subproof proofgoal #1 qed; qed;", why="proof goal 1")
    reject(problem, f"{start} : subproof proofgoal #1 qed; qed : -1;", why="no longer there")
    for name in ("1", "2", "4", "#3"):
        reject(problem, f"{start} : subproof {goal} proofgoal {name} qed; qed;", why="not an open proof goal")
