"""Solving a small problem, and holding everything that the solver does against brute force."""

from contextlib import contextmanager
from itertools import count
from unittest import mock

from prs.problem.answer import Status
from prs.problem.verify import first_broken_row
from prs.solve.solver import Solver
from prs.strategies.strategy import give_turn
from tests.support.engines import proof_writer, verdict_of
from tests.support.problems import solutions

MOST_STEPS = 200_000
ALL_STRATEGIES = {"first_turn": 1, "cores": True, "lp": True, "local_search": True, "neighbourhoods": True}
TURNS = {"lp": 100_000, "cores": 200, "local": 300, "neighbourhoods": 3000, "strengthening": 1, "construction": 300}
TURNS |= {"lattice": 1_000_000, "descent": 1_000_000, "knapsack": 1_000_000, "sampling": 1_000_000}
TURNS |= {"buckets": 20_000, "sums": 1000}


def solve_to_the_end(solver, watch):
    steps = iter(range(MOST_STEPS))

    def should_stop():
        watch(solver)
        assert next(steps, None) is not None, "the search does not end"
        return False

    solver.solve(should_stop)
    return solver


def solve_without_proof(problem, options, watch):
    return solve_to_the_end(Solver(problem, options), watch)


def solve_with_proof(problem, options=None, watch=lambda solver: None):
    """The solver, once its model and its proof have been checked."""
    writer = proof_writer(problem)
    solver = solve_to_the_end(Solver(problem, options, writer), watch)
    answer = solver.answer
    verdict = verdict_of(writer, answer)
    if answer.model is not None:
        assert first_broken_row(problem.rows, answer.model) is None
    if problem.objective is None:
        assert verdict.conclusion == {Status.SATISFIABLE: "SAT", Status.UNSATISFIABLE: "UNSAT"}[answer.status]
    else:
        assert verdict == ("BOUNDS", answer.cost, answer.cost)
        assert answer.model is None or problem.objective.cost(answer.model) == answer.cost
    return solver


def assert_agrees_with_brute_force(problem, options):
    models = solutions(problem)
    best = min(map(problem.objective.cost, models), default=None) if problem.objective else None

    def watch(solver):
        assert best is None or solver.answer.bound <= best

    solver = solve_with_proof(problem, options, watch)
    solved = Status.SATISFIABLE if problem.objective is None else Status.OPTIMAL
    assert (solver.answer.status, solver.answer.cost) == (solved if models else Status.UNSATISFIABLE, best)
    return solver


@contextmanager
def led_by(*names, plain_turn=1):
    """Give these strategies nearly all the work, and turns long enough to get somewhere."""

    def take_turns(strategies, first_turn):
        chosen = [strategy for strategy in strategies if strategy.name in names]
        plain = next(strategy for strategy in strategies if strategy.name == "search")
        for round in count(1):
            for strategy in chosen:
                if strategy.share() > 0:
                    yield from give_turn(strategy, round * TURNS[strategy.name])
            yield from give_turn(plain, round * plain_turn)

    with mock.patch("prs.strategies.schedule.take_turns", take_turns):
        yield
