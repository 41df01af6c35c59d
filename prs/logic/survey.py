"""The facts that `prs analyze` reports. Each function gives some of them, by their names in its JSON."""

from collections import Counter, deque
from collections.abc import Callable
from importlib.util import find_spec
from typing import Any, NamedTuple

from prs.formats.source import Source
from prs.logic.propagation import loaded_session
from prs.presolve.derived import underived
from prs.problem.exact import at_least, sides_of
from prs.problem.packing import unpack_rows
from prs.problem.rows import EQUAL, Row
from prs.solve.horn import smallest_backdoor
from prs.solve.limits import Limits
from prs.strategies.incumbent import Incumbent
from prs.strategies.lp.strategy import LpSearch
from prs.strategies.symmetry.colours import Colouring
from prs.strategies.symmetry.detection import MOST_TERMS, PLANNING_BUDGET, refine_colours
from prs.strategies.symmetry.graph import Graph, draw_graph
from prs.strategies.symmetry.pattern import pattern_of

Facts = dict[str, Any]

LAGRANGEAN_STEPS = 1000
SYMMETRY_WORK = 500_000_000
ENDLESS_WORK = 1 << 60
KINDS = (
    "fixing",
    "binary clause",
    "longer clause",
    "at most one",
    "exactly one",
    "cardinality",
    "cardinality equality",
    "weighted",
    "weighted equality",
    "always true",
    "never true",
)


def sizes(source: Source) -> Facts:
    problem = source.problem
    terms = len(problem.rows.packed.literals) + sum(len(row.terms) for row in problem.rows.wide.values())
    objective = problem.objective and {
        "sense": "maximise" if source.maximises else "minimise",
        "terms": len(cost := at_least(problem.objective.terms, 0).terms),
        "bits": max(cost, default=(0, 0))[0].bit_length(),
    }
    return {
        "format": source.format,
        "variables": problem.variable_count,
        "helpers": problem.variable_count - source.own_count,
        "objective": objective,
        "terms": terms,
        "rows": len(problem.rows),
    }


def kind_of(row: Row) -> str:
    """By its meaning, so `2a + 3b >= 2` is a clause."""
    sides = [side for side in sides_of(row) if side.degree > 0]
    if not sides or any(side.degree > side.total for side in sides):
        return "never true" if sides else "always true"
    counts, length = [side.needed_count() for side in sides], len(sides[0].terms)
    if length in counts:
        return "fixing"
    if None in counts:
        return "weighted equality" if row.relation == EQUAL else "weighted"
    if row.relation == EQUAL:
        return "exactly one" if 1 in counts and length - 1 in counts else "cardinality equality"
    if counts == [1]:
        return "binary clause" if length == 2 else "longer clause"
    return "at most one" if counts == [length - 1] else "cardinality"


def _shape_of(row: Row) -> Row:
    """The row with its variables numbered afresh. A large problem has few shapes."""
    places: dict[int, int] = {}
    terms = [
        (weight, places.setdefault(literal >> 1, 2 * len(places)) + (literal & 1)) for weight, literal in row.terms
    ]
    return Row(tuple(terms), row.relation, row.bound)


def row_facts(source: Source, limits: Limits) -> Facts:
    shapes = Counter(map(_shape_of, unpack_rows(source.problem.rows)))
    kinds, longest, largest = Counter[str](), 0, 0
    for row, count in shapes.items():
        kinds[kind_of(row)] += count
        longest = max(longest, len(row.terms))
        largest = max([largest, *[abs(weight) for weight, _ in row.terms]])
    counts = {kind: kinds[kind] for kind in KINDS if kinds[kind]}
    return {"kinds": counts, "longest_row": longest, "coefficient_bits": largest.bit_length()}


def recovered_facts(source: Source, limits: Limits) -> Facts:
    """What the solver's first round of strengthening finds. That has a budget of its own."""
    strengthening = loaded_session(source.problem).strengthening
    deque(strengthening.recover_counting(), 0)
    deque(strengthening.run_round(strengthening.first_budget()), 0)
    return {"recovered_cardinalities": strengthening.engine.statistics.recovered}


