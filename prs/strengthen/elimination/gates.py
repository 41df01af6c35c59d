"""Clauses that define a variable. The variable's other clauses then need not be resolved with each other.

With a definition, their resolvents follow from those that have one parent in the gate (Eén and Biere 2005). So more
variables can go without adding clauses, and the remaining problem has the same solutions.
"""

from prs.native import Int32, Span, inline, kernel
from prs.propagate.engine import NONE
from prs.propagate.store import header_of, literals_of
from prs.strengthen.elimination.state import Eliminator

# Any function of so few inputs is found by its truth table: exclusive or, if-then-else and majority among them.
MOST_INPUTS = 4
ALL_ROWS = 0xFFFF
ROWS_WITH_INPUT = (0xAAAA, 0xCCCC, 0xF0F0, 0xFF00)
MOST_TABULATED_CLAUSES = 24


@inline
def partner_in(eliminator: Eliminator, reference: int, literal: int) -> int:
    """The other literal of a binary clause, or NONE."""
    literals = literals_of(eliminator.engine, reference)
    return literals[0] ^ literals[1] ^ literal if len(literals) == 2 else NONE


@kernel
def mark_implied(eliminator: Eliminator, output: int, value: bool) -> None:
    for reference in eliminator.occurrences[output ^ 1]:
        partner = partner_in(eliminator, reference, output ^ 1)
        if partner != NONE:
            eliminator.marks[partner] = value


@kernel
def closing_clause(eliminator: Eliminator, output: int) -> int:
    """One which says that marked literals together imply the output, or NONE."""
    for reference in eliminator.occurrences[output]:
        is_closing = True
        for literal in literals_of(eliminator.engine, reference):
            is_closing &= literal == output or eliminator.marks[literal ^ 1]
        if is_closing:
            return reference
    return NONE


@kernel
def find_conjunction(eliminator: Eliminator, output: int) -> bool:
    mark_implied(eliminator, output, True)
    closing = closing_clause(eliminator, output)
    mark_implied(eliminator, output, False)
    if closing == NONE:
        return False
    eliminator.gate.push(closing)
    for reference in eliminator.occurrences[output ^ 1]:
        partner = partner_in(eliminator, reference, output ^ 1)
        for literal in literals_of(eliminator.engine, closing):
            if literal ^ 1 == partner:
                eliminator.gate.push(reference)
    return True


@inline
def place_in(items: Span[Int32], item: int) -> int:
    for place in range(len(items)):
        if items[place] == item:
            return place
    return NONE


@kernel
def take_inputs(eliminator: Eliminator, reference: int, variable: int) -> None:
    for literal in literals_of(eliminator.engine, reference):
        if literal >> 1 != variable and place_in(eliminator.inputs, literal >> 1) == NONE:
            eliminator.inputs.push(literal >> 1)


@kernel
def rows_without(eliminator: Eliminator, reference: int, variable: int) -> int:
    """The rows of the inputs' table in which a clause holds without the variable; all, if it has others."""
    rows = 0
    for literal in literals_of(eliminator.engine, reference):
        if literal >> 1 != variable:
            place = place_in(eliminator.inputs, literal >> 1)
            if place == NONE:
                return ALL_ROWS
            rows |= ROWS_WITH_INPUT[place] ^ (ALL_ROWS * (literal & 1))
    return rows


@kernel
def inputs_define(eliminator: Eliminator, variable: int) -> bool:
    """Whether in every row some clause forces the variable. If so, those clauses are the gate."""
    open_rows = ALL_ROWS
    for literal in (2 * variable, 2 * variable + 1):
        for reference in eliminator.occurrences[literal]:
            rows = rows_without(eliminator, reference, variable)
            if open_rows & rows != open_rows:
                open_rows &= rows
                eliminator.gate.push(reference)
        eliminator.engine.work += 2 * len(eliminator.occurrences[literal])
    if open_rows != 0:
        eliminator.gate.clear()
    return open_rows == 0


@kernel
def find_small_function(eliminator: Eliminator, variable: int) -> bool:
    """Its inputs are the variables of one or two of its clauses."""
    engine, references = eliminator.engine, eliminator.occurrences[2 * variable][:]
    for later in range(len(references)):
        for earlier in references[: later + 1]:
            if max(header_of(engine, earlier).size, header_of(engine, references[later]).size) <= MOST_INPUTS + 1:
                eliminator.inputs.clear()
                take_inputs(eliminator, earlier, variable)
                take_inputs(eliminator, references[later], variable)
                if len(eliminator.inputs) <= MOST_INPUTS and inputs_define(eliminator, variable):
                    return True
    return False


@kernel
def find_gate(eliminator: Eliminator, variable: int) -> bool:
    eliminator.gate.clear()
    if find_conjunction(eliminator, 2 * variable) or find_conjunction(eliminator, 2 * variable + 1):
        return True
    count = len(eliminator.occurrences[2 * variable]) + len(eliminator.occurrences[2 * variable + 1])
    return count <= MOST_TABULATED_CLAUSES and find_small_function(eliminator, variable)
