from itertools import product
from random import Random

from hypothesis import given, settings

from prs.options import Options
from prs.problem.answer import Status
from prs.strengthen.rounds import Strengthening
from tests.support.engines import assert_steps_hold, engine_solutions, loaded, proof_writer
from tests.support.problems import clause, problem_of, random_literals, randoms, solutions
from tests.support.solving import solve_with_proof


def gate_clauses(kind, output, inputs):
    if kind == "and":
        return [[output, *(each ^ 1 for each in inputs)], *([output ^ 1, each] for each in inputs)]
    branches = inputs[1:] if kind == "choice" else [inputs[1] ^ 1, inputs[1]]
    return [
        [inputs[0] ^ 1 ^ side, branches[side] ^ sign, output ^ 1 ^ sign] for side, sign in product((0, 1), repeat=2)
    ]


def twin_circuits(rng, input_count, gate_count, slips=0.0):
    """The clauses of two copies on the same inputs, with their own signs, and the two last outputs."""
    copies, clauses = [list(range(2 * input_count)) for _ in range(2)], []
    for gate in range(gate_count):
        kind = rng.choice(["and", "choice", "xor"])
        inputs = random_literals(rng, input_count + gate, rng.randint(2, 4) if kind == "and" else 3)
        for side, names in enumerate(copies):
            output = 2 * (input_count + 2 * gate + side) + rng.randrange(2)
            clauses += gate_clauses(kind, output, [names[each] ^ (rng.random() < slips) for each in inputs])
            names += [output, output ^ 1]
    rng.shuffle(clauses)
    return [each for each in clauses if rng.random() >= slips], copies[0][-2], copies[1][-2]


@settings(max_examples=60)
@given(randoms)
def test_the_solutions_stay_the_same(rng):
    clauses = twin_circuits(rng, 3, 4, rng.choice([0, 0.03]))[0]
    clauses += [random_literals(rng, 11, rng.randint(1, 3)) for _ in range(rng.randint(0, 5))]
    problem = problem_of(11, map(clause, clauses))
    engine = loaded(problem, Options(), writer := proof_writer(problem))
    list(Strengthening(engine).merge_gates(10**6))
    assert engine_solutions(engine) == solutions(problem)
    assert_steps_hold(engine, writer)


def test_two_copies_of_a_circuit_fall_together_with_no_conflict():
    for rng in map(Random, range(5)):
        clauses, one, other = twin_circuits(rng, 20, 300)
        problem = problem_of(620, map(clause, [*clauses, [one, other], [one ^ 1, other ^ 1]]))
        solver = solve_with_proof(problem, Options(probe=False, cliques=False, at_most_k=False, dominance=False))
        assert (solver.answer.status, solver.statistics()["conflicts"]) == (Status.UNSATISFIABLE, 0)
