"""Orders, dominance and the core."""

import random
from itertools import product

import pytest

from prs.problem.verify import first_broken_row
from prs.proof.checker import Verdict
from tests.proof.checker.helpers import accept, agreed_outcome, outcome, problem_of, proof_of, reject

ONE_OF_TWO = problem_of(["1 x1 1 x2 >= 1", "1 x1 1 x2 <= 1"])
TRANSITIVE = "proofgoal #1 pol -2 -3 + -1 +; qed : -1;"
SWAP = "x1 -> x2 x2 -> x1"


def order(definition="-1 u1 1 v1 >= 0;", size=1, proof=TRANSITIVE, reflexivity="", name="less", **sides):
    names = {letter: " ".join(f"{letter}{place + 1}" for place in range(size)) for letter in "uvw"} | sides
    return f"""def_order {name}
        vars left {names["u"]}; right {names["v"]}; aux {names.get("aux", "")}; end;
        def {definition} end;
        transitivity vars fresh_right {names["w"]}; end; proof {proof} qed; end;
        {reflexivity}
    end;"""


LOADED = order() + "load_order less x1;"


@pytest.mark.parametrize(
    "steps",
    [
        f"dom 1 ~x1 1 x2 >= 1 : {SWAP};",
        f"dom 1 ~x1 1 x2 >= 1 : {SWAP} : subproof qed;",
        f"""dom 1 ~x1 1 x2 >= 1 : {SWAP} : subproof
            proofgoal #1 pol 3 -1 +; rup >= 1; qed; proofgoal #2 pol 3 -1 +; qed : -1; proofgoal 1 rup >= 1; qed;
        qed; e 1 ~x1 1 x2 >= 1 : 11;""",
        f"red 1 ~x1 1 x2 >= 1 : {SWAP};",
        "red 1 x3 >= 1 : x3 1 : subproof proofgoal #2 qed : -1; qed;",
    ],
)
def test_a_swap_that_lowers_the_order_is_accepted(steps):
    accept(ONE_OF_TWO, LOADED + steps + ("" if "x3" in steps else "rup 1 x2 >= 1;"))


def test_only_red_has_goals_for_derived_constraints():
    problem, defined = problem_of(["1 x1 1 x2 >= 1"]), "red 1 ~x3 1 x1 >= 1 : x3 0;"
    accept(problem, f"{LOADED} {defined} dom 1 ~x1 1 x2 >= 1 : {SWAP};")
    reject(problem, f"{LOADED} {defined} red 1 ~x1 1 x2 >= 1 : {SWAP};", why="proof goal 2 ")
    reject(problem, f"{LOADED} {defined} core id 2; dom 1 ~x1 1 x2 >= 1 : {SWAP};", why="proof goal 2 ")


@pytest.mark.parametrize(
    ("steps", "why"),
    [
        (f"dom 1 x1 1 ~x2 >= 1 : {SWAP};", "#1 (the order"),
        (f"red 1 x1 1 ~x2 >= 1 : {SWAP};", "#2 (the order"),
        ("dom 1 x3 >= 1 : x3 1;", "#2 (the strictness"),
        ("dom 1 x1 >= 1 : ;", "#2 (the strictness"),
        ("dom 1 x1 >= 1 : : subproof proofgoal #1 qed; qed;", "#2 (the strictness"),
        ("dom 1 x1 >= 1 : : subproof proofgoal #2 qed; qed;", "no contradiction"),
        ("dom 1 ~x1 >= 1 : x1 0;", "proof goal 1 "),
        (f"dom 1 ~x1 1 x2 >= 1 : {SWAP} : subproof proofgoal #3 qed; qed;", "not an open proof goal"),
        (f"dom 1 ~x1 1 x2 >= 1 : {SWAP} : subproof load_order less x2; qed;", "inside a subproof"),
        (f"dom 1 ~x1 1 x2 >= 1 : {SWAP} : subproof core id 3; qed;", "inside a subproof"),
        (f"dom 1 ~x1 1 x2 >= 1 : {SWAP} : subproof {order()} qed;", "inside a subproof"),
        (f"dom 1 ~x1 >= 1 : {SWAP}; load_order less x2; dom 1 ~x2 >= 1 : {SWAP};", "proof goal 3 "),
        (f"dom 1 ~x1 >= 1 : {SWAP}; del id 1;", "does not follow from the rest of the core"),
        (f"load_order; dom 1 ~x1 >= 1 : {SWAP};", "needs a loaded order"),
        (f"load_order less ~x1; dom 1 ~x1 >= 1 : {SWAP};", "#1 (the order"),
        ("load_order more x1;", "is not defined"),
        ("load_order less x1 x2;", "compares 1 variables, not 2"),
        ("core id 3;", "does not exist"),
    ],
)
def test_what_the_order_does_not_justify_is_rejected(steps, why):
    reject(ONE_OF_TWO, LOADED + steps, why=why)


def test_dominance_needs_an_order_and_respects_the_objective():
    step = f"dom 1 ~x1 1 x2 >= 1 : {SWAP};"
    reject(ONE_OF_TWO, order() + step, why="needs a loaded order")
    accept(problem_of(["1 x1 1 x2 >= 1"], "2 x1 1 x2"), LOADED + step)
    reject(problem_of(["1 x1 1 x2 >= 1"], "1 x1 2 x2"), LOADED + step, why="#3 (the objective")


