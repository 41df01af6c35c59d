"""Random proofs against brute force, in every mode."""

import itertools
import random

import pytest

from prs.problem.problem import Objective, Problem
from prs.problem.rows import AT_LEAST, AT_MOST, EQUAL, Row
from prs.proof.checker import Verdict
from prs.proof.checker.inequality import Inequality
from tests.proof.checker.helpers import (
    MODES,
    SCALES,
    agreed_outcome,
    outcome,
    proof_of,
    random_inequality,
    random_terms,
)


def name(literal):
    return f"{'~' * (literal & 1)}x{literal // 2 + 1}"


def text_of(inequality):
    return "".join(f"{weight} {name(it)} " for it, weight in inequality.terms.items()) + f">= {inequality.degree}"


def random_problem(rng):
    problem = Problem(rng.randint(2, 5))
    for _ in range(rng.randint(1, 5)):
        terms = random_terms(rng, problem.variable_count, rng.choice(SCALES), signs=(1, 1, -1))
        bound = sum(weight for weight, _ in terms if rng.random() < 0.4)
        problem.rows.append(Row(terms, rng.choice([AT_LEAST] * 4 + [AT_MOST, EQUAL]), bound))
    if rng.random() < 0.6:
        terms = random_terms(rng, problem.variable_count, rng.choice(SCALES), signs=(1, -1))
        problem.objective = Objective(terms, rng.randint(-2, 2))
    return problem


def costs_by_brute_force(problem):
    def holds(row, model):
        total = Objective(row.terms).cost(model)
        return {AT_LEAST: total >= row.bound, AT_MOST: total <= row.bound, EQUAL: total == row.bound}[row.relation]

    rows, objective = list(problem.rows), problem.objective or Objective([])
    models = map(bytes, itertools.product((0, 1), repeat=problem.variable_count))
    return [objective.cost(model) for model in models if all(holds(row, model) for row in rows)]


def assert_true(problem, found, proof):
    if not isinstance(found, Verdict) or found.conclusion == "NONE":
        return
    costs = costs_by_brute_force(problem)
    if found.conclusion == "SAT":
        assert costs, proof
    elif found.lower is None:
        assert not costs, proof
    else:
        assert all(cost >= found.lower for cost in costs), proof
    assert found.upper is None or min(costs) <= found.upper, proof


def random_solution(rng, problem):
    return " ".join(name(2 * variable + rng.randrange(2)) for variable in range(problem.variable_count))


def random_step(rng, problem):
    """Often wrong. It may use one fresh variable."""
    count = problem.variable_count + 1

    def id():
        return rng.choice([-1, -2, -3, 1, 2, 3, 4])

    def operand():
        factor, variable = rng.choice([2, 3, *SCALES]), name(2 * rng.randrange(count))
        start = rng.choice([id(), id(), name(rng.randrange(2 * count))])
        return f"{start} " + rng.choice(["", "", "s", f"{factor} *", f"{factor} d", f"{variable} w", f"{factor} c"])

    claim = random_inequality(rng, count)
    images = ["0", "1", name(rng.randrange(2 * count))]
    witness = {literal & ~1: str(1 - (literal & 1)) for literal in claim.terms if rng.random() < 0.7}
    witness[2 * rng.randrange(count)] = rng.choice(images)
    red = f"red {text_of(claim)} : {' '.join(f'{name(variable)} {image}' for variable, image in witness.items())}"
    return rng.choice(
        [
            f"pol {operand()} {operand()} {operand()} + {rng.choice(['', 's', '2 d'])} + {rng.choice(['', 's'])};",
            f"rup {text_of(claim)};",
            f"rup {text_of(claim)} : ~ {id()} {id()};",
            f"ia {text_of(claim)} : {id()};",
            f"ia {text_of(claim)};",
            f"{red};",
            f"{red};",
            f"{red} : subproof proofgoal {rng.choice(['#1', '#2', 1, 2])} rup >= 1; qed; qed;",
            f"pbc {text_of(claim)} : subproof pol -1 {operand()} +; rup >= 1; qed : -1;",
            f"{rng.choice(['sol', 'soli', 'soli'])} {random_solution(rng, problem)};",
            f"{rng.choice(['del id', 'del id', 'delc', 'core id'])} {id()};",
            f"dom{red[3:]};",
            "rup >= 1;",
        ]
    )


def random_valid_steps(rng, problem):
    steps = []
    for _ in range(25):
        step = random_step(rng, problem)
        if isinstance(outcome(problem, proof_of("\n".join([*steps, step]))), Verdict):
            steps.append(step)
    return "\n".join(steps)


def endings(rng, problem):
    """The true conclusion and the nearest false ones, each with the steps that lead up to it."""
    if problem.objective is None:
        return [("rup >= 1;", "UNSAT"), ("", "SAT"), ("", f"SAT : {random_solution(rng, problem)}")]
    best, (terms, constant) = min(costs_by_brute_force(problem), default=0), problem.objective
    found = [("rup >= 1;", "BOUNDS INF INF")]
    for lower, upper in [(best, best), (best, "INF"), (best + 1, "INF"), (best - 1, best - 1)]:
        found.append((f"rup {text_of(Inequality.normalised(terms, lower - constant))};", f"BOUNDS {lower} {upper}"))
    return found


def mutated(rng, proof):
    words = proof.replace(";", " ; ").replace("\n", " \n ").split(" ")
    place = rng.randrange(5, len(words))
    other = rng.choice([*words, "", "0", "-1", "INF", "~", ":", str(2**62), str(-(2**63))])
    words[place] = rng.choice([other, f"{other} {words[place]}", "~" + words[place], words[place] + "1"])
    return " ".join(words)


@pytest.mark.parametrize("seed", range(2))
def test_what_is_accepted_is_true_and_all_modes_agree(seed):
    rng, conclusions = random.Random(seed), set()
    for _ in range(40):
        problem = random_problem(rng)
        steps = random_valid_steps(rng, problem)
        for last_step, conclusion in endings(rng, problem):
            whole = proof_of(f"{steps}\n{last_step}", conclusion)
            for proof in (whole, mutated(rng, whole)):
                found = agreed_outcome(problem, proof)
                assert_true(problem, found, proof)
                conclusions.add(found[0])
    assert conclusions >= {"SAT", "UNSAT", "BOUNDS"}


def test_any_bytes_give_a_verdict_or_a_rejection():
    rng = random.Random(0)
    for _ in range(20):
        problem = random_problem(rng)
        whole = proof_of(random_valid_steps(rng, problem), endings(rng, problem)[-1][1]).encode()
        for _ in range(40):
            proof = bytearray(whole)
            for _ in range(rng.randint(1, 3)):
                start, source = rng.randrange(len(proof)), rng.randrange(len(proof))
                pieces = [
                    rng.randbytes(rng.randint(1, 9)),
                    proof[source : source + 20],
                    b"",
                    b";",
                    b"%",
                    b" : subproof ",
                ]
                proof[start : start + rng.choice([0, 1, 5, 30])] = rng.choice(pieces)
            found = outcome(problem, bytes(proof))
            assert found == outcome(problem, bytes(proof), MODES[2])
            assert_true(problem, found, proof)
            assert isinstance(found, Verdict) or (1 <= found[0] <= proof.count(b"\n") + 1 and found[1].isprintable())
