"""Solutions, and the conclusion of a proof.

Every rule keeps this true: if the problem has a solution that beats all those logged, the database has one that is
no worse. So a derived bound holds for the problem up to the best logged cost. `dom` needs more: each solution of the
core has one of the whole database that is no worse, by cost and by the loaded order. In the other direction nothing
is assumed: a solution shows something only if it satisfies every input row, deleted or not.
"""

from prs.native import Span, int32s
from prs.problem.digits import integer_text
from prs.proof.checker.constraints import LIMIT, Constraint, Trail, assume_all, shorten_trail
from prs.proof.checker.database import MISSING
from prs.proof.checker.state import State
from prs.proof.checker.statements import Statement
from prs.proof.checker.subproofs import require_contradiction
from prs.proof.checker.trials import (
    assume,
    close_scope,
    first_unsatisfied,
    has_contradiction,
    open_scope,
    reaches_conflict,
)
from prs.proof.checker.verdict import Rejection, Verdict


def require_satisfied(constraints: Span[Constraint], trail: Trail, last_id: int) -> None:
    id = first_unsatisfied(constraints, trail, last_id)
    if id != MISSING:
        raise Rejection(f"the solution does not satisfy constraint {id}")


def cost_of_solution(state: State, trail: Trail, last_id: int) -> int:
    """The trail must satisfy the core up to that id. Without an objective, the cost is 0."""
    require_satisfied(state.database.constraints, trail, last_id)
    if state.objective is None:
        return 0
    values, terms = trail.values.view().tolist(), state.objective.terms
    if not all(map(values.__getitem__, terms)):
        raise Rejection("the solution leaves a variable of the objective without a value")
    return sum([weight for literal, weight in terms.items() if values[literal] > 0]) - state.objective.degree


def check_sol(state: State, statement: Statement) -> int:
    state.require_top_level("sol")
    literals = statement.literals()
    claimed = statement.number() if state.objective is not None and statement.take(":") else None
    statement.expect(";")
    open_scope(state.database)
    assume(state.database, int32s(literals))
    if reaches_conflict(state.database):
        raise Rejection("the solution conflicts with the constraints, or with itself")
    cost = cost_of_solution(state, state.database.trail, LIMIT)
    if first_unsatisfied(state.database.retired, state.database.trail, LIMIT) == MISSING:
        state.best_genuine = cost if state.best_genuine is None else min(state.best_genuine, cost)
    close_scope(state.database)
    if claimed not in (None, cost):
        raise Rejection(f"the solution costs {integer_text(cost)}")
    state.best = cost if state.best is None else min(state.best, cost)
    return cost


def check_soli(state: State, statement: Statement) -> None:
    if state.objective is None:
        raise Rejection("'soli' needs a problem with an objective")
    state.derive(state.cost_at_least(check_sol(state, statement)).negation(), core=True)
    state.latest_bound = state.database.last_id


def read_best_cost(state: State, statement: Statement) -> int | None:
    """Of the solution that follows, which is judged by the input rows alone, or else of those logged."""
    if not statement.take(":"):
        return state.best_genuine
    blank = state.database.blank
    if not assume_all(blank, int32s(statement.literals())):
        raise Rejection("the solution has a literal and its negation")
    require_satisfied(state.database.retired, blank, LIMIT)
    cost = cost_of_solution(state, blank, state.database.input_count)
    shorten_trail(blank, 0)
    return cost


def spurious_note(state: State) -> str:
    return "" if state.best == state.best_genuine else "; the best logged one does not satisfy a deleted input row"


def require_infeasible(state: State, hint: int | None) -> None:
    if state.best is not None:
        raise Rejection("a solution has been logged, so the problem is satisfiable")
    require_contradiction(state, hint)


def require_lower_bound(state: State, lower: int, hint: int | None) -> None:
    if state.best is not None and lower > state.best:
        raise Rejection(
            f"a solution of cost {integer_text(state.best)} has been logged, which is below the lower bound"
        )
    if has_contradiction(state.database):
        return
    if not state.store.any_implies(state.store.newest_first() if hint is None else [hint], state.cost_at_least(lower)):
        name = "any constraint" if hint is None else f"constraint {state.store.constraints[hint].id}"
        raise Rejection(f"objective >= {integer_text(lower)} is not syntactically implied by {name}")


def check_bounds(state: State, statement: Statement) -> Verdict:
    if state.objective is None:
        raise Rejection("the conclusion BOUNDS needs a problem with an objective")
    lower = None if statement.take("INF") else statement.number()
    if lower is None:
        require_infeasible(state, state.read_hint(statement))
    else:
        require_lower_bound(state, lower, state.read_hint(statement))
    if statement.take("INF"):
        return Verdict("BOUNDS", lower, None)
    upper = statement.number()
    cost = read_best_cost(state, statement)
    if cost is None or cost > upper:
        raise Rejection(f"no solution of cost {integer_text(upper)} has been given{spurious_note(state)}")
    if cost < upper:
        raise Rejection(f"the upper bound must be the solution's cost, which is {integer_text(cost)}")
    return Verdict("BOUNDS", lower, upper)


def check_conclusion(state: State, statement: Statement) -> Verdict:
    if statement.take("BOUNDS"):
        return check_bounds(state, statement)
    if statement.take("SAT"):
        if state.objective is not None:
            raise Rejection("with an objective, a satisfiable problem has the conclusion BOUNDS")
        if read_best_cost(state, statement) is None:
            raise Rejection(f"no solution has been given{spurious_note(state)}")
        return Verdict("SAT")
    if statement.take("UNSAT"):
        if state.objective is not None:
            raise Rejection("with an objective, an unsatisfiable problem has the conclusion BOUNDS INF INF")
        require_infeasible(state, state.read_hint(statement))
        return Verdict("UNSAT")
    if statement.take("NONE"):
        return Verdict("NONE")
    raise statement.unexpected("SAT, UNSAT, BOUNDS or NONE")
