"""A proof from its first line to its last.

The compiled path accepts the frequent statements, and the exact path here judges all others. The rules are VeriPB's
(Bogaerts and others 2023), and `conclusions.py` states what every one of them keeps true.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import BinaryIO

from prs.problem.problem import Problem
from prs.proof.checker import conclusions, deletions, derivations, orders, subproofs
from prs.proof.checker.constraints import LIMIT
from prs.proof.checker.fast import Machine
from prs.proof.checker.state import State
from prs.proof.checker.statements import Reader, Statement, quoted
from prs.proof.checker.store import Store
from prs.proof.checker.verdict import ProofError, Rejection, Verdict

LABEL = re.compile(r"@[A-Za-z0-9_\[\]{}^-]+")
RULES: dict[str, Callable[[State, Statement], object]] = {
    "f": derivations.check_count,
    "pol": derivations.check_pol,
    "rup": derivations.check_rup,
    "e": derivations.check_equals,
    "i": derivations.check_implies,
    "ia": derivations.check_implies_and_add,
    **{rule: partial(deletions.check_deletion, rule) for rule in ("del", "delc", "deld")},
    "pbc": subproofs.check_pbc,
    "red": partial(subproofs.check_strengthening, "red"),
    "dom": partial(subproofs.check_strengthening, "dom"),
    "core": deletions.check_core,
    "load_order": orders.check_load_order,
    "proofgoal": subproofs.check_proofgoal,
    "qed": subproofs.check_qed,
    "sol": conclusions.check_sol,
    "soli": conclusions.check_soli,
}


def check_proof(
    problem: Problem, names: Sequence[str], proof: BinaryIO, labels: Mapping[str, int] | None = None
) -> Verdict:
    """What a VeriPB 3.0 proof shows about the problem. Raises ProofError at the first bad statement.

    `names[v]` is the proof's name for variable v. Any other name is a fresh variable. `labels` gives the ids of
    input rows that have a label, such as `@capacity`.
    """
    return check_with(problem, names, proof, compiled=True, limit=LIMIT, labels=labels)


def check_with(
    problem: Problem,
    names: Sequence[str],
    proof: BinaryIO,
    compiled: bool,
    limit: int,
    labels: Mapping[str, int] | None = None,
) -> Verdict:
    """Tests turn the compiled path off, and lower the limit from which constraints are wide."""
    if len(names) != problem.variable_count:
        raise ValueError(f"{len(names)} names for {problem.variable_count} variables")
    machine = Machine()
    reader, store = Reader(machine, names, proof), Store(machine, limit)
    store.load(problem.rows, compiled)
    state, statements = State(store, problem.objective), reader.statements()
    state.labels.update(labels or {})
    try:
        reader.accepting = compiled
        while not (statement := next_of(statements)).take("output"):
            if statement.take("def_order"):
                reader.accepting = False
                orders.Definition(state, partial(next_of, statements), check_rule).check(statement)
                reader.accepting = compiled
            else:
                check_rule(state, statement)
        reader.accepting = False
        return check_ending(state, statement, statements)
    except Rejection as rejection:
        raise ProofError(reader.tokens.first_line, str(rejection)) from None


def next_of(statements: Iterator[Statement]) -> Statement:
    for statement in statements:
        return statement
    raise Rejection("the proof stops before 'end pseudo-Boolean proof;'")


def check_rule(state: State, statement: Statement) -> None:
    rule = statement.word()
    if LABEL.fullmatch(rule):
        state.label, rule = rule, statement.word()
    if rule in ("conclusion", "end"):
        raise Rejection(f"expected 'output NONE;' before '{rule}'")
    if rule not in RULES:
        raise Rejection(f"unknown or unsupported rule {quoted(rule)}")
    RULES[rule](state, statement)
    if state.label is not None:
        raise Rejection(f"'{rule}' gives no constraint to label")


def check_ending(state: State, output: Statement, statements: Iterator[Statement]) -> Verdict:
    state.require_top_level("output")
    output.expect("NONE", ";")
    conclusion = next_of(statements)
    conclusion.expect("conclusion")
    verdict = conclusions.check_conclusion(state, conclusion)
    conclusion.expect(";")
    next_of(statements).expect("end", "pseudo-Boolean", "proof", ";")
    if next(statements, None) or len(state.store.machine.tokens.kinds):
        raise Rejection("only comments may follow the end of the proof")
    return verdict
