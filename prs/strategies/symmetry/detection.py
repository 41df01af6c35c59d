"""From a problem to a plan for breaking its symmetries, within a budget."""

from collections.abc import Generator, Iterator
from importlib.util import find_spec

from prs.strategies.run import Run
from prs.strategies.symmetry.colours import Colouring, list_movable, refine
from prs.strategies.symmetry.graph import Graph, draw_graph
from prs.strategies.symmetry.patience import Patience
from prs.strategies.symmetry.pattern import pattern_of
from prs.strategies.symmetry.plan import Plan

REFINEMENT_BUDGET = 5_000_000
LEAST_ROUNDS = 3
# The library may cost this much more than the search has so far.
LIBRARY_ALLOWANCE = 30_000_000
PLANNING_BUDGET = 20_000_000
MOST_TERMS = 4_000_000
# What it costs to load an edge into the library and to see the first path of its search.
EDGE_COST = 100
# The library holds the interpreter's lock through its first refinement, so no stop is answered meanwhile. On a graph
# with more vertices and edges than this, it waits until that is about a hundredth of the run.
HARMLESS_SIZE, STALL_COST = 700_000, 5000
# Colouring takes a tenth of this, and several copies of the rows.
TERM_COST = 300
# Starting again does not pay for symmetries that move less than this share of the variables in use.
LEAST_SHARE = 0.1


def refine_colours(colouring: Colouring) -> Iterator[None]:
    counts = [-1, 0]
    while counts[-2] < counts[-1] and (colouring.work < REFINEMENT_BUDGET or len(counts) < 2 + LEAST_ROUNDS):
        yield
        counts.append(refine(colouring))
    list_movable(colouring)


def preferences(run: Run) -> tuple[list[float], list[int]]:
    """The activity and the saved phase of each of the original's variables."""
    search, count = run.search, run.derived.original.variable_count
    scores = dict(zip(run.derived.numbering.numbers or range(count), search.activity.scores, strict=False))
    return [scores.get(number, 0.0) for number in range(count)], list(run.derived.lift(search.phases.saved)[:count])


def find_plan(patience: Patience) -> Generator[Run, None, Plan | None]:
    """For the symmetries that remain once the first units are true.

    It only reads the search. Before a costly stage it takes steps of that, until the search has cost as much.
    """
    problem = patience.run.derived.original
    if len(problem.rows.packed.literals) > MOST_TERMS or find_spec("pybliss") is None:
        return None
    yield from patience.wait_for_work(TERM_COST * len(problem.rows.packed.literals) - LIBRARY_ALLOWANCE)
    colouring = Colouring(pattern=pattern_of(problem, patience.run.first_units))
    yield from (patience.run for _ in refine_colours(colouring))
    least_moved = LEAST_SHARE * len(colouring.ranking) / 2
    if len(colouring.movable) <= least_moved:
        return None
    graph = Graph(colouring=colouring)
    draw_graph(graph)
    yield from patience.wait_for_work(4 * EDGE_COST * len(graph.tails) - LIBRARY_ALLOWANCE)
    yield from patience.wait_for_work(STALL_COST * (len(graph.tails) + len(graph.colours) - HARMLESS_SIZE))

    from prs.strategies.symmetry.automorphisms import Group  # these import numpy and bliss
    from prs.strategies.symmetry.permutations import Effort
    from prs.strategies.symmetry.planning import make_plan

    group = Group(graph)
    while (cost := group.search(patience.run.work + LIBRARY_ALLOWANCE)) > patience.run.work + LIBRARY_ALLOWANCE:
        yield from patience.wait_for_work(cost)
    if group.moved_count() <= least_moved:
        return None
    yield from patience.wait_for_group(group.order)
    plan = make_plan(group, *preferences(patience.run), Effort(PLANNING_BUDGET))
    return plan if plan.comparisons else None
