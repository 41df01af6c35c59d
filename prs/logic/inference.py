"""What a problem implies about an inequality, with the solver to answer.

It entails an inequality if no solution satisfies the negation. A coefficient can shrink by what the other literals
always supply (Barth 1994). Only proved bounds are used, so a reduced inequality has the same solutions in the problem.
"""

from collections.abc import Sequence

from prs.problem.answer import Status
from prs.problem.exact import Exact
from prs.problem.packing import copy_of
from prs.problem.problem import Objective, Problem
from prs.problem.rows import AT_LEAST, Row
from prs.solve.deciding import decided
from prs.solve.limits import Limits
from prs.solve.minimising import minimise
from prs.solve.session import Session

# For each coefficient. The bound that is proved by then is used.
REDUCTION_CONFLICTS = 1000


def can_hold_with(session: Session, sides: Sequence[Exact], assumptions: list[int], limits: Limits) -> bool:
    """Whether a solution satisfies all of these too. The session's problem stays as it is. Raises StoppedError."""
    if all(side.degree == side.total for side in sides):
        literals = [literal for side in sides for _, literal in side.terms]
        return decided(session, [*assumptions, *literals], limits).model is not None
    larger = Problem(session.problem.variable_count, copy_of(session.problem.rows))
    for side in sides:
        larger.rows.append(Row(side.terms, AT_LEAST, side.degree))
    return decided(Session(larger, session.options), assumptions, limits).model is not None


def with_reduced_coefficients(session: Session, side: Exact, limits: Limits) -> Exact:
    """Barth's Proposition 8.1, heaviest literal first: each need only supply what the others can lack when it is true.

    The paper bounds the others greedily, and here the solver minimises them. At a limit, the rest stay as they are.
    """
    if side.degree <= 0:
        return Exact([], 0)
    weights = {literal: weight for weight, literal in side.saturated().terms}
    for literal in sorted(weights, key=lambda literal: -weights[literal]):
        if limits.are_reached():
            break
        others = Objective([(weight, other) for other, weight in weights.items() if other != literal])
        answer = minimise(session, others, [literal], Limits(None, REDUCTION_CONFLICTS, limits.are_reached))
        least = side.degree if answer.status is Status.UNSATISFIABLE else answer.bound or 0
        weights[literal] = max(0, min(weights[literal], side.degree - least))
    return Exact([(weight, literal) for literal, weight in weights.items() if weight], side.degree)
