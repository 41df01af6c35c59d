"""One trial on a problem that is too large for brute force, with CP-SAT as the judge.

Both solvers have a budget of counted work, so a seed repeats, unless it runs on threads. What either leaves open is
still compared: no bound of one may exceed a cost of the other. Such trials are counted apart.
"""

import math
from contextlib import contextmanager
from random import Random
from typing import NamedTuple
from unittest import mock

from ortools.sat.python import cp_model

from benchmarks.peers import linear_rows, over_variables
from prs.options import TABLE
from prs.parallel.team import Team
from prs.problem.answer import Status
from prs.problem.rows import AT_MOST, Row
from prs.problem.verify import holds
from prs.solve.solver import Solver
from prs.strategies import restarting
from prs.strategies.run import Start
from tests.soak.structured import structured_problem
from tests.support.engines import proof_writer, verdict_of
from tests.support.problems import problem_of, random_options

DECISION_SHARE, PROOF_SHARE, THREADS_SHARE = 0.25, 0.3, 0.2
MOST_WORK, JUDGE_SECONDS = 30_000_000, 0.5  # the second is CP-SAT's deterministic time
STAGES = {
    "presolve": "presolved",
    "components": "components",
    "neighbourhoods": "neighbourhoods_work",
    "the LP": "lp_solves",
    "symmetry": "symmetries",
}


class Known(NamedTuple):
    """The optimum lies between these. It is 0 without an objective, and infinite without a solution."""

    bound: float
    cost: float


def cost_of(problem, model):
    assert all(holds(row, model) for row in problem.rows), "the model is no solution"
    return problem.objective.cost(model) if problem.objective else 0


def ask_cpsat(problem):
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    variables = [model.new_bool_var("") for _ in range(problem.variable_count)]

    def total(coefficients):
        return cp_model.LinearExpr.weighted_sum([variables[at] for at in coefficients], list(coefficients.values()))

    for coefficients, lower, upper in linear_rows(problem):
        bounds = cp_model.INT_MIN if lower is None else lower, cp_model.INT_MAX if upper is None else upper
        model.add_linear_constraint(total(coefficients), *bounds)
    costs, constant = over_variables(problem.objective.terms)
    model.minimize(total(costs) + constant + problem.objective.constant)
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2 if costs else 0  # an LP only slows it on plain clauses
    solver.parameters.max_deterministic_time = JUDGE_SECONDS
    status = solver.solve(model)
    assert status != cp_model.MODEL_INVALID, model.validate()
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Known(math.inf if status == cp_model.INFEASIBLE else -math.inf, math.inf)
    return Known(round(solver.best_objective_bound), cost_of(problem, bytes(map(solver.value, variables))))


def decision_of(rng, problem, known):
    """The hardest questions about a cost: whether the optimum can be reached, and whether it can be beaten."""
    most = known.cost - rng.randrange(2)
    limit = Row(problem.objective.terms, AT_MOST, most - problem.objective.constant)
    truth = Known(math.inf if most < known.bound else 0, 0 if most == known.cost else math.inf)
    return problem_of(problem.variable_count, [*problem.rows, limit]), truth


def without_objective(problem, known):
    truth = Known(math.inf if known.bound == math.inf else 0, math.inf if known.cost == math.inf else 0)
    return problem_of(problem.variable_count, problem.rows), truth


def options_for(rng):
    """Mostly the defaults, since each stage needs several switches on. Short turns let the later stages begin."""
    defaults = {name: option.default for name, option in TABLE.items() if rng.random() < 0.7}
    turns = {"first_turn": rng.choice([30, 300, 3000, 30_000]), "symmetry_delay": rng.choice([0, 0, 1, 20])}
    return random_options(rng, **defaults | turns | {"seed": rng.getrandbits(32)})


@contextmanager
def noting_restarts(reached):
    """No statistic tells a restart from the first presolve."""
    is_due = restarting.is_restart_due

    def noting(*arguments):
        if is_restart := is_due(*arguments):
            reached.add("a restart")
        return is_restart

    with mock.patch.object(restarting, "is_restart_due", noting):
        yield


def answers_of(solver):
    """Each different one on the way."""
    answers = [solver.answer]

    def should_stop():
        if solver.answer != answers[-1]:
            answers.append(solver.answer)
        return solver.run.work > MOST_WORK

    try:
        solver.solve(should_stop)
        return [*answers, solver.answer]
    finally:
        solver.close()


def assert_agrees(problem, answers, known):
    costs = {model: cost_of(problem, model) for model in {answer.model for answer in answers} - {None}}
    best = min([known.cost, *costs.values()])
    assert best >= known.bound, "CP-SAT is wrong: it rules out a solution"
    for answer in answers:
        assert answer.status is not Status.UNSATISFIABLE or best == math.inf, "UNSATISFIABLE is wrong"
        assert (answer.model is None) == (answer.status in (Status.UNSATISFIABLE, Status.UNKNOWN)), "a wrong status"
        if problem.objective is not None:
            assert answer.cost == costs.get(answer.model), "the model has another cost"
            assert answer.status is not Status.OPTIMAL or answer.cost == best, "not the optimum"
            assert answer.bound is None or answer.bound <= best, "a bound on the way was above the optimum"


def assert_proves(writer, answer):
    verdict = verdict_of(writer, answer)
    if writer.problem.objective is None:
        conclusions = {Status.SATISFIABLE: "SAT", Status.UNSATISFIABLE: "UNSAT", Status.UNKNOWN: "NONE"}
        assert verdict.conclusion == conclusions[answer.status], "the proof shows something else"
    else:
        bound = None if answer.status is Status.UNSATISFIABLE else answer.bound
        assert verdict == ("BOUNDS", bound, answer.cost), "the proof shows other bounds"


def run_trial(seed):
    """Returns the solver's statistics, and a count of 1 for each stage that it reached. Any exception is a fault."""
    rng = Random(seed)
    problem = structured_problem(rng)
    known, options, reached = ask_cpsat(problem), options_for(rng), set()
    if not problem.objective.terms:
        problem, known = without_objective(problem, known)
    elif rng.random() < DECISION_SHARE and known.cost < math.inf:
        problem, known = decision_of(rng, problem, known)
    writer = proof_writer(problem) if rng.random() < PROOF_SHARE else None
    has_team = rng.random() < THREADS_SHARE
    solver = (
        Team(problem, options, Start(), rng.randint(2, 4), writer) if has_team else Solver(problem, options, writer)
    )
    with noting_restarts(reached):
        answers = answers_of(solver)
    assert_agrees(problem, answers, known)
    if writer is not None:
        assert_proves(writer, answers[-1])

    statistics = solver.statistics()
    reached |= {stage for stage, name in STAGES.items() if statistics.get(name)}
    if has_team and any(follower and follower.run.first_step for follower in solver.followers.values()):
        reached.add("threads")
    outcome = answers[-1].status.value.lower() if solver.is_settled else "left open by PRS"
    counts = {outcome: 1, "left open by CP-SAT": int(known.bound < known.cost), "proofs": int(writer is not None)}
    return statistics | counts | {f"reached {stage}": 1 for stage in reached}
