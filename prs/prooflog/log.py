"""The lines of a VeriPB proof, as kernels write them. `writer.py` moves the text to the file.

Each `log_` kernel does nothing when the log is off, and returns the id of what it derived.
"""

from prs.native import Byte, Int8, Int32, Ref, Span, Struct, Vector, entry, inline, kernel
from prs.problem.digits import print_integer
from prs.problem.inequality import ADD, AXIOM, DIVIDE, MULTIPLY, PREMISE, SATURATE, Inequality
from prs.problem.numbering import Numbering, numbered


def word(text: str) -> int:
    """Up to eight characters as one number, because kernels have no strings."""
    return int.from_bytes(text.encode().ljust(8, b"\0"), "little", signed=True)


POL, RUP, RED, PBC, DELETE, RANGE = map(word, ["pol ", "rup ", "red ", "pbc ", "del id ", "range "])
DEL, SUBPROOF, QED, END, COLON, ARROW = map(word, ["del ", "subproof", "qed", ";\n", ": ", "-> "])
PLUS, TIMES, OVER, SATURATED, WEAKENED, AT_LEAST, ONE = map(word, ["+ ", "* ", "d ", "s ", "w ", ">= ", "1 "])
SOLUTION = word("soli ")
SPACE, NEWLINE, TILDE = b" \n~"


class ProofLog(Struct):
    enabled: bool
    text: Vector[Byte]
    last_id: int
    last_input_id: int
    solution_id: int  # of the bound from the latest solution
    names: Vector[Byte]  # the input's variable names, then the prefix of ours
    name_starts: Vector[int]
    guard: Vector[Byte]  # the name of a literal that excuses what is derived; see `supposing.py`
    numbering: Ref[Numbering]  # of the engine that is writing


@inline
def put_word(log: ProofLog, characters: int) -> None:
    while characters != 0:
        log.text.push(characters & 0xFF)
        characters >>= 8


@kernel
def put_number(log: ProofLog, number: int) -> None:
    print_integer(log.text, number)
    log.text.push(SPACE)


@kernel
def put_name(log: ProofLog, literal: int) -> None:
    """Of a literal that is given by its number."""
    if literal & 1:
        log.text.push(TILDE)
    named = len(log.name_starts) - 2
    index = min(literal >> 1, named)
    for character in log.names[log.name_starts[index] : log.name_starts[index + 1]]:
        log.text.push(character)
    if index < named:
        log.text.push(SPACE)
    else:
        put_number(log, literal >> 1)


@inline
def put_literal(log: ProofLog, literal: int) -> None:
    put_name(log, numbered(log.numbering, literal))


@inline
def put_guard(log: ProofLog, degree: int) -> None:
    if len(log.guard) > 0:
        put_number(log, max(1, degree))
        for character in log.guard:
            log.text.push(character)


@kernel
def put_inequality(log: ProofLog, inequality: Inequality) -> None:
    for term in inequality.terms:
        if term.coefficient != 0:
            put_number(log, term.coefficient)
            put_literal(log, term.literal)
    put_word(log, AT_LEAST)
    put_number(log, inequality.degree)


@kernel
def end_rule(log: ProofLog) -> int:
    put_word(log, END)
    log.last_id += 1
    return log.last_id


@kernel
def log_clause(log: ProofLog, literals: Span[Int32]) -> int:
    """A clause that follows by unit propagation."""
    if not log.enabled:
        return 0
    put_word(log, RUP)
    put_guard(log, 1)
    for literal in literals:
        put_word(log, ONE)
        put_literal(log, literal)
    put_word(log, AT_LEAST)
    put_word(log, ONE)
    return end_rule(log)


@entry
def log_solution(log: ProofLog, values: Span[Int8]) -> int:
    """A value for every number. What it derives is that the objective must be lower."""
    if not log.enabled:
        return 0
    put_word(log, SOLUTION)
    for number in range(len(values)):
        put_name(log, 2 * number + 1 - values[number])
    log.solution_id = end_rule(log)
    return log.solution_id


