"""The XORs of at most two variables that a system implies.

The system is solved in every lane. Lane 0 gets a solution, and each other lane a random difference between two
solutions. A variable that is 0 in all differences is very likely fixed, and two that agree in all are very likely
equivalent. `premises.py` makes sure.
"""

from prs.native import Int8, Int32, Ref, Span, Struct, Vector, bit_length, entry, inline, kernel
from prs.native.random import scramble
from prs.native.sorting import push_ranked, sort_ranking
from prs.strengthen.equivalences import leader_of
from prs.strengthen.parity.basis import Basis, list_bits, row_in
from prs.strengthen.parity.system import LANES, System, constant_one, end_xor, variables_of

RANDOM_LANES = (1 << LANES) - 2


class Findings(Struct):
    basis: Ref[Basis]
    xors: Vector[Int32]  # added to the system
    solution: Vector[Int32]  # literals, each after those that it was computed from
    leaders: Vector[Int32]  # by variable: a lesser one that is known to be equivalent, or itself
    bits: Vector[Int32]


@kernel
def solve_columns(findings: Findings, phases: Span[Int8]) -> None:
    basis, system = findings.basis, findings.basis.system
    words, columns = system.words[:], system.columns[:]
    words[constant_one(system)] = 1
    for variable in columns[1:]:
        words[variable] = scramble(variable) & RANDOM_LANES | phases[variable]
    for index in range(len(basis.leads) - 1, -1, -1):
        list_bits(row_in(basis, basis.rows, index)[: basis.width], findings.bits)
        error = 0
        for column in findings.bits:
            error ^= words[columns[column]]
        words[columns[basis.leads[index]]] ^= error
        system.engine.work += len(findings.bits) + (basis.width >> 2)
    for variable in columns[1:]:
        findings.solution.push(2 * variable + 1 - (words[variable] & 1))


@kernel
def solve_pivots(findings: Findings) -> None:
    system = findings.basis.system
    for index in range(len(system.pivots) - 1, -1, -1):
        pivot = system.pivots[index]
        word = 1 if system.xors[pivot.xor].is_odd else 0
        for variable in variables_of(system, pivot.xor):
            word ^= system.words[variable]
        system.words[pivot.variable] = word
        findings.solution.push(2 * pivot.variable + 1 - (word & 1))
    system.engine.work += len(system.members)


@kernel
def join_known_equivalences(system: System, leaders: Vector[Int32]) -> None:
    for variable in range(constant_one(system)):
        leaders.push(variable)
    for xor in range(system.known_equivalences):
        variables = variables_of(system, xor)
        one, other = leader_of(leaders, variables[0]), leader_of(leaders, variables[1])
        leaders[max(one, other)] = min(one, other)


@inline
def end_finding(findings: Findings, is_odd: bool) -> None:
    findings.xors.push(len(findings.basis.system.xors))
    end_xor(findings.basis.system, is_odd)


@kernel
def list_units(findings: Findings) -> None:
    """In the order of the solution, so that the later ones tend to follow by propagation."""
    system = findings.basis.system
    for literal in findings.solution:
        if system.words[literal >> 1] <= 1:
            system.members.push(literal >> 1)
            end_finding(findings, literal & 1 == 0)


@kernel
def list_equivalences(findings: Findings) -> None:
    system = findings.basis.system
    words, ranking, first = system.words[:], system.engine.ranking, 0
    join_known_equivalences(system, findings.leaders)
    ranking.clear()
    for literal in findings.solution:
        if words[literal >> 1] > 1 and findings.leaders[literal >> 1] == literal >> 1:
            push_ranked(ranking, words[literal >> 1] >> 1, literal >> 1)
    sort_ranking(ranking)
    system.engine.work += len(ranking) * bit_length(len(ranking)) // 2
    for index in range(1, len(ranking)):
        if ranking[index].key != ranking[first].key:
            first = index
            continue
        system.members.push(ranking[first].item)
        system.members.push(ranking[index].item)
        end_finding(findings, words[ranking[first].item] != words[ranking[index].item])


@entry
def list_findings(findings: Findings, phases: Span[Int8]) -> None:
    """The solution follows the phases where the system leaves a choice."""
    system = findings.basis.system
    if findings.basis.is_contradictory:
        end_finding(findings, True)
        return
    solve_columns(findings, phases)
    solve_pivots(findings)
    list_units(findings)
    list_equivalences(findings)
    for variable in range(len(system.words)):
        system.words[variable] = 0
