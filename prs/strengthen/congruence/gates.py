"""Reading gates off the clauses: conjunctions, and choices `c ? t : e`. An exclusive or is a choice by either input."""

from prs.native import Int32, Ref, ShortVector, Span, Struct, Vector, entry, inline, kernel
from prs.native.sorting import push_ranked, sort_ranking, sorting_work
from prs.propagate.store import CLAUSE, header_of, literals_of
from prs.strengthen.occurrences import slots_with
from prs.strengthen.state import Strengthener, begin_round

MOST_INPUTS, NEAR_BRANCHES = 30, 6
LOW_32_BITS = (1 << 32) - 1


class Gate(Struct):
    output: Int32
    first: Int32  # of its inputs
    size: Int32
    is_choice: bool
    is_waiting: bool
    is_redundant: bool  # another gate says the same


class Circuit(Struct):
    strengthener: Ref[Strengthener]
    gates: Vector[Gate]
    inputs: Vector[Int32]
    users: Vector[ShortVector[Int32]]  # by variable: the gates that read it, or a variable that it leads
    leaders: Vector[Int32]  # by literal: an equivalent one, or itself
    waiting: Vector[Int32]  # gates whose inputs have new leaders
    branches: Vector[int]  # of one output, as keys of `rank_ternaries`


@inline
def inputs_of(circuit: Circuit, gate: Gate) -> Span[Int32]:
    return circuit.inputs[gate.first : gate.first + gate.size]


@kernel
def add_gate(circuit: Circuit, output: int, size: int, is_choice: bool) -> None:
    """On the latest inputs."""
    gate = circuit.gates.push_new()
    gate.output, gate.first, gate.size = output, len(circuit.inputs) - size, size
    gate.is_choice, gate.is_waiting, gate.is_redundant = is_choice, True, False
    circuit.waiting.push(len(circuit.gates) - 1)
    for literal in inputs_of(circuit, gate):
        circuit.users[literal >> 1].push(len(circuit.gates) - 1)
    circuit.strengthener.engine.work += 4 * size


@inline
def is_closing(strengthener: Strengthener, literals: Span[Int32], output: int) -> bool:
    """Whether the output implies that each other literal is false."""
    for literal in literals:
        if literal != output and strengthener.stamps[literal ^ 1] != strengthener.stamp:
            return False
    return True


@kernel
def find_conjunctions(circuit: Circuit, output: int) -> None:
    strengthener, engine = circuit.strengthener, circuit.strengthener.engine
    strengthener.stamp += 1
    for watch in engine.watches[output ^ 1]:
        if watch.reference < 0:
            strengthener.stamps[watch.blocker] = strengthener.stamp
    for slot in slots_with(strengthener, output):
        reference = strengthener.slots[slot].reference
        literals, is_clause = literals_of(engine, reference), header_of(engine, reference).kind == CLAUSE
        if is_clause and 2 < len(literals) <= MOST_INPUTS + 1 and is_closing(strengthener, literals, output):
            for literal in literals:
                if literal != output:
                    circuit.inputs.push(literal ^ 1)
            add_gate(circuit, output, len(literals) - 1, False)
    engine.work += (
        2 + (len(engine.watches[output ^ 1]) >> 2) + (2 + engine.miss_work) * len(slots_with(strengthener, output))
    )


@kernel
def rank_ternaries(strengthener: Strengthener, output: int) -> None:
    """A key that comes from both of the output's literals says: unless its first half holds, it is the second."""
    engine = strengthener.engine
    engine.ranking.clear()
    for side in range(2):
        for slot in slots_with(strengthener, output ^ side):
            reference = strengthener.slots[slot].reference
            literals = literals_of(engine, reference)
            if len(literals) == 3 and header_of(engine, reference).kind == CLAUSE:
                for literal in literals:
                    if literal != output ^ side:
                        third = literals[0] ^ literals[1] ^ literals[2] ^ literal ^ output ^ side
                        push_ranked(engine.ranking, (literal << 32) + (third ^ side ^ 1), side)
    sort_ranking(engine.ranking)
    engine.work += sorting_work(len(engine.ranking))


@kernel
def find_choices(circuit: Circuit, output: int) -> None:
    """Each is two branches with opposite conditions, which the ranking puts near each other."""
    rank_ternaries(circuit.strengthener, output)
    ranking, branches = circuit.strengthener.engine.ranking[:], circuit.branches
    branches.clear()
    for index in range(1, len(ranking)):
        key = ranking[index].key
        if key == ranking[index - 1].key and ranking[index].item != ranking[index - 1].item:
            for other in branches[max(0, len(branches) - NEAR_BRANCHES) :]:
                if other >> 32 == (key >> 32) ^ 1:
                    for literal in (other >> 32, key & LOW_32_BITS, other & LOW_32_BITS):
                        circuit.inputs.push(literal)
                    add_gate(circuit, output, 3, True)
            branches.push(key)


@entry
def find_gates(circuit: Circuit, budget: int) -> None:
    """Needs the occurrences."""
    strengthener, engine = circuit.strengthener, circuit.strengthener.engine
    begin_round(strengthener, budget)
    circuit.users.resize(len(engine.assignments))
    for literal in range(len(engine.values)):
        circuit.leaders.push(literal)
        if engine.work < strengthener.work_limit:
            find_conjunctions(circuit, literal)
            if literal & 1 == 0:
                find_choices(circuit, literal)
