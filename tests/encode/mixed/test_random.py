"""A random mixed program agrees with brute force, or is refused."""

import os
import random
from collections import Counter
from fractions import Fraction
from math import inf

from prs.options import Options
from prs.problem.answer import Status
from prs.problem.errors import InputError
from prs.solve.enumerating import list_models
from prs.solve.limits import Limits
from prs.solve.session import Session
from prs.solve.solver import Solver
from tests.encode.mixed.programs import Program
from tests.formats.meaning import read

ROUNDS = int(os.environ.get("PRS_EXAMPLES", "200"))
RADIUS = 3


def exact_values(source, model):
    return {name: Fraction(value) for name, value in source.values(model).items()}


def check_unbounded(program, costs):
    best = min(costs.values(), default=inf)
    assert best == -inf or any(min(program.costs(k * RADIUS).values(), default=inf) < best for k in (2, 4, 12))


def check_every_assignment(program, source, costs):
    found = []
    for model in list_models(Session(source.problem, Options()), source.distinguishing_variables(), [], Limits()):
        values = exact_values(source, model)
        found.append(tuple(values[name] for name in program.integers))
    assert len(set(found)) == len(found)
    assert {values for values in found if max(map(abs, values)) <= RADIUS} == set(costs)


def outcome(seed):
    draw = random.Random(seed)
    program, format = Program(draw, has_specials=seed % 2), draw.choice(["lp", "mps"])
    try:
        source = read(program.text(format), format)
    except InputError as error:
        if "the objective is unbounded" in error.message:
            check_unbounded(program, program.costs(RADIUS))
            return "unbounded"
        assert "needs a mixed-integer solver" in error.message or "none was shown to keep" in error.message
        return "refused"
    answer, costs = Solver(source.problem).solve(), program.costs(RADIUS)
    if answer.status is Status.UNSATISFIABLE:
        assert not costs
        return "refuted"
    cost = Fraction(answer.cost, abs(source.scale))
    assert answer.status is Status.OPTIMAL
    assert source.is_solved_by(answer.model)
    assert program.cost_with(exact_values(source, answer.model)) == cost <= min(costs.values(), default=inf)
    if source.narrowing:
        return "narrowed"
    check_every_assignment(program, source, costs)
    return "complete"


def test_random_programs():
    outcomes = Counter()
    for seed in range(ROUNDS):
        try:
            outcomes[outcome(seed)] += 1
        except Exception as failure:
            failure.add_note(f"seed {seed}")
            raise
    assert outcomes["refused"] < ROUNDS // 3
    assert min(outcomes[kind] for kind in ("unbounded", "refuted", "narrowed", "complete")) >= 5
