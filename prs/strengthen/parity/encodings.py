"""XORs that are spelled out as clauses.

Strengthening may have shortened some of the clauses, or merged them into cardinalities. So the test is a truth table
over the variables of one constraint, the base: do the constraints near it rule out every assignment of one parity?
"""

from prs.native import Int8, Int32, Ref, Struct, Vector, entry, inline, kernel
from prs.propagate.store import CLAUSE, GIVEN, WEIGHTED, degree_of, header_of, literals_of
from prs.strengthen.parity.system import System, end_xor, has_work_left
from prs.strengthen.subsets import LARGE_PRIME

LONGEST_XOR = 6  # a truth table is one word
LONGEST_CARDINALITY = 8
EVERY_CELL = -1
# By place: the cells in which that variable is true, as a signed word.
WHERE_TRUE = tuple(sum((cell >> place & 1) << cell for cell in range(64)) - (1 << 64) for place in range(LONGEST_XOR))


class Link(Struct):
    signature: Int32  # a bit for each variable that a base must have
    reference: Int32
    next: Int32  # 0 at the end of a chain
    is_tried: bool


class Chain(Struct):
    first: Int32
    length: Int32
    place: Int8  # of the variable in the base, plus 1


class Tables(Struct):
    system: Ref[System]
    links: Vector[Link]
    chains: Vector[Chain]  # by variable; a clause is in the chain of just one of its variables
    bases: Vector[Int32]  # links
    where_short: Vector[int]  # by count: the cells in which no more literals than that are true


@inline
def signature_bit(literal: int) -> int:
    return 1 << ((literal >> 1) % 31)


@inline
def link_into(tables: Tables, variable: int, reference: int, signature: int) -> None:
    chain, link = tables.chains[variable], tables.links.push_new()
    link.signature, link.reference, link.next, link.is_tried = signature, reference, chain.first, False
    chain.first = len(tables.links) - 1
    chain.length += 1


@kernel
def link_clause(tables: Tables, reference: int) -> None:
    literals = literals_of(tables.system.engine, reference)
    shortest, signature = literals[0] >> 1, 0
    for literal in literals:
        signature |= signature_bit(literal)
        if tables.chains[literal >> 1].length < tables.chains[shortest].length:
            shortest = literal >> 1
    link_into(tables, shortest, reference, signature)


@kernel
def link_constraints(tables: Tables) -> None:
    engine = tables.system.engine
    tables.chains.resize(len(engine.assignments))
    tables.links.resize(1)
    for reference in engine.constraints:
        header = header_of(engine, reference)
        longest = LONGEST_XOR if header.kind == CLAUSE else LONGEST_CARDINALITY
        if header.origin != GIVEN or header.garbage or header.kind == WEIGHTED or header.size > longest:
            continue
        if header.kind == CLAUSE:
            link_clause(tables, reference)
        else:  # a base that has none of these variables cannot violate it
            for literal in literals_of(engine, reference)[: degree_of(engine, reference)]:
                link_into(tables, literal >> 1, reference, 0)
        if 3 <= header.size <= LONGEST_XOR:
            tables.bases.push(len(tables.links) - 1)
    engine.work += len(engine.constraints) + len(tables.links) * (2 + engine.miss_work) // 2


@kernel
def where_violated(tables: Tables, link: Link, base_size: int) -> int:
    """Even if its literals outside the base are true. One with just the base's variables need not be a base again."""
    engine = tables.system.engine
    literals, short = literals_of(engine, link.reference), tables.where_short[: degree_of(engine, link.reference)]
    for count in range(len(short)):
        short[count] = EVERY_CELL
    shared = 0
    for literal in literals:
        place = tables.chains[literal >> 1].place
        where_false = 0 if place == 0 else WHERE_TRUE[place - 1] ^ ((literal & 1) - 1)
        for count in range(len(short) - 1, 0, -1):
            short[count] = short[count] & where_false | short[count - 1]
        short[0] &= where_false
        shared += place != 0
    if shared == len(literals) == base_size:
        link.is_tried = True
    engine.work += 2 + len(short)
    return short[len(short) - 1]


@kernel
def where_ruled_out(tables: Tables, base: int) -> int:
    engine = tables.system.engine
    literals, signature, ruled_out = literals_of(engine, base), 0, 0
    for place in range(len(literals)):
        tables.chains[literals[place] >> 1].place = place + 1
        signature |= signature_bit(literals[place])
    for literal in literals:
        chain = tables.chains[literal >> 1]
        engine.work += (1 + chain.length) * (1 + engine.miss_work)
        index = chain.first
        while index != 0:
            link = tables.links[index]
            if link.signature & ~signature == 0:
                ruled_out |= where_violated(tables, link, len(literals))
            index = link.next
    for literal in literals:
        tables.chains[literal >> 1].place = 0
    return ruled_out


@kernel
def try_base(tables: Tables, base: int) -> bool:
    system, literals = tables.system, literals_of(tables.system.engine, base)
    ruled_out, where_odd = where_ruled_out(tables, base), 0
    for place in range(len(literals)):
        where_odd ^= WHERE_TRUE[place]
    is_odd = ruled_out | where_odd == EVERY_CELL
    if not is_odd and ruled_out | ~where_odd != EVERY_CELL:
        return False
    for literal in literals:
        system.members.push(literal >> 1)
    end_xor(system, is_odd)
    if ruled_out == (~where_odd if is_odd else where_odd):
        system.encoding_literals += len(literals) << (len(literals) - 1)
    return True


@entry
def recover_encodings(tables: Tables, patience: int) -> None:
    """It gives up once it has done that much work without a success."""
    system, engine = tables.system, tables.system.engine
    tables.where_short.resize(LONGEST_CARDINALITY)
    link_constraints(tables)
    last_success = engine.work
    for turn in range(len(tables.bases)):
        if engine.work > last_success + patience or not has_work_left(system):
            system.is_cut_short = True
            return
        # Scattered, so that a round that gives up early has seen all parts of the file.
        link = tables.links[tables.bases[turn * LARGE_PRIME % len(tables.bases)]]
        engine.work += 3 * engine.far_work
        if not link.is_tried and try_base(tables, link.reference):
            last_success = engine.work
