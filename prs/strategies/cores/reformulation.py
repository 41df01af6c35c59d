"""The objective, rewritten by cores: a proved lower bound plus the weights that remain.

A core says that at least k of some literals are true. Moving a weight w from each of them to the core raises the bound
by k * w, and leaves w to pay for each further true literal (Morgado, Dodaro and Marques-Silva 2014). A counting
variable says that at least j are true. It is made only when the one before it has no weight left.
"""

from prs.native import Int32, Ref, Struct, Vector, entry, kernel
from prs.problem.inequality import (
    PREMISE,
    Inequality,
    add_term,
    divide,
    record_addition,
    restart_from,
    restart_from_nothing,
)
from prs.prooflog.log import log_derivation, log_redundant, rest_on
from prs.propagate.engine import NONE, grow_engine, variable_count
from prs.propagate.root import add_at_root
from prs.propagate.store import CORE_BOUND, GIVEN
from prs.search.state import Search, grow_search
from prs.strategies.goal import Goal, discard_bound


class Core(Struct):
    first: int  # its literals, in `members`
    end: int
    weight: int
    counted: int  # the j of its latest counting variable, or k
    latest: int  # that variable's literal, or NONE
    sum_id: int  # proves: true members >= k + true counting variables
    upper_id: int  # proves: j true members make the latest counting variable true


class Counting(Struct):
    core: Int32  # 1 + the index of the core whose latest counting variable this is, or 0
    previous: Int32


class Reformulation(Struct):
    search: Ref[Search]
    goal: Ref[Goal]
    lower: int
    weights: Vector[int]  # by literal
    weighted: Vector[Int32]  # the literals that may still have a weight
    cores: Vector[Core]
    members: Vector[Int32]
    countings: Vector[Counting]  # by variable
    waiting: Vector[Int32]  # cores that need their next counting variable
    witness: Vector[Int32]


@kernel
def give_weight(reformulation: Reformulation, literal: int, weight: int) -> None:
    count = variable_count(reformulation.search.engine)
    reformulation.weights.resize(2 * count)
    reformulation.countings.resize(count)
    reformulation.weights[literal] = weight
    reformulation.weighted.push(literal)


@entry
def start_reformulation(reformulation: Reformulation) -> None:
    for term in reformulation.goal.terms:
        give_weight(reformulation, term.literal, term.coefficient)


@kernel
def least_weight(reformulation: Reformulation, cardinality: Inequality) -> int:
    least = reformulation.weights[cardinality.terms[0].literal]
    for term in cardinality.terms:
        least = min(least, reformulation.weights[term.literal])
    return least


@kernel
def pay_for_core(reformulation: Reformulation, cardinality: Inequality, proof_id: int) -> None:
    weight = least_weight(reformulation, cardinality)
    reformulation.lower += weight * cardinality.degree
    reformulation.waiting.push(len(reformulation.cores))
    core = reformulation.cores.push_new()
    core.first, core.end = len(reformulation.members), len(reformulation.members) + len(cardinality.terms)
    core.weight, core.counted, core.latest, core.sum_id = weight, cardinality.degree, NONE, proof_id
    for term in cardinality.terms:
        reformulation.members.push(term.literal)
        reformulation.weights[term.literal] -= weight
        counting = reformulation.countings[term.literal >> 1]
        if reformulation.weights[term.literal] == 0 and counting.core > 0:
            reformulation.waiting.push(counting.core - 1)
    reformulation.search.engine.statistics.cores += 1


@kernel
def draft_members(reformulation: Reformulation, core: Core, negated: bool, degree: int) -> None:
    draft = reformulation.search.engine.draft
    restart_from(draft, 0, degree)
    for member in reformulation.members[core.first : core.end]:
        add_term(draft, 1, member ^ negated)