def test_an_order_may_compare_negated_variables():
    accept(ONE_OF_TWO, f"{order()} load_order less ~x1; dom 1 x1 >= 1 : {SWAP};")


def test_with_no_order_dominance_must_lower_the_cost():
    accept(problem_of(["1 x1 1 x2 >= 1"], "1 x1 1 x2"), "dom 1 ~x1 1 ~x2 >= 1 : x1 0;")
    reject(problem_of(["1 x1 1 x2 >= 1"], "1 x2"), "dom 1 ~x1 1 ~x2 >= 1 : x1 0;", why="the objective")


def test_under_an_order_a_core_constraint_goes_if_that_is_harmless():
    accept(ONE_OF_TWO, f"{LOADED} del id 1;")
    accept(ONE_OF_TWO, f"{LOADED} dom 1 ~x1 >= 1 : {SWAP}; pol 1 2 *; core id 4; del id 1;")


def test_an_order_without_constraints_is_never_strict():
    reject(ONE_OF_TWO, order("", proof="") + f"load_order less x1; dom 1 ~x1 >= 1 : {SWAP};", why="strictness")


def test_defining_an_order_again_leaves_the_loaded_one():
    reverse = order("1 u1 -1 v1 >= 0;")
    reject(ONE_OF_TWO, f"{LOADED} {reverse} dom 1 x1 >= 1 : {SWAP};", why="#1 (the order")
    accept(ONE_OF_TWO, f"{LOADED} {reverse} dom 1 ~x1 >= 1 : {SWAP};")


def test_an_order_may_have_several_constraints_and_explicit_reflexivity():
    both = "-1 u1 1 v1 >= 0; -1 u2 1 v2 >= 0;"
    proof = "proofgoal #1 pol 1 3 + -1 +; qed : -1; proofgoal #2 pol 2 4 + -1 +; qed : -1;"
    defined = order(both, 2, proof, "reflexivity proof proofgoal #2 qed : 1; qed; end reflexivity;")
    problem = problem_of(["1 x1 1 x2 1 x3 >= 1"])
    accept(problem, f"{defined} load_order less x1 x2; dom 1 ~x1 1 ~x2 >= 1 : x1 0;")
    reject(problem, f"{defined} load_order less x1 x2; dom 1 ~x1 1 x2 >= 1 : {SWAP};", why="#2 (the order")


@pytest.mark.parametrize(
    ("text", "why"),
    [
        (order("-1 u1 1 v1 >= 1;"), "reflexivity"),
        (order("-1 u1 1 v1 >= 1;", reflexivity="reflexivity proof qed; end;"), "reflexivity"),
        (order("-1 u1 -1 u2 1 v1 1 v2 >= -1;", 2, ""), "transitivity"),
        (order("-1 u1 -1 u2 1 v1 1 v2 >= -1;", 2), "not a contradiction"),
        (order(proof="red >= 1 : u1 0;"), "inside a subproof"),
        (order(proof="pol 3;"), "does not exist"),
        (order("-1 u1 1 x1 >= 0;"), "only be defined over"),
        (order(v="u1"), "must all differ"),
        (order(w="v1"), "must all differ"),
        (order(size=2, u="u1 u1"), "must all differ"),
        (order(w="w1 w2"), "same number"),
        (order(aux="a1"), "not supported"),
        (order().replace("transitivity", "end;"), "expected 'transitivity'"),
    ],
)
def test_what_is_not_shown_to_be_a_preorder_is_rejected(text, why):
    reject(problem_of([">= 1"]), text, why=why)  # a contradiction in the problem is no help


def random_step(rng, count):
    def literal():
        return rng.choice(["", "~"]) + f"x{rng.randint(1, count)}"

    variables = [f"x{number}" for number in rng.sample(range(1, count + 1), rng.randint(1, count))]
    images = rng.choice([variables[::-1], [rng.choice([literal(), "0", "1"]) for _ in variables]])
    witness = " ".join(f"{variable} {image}" for variable, image in zip(variables, images, strict=True))
    claim = " ".join(f"1 {literal()}" for _ in range(rng.randint(1, 2)))
    loading = "load_order less " + " ".join(f"x{number}" for number in rng.sample(range(1, count + 1), 2))
    strengthening = [f"{rule} {claim} >= 1 : {witness};" for rule in ("dom", "dom", "dom", "red")]
    return rng.choice([*strengthening, "del id -1;", "core id -1;", loading + ";"])


def test_no_accepted_steps_refute_a_satisfiable_problem():
    rng, dominances = random.Random(0), 0
    for _ in range(12):
        rows = [" ".join(f"1 x{v}" for v in rng.sample([1, 2, 3], 2)) + rng.choice([" >= 1", " <= 1"]) for _ in "abc"]
        problem = problem_of(rows, variable_count=3)
        assert any(first_broken_row(problem.rows, bytes(model)) is None for model in product((0, 1), repeat=3))
        steps = order("-2 u1 -1 u2 2 v1 1 v2 >= 0;", 2) + "load_order less x1 x2;"
        for _ in range(30):
            step = random_step(rng, 3)
            if isinstance(outcome(problem, proof_of(steps + step)), Verdict):
                steps, dominances = steps + step, dominances + step.startswith("dom")
        refutation = "rup 1 x1 1 x2 >= 1; rup 1 x1 >= 1; rup 1 x2 >= 1; rup >= 1;"
        assert not isinstance(agreed_outcome(problem, proof_of(steps + refutation, "UNSAT")), Verdict), steps
    assert dominances > 25
