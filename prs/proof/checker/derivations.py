"""The exact path of the rules that derive and compare constraints."""

from prs.proof.checker.inequality import Inequality
from prs.proof.checker.state import State
from prs.proof.checker.statements import Statement
from prs.proof.checker.trials import NEGATION
from prs.proof.checker.verdict import Rejection

WITH_NUMBER = {
    "*": Inequality.multiply,
    "d": Inequality.divide,
    "c": Inequality.divide_over_variables,
    "-": Inequality.lower_degree,
}


def check_count(state: State, statement: Statement) -> None:
    state.require_top_level("f")
    if statement.natural() != state.database.input_count:
        raise Rejection(f"the problem has {state.database.input_count} constraints, not this many")
    statement.expect(";")


def operand(stack: list[Inequality], operator: str) -> Inequality:
    if not stack:
        raise Rejection(f"'{operator}' lacks a constraint to work on")
    return stack[-1]


def check_pol(state: State, statement: Statement) -> None:
    stack: list[Inequality] = []
    while not statement.take(";"):
        after = statement.peek(1)
        if after in WITH_NUMBER:
            number = statement.natural()
            if number == 0 and after in "dc":
                raise Rejection("division by zero")
            WITH_NUMBER[after](operand(stack, statement.word()), number)
        elif after == "w":
            variable = statement.variable()
            operand(stack, statement.word()).weaken(variable)
        elif after in ("m", "n"):
            raise Rejection(f"the MIR operator '{after}' is not supported")
        elif statement.at_literal():
            stack.append(Inequality({statement.literal(): 1}, 0))
        elif statement.take("+"):
            addend = operand(stack, "+")
            stack.pop()
            operand(stack, "+").add(addend)
        elif statement.take("s"):
            operand(stack, "s").saturate()
        else:
            stack.append(state.store.at(state.read_index(statement)))
    if len(stack) != 1:
        raise Rejection(f"'pol' leaves {len(stack)} constraints instead of one")
    state.derive(stack[0])


def check_rup(state: State, statement: Statement) -> None:
    claim = statement.constraint()
    hints: list[int] | None = None
    if statement.take(":"):
        hints = []
        while statement.peek() != ";":
            hints.append(NEGATION if statement.take("~") else state.read_index(statement))
    statement.expect(";")
    if not state.store.is_rup(claim, hints):
        advice = "" if hints is None else " on the hints"
        raise Rejection(f"the constraint does not follow by unit propagation{advice}")
    state.derive(claim)


def read_comparison(state: State, statement: Statement) -> tuple[Inequality, list[int], str]:
    """The claim, the constraints to compare it with, and their name in a message."""
    claim = statement.constraint()
    hint = state.read_hint(statement)
    statement.expect(";")
    if hint is None:
        return claim, state.store.newest_first(), "any other"
    return claim, [hint], f"constraint {state.store.constraints[hint].id}"


def check_equals(state: State, statement: Statement) -> None:
    claim, candidates, name = read_comparison(state, statement)
    for index in candidates:
        if state.store.at(index).equals(claim):
            return state.attach_label(state.store.constraints[index].id)
    raise Rejection(f"the constraint is not the same as {name}")


def check_implies(state: State, statement: Statement) -> Inequality:
    claim, candidates, name = read_comparison(state, statement)
    if not state.store.any_implies(candidates, claim):
        raise Rejection(f"the constraint is not syntactically implied by {name}")
    return claim


def check_implies_and_add(state: State, statement: Statement) -> None:
    state.derive(check_implies(state, statement))
