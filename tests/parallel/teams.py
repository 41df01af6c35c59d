"""Teams whose workers take random turns on one thread, so that a failure repeats."""

from contextlib import contextmanager
from unittest import mock

from prs.options import Options
from prs.parallel.team import Team
from prs.problem.answer import Status
from prs.problem.problem import Objective
from prs.problem.rows import AT_LEAST, Row
from prs.problem.verify import first_broken_row
from prs.strategies.run import Start
from prs.strategies.strategy import Strategy
from tests.support.problems import problem_of, random_options, solutions
from tests.support.solving import MOST_STEPS


class InterleavedTeam(Team):
    def solve_in_random_order(self, rng, watch=lambda: None):
        steps = iter(range(MOST_STEPS))

        def let_others_work():
            assert next(steps, None) is not None, "the search does not end"
            for place in self.followers if self.board.stage else ():
                while rng.random() < 0.5 and not self.is_settled:
                    self.step_follower(place)
            watch()
            return False

        with mock.patch.object(Team, "start_threads"):
            return self.solve(let_others_work)


def team_for(problem, rng, **fixed):
    options = random_options(rng, first_turn=rng.choice([1, 1, 30]), **fixed)
    return InterleavedTeam(problem, options, Start(), rng.randint(2, 7))


def assert_is_answer(problem, answer, is_satisfiable, best):
    solved = Status.SATISFIABLE if problem.objective is None else Status.OPTIMAL
    assert (answer.status, answer.cost) == (solved if is_satisfiable else Status.UNSATISFIABLE, best)
    if is_satisfiable:
        assert first_broken_row(problem.rows, answer.model) is None
        assert problem.objective is None or problem.objective.cost(answer.model) == best


def assert_finds(problem, team, rng, is_satisfiable, best):
    def watch():
        assert best is None or team.answer.bound <= best

    assert_is_answer(problem, team.solve_in_random_order(rng, watch), is_satisfiable, best)


def by_brute_force(problem):
    models = solutions(problem)
    return bool(models), min(map(problem.objective.cost, models), default=None) if problem.objective else None


@contextmanager
def deserving(*names):
    """These strategies get nearly all the work, so that it is their tree that finds the optimum or loses it."""

    def merit(strategy):
        return strategy.share() and (10.0 if strategy.name in names else 0.001)

    with mock.patch.object(Strategy, "merit", merit):
        yield


def covering(rng, count):
    """Its relaxation is weak enough for a tree of some dozen nodes."""
    rows = []
    for _ in range(count // 3):
        terms = [(rng.randint(1, 50), 2 * variable) for variable in rng.sample(range(count), count // 2)]
        rows.append(Row(terms, AT_LEAST, sum(weight for weight, _ in terms) // 2))
    return problem_of(count, rows, Objective([(rng.randint(20, 40), 2 * variable) for variable in range(count)]))


def for_trees(**changes):
    """Nothing but the trees looks for solutions."""
    off = dict.fromkeys(["local_search", "neighbourhoods", "construct", "cores", "lattice", "cuts"], False)
    return Options(**off | {"first_turn": 300} | changes)
