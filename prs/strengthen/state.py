"""The working memory of strengthening, which runs at the root."""

from prs.native import Int32, Ref, Struct, Vector, inline, kernel
from prs.problem.inequality import Inequality
from prs.propagate.engine import Engine, grow_inequality


class Edge(Struct):
    """Its two ends cannot both be false."""

    literal: Int32
    reference: Int32  # of the binary clause that says so, if there is one
    covered: bool  # by a known at-most-one


class Graph(Struct):
    starts: Vector[int]  # by literal, and one more
    edges: Vector[Edge]


class Slot(Struct):
    """A given constraint. What strengthens it takes over its slot."""

    reference: Int32
    hits: Int32  # how many of its literals the current probe made true
    least_hits: Int32  # fewer cannot exceed its degree
    excess: int


class Strengthener(Struct):
    engine: Ref[Engine]
    work_limit: int
    stamps: Vector[int]  # by literal
    stamp: int
    members: Vector[Int32]  # of the cardinality being grown
    candidates: Vector[Int32]
    guards: Vector[Int32]  # the stack of its proof
    recovered_variables: Vector[Int32]  # of cardinalities that were hidden behind helper variables
    graph: Graph

    slots: Vector[Slot]
    occurrences: Vector[Vector[Int32]]  # by literal: slots, which may since have lost it
    touched: Vector[Int32]  # slots
    subsumed: Vector[Int32]  # slots
    assumed: Vector[Int32]
    probes: int  # how many literals have been probed, over all rounds
    pair_probes: int
    stronger: Inequality
    costs: Vector[int]  # by literal: what making it true adds to the objective


@kernel
def begin_round(strengthener: Strengthener, budget: int) -> None:
    engine = strengthener.engine
    strengthener.work_limit = engine.work + budget
    strengthener.stamps.resize(len(engine.values))
    grow_inequality(engine, strengthener.stronger)


@inline
def may_go_on(strengthener: Strengthener) -> bool:
    return strengthener.engine.work < strengthener.work_limit and not strengthener.engine.refuted
