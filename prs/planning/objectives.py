"""A plan's cost as an objective that is easy to bound.

It charges the distinct actions and then the repeats. So a core can say "one of these actions is needed" without listing
every time at which each could be taken.
"""

from prs.planning.encoding import Encoding
from prs.planning.lists import append_clauses
from prs.problem.problem import Objective, Problem
from prs.problem.rows import AT_MOST, Row

LITERALS_PER_ACTION = 14  # in each step's clauses below


def cheapest_plan_problem(encoding: Encoding, steps: int) -> Problem:
    """A solution costs what its plan does."""
    encoding.require_room(steps, LITERALS_PER_ACTION * len(encoding.actions))
    problem = encoding.problem(steps)
    first_step = encoding.total((action.cost for action in encoding.actions), min(1, steps))
    taken_so_far, repeats = first_step.copy(), []
    for step in range(1, steps):
        clauses: list[tuple[int, ...]] = []
        for place, (cost, literal) in enumerate(first_step):
            earlier, now = taken_so_far[place][1], 2 * step * encoding.stride + literal
            either, both = 2 * problem.variable_count, 2 * problem.variable_count + 2
            problem.variable_count += 2
            clauses += [(earlier + 1, either), (now + 1, either), (earlier + 1, now + 1, both)]
            clauses += [(either + 1, earlier, now), (both + 1, earlier), (both + 1, now)]
            taken_so_far[place] = cost, either
            repeats.append((cost, both))
        append_clauses(problem.rows, clauses)
    problem.objective = Objective(taken_so_far + repeats)
    return problem


def cheap_walk_problem(encoding: Encoding, steps: int, most: int) -> Problem:
    """Unless it has a solution, every plan of more steps costs more than that."""
    problem = encoding.walks(steps)
    busy = [[2 * (step * encoding.stride + action) for action in encoding.action_variables] for step in range(steps)]
    append_clauses(problem.rows, busy)
    problem.rows.append(Row(encoding.total((action.cost for action in encoding.actions), steps), AT_MOST, most))
    return problem
