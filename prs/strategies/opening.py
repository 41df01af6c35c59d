"""A solution first. On a large problem the simplifiers take seconds, and construction and a walk a few passes."""

from collections.abc import Iterator

from prs.propagate.matrix import list_columns, matrix_of
from prs.strategies.construction import Construction
from prs.strategies.incumbent import Incumbent
from prs.strategies.local.strategy import LocalSearch
from prs.strategies.shares import SLICE, progress_between
from prs.strategies.strategy import give_turn

TURN_WORK = 3  # for each term
MOST_TURNS, MOST_FRUITLESS_TURNS = 10, 3
LEAST_PROGRESS = 0.05
ENOUGH = 50 * SLICE  # once there is a solution, since nothing bounds it meanwhile


def find_first_solution(incumbent: Incumbent) -> Iterator[None]:
    """Its copy of the rows is gone before presolve makes another."""
    options, matrix = incumbent.engine.options, matrix_of(incumbent.engine, for_proof=False)
    yield
    list_columns(matrix)
    yield
    if options.construct:
        yield from give_turn(Construction(incumbent, matrix), 0)
    if options.local_search:
        yield from walk_while_it_pays(LocalSearch(incumbent, matrix))


def walk_while_it_pays(walk: LocalSearch) -> Iterator[None]:
    for _ in range(MOST_TURNS):
        violations, before = walk.fewest_violations, walk.incumbent.answer()
        yield from give_turn(walk, TURN_WORK * walk.size)
        has_paid = progress_between(before, walk.incumbent.answer()) >= LEAST_PROGRESS
        walk.fruitless_turns = 0 if has_paid or 2 * walk.fewest_violations < violations else walk.fruitless_turns + 1
        if walk.fruitless_turns == MOST_FRUITLESS_TURNS or (walk.spent > ENOUGH and walk.fewest_violations == 0):
            return
