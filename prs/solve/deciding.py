"""Whether a session's rows have a solution under assumptions, and the questions that are asked by repeating that."""

from collections.abc import Sequence
from itertools import chain

from prs.native import int32s
from prs.presolve.derived import underived
from prs.problem.answer import Answer, Status
from prs.problem.problem import Problem
from prs.problem.verify import FAULT, verify_model
from prs.search.quick import MISTAKEN, search_quickly
from prs.search.state import ASSUMPTIONS_FAILED, NO_LIMIT, PAUSED, SATISFIED, failed_assumptions, retreat
from prs.solve.limits import Limits, StoppedError
from prs.solve.session import Session
from prs.solve.solver import NewSolver, Solver
from prs.strategies.incumbent import Incumbent
from prs.strategies.run import Start
from prs.strategies.schedule import take_first_turns, take_further_turns
from prs.strategies.strategy import Strategy


def decide(
    session: Session,
    assumptions: Sequence[int],
    limits: Limits,
    hint: Sequence[int] = (),
    team: NewSolver | None = None,
) -> Answer:
    """A model has been checked against the rows and the assumptions. A hard question goes to the team, if any."""
    if session.options.preset:
        return decide_by_preset(session, assumptions, limits, hint)
    if limits.are_reached() or not session.catch_up(limits):
        return Answer()
    if hint and try_quickly(session, [*assumptions, *hint], limits) == SATISFIED:
        return Answer(Status.SATISFIABLE, session.values.tobytes())
    outcome = try_quickly(session, assumptions, limits)
    if outcome == SATISFIED:
        return Answer(Status.SATISFIABLE, session.values.tobytes())
    if outcome != PAUSED:
        core = failed_assumptions(session.search) if outcome == ASSUMPTIONS_FAILED else ()
        return Answer(Status.UNSATISFIABLE, core=core)
    if limits.are_reached():
        return Answer()
    if team is None:
        return verified(session, assumptions, decide_at_length(session, assumptions, limits))
    # A core must rest on the rows alone, so under assumptions no solution may be ruled out.
    options = session.options.changed(dominance=False, symmetry=False) if assumptions else session.options
    start = Start(assumptions=assumptions, lemmas=session.lemmas())
    return verified(session, assumptions, session.run_apart(team(session.with_objective(None), options, start), limits))


def verified(session: Session, assumptions: Sequence[int], answer: Answer) -> Answer:
    if answer.model is not None:
        verify_model(session.problem.rows, assumptions, answer.model)
    return answer


def try_quickly(session: Session, assumptions: Sequence[int], limits: Limits) -> int:
    left, rows = limits.conflicts_left, session.problem.rows
    most_conflicts = NO_LIMIT if left is None else min(left, NO_LIMIT)
    outcome = search_quickly(session.quick, int32s(assumptions), most_conflicts, session.values)
    if left is not None:
        limits.conflicts_left = left - session.quick.conflicts
    if outcome == MISTAKEN:
        raise RuntimeError(FAULT)
    if rows.wide and outcome == SATISFIED:
        verify_model(rows, assumptions, session.values.tobytes())
    return outcome


def decide_by_preset(session: Session, assumptions: Sequence[int], limits: Limits, hint: Sequence[int]) -> Answer:
    """The papers' methods know no assumptions, so a fresh solver takes them as facts, and all are the core."""
    solver = Solver(session.with_objective(None), session.options, start=Start(hint, fixed=assumptions))
    answer = verified(session, assumptions, session.run_apart(solver, limits))
    return answer._replace(core=tuple(assumptions)) if answer.status is Status.UNSATISFIABLE else answer


def decide_at_length(session: Session, assumptions: Sequence[int], limits: Limits) -> Answer:
    """By all the strategies that keep every solution."""
    search, are_reached = session.search, limits.watch(session.search)
    strategies: list[Strategy] = []
    with session.changing():
        retreat(search, 0)
        search.assumptions.clear()
        incumbent = Incumbent(underived(Problem(session.loaded[0], session.problem.rows)), search, assumptions)
        first_turns = take_first_turns(incumbent, session.strengthening, strategies)
        for _ in chain(first_turns, take_further_turns(incumbent, strategies)):
            if are_reached() or incumbent.is_settled:
                break
        search.learner.is_plain = False
    return incumbent.answer()


def decided(session: Session, assumptions: Sequence[int], limits: Limits) -> Answer:
    """Raises StoppedError in place of an unknown answer."""
    answer = decide(session, assumptions, limits)
    if answer.status is Status.UNKNOWN:
        raise StoppedError
    return answer


def shrink_core(session: Session, core: Sequence[int], limits: Limits) -> tuple[int, ...]:
    """A subset of a core from which no literal can be dropped. Raises StoppedError."""
    needed: list[int] = []
    untested = list(core)
    while untested:
        literal = untested.pop()
        answer = decided(session, [*needed, *untested], limits)
        if answer.model is None:
            smaller = set(answer.core)
            untested = [other for other in untested if other in smaller]
        else:
            needed.append(literal)
    return tuple(needed)


def backbone(
    session: Session, variables: Sequence[int], assumptions: Sequence[int], limits: Limits
) -> list[int] | None:
    """The literals on those variables that every solution has, or None if there is none. Raises StoppedError."""
    model = decided(session, assumptions, limits).model
    if model is None:
        return None
    forced: list[int] = []
    untested = [2 * variable + 1 - model[variable] for variable in reversed(variables)]
    while untested:
        literal = untested.pop()
        if model is not None:
            session.lean_against(untested)  # so that one model rules out many
        model = decided(session, [*assumptions, literal ^ 1], limits).model
        if model is None:
            forced.append(literal)
        else:
            untested = [other for other in untested if model[other >> 1] != other & 1]
    return forced
