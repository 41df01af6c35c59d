"""The compiled path: the frequent rules, on numbers that fit.

It only ever accepts. A statement that is rare, too large or wrong is left to the exact path, which has the last word.
"""

from prs.native import Bytes, Struct, entry, inline, kernel
from prs.problem.rows import AT_LEAST, AT_MOST, PackedRows, row_start
from prs.proof.checker.calculator import (
    Calculator,
    add_signed_term,
    add_top_two,
    divide,
    finish,
    multiply,
    places_in_top,
    push_axiom,
    push_copy,
    push_empty,
    push_negation,
    raise_degree,
    reset_calculator,
    saturate,
    top,
    weaken_top,
)
from prs.proof.checker.constraints import WIDE
from prs.proof.checker.database import (
    MISSING,
    Database,
    add_constraint,
    delete_constraint,
    find_constraint,
    first_index_from,
    make_room,
    move_to_core,
    select_range,
    sweep_if_due,
)
from prs.proof.checker.definitions import NO_LITERAL, is_satisfied_by, keeps_first_claim, witnessed_literal
from prs.proof.checker.implication import any_implies, is_same
from prs.proof.checker.tokens import (
    COLON,
    DEL,
    DELC,
    LITERAL,
    NATURAL,
    PLUS,
    RED,
    SEMICOLON,
    SIGNED,
    TILDE,
    Tokens,
    read_statement,
    spelled,
)
from prs.proof.checker.trials import NEGATION, hints_refute, refutes

POL, RUP, EQUALS, IMPLIES, IMPLIES_ADD = map(spelled, ["pol", "rup", "e", "i", "ia"])
CORE, ID, RANGE, GREATER_EQUAL = map(spelled, ["core", "id", "range", ">="])
TIMES, DIVIDE, SATURATE, WEAKEN = map(spelled, "*dsw")
GIVE_UP = -1


class Machine(Struct):
    tokens: Tokens
    database: Database
    calculator: Calculator
    known_names: int  # before this statement
    defined: int  # the literal that the statement before made true, if that was a `red` on a new variable


@kernel
def load_side(machine: Machine, packed: PackedRows, row: int, sign: int) -> None:
    """The limit on packed rows is far below ours, so nothing here overflows."""
    calculator = machine.calculator
    reset_calculator(calculator, machine.tokens.names.count)
    side, places = push_empty(calculator, sign * packed.rows[row].bound), places_in_top(calculator)
    for term in range(row_start(packed, row), packed.rows[row].end):
        add_signed_term(side, places, sign * packed.coefficients[term], packed.literals[term])
    finish(side)
    add_constraint(machine.database, side, True)


@entry
def load_rows(machine: Machine, packed: PackedRows, start: int, end: int) -> None:
    for row in range(start, end):
        if packed.rows[row].relation != AT_MOST:
            load_side(machine, packed, row, 1)
        if packed.rows[row].relation != AT_LEAST:
            load_side(machine, packed, row, -1)


@inline
def index_at(machine: Machine, place: int) -> int:
    """The constraint that a token names, or MISSING."""
    kind, value = machine.tokens.kinds[place], machine.tokens.values[place]
    return find_constraint(machine.database, value) if kind == NATURAL or (kind == SIGNED and value < 0) else MISSING


@kernel
def read_constraint(machine: Machine) -> int:
    """Push the constraint that follows the rule's name. Returns the place of the next token."""
    tokens, place = machine.tokens, 1
    claim, places = push_empty(machine.calculator, 0), places_in_top(machine.calculator)
    while tokens.kinds[place] <= SIGNED and tokens.kinds[place + 1] == LITERAL:
        if not add_signed_term(claim, places, tokens.values[place], tokens.values[place + 1]):
            return GIVE_UP
        place += 2
    if tokens.spellings[place] != GREATER_EQUAL or tokens.kinds[place + 1] > SIGNED:
        return GIVE_UP
    return place + 2 if raise_degree(claim, tokens.values[place + 1]) and finish(claim) else GIVE_UP


@kernel
def select_named(machine: Machine, start: int, negation_allowed: bool) -> bool:
    """Select the constraints named from this token to the end."""
    machine.database.selection.clear()
    for place in range(start, len(machine.tokens.kinds) - 1):
        index = NEGATION if negation_allowed and machine.tokens.spellings[place] == TILDE else index_at(machine, place)
        if index == MISSING:
            return False
        machine.database.selection.push(index)
    return True


@inline
def apply_pair(calculator: Calculator, kind: int, value: int, operator: int) -> bool:
    if operator == WEAKEN:
        return kind == LITERAL and value & 1 == 0 and weaken_top(calculator, value >> 1)
    if operator == TIMES:
        return kind == NATURAL and multiply(top(calculator), value)
    if kind != NATURAL or value == 0:
        return False
    divide(top(calculator), value)
    return True


@inline
def apply_single(machine: Machine, place: int) -> bool:
    tokens, calculator = machine.tokens, machine.calculator
    if tokens.spellings[place] == PLUS:
        return calculator.depth > 1 and add_top_two(calculator)
    if tokens.spellings[place] == SATURATE and calculator.depth > 0:
        saturate(top(calculator))
    elif tokens.kinds[place] == LITERAL:
        push_axiom(calculator, tokens.values[place])
    else:
        index = index_at(machine, place)
        if index == MISSING or machine.database.constraints[index].kind == WIDE:
            return False
        push_copy(calculator, machine.database.constraints[index])
    return True


