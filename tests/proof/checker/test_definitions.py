"""The compiled path for a pair of `red` steps must agree with the exact one, and accept only what is redundant."""

from collections import Counter
from itertools import product

from hypothesis import given

from tests.proof.checker.helpers import MODES, outcome, problem_of, proof_of
from tests.support.problems import randoms


def holds(terms, degree, values):
    return sum(weight * (values[name.lstrip("~")] != name.startswith("~")) for weight, name in terms) >= degree


def test_near_definitions_get_one_verdict_and_lose_no_solution():
    verdicts = Counter()

    @given(randoms)
    def agrees(rng):
        terms, degree = [(rng.randint(1, 4), f"x{index}") for index in (1, 2, 3)], rng.randint(1, 6)
        name, total = rng.choice(["new"] * 6 + ["x4"]), sum(weight for weight, _ in terms)

        def near(number):
            return number + rng.choice([0] * 8 + [-1, 1])

        first = [(near(degree), f"~{name}"), *terms], degree
        second = [(near(max(1, total - degree + 1)), name), *((-near(w), x) for w, x in terms)], near(1 - degree)
        steps = [
            f"red {' '.join(f'{weight} {x}' for weight, x in left)} >= {right} : {name} -> {value ^ (near(0) > 0)} ;"
            for value, (left, right) in enumerate([first, second])
        ]
        steps.insert(1, rng.choice([""] * 6 + [f"red 1 ~{name} >= 1 : {name} -> 0 ;"]))
        problem, proof = problem_of(["1 x4 >= 1"]), proof_of("\n".join(steps))
        compiled, exact = (outcome(problem, proof, mode) for mode in MODES[:2])
        assert compiled == exact
        verdicts[len(exact) > 2] += 1
        choices = [1] if name == "x4" else [0] if steps[1] else [0, 1]
        for x1, x2, x3 in product((0, 1), repeat=3) if len(exact) > 2 else ():
            options = [{"x1": x1, "x2": x2, "x3": x3, name: value} for value in choices]
            assert any(holds(*first, values) and holds(*second, values) for values in options)

    agrees()
    assert min(verdicts[True], verdicts[False]) > 20
