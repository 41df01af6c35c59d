"""The commonest use of `red`: two in a row that define a variable whose name is new.

No objective, order or other constraint can have that variable. So the goals are the claim itself, which the witness
must satisfy alone, and for the second `red` the first claim.
"""

from prs.native import kernel
from prs.proof.checker.calculator import Calculator, push_copy, push_negation
from prs.proof.checker.constraints import NO_REASON, Constraint, assign, coefficient_at, shorten_trail
from prs.proof.checker.database import Database
from prs.proof.checker.implication import degree_after_weakening, spread_goal
from prs.proof.checker.tokens import COLON, LITERAL, NATURAL, Tokens, spelled

ARROW = spelled("->")
NO_LITERAL = -1


@kernel
def witnessed_literal(tokens: Tokens, place: int) -> int:
    """The literal that is made true, if the rest of the statement is `: variable -> value ;`."""
    if len(tokens.kinds) != place + 5 or tokens.spellings[place] != COLON or tokens.spellings[place + 2] != ARROW:
        return NO_LITERAL
    literal, value = tokens.values[place + 1], tokens.values[place + 3]
    if tokens.kinds[place + 1] != LITERAL or literal & 1 or tokens.kinds[place + 3] != NATURAL or value > 1:
        return NO_LITERAL
    is_one_digit = tokens.starts[place + 4] - tokens.starts[place + 3] <= 2
    return literal + 1 - value if is_one_digit else NO_LITERAL


@kernel
def is_satisfied_by(claim: Constraint, literal: int) -> bool:
    for place in range(len(claim.literals)):
        if claim.literals[place] == literal:
            return coefficient_at(claim, place) >= claim.degree
    return False


@kernel
def keeps_first_claim(database: Database, calculator: Calculator, literal: int) -> bool:
    """The negated claim makes the literal false. Its other terms must imply the first claim, without the variable."""
    if not push_negation(calculator):
        return False
    push_copy(calculator, database.constraints.last())
    negation, first = calculator.stack[1], calculator.stack[2]
    assign(database.blank, literal ^ 1, NO_REASON)
    spread_goal(first, database.wanted, 1)
    degree = degree_after_weakening(negation, database.wanted, first.degree, database.blank.values)
    spread_goal(first, database.wanted, 0)
    shorten_trail(database.blank, 0)
    return degree >= first.degree