@kernel
def accept_pol(machine: Machine) -> bool:
    tokens, calculator = machine.tokens, machine.calculator
    place = 1
    while place < len(tokens.kinds) - 1:
        after = tokens.spellings[place + 1]
        if after == TIMES or after == DIVIDE or after == WEAKEN:
            if calculator.depth == 0 or not apply_pair(calculator, tokens.kinds[place], tokens.values[place], after):
                return False
            place += 2
        elif apply_single(machine, place):
            place += 1
        else:
            return False
    if calculator.depth != 1 or not finish(top(calculator)):
        return False
    add_constraint(machine.database, top(calculator), False)
    return True


@kernel
def accept_rup(machine: Machine) -> bool:
    database, calculator = machine.database, machine.calculator
    place = read_constraint(machine)
    if place == GIVE_UP or not push_negation(calculator):
        return False
    if machine.tokens.spellings[place] == COLON:
        holds = select_named(machine, place + 1, True) and hints_refute(database, top(calculator), database.selection)
    else:
        holds = machine.tokens.spellings[place] == SEMICOLON and refutes(database, top(calculator))
    if holds:
        add_constraint(database, calculator.stack[0], False)
    return holds


@kernel
def accept_definition(machine: Machine, defined: int) -> bool:
    database, calculator, place = machine.database, machine.calculator, read_constraint(machine)
    literal = NO_LITERAL if place == GIVE_UP else witnessed_literal(machine.tokens, place)
    if literal == NO_LITERAL or len(database.scopes) > 0 or not is_satisfied_by(top(calculator), literal):
        return False
    if literal >> 1 >= machine.known_names:
        machine.defined = literal
    elif literal != defined ^ 1 or not keeps_first_claim(database, calculator, literal):
        return False
    add_constraint(database, calculator.stack[0], False)
    return True


@kernel
def accept_comparison(machine: Machine, rule: int) -> bool:
    database, spellings = machine.database, machine.tokens.spellings
    place = read_constraint(machine)
    if place == GIVE_UP:
        return False
    if spellings[place] == SEMICOLON:  # with no hint, the latest constraint is the likely one
        select_range(database, max(len(database.constraints) - 1, 0), len(database.constraints))
    elif spellings[place] != COLON or not select_named(machine, place + 1, False):
        return False
    if len(database.selection) != 1:
        return False
    claim = top(machine.calculator)
    if rule == EQUALS:
        return is_same(database, database.constraints[database.selection[0]], claim)
    holds = any_implies(database, database.selection, claim, database.blank)
    if holds and rule == IMPLIES_ADD:
        add_constraint(database, claim, False)
    return holds


@kernel
def select_by_id_or_range(machine: Machine) -> bool:
    tokens, database = machine.tokens, machine.database
    if tokens.spellings[1] == ID:
        return select_named(machine, 2, False)
    if tokens.spellings[1] != RANGE or len(tokens.kinds) != 5 or max(tokens.kinds[2], tokens.kinds[3]) != NATURAL:
        return False
    start, end = tokens.values[2], tokens.values[3]
    select_range(database, first_index_from(database, start), first_index_from(database, end))
    return 1 <= start <= end <= database.last_id + 1


@kernel
def accept_deletion(machine: Machine, rule: int) -> bool:
    database = machine.database
    is_selected = select_by_id_or_range(machine) if rule == DEL else select_named(machine, 1, False)
    if len(database.scopes) > 0 or not is_selected:
        return False
    database.stamp += 1
    for index in database.selection:
        constraint = database.constraints[index]
        if constraint.stamp == database.stamp or (database.has_order if constraint.core else rule == DELC):
            return False
        constraint.stamp = database.stamp
    for index in database.selection:
        delete_constraint(database, index)
    return True


@kernel
def accept_core(machine: Machine) -> bool:
    if len(machine.database.scopes) > 0 or not select_by_id_or_range(machine):
        return False
    move_to_core(machine.database, machine.database.selection)
    return True


@kernel
def accept_statement(machine: Machine, defined: int) -> bool:
    rule = machine.tokens.spellings[0]
    if machine.tokens.spellings.last() != SEMICOLON:
        return False
    reset_calculator(machine.calculator, machine.tokens.names.count)
    if rule == RUP:
        return accept_rup(machine)
    if rule == POL:
        return accept_pol(machine)
    if rule == RED:
        return accept_definition(machine, defined)
    if rule == DEL or rule == DELC:
        return accept_deletion(machine, rule)
    if rule == CORE:
        return accept_core(machine)
    return (rule == EQUALS or rule == IMPLIES or rule == IMPLIES_ADD) and accept_comparison(machine, rule)


@entry
def advance(machine: Machine, text: Bytes, accepting: bool) -> bool:
    """Go on to a statement that the exact path has to judge. Returns False if the text ends first."""
    machine.known_names, machine.defined = machine.tokens.names.count, NO_LITERAL
    while read_statement(machine.tokens, text):
        make_room(machine.database, machine.tokens.names.count)
        sweep_if_due(machine.database)
        defined, machine.defined = machine.defined, NO_LITERAL
        if not (accepting and accept_statement(machine, defined)):
            return True
        machine.known_names = machine.tokens.names.count
    return False
