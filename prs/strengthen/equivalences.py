"""Equivalent literals: the cycles of binary implications. Each is replaced by one literal of its cycle.

The cycles are strongly connected components (Aspvall, Plass and Tarjan 1979). Two binary clauses keep the replaced
variable tied to that literal, so a model needs no mapping back.
"""

from prs.native import Int32, Ref, Span, Struct, Vector, entry, inline, kernel
from prs.problem.inequality import PREMISE, add_term, record_addition
from prs.propagate.engine import NONE, UNASSIGNED, Engine
from prs.propagate.root import add_at_root, log_short_clause, propagate_root
from prs.propagate.store import BOUND, GIVEN, coefficient_at, discard, header_of, literals_of, load_constraint
from prs.strengthen.failed import survives_probe

DONE = (1 << 31) - 1


class Node(Struct):
    order: Int32  # of discovery, from 1
    lowest: Int32  # the earliest open node that it reaches
    next_watch: Int32
    leader: Int32
    tie: Int32  # the clause that takes this literal to its leader, if it has another


class Cycles(Struct):
    engine: Ref[Engine]
    nodes: Vector[Node]  # by literal
    path: Vector[Int32]
    unfinished: Vector[Int32]
    discovered: int
    replaced: Vector[bool]  # by variable, over all rounds


@inline
def leader_of(leaders: Span[Int32], member: int) -> int:
    """In a forest of disjoint sets, whose paths it halves on the way."""
    while leaders[member] != member:
        leaders[member] = leaders[leaders[member]]
        member = leaders[member]
    return member


@inline
def discover(cycles: Cycles, literal: int) -> None:
    cycles.discovered += 1
    cycles.nodes[literal].order = cycles.nodes[literal].lowest = cycles.discovered
    cycles.path.push(literal)
    cycles.unfinished.push(literal)


@kernel
def close_component(cycles: Cycles, root: int) -> None:
    """The least literal leads, so that the negated component has the negated leader."""
    first = len(cycles.unfinished) - 1
    leader = cycles.unfinished[first]
    while cycles.unfinished[first] != root:
        first -= 1
        leader = min(leader, cycles.unfinished[first])
    for literal in cycles.unfinished[first:]:
        cycles.nodes[literal].leader, cycles.nodes[literal].lowest = leader, DONE
    cycles.unfinished.truncate(first)


@kernel
def visit_from(cycles: Cycles, start: int) -> None:
    """Tarjan's strongly connected components, without recursion."""
    engine = cycles.engine
    discover(cycles, start)
    while len(cycles.path) > 0:
        literal = cycles.path.last()
        node, watches = cycles.nodes[literal], engine.watches[literal ^ 1][:]
        if node.next_watch == len(watches):
            cycles.path.pop()
            engine.work += 2 + (len(watches) >> 1) + engine.miss_work
            if node.lowest == node.order:
                close_component(cycles, literal)
            continue
        watch = watches[node.next_watch]
        if watch.reference >= 0 or cycles.replaced[watch.blocker >> 1] or engine.values[watch.blocker] != UNASSIGNED:
            node.next_watch += 1
        elif cycles.nodes[watch.blocker].order == 0:
            discover(cycles, watch.blocker)
        else:
            node.lowest = min(node.lowest, cycles.nodes[watch.blocker].lowest)
            node.next_watch += 1


@kernel
def find_leaders(cycles: Cycles) -> None:
    engine = cycles.engine
    cycles.replaced.resize(len(engine.assignments))
    cycles.nodes.resize(len(engine.values))
    cycles.discovered = 0
    for literal in range(len(engine.values)):
        cycles.nodes[literal].leader, cycles.nodes[literal].tie = literal, NONE
    for literal in range(len(engine.values)):
        is_open = engine.values[literal] == UNASSIGNED and not cycles.replaced[literal >> 1]
        if is_open and cycles.nodes[literal].order == 0:
            visit_from(cycles, literal)


@kernel
def tie_to_leaders(cycles: Cycles) -> int:
    """Returns how many literals have a leader other than themselves."""
    engine, count = cycles.engine, 0
    for literal in range(len(cycles.nodes)):
        leader = cycles.nodes[literal].leader
        if leader == literal ^ 1:
            survives_probe(engine, literal)  # it implies its negation, which implies it
            return 0
    for literal in range(len(cycles.nodes)):
        leader = cycles.nodes[literal].leader
        if leader != literal:
            log_short_clause(engine, literal ^ 1, leader, NONE)
            cycles.nodes[literal].tie = add_at_root(engine, engine.draft, GIVEN, 0)
            cycles.replaced[literal >> 1] = True
            count += 1
    return count


@kernel
def substitute_in(cycles: Cycles, reference: int) -> None:
    engine, draft = cycles.engine, cycles.engine.draft
    literals, changed = literals_of(engine, reference), False
    for index in range(len(literals)):
        node = cycles.nodes[literals[index]]
        if node.tie != NONE:
            if not changed:
                load_constraint(engine, reference, draft)
            changed, coefficient = True, coefficient_at(engine, reference, index)
            draft.degree += coefficient
            add_term(draft, coefficient, literals[index] ^ 1)
            add_term(draft, coefficient, node.leader)
            record_addition(draft, PREMISE, header_of(engine, node.tie).proof_id, coefficient)
    if changed:
        origin, glue = header_of(engine, reference).origin, header_of(engine, reference).glue
        discard(engine, reference)
        add_at_root(engine, draft, origin, glue)


@entry
def substitute_equivalences(cycles: Cycles) -> None:
    engine = cycles.engine
    if not propagate_root(engine):
        return
    find_leaders(cycles)
    old_count = len(engine.constraints)
    tied = tie_to_leaders(cycles)
    if tied > 0:
        engine.statistics.equivalent += tied // 2
        engine.work += len(engine.arena) >> 1
        for index in range(old_count):
            header = header_of(engine, engine.constraints[index])
            if not header.garbage and header.origin < BOUND:
                substitute_in(cycles, engine.constraints[index])
    cycles.nodes.release()