@kernel
def define_one_way(reformulation: Reformulation, core: Core, escape: int, degree: int) -> int:
    """Draft and log one direction of a definition: `escape` holds, or else `degree` members have the other sign."""
    engine = reformulation.search.engine
    draft_members(reformulation, core, escape & 1 == 0, degree)
    add_term(engine.draft, degree, escape)
    reformulation.witness.resize(1)
    reformulation.witness[0] = escape
    return log_redundant(engine.proof, engine.draft, reformulation.witness)


@kernel
def add_order(reformulation: Reformulation, core: Core, literal: int, lower_id: int) -> None:
    """The new counting variable implies the one before it. The steps go on an empty draft, and the result after."""
    engine, draft = reformulation.search.engine, reformulation.search.engine.draft
    restart_from(draft, lower_id, 1)
    record_addition(draft, PREMISE, core.upper_id, 1)
    divide(draft, core.end - core.first + 1)
    add_term(draft, 1, literal ^ 1)
    add_term(draft, 1, core.latest)
    add_at_root(engine, draft, GIVEN, 0)


@kernel
def add_sum(reformulation: Reformulation, core: Core, lower_id: int) -> None:
    """The new sum is ((j - 1) * the old sum + the new variable's lower definition) / j."""
    engine, draft = reformulation.search.engine, reformulation.search.engine.draft
    restart_from_nothing(draft)
    record_addition(draft, PREMISE, core.sum_id, core.counted - 1)
    record_addition(draft, PREMISE, lower_id, 1)
    divide(draft, core.counted)
    core.sum_id = log_derivation(engine.proof, draft)
    draft_members(reformulation, core, False, core.counted)
    literal = core.latest
    while literal != NONE:
        add_term(draft, 1, literal ^ 1)
        literal = reformulation.countings[literal >> 1].previous
    rest_on(draft, core.sum_id)
    add_at_root(engine, draft, GIVEN, 0)


@kernel
def add_counting_variable(reformulation: Reformulation, index: int) -> None:
    engine, core = reformulation.search.engine, reformulation.cores[index]
    literal = 2 * variable_count(engine)
    grow_engine(engine, variable_count(engine) + 1)
    give_weight(reformulation, literal, core.weight)
    counting = reformulation.countings[literal >> 1]
    counting.core, counting.previous = index + 1, core.latest
    core.counted += 1
    lower_id = define_one_way(reformulation, core, literal ^ 1, core.counted)
    upper_id = define_one_way(reformulation, core, literal, core.end - core.first - core.counted + 1)
    add_at_root(engine, engine.draft, GIVEN, 0)
    if core.latest != NONE:
        add_order(reformulation, core, literal, lower_id)
    core.latest, core.upper_id = literal, upper_id
    add_sum(reformulation, core, lower_id)


@entry
def expand_waiting(reformulation: Reformulation) -> None:
    """Call at the root. Waiting lets later cores be found without these variables (Berg and Järvisalo 2017)."""
    for index in reformulation.waiting:
        core = reformulation.cores[index]
        if core.counted < core.end - core.first:
            add_counting_variable(reformulation, index)
    reformulation.waiting.clear()
    grow_search(reformulation.search)


@entry
def prove_lower_bound(reformulation: Reformulation) -> int:
    """The id of `goal >= lower + remaining weights`. There must be a core."""
    engine = reformulation.search.engine
    restart_from_nothing(engine.draft)
    for core in reformulation.cores:
        record_addition(engine.draft, PREMISE, core.sum_id, core.weight)
    return log_derivation(engine.proof, engine.draft)


@entry
def harden(reformulation: Reformulation, lower_bound_id: int) -> None:
    """Call at the root. The remaining weights must fit between the bound and the best solution."""
    engine, goal = reformulation.search.engine, reformulation.goal
    discard_bound(engine, CORE_BOUND)
    restart_from(engine.draft, lower_bound_id, reformulation.lower - goal.limit)
    record_addition(engine.draft, PREMISE, goal.limit_id, 1)
    for literal in reformulation.weighted:
        add_term(engine.draft, -reformulation.weights[literal], literal)
    engine.work += (4 + engine.far_work // 2) * len(reformulation.weighted)
    add_at_root(engine, engine.draft, CORE_BOUND, 0)
