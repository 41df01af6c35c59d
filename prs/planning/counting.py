"""The number of actions as an objective that is easy to bound.

It counts the distinct actions and then the repeats. So a core can say "one of these actions is needed" without listing
every time at which each could be taken.
"""

from prs.planning.encoding import Encoding
from prs.planning.lists import append_clauses
from prs.problem.problem import Objective, Problem

LITERALS_PER_ACTION = 14  # in each step's clauses below


def fewest_actions_problem(encoding: Encoding, steps: int) -> Problem:
    """A solution costs as many as its plan has actions."""
    encoding.require_room(steps, LITERALS_PER_ACTION * len(encoding.actions))
    problem = encoding.problem(steps)
    taken_so_far, repeats = list(encoding.action_variables) if steps else [], []
    for step in range(1, steps):
        clauses: list[tuple[int, ...]] = []
        for place, variable in enumerate(encoding.action_variables):
            earlier, now = 2 * taken_so_far[place], 2 * (step * encoding.stride + variable)
            either, both = problem.variable_count, problem.variable_count + 1
            problem.variable_count += 2
            clauses += [(earlier + 1, 2 * either), (now + 1, 2 * either), (earlier + 1, now + 1, 2 * both)]
            clauses += [(2 * either + 1, earlier, now), (2 * both + 1, earlier), (2 * both + 1, now)]
            taken_so_far[place] = either
            repeats.append(both)
        append_clauses(problem.rows, clauses)
    problem.objective = Objective([(1, 2 * variable) for variable in taken_so_far + repeats])
    return problem
