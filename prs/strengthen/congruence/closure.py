"""Merging the outputs of equal gates, and then looking again at the gates that read them."""

from prs.native import entry, inline, kernel
from prs.native.sorting import push_ranked, sort_ranking
from prs.prooflog.log import log_deletion
from prs.propagate.engine import NONE, Engine
from prs.propagate.root import add_at_root, log_short_clause, propagate_root
from prs.propagate.store import GIVEN
from prs.strengthen.congruence.gates import Circuit, Gate, inputs_of
from prs.strengthen.equivalences import leader_of


@kernel
def add_implication(engine: Engine, premise: int, conclusion: int, condition: int) -> None:
    """It follows by propagation, once the condition, if there is one, has either value."""
    half = 0 if condition == NONE else log_short_clause(engine, premise ^ 1, conclusion, condition)
    log_short_clause(engine, premise ^ 1, conclusion, NONE)
    add_at_root(engine, engine.draft, GIVEN, 0)
    log_deletion(engine.proof, half)
    propagate_root(engine)


@kernel
def merge(circuit: Circuit, one: int, other: int, condition: int) -> None:
    """The one with more users leads, so that a gate is seldom moved."""
    engine, users = circuit.strengthener.engine, circuit.users
    leader, follower = leader_of(circuit.leaders, one), leader_of(circuit.leaders, other)
    if leader == follower:
        return
    add_implication(engine, leader, follower, condition)
    add_implication(engine, follower, leader, condition)
    if leader == follower ^ 1:
        return  # the engine is refuted
    if len(users[leader >> 1]) < len(users[follower >> 1]):
        leader, follower = follower, leader
    circuit.leaders[follower], circuit.leaders[follower ^ 1] = leader, leader ^ 1
    for index in users[follower >> 1]:
        users[leader >> 1].push(index)
        if not circuit.gates[index].is_waiting:
            circuit.gates[index].is_waiting = True
            circuit.waiting.push(index)


@kernel
def normalise_conjunction(circuit: Circuit, gate: Gate) -> None:
    """Its inputs ascend."""
    ranking, inputs = circuit.strengthener.engine.ranking, inputs_of(circuit, gate)
    ranking.clear()
    for literal in inputs:
        push_ranked(ranking, leader_of(circuit.leaders, literal), 0)
    sort_ranking(ranking)
    gate.size = 0
    for ranked in ranking:
        if gate.size == 0 or inputs[gate.size - 1] != ranked.key:
            inputs[gate.size] = ranked.key
            gate.size += 1


@kernel
def normalise_choice(circuit: Circuit, gate: Gate) -> None:
    """Its first two inputs are positive."""
    inputs, leaders = inputs_of(circuit, gate), circuit.leaders
    condition = leader_of(leaders, inputs[0])
    then, otherwise = leader_of(leaders, inputs[1 + (condition & 1)]), leader_of(leaders, inputs[2 - (condition & 1)])
    inputs[0], inputs[1], inputs[2] = condition & ~1, then & ~1, otherwise ^ (then & 1)
    gate.output ^= then & 1


@inline
def are_alike(circuit: Circuit, gate: Gate, other: Gate) -> bool:
    if other.is_waiting or other.is_redundant or gate.is_choice != other.is_choice or gate.size != other.size:
        return False
    for place in range(gate.size):
        if circuit.inputs[gate.first + place] != circuit.inputs[other.first + place]:
            return False
    return True


@kernel
def equal_output(circuit: Circuit, gate: Gate) -> int:
    """For a normalised gate that still waits: a literal that it only passes on, that of its like, or NONE."""
    inputs, engine = inputs_of(circuit, gate), circuit.strengthener.engine
    if gate.size == 1 or (gate.is_choice and inputs[1] == inputs[2]):
        return inputs[gate.size - 1]
    rarest = circuit.users[inputs[0] >> 1][:]
    for literal in inputs:
        if len(circuit.users[literal >> 1]) < len(rarest):
            rarest = circuit.users[literal >> 1][:]
    engine.work += 4 * gate.size + len(rarest)
    for index in rarest:
        if are_alike(circuit, gate, circuit.gates[index]):
            return circuit.gates[index].output
    return NONE


@entry
def close_circuit(circuit: Circuit, budget: int) -> None:
    engine = circuit.strengthener.engine
    work_limit = engine.work + budget
    while len(circuit.waiting) > 0 and engine.work < work_limit and not engine.refuted:
        gate = circuit.gates[circuit.waiting.pop()]
        if gate.is_redundant:
            continue
        if gate.is_choice:
            normalise_choice(circuit, gate)
        else:
            normalise_conjunction(circuit, gate)
        equal = equal_output(circuit, gate)
        gate.is_waiting, gate.is_redundant = False, equal != NONE
        if equal != NONE:
            merge(circuit, gate.output, equal, circuit.inputs[gate.first] if gate.is_choice else NONE)