def symmetry_facts(source: Source, limits: Limits) -> Facts:
    """Those that the solver's search for them finds within a budget of work."""
    if find_spec("pybliss") is None:
        return {"symmetries": None}
    from prs.strategies.symmetry.automorphisms import Group  # these import numpy and bliss
    from prs.strategies.symmetry.interchangeable import split_group
    from prs.strategies.symmetry.permutations import Effort, orbits_of

    colouring = Colouring(pattern=pattern_of(source.problem, []))
    deque(refine_colours(colouring), 0)
    graph = Graph(colouring=colouring)
    draw_graph(graph)
    group = Group(graph)
    if len(colouring.movable) > 0 and group.search(SYMMETRY_WORK) > SYMMETRY_WORK:
        return {"symmetries": None}
    matrices, _ = split_group(
        group.generators, orbits_of(group.generators, len(group.literals)), Effort(PLANNING_BUDGET)
    )
    rows = sorted((len(swaps) + 1 for swaps in matrices), reverse=True)
    return {"symmetries": {"generators": len(group.generators), "moved": group.moved_count(), "interchangeable": rows}}


def horn_facts(source: Source, limits: Limits) -> Facts:
    variables, defaults, is_smallest = smallest_backdoor(source.problem, limits)
    names = list(source.own_names())[: source.own_count]
    backdoor = [names[each] if each < len(names) else f"helper{each + 1 - len(names)}" for each in variables]
    return {"horn": {"backdoor": backdoor, "smallest": is_smallest or not backdoor, "renamed": sum(defaults)}}


def _bound(source: Source, cost: int | None, is_finished: bool) -> Facts:
    """A cost of None stands for a refutation."""
    value = None if cost is None or source.problem.objective is None else source.objective_text(cost)
    return {"value": value, "refutes": cost is None, "finished": is_finished}


def lp_facts(source: Source, limits: Limits) -> Facts:
    """The solver's own relaxation: of the rows in normal form, after propagation."""
    from prs.strategies.lp.branch_and_cut import BranchAndCut  # it imports HiGHS

    incumbent = Incumbent(underived(source.problem), loaded_session(source.problem).search)
    branch_and_cut = BranchAndCut(incumbent, LpSearch(incumbent).relaxation)
    facts = {}
    for name, stage in (("lp_bound", branch_and_cut.solve_root), ("cut_bound", branch_and_cut.prepare_root)):
        is_finished = incumbent.is_settled or not any(limits.are_reached() for _ in stage(ENDLESS_WORK))
        is_refuted = incumbent.engine.refuted and incumbent.model is None
        cost = None if is_refuted else incumbent.answer().bound or 0
        facts[name] = _bound(source, cost, is_finished and not branch_and_cut.tree.failures)
        if not is_finished:
            return {"lp_bound": None, "cut_bound": None} | facts
    return facts


def lagrangean_facts(source: Source, limits: Limits) -> Facts:
    from prs.logic.lagrangean import lagrangean_cost_bound  # it imports numpy

    cost = lagrangean_cost_bound(source.problem, lambda row: False, LAGRANGEAN_STEPS, limits)
    return {"lagrangean_bound": _bound(source, cost, not limits.are_reached())}


class Part(NamedTuple):
    find: Callable[[Source, Limits], Facts]
    names: list[str]
    largest_size: int  # in terms plus variables; above it, what no limit can stop would take many seconds


PARTS = [
    Part(row_facts, ["kinds", "longest_row", "coefficient_bits"], 5_000_000),
    Part(recovered_facts, ["recovered_cardinalities"], 50_000_000),
    Part(symmetry_facts, ["symmetries"], MOST_TERMS),
    Part(horn_facts, ["horn"], 1_000_000),
    Part(lp_facts, ["lp_bound", "cut_bound"], 4_000_000),
    Part(lagrangean_facts, ["lagrangean_bound"], 1_000_000),
]
