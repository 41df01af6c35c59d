"""The best solution of a session's rows. Bounds hold for one objective only, so a solver of its own finds it."""

from collections.abc import Callable, Sequence

from prs.problem.answer import Answer, Status
from prs.problem.problem import Objective
from prs.solve.deciding import decide
from prs.solve.limits import Limits
from prs.solve.session import Session
from prs.solve.solver import NewSolver, Solver
from prs.strategies.run import Start


def minimise(
    session: Session,
    objective: Objective,
    assumptions: Sequence[int],
    limits: Limits,
    hint: Sequence[int] = (),
    on_solution: Callable[[Answer], object] = lambda answer: None,
    team: NewSolver | None = None,
) -> Answer:
    first = Answer()
    if assumptions:  # only the kept engine can name a core
        first = decide(session, assumptions, limits, hint, team)
        if first.model is None:
            return first
        hint = [2 * variable + 1 - value for variable, value in enumerate(first.model)]
    problem, start = session.with_objective(objective), Start(hint, fixed=assumptions, lemmas=session.lemmas())
    solver = team(problem, session.options, start) if team else Solver(problem, session.options, start=start)
    answer = session.run_apart(solver, limits, on_solution)
    if answer.model is None and first.model is not None:
        answer = answer._replace(status=Status.SATISFIABLE, model=first.model, cost=objective.cost(first.model))
        on_solution(answer)
    return answer
