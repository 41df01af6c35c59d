"""The state that propagation works on."""

from prs.native import Int8, Int32, Ref, ShortVector, Struct, Vector, entry, inline
from prs.native.random import Random
from prs.native.sorting import Ranked
from prs.options import Options
from prs.problem.inequality import Inequality
from prs.problem.numbering import Numbering
from prs.prooflog.log import ProofLog

TRUE, UNASSIGNED, FALSE = 1, 0, -1
NONE = -1  # in place of a literal or of a constraint's reference


class Assignment(Struct):
    level: Int32
    position: Int32  # on the trail
    reason: Int32
    cause: Int32  # the false literal that alone forced this one, if there is one: analysis then skips the reason


class Watch(Struct):
    blocker: Int32  # another literal of the clause; while it is true, the clause need not be read
    reference: Int32  # complemented for a binary clause


class CardinalityWatch(Struct):
    reference: Int32
    index: Int32


class WeightedWatch(Struct):
    coefficient: int
    tally: Int32
    index: Int32


class Tally(Struct):
    """The running sum of one weighted constraint, kept apart so that most visits read nothing else."""

    margin: int  # watched coefficients that are not false, less the degree and the largest coefficient
    epoch: int  # when every literal that is not false was last known to be watched
    reference: Int32
    scanned: Int32  # how many leading literals are known to be assigned, in that epoch
    blocker: Int32  # a literal that satisfies it alone, or NONE; while that is true there is nothing to do
    watches_all: bool


class Statistics(Struct):
    decisions: int
    conflicts: int
    propagations: int
    restarts: int
    combinations: int  # conflicts analysed by linear combination
    learned_counting: int  # learned constraints that are not clauses
    deleted: int
    vivified: int
    recovered: int  # cardinalities found by the direct routes
    strengthened: int
    subsumed: int
    equivalent: int  # variables replaced
    dominated: int
    parities: int  # units, equivalences and contradictions that are sums of XORs
    eliminated: int
    presolved: int  # variables that a derived problem went without
    components: int  # parts that were solved apart
    symmetries: int  # those that are broken
    cores: int
    lp_solves: int
    cuts: int
    flips: int


class Engine(Struct):
    options: Ref[Options]
    statistics: Statistics
    work: int  # roughly, memory visits; every budget is counted in these so that runs repeat
    far_work: int  # what a visit to a random place adds to that; 0 on a small problem
    miss_work: int  # and a step from a variable to one of its constraints, or back
    random: Random

    values: Vector[Int8]  # by literal
    assignments: Vector[Assignment]  # by variable
    trail: Vector[Int32]
    level_starts: Vector[Int32]
    head: int  # how much of the trail clauses and cardinalities have seen
    weighted_head: int
    epoch: int  # counts backtracks
    conflict: int  # a violated constraint
    refuted: bool

    arena: Vector[Int32]
    constraints: Vector[Int32]  # references into the arena, ascending
    garbage_words: int
    simplified_units: int  # how many root assignments the stored constraints are free of
    watches: Vector[ShortVector[Watch]]  # by literal, visited when it turns false
    cardinality_watches: Vector[ShortVector[CardinalityWatch]]  # empty until the first such constraint
    weighted_watches: Vector[ShortVector[WeightedWatch]]  # likewise
    tallies: Vector[Tally]

    numbering: Ref[Numbering]
    proof: Ref[ProofLog]  # an engine on a derived problem carries it on
    unit_ids: Vector[int]  # by trail position, for the root assignments logged so far
    draft: Inequality
    ranking: Vector[Ranked]


def counts_of(engine: Engine) -> dict[str, int]:
    return {name: getattr(engine.statistics, name) for name in Statistics.__annotations__} | {"work": engine.work}


@inline
def variable_count(engine: Engine) -> int:
    return len(engine.assignments)


@entry
def grow_inequality(engine: Engine, inequality: Inequality) -> None:
    inequality.places.resize(variable_count(engine))
    inequality.recording = engine.proof.enabled


@entry
def grow_engine(engine: Engine, count: int) -> None:
    engine.assignments.resize(count)
    engine.values.resize(2 * count)
    engine.watches.resize(2 * count)
    if len(engine.cardinality_watches) > 0:
        engine.cardinality_watches.resize(2 * count)
    if len(engine.weighted_watches) > 0:
        engine.weighted_watches.resize(2 * count)
    grow_inequality(engine, engine.draft)
