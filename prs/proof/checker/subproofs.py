"""Proof by contradiction and redundance-based strengthening (Gocht and Nordström 2021)."""

from collections.abc import Callable
from functools import partial

from prs.proof.checker.database import add_unnamed
from prs.proof.checker.inequality import ALWAYS, NEVER, Inequality
from prs.proof.checker.state import State, Subproof
from prs.proof.checker.statements import Statement, quoted
from prs.proof.checker.trials import close_scope, has_contradiction, is_contradiction, open_scope, reaches_conflict
from prs.proof.checker.verdict import Rejection

Witness = dict[int, int]  # both literals of each variable that it maps
Goals = dict[str, Callable[[], Inequality]]  # they are many and mostly read once, so each is made when needed


def open_subproof(state: State, rule: str, claim: Inequality, goals: Goals) -> None:
    open_scope(state.database)
    state.store.add(claim.negation())
    if rule == "proofgoal":
        state.subproofs.append(Subproof(rule, None, goals, None))
    else:
        state.subproofs.append(Subproof(rule, claim, goals, state.label))
        state.label = None


def check_pbc(state: State, statement: Statement) -> None:
    claim = statement.constraint()
    if not statement.take(";"):
        statement.expect(":", "subproof")
        open_subproof(state, "pbc", claim, {})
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


def cost_does_not_rise(objective: Inequality, witness: Witness) -> Inequality:
    before = [(objective.terms[literal], literal) for literal in witness if literal in objective.terms]
    return Inequality.normalised(before + [(-weight, witness[literal]) for weight, literal in before], 0)


def goals_of(state: State, claim: Inequality, witness: Witness, changed: list[int]) -> Goals:
    """The goals for the claim, for the objective, and for the constraints with one of the `changed` literals."""
    store = state.store

    def image_of(index: int) -> Inequality:
        return store.at(index).substituted(witness)

    goals: Goals = {"#1": partial(claim.substituted, witness)}
    if state.objective is not None:
        goals["#2"] = partial(cost_does_not_rise, state.objective, witness)
    return goals | {str(store.constraints[index].id): partial(image_of, index) for index in store.containing(changed)}


def autoprove(state: State, goals: Goals) -> None:
    """The negated claim is in the database."""
    store = state.store
    if reaches_conflict(state.database):
        return
    for name, make_goal in goals.items():
        goal = make_goal()
        if goal.degree <= 0 or store.is_rup(goal):
            continue
        if not store.any_implies(store.containing(goal.terms), goal, state.database.trail):
            subject = {"#1": "the constraint itself", "#2": "the objective"}.get(name, f"constraint {name}")
            raise Rejection(f"proof goal {name} ({subject} under the witness) does not follow")


def check_red(state: State, statement: Statement) -> None:
    state.require_top_level("red")
    claim = statement.constraint()
    statement.expect(":")
    witness = read_witness(statement)
    if not statement.take(";"):
        statement.expect(":", "subproof")
        open_subproof(state, "red", claim, goals_of(state, claim, witness, list(witness)))
        return
    # A constraint in which the witness only makes literals true implies its own image.
    goals = goals_of(state, claim, witness, [literal for literal, image in witness.items() if image != ALWAYS])
    open_scope(state.database)
    add_unnamed(state.database, state.store.drafted(claim.negation()))
    autoprove(state, goals)
    close_scope(state.database)
    state.derive(claim)


def check_proofgoal(state: State, statement: Statement) -> None:
    if not state.subproofs or state.subproofs[-1].rule != "red":
        raise Rejection("'proofgoal' belongs directly inside the subproof of a 'red'")
    name, goals = statement.word(), state.subproofs[-1].goals
    if name.startswith("@") and name in state.labels:
        name = str(state.labels[name])
    if name not in goals:
        raise Rejection(f"{quoted(name)} is not an open proof goal")
    open_subproof(state, "proofgoal", goals.pop(name)(), {})


def require_contradiction(state: State, hint: int | None) -> None:
    if hint is None and not has_contradiction(state.database):
        raise Rejection("no contradiction has been derived")
    if hint is not None and not is_contradiction(state.database, hint):
        raise Rejection(f"constraint {state.store.constraints[hint].id} is not a contradiction")


def check_qed(state: State, statement: Statement) -> None:
    if not state.subproofs or state.label is not None:
        raise Rejection("'qed' takes no label" if state.subproofs else "there is no subproof to end")
    hint = state.read_hint(statement)
    statement.expect(";")
    subproof = state.subproofs.pop()
    if subproof.rule == "red" and hint is None:
        autoprove(state, subproof.goals)
    else:
        require_contradiction(state, hint)
    close_scope(state.database)
    if subproof.claim is not None:
        state.label = subproof.label
        state.derive(subproof.claim)
