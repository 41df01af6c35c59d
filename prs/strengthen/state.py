"""The working memory of strengthening, which runs at the root."""

from prs.native import Int32, Ref, Struct, Vector, inline, kernel
from prs.problem.inequality import Inequality
from prs.propagate.engine import Engine, grow_inequality

LEAST_PATIENCE = 2_000_000


class Edge(Struct):
    """Its two ends cannot both be false."""

    literal: Int32
    reference: Int32  # of the binary clause that says so, if there is one
    covered: bool  # by a known at-most-one


class Graph(Struct):
    starts: Vector[Int32]  # by literal, and one more
    edges: Vector[Edge]


class Slot(Struct):
    """A given constraint. What strengthens it takes over its slot."""

    reference: Int32
    hits: Int32  # how many of its literals the current probe made true
    least_hits: Int32  # fewer cannot exceed its degree


class Stretch(Struct):
    first: Int32
    end: Int32


class Strengthener(Struct):
    engine: Ref[Engine]
    work_limit: int
    patience: int  # how much work may pass without a success
    last_success: int
    stamps: Vector[int]  # by literal
    stamp: int
    members: Vector[Int32]  # of the cardinality being grown
    candidates: Vector[Int32]
    guards: Vector[Int32]  # the stack of its proof
    recovered_variables: Vector[Int32]  # of cardinalities that were hidden behind helper variables
    graph: Graph

    slots: Vector[Slot]
    occurrences: Vector[Int32]  # slots
    stretches: Vector[Stretch]  # of the occurrences, by literal, and one more
    touched: Vector[Int32]  # slots
    excesses: Vector[int]  # by how much a probe satisfies each of those
    excess: int  # that of the one being strengthened
    subsumed: Vector[Int32]  # slots
    assumed: Vector[Int32]
    probes: int  # how many literals have been probed, over all rounds
    pair_probes: int
    stronger: Inequality
    costs: Vector[int]  # by literal: what making it true adds to the objective


@kernel
def begin_round(strengthener: Strengthener, budget: int) -> None:
    engine = strengthener.engine
    strengthener.work_limit, strengthener.last_success = engine.work + budget, engine.work
    strengthener.patience = max(LEAST_PATIENCE, budget // 16)
    strengthener.stamps.resize(len(engine.values))
    grow_inequality(engine, strengthener.stronger)


@inline
def may_go_on(strengthener: Strengthener) -> bool:
    limit = min(strengthener.work_limit, strengthener.last_success + strengthener.patience)
    return strengthener.engine.work < limit and not strengthener.engine.refuted


@inline
def note_success(strengthener: Strengthener) -> None:
    strengthener.last_success = strengthener.engine.work