@kernel
def rest_on(inequality: Inequality, proof_id: int) -> int:
    """Replace the steps of an inequality by the id under which it now stands in the proof."""
    inequality.steps.resize(1)
    inequality.steps[0].operation, inequality.steps[0].operand = PREMISE, proof_id
    return proof_id


@kernel
def log_propagated(log: ProofLog, inequality: Inequality) -> int:
    """An inequality that follows by unit propagation."""
    if not log.enabled:
        return 0
    put_word(log, RUP)
    put_guard(log, inequality.degree)
    put_inequality(log, inequality)
    return rest_on(inequality, end_rule(log))


@kernel
def put_step(log: ProofLog, operation: int, operand: int) -> None:
    if operation == PREMISE:
        put_number(log, operand)
    elif operation == ADD:
        put_word(log, PLUS)
    elif operation == MULTIPLY or operation == DIVIDE:
        put_number(log, operand)
        put_word(log, TIMES if operation == MULTIPLY else OVER)
    elif operation == SATURATE:
        put_word(log, SATURATED)
    elif operation == AXIOM:
        put_literal(log, operand)
    else:
        put_literal(log, 2 * operand)
        put_word(log, WEAKENED)


@entry
def log_derivation(log: ProofLog, inequality: Inequality) -> int:
    """An inequality, by the steps that it recorded. Only input rows, which are never deleted, share their id."""
    if not log.enabled:
        return 0
    if len(inequality.steps) == 1 and inequality.steps[0].operand <= log.last_input_id:
        return inequality.steps[0].operand
    put_word(log, POL)
    for step in inequality.steps:
        put_step(log, step.operation, step.operand)
    return rest_on(inequality, end_rule(log))


@kernel
def log_redundant(log: ProofLog, inequality: Inequality, witness: Span[Int32]) -> int:
    """An inequality that any solution can be made to satisfy, at no cost, by making the witness's literals true."""
    if not log.enabled:
        return 0
    put_word(log, RED)
    put_inequality(log, inequality)
    put_word(log, COLON)
    for literal in witness:
        put_literal(log, literal & ~1)
        put_word(log, ARROW)
        put_number(log, 1 - (literal & 1))
    return rest_on(inequality, end_rule(log))


@kernel
def open_contradiction(log: ProofLog, inequality: Inequality) -> int:
    """Begin to prove an inequality from its negation, whose id this returns."""
    if not log.enabled:
        return 0
    put_word(log, PBC)
    put_guard(log, inequality.degree)
    put_inequality(log, inequality)
    put_word(log, COLON)
    put_word(log, SUBPROOF)
    log.text.push(NEWLINE)
    log.last_id += 1
    if len(log.guard) == 0:
        return log.last_id
    put_word(log, POL)  # the guard's variable must leave the negation, or dividing that would lose strength
    put_number(log, log.last_id)
    for character in log.guard[1:]:
        log.text.push(character)
    put_word(log, WEAKENED)
    return end_rule(log)


@kernel
def close_contradiction(log: ProofLog, inequality: Inequality, argument: Inequality) -> int:
    """With what the steps of the argument derive, unit propagation must fail."""
    if not log.enabled:
        return 0
    log_derivation(log, argument)
    put_word(log, RUP)
    put_word(log, AT_LEAST)
    put_word(log, ONE)
    end_rule(log)
    put_word(log, QED)
    return rest_on(inequality, end_rule(log))


@entry
def log_deletion(log: ProofLog, proof_id: int) -> None:
    if log.enabled and proof_id > log.last_input_id:
        put_word(log, DELETE)
        put_number(log, proof_id)
        put_word(log, END)


@entry
def log_deletions(log: ProofLog, first: int, end: int) -> None:
    """Delete the steps from `first` to just before `end`."""
    if log.enabled and first < end:
        put_word(log, DEL)
        put_word(log, RANGE)
        put_number(log, first)
        put_number(log, end)
        put_word(log, END)
