"""Proof by contradiction, by redundance (Gocht and Nordström 2021) and by dominance (Bogaerts and others 2023).

Each assumes the negation of its claim in a scope. It must reach a contradiction, or show that a witness maps such an
assignment to a solution that is no worse (`red`) or better (`dom`). Only the claim outlives the scope.
"""

from functools import partial

from prs.proof.checker.database import add_unnamed
from prs.proof.checker.goals import Goals
from prs.proof.checker.inequality import ALWAYS, NEVER, Inequality, Witness
from prs.proof.checker.state import State, Subproof
from prs.proof.checker.statements import Statement, quoted
from prs.proof.checker.trials import close_scope, has_contradiction, is_contradiction, open_scope, reaches_conflict
from prs.proof.checker.verdict import Rejection


def open_subproof(state: State, rule: str, claim: Inequality, goals: Goals | None) -> None:
    open_scope(state.database)
    state.store.add(claim.negation())
    state.subproofs.append(Subproof(rule, claim, goals, state.label))
    state.label = None


def check_pbc(state: State, statement: Statement) -> None:
    claim = statement.constraint()
    if not statement.take(";"):
        statement.expect(":", "subproof")
        open_subproof(state, "pbc", claim, None)
    elif claim.degree <= 0:
        state.derive(claim)
    else:
        raise Rejection("'pbc' needs a subproof unless the constraint always holds")


def read_witness(statement: Statement) -> Witness:
    witness: Witness = {}
    while statement.peek() not in (":", ";"):
        name, variable = statement.peek(), statement.variable()
        statement.take("->")
        image = NEVER if statement.take("0") else ALWAYS if statement.take("1") else statement.literal()
        if variable in witness:
            raise Rejection(f"the witness maps {quoted(name)} twice")
        witness[variable], witness[variable ^ 1] = image, image ^ 1
    return witness


def cost_falls(objective: Inequality, witness: Witness, least: int) -> Inequality:
    before = [(objective.terms[literal], literal) for literal in witness if literal in objective.terms]
    return Inequality.normalised(before + [(-weight, witness[literal]) for weight, literal in before], least)


def goals_of(state: State, rule: str, claim: Inequality, witness: Witness, changed: list[int]) -> Goals:
    """Of the constraints, only those with one of the `changed` literals give goals.

    `dom` may pass over the derived ones, unless the core has shrunk with no order to guard it.
    """
    only_core = rule == "dom" and (state.order is not None or not state.database.core_has_shrunk)
    goals = Goals(state.store, witness, state.store.containing(changed, only_core))
    if rule == "red":
        goals.demand("the constraint itself under the witness", partial(claim.substituted, witness))
    if (order := state.order) is not None:
        is_moved = not order.loaded_set.isdisjoint(witness)
        for index in range(len(order.definition)):
            goals.demand(
                "the order under the witness", partial(order.between, index, witness, {}), is_evident=not is_moved
            )
        if rule == "dom":
            reverse = [order.between(index, {}, witness) for index in range(len(order.definition))]
            goals.demand_refutation("the strictness of the order", lambda: reverse)
    elif rule == "dom" and state.objective is None:
        raise Rejection("'dom' needs a loaded order or an objective")
    if state.objective is not None:
        least = 1 if rule == "dom" and order is None else 0
        goals.demand("the objective under the witness", partial(cost_falls, state.objective, witness, least))
    return goals


def check_strengthening(rule: str, state: State, statement: Statement) -> None:
    """`red` or `dom`."""
    state.require_top_level(rule)
    claim = statement.constraint()
    witness = read_witness(statement) if statement.take(":") else {}
    if not statement.take(";"):
        statement.expect(":", "subproof")
        open_subproof(state, rule, claim, goals_of(state, rule, claim, witness, list(witness)))
        return
    # A constraint in which the witness only makes literals true implies its own image.
    goals = goals_of(state, rule, claim, witness, [literal for literal, image in witness.items() if image != ALWAYS])
    open_scope(state.database)
    add_unnamed(state.database, state.store.drafted(claim.negation()))
    goals.autoprove()
    close_scope(state.database)
    state.derive(claim)


def check_proofgoal(state: State, statement: Statement) -> None:
    goals = state.subproofs[-1].goals if state.subproofs else None
    if goals is None:
        raise Rejection("'proofgoal' belongs directly inside the subproof of a 'red' or 'dom', or in an order's proof")
    name = written = statement.word()
    if name.startswith("@") and name in state.labels:
        name = str(state.labels[name])
    assumptions = goals.take(name)
    open_scope(state.database)
    for assumption in assumptions:
        state.store.add(assumption)
    state.subproofs.append(Subproof(written, None, None, None))


def require_contradiction(state: State, hint: int | None) -> None:
    if hint is None and not has_contradiction(state.database):
        raise Rejection("no contradiction has been derived")
    if hint is not None and not is_contradiction(state.database, hint):
        raise Rejection(f"constraint {state.store.constraints[hint].id} is not a contradiction")


def check_qed(state: State, statement: Statement) -> None:
    if not state.subproofs or state.label is not None:
        raise Rejection("'qed' takes no label" if state.subproofs else "there is no subproof to end")
    subproof = state.subproofs.pop()
    statement.take(subproof.name)
    hint = state.read_hint(statement)
    statement.expect(";")
    if subproof.goals is not None and hint is None:
        subproof.goals.autoprove()
    elif hint is not None or subproof.name != "pbc" or not reaches_conflict(state.database):
        require_contradiction(state, hint)
    close_scope(state.database)
    if subproof.claim is not None:
        state.label = subproof.label
        state.derive(subproof.claim)
