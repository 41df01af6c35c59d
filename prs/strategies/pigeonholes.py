"""Looking for hidden pigeonhole problems, as a strategy.

Propagation often misses a few of the exclusions. A very short search is asked about those that would let a pigeon join.
"""

from collections.abc import Iterator

from prs.native import entry, kernel
from prs.propagate.engine import NONE, UNASSIGNED
from prs.propagate.root import add_implied_clause, propagate_root
from prs.propagate.store import LEARNED
from prs.search.loop import run_search
from prs.search.state import ASSUMPTIONS_FAILED, Search, favour_variables, retreat
from prs.strategies.incumbent import Incumbent
from prs.strategies.shares import structure_share
from prs.strategies.strategy import Strategy
from prs.strengthen.pigeonholes.families import FEWEST_PIGEONS, Family, find_crowded_family, likeliest_hole, most_strays
from prs.strengthen.pigeonholes.holes import add_holes
from prs.strengthen.pigeonholes.rivals import (
    Rivals,
    choices_of,
    choose_pigeons,
    drop_fixed,
    excludes,
    has_work_left,
    note_exclusion,
    probe_rivals,
)
from prs.strengthen.state import Strengthener, begin_round

QUESTION_BUDGET = 3000
STAGE_BUDGET = 3_000_000
MOST_ROUNDS = 4


@kernel
def cannot_both_hold(search: Search, one: int, other: int) -> bool:
    engine = search.engine
    search.assumptions.push(one)
    search.assumptions.push(other)
    is_refuted = one != other ^ 1 and run_search(search, engine.work + QUESTION_BUDGET) == ASSUMPTIONS_FAILED
    retreat(search, 0)
    search.assumptions.clear()
    if is_refuted:
        add_implied_clause(engine, search.learner.clause, LEARNED, 1)
    return propagate_root(engine) and is_refuted


@kernel
def find_place(search: Search, family: Family, number: int) -> bool:
    """Show that the literal excludes the rest of its likeliest hole or, if it has none, that it is false."""
    rivals, literal, hole = family.rivals, family.rivals.literals[number], likeliest_hole(family, number)
    if search.engine.values[literal] != UNASSIGNED:
        return True
    if hole == NONE:
        return cannot_both_hold(search, literal, literal)
    for pigeon in family.pigeons:
        for member in choices_of(rivals, pigeon):
            if family.holes[member] == 1 + hole and member != number and not excludes(rivals, number, member):
                if not cannot_both_hold(search, literal, rivals.literals[member]):
                    return False
                note_exclusion(rivals, number, member)
    return True


@kernel
def is_near_miss(family: Family, pigeon: int) -> bool:
    strays = 0
    for number in choices_of(family.rivals, pigeon):
        strays += likeliest_hole(family, number) == NONE
    return strays <= most_strays(family.rivals, pigeon)


@kernel
def ask_about_near_misses(search: Search, family: Family) -> None:
    for pigeon in range(len(family.rivals.pigeons)):
        if has_work_left(family.rivals) and is_near_miss(family, pigeon):
            for number in choices_of(family.rivals, pigeon):
                if not has_work_left(family.rivals) or not find_place(search, family, number):
                    break


@entry
def start_family(search: Search, family: Family, budget: int) -> bool:
    rivals = family.rivals
    choose_pigeons(rivals, search.activity.scores)
    if len(rivals.pigeons) < FEWEST_PIGEONS:
        return False
    begin_round(rivals.strengthener, budget)
    probe_rivals(rivals)
    begin_round(rivals.strengthener, budget)
    return find_crowded_family(family)


@entry
def improve_family(search: Search, family: Family, budget: int) -> bool:
    """False once no family is left."""
    begin_round(family.rivals.strengthener, budget)
    ask_about_near_misses(search, family)
    drop_fixed(family.rivals)
    begin_round(family.rivals.strengthener, budget)
    return not search.engine.refuted and find_crowded_family(family)


class PigeonholeSearch(Strategy):
    name = "pigeonholes"

    def __init__(self, incumbent: Incumbent) -> None:
        super().__init__(incumbent)
        self.strengthener = Strengthener(engine=self.engine)

    def share(self) -> float:
        return structure_share(self.fruitless_turns)

    def take_turn(self, work_limit: int) -> Iterator[None]:
        family, budget = Family(rivals=Rivals(strengthener=self.strengthener)), STAGE_BUDGET
        is_found, known = start_family(self.search, family, budget), -1
        for _ in range(MOST_ROUNDS):
            if is_found and known < family.rivals.exclusion_count:
                yield
                known = family.rivals.exclusion_count
                is_found = improve_family(self.search, family, budget)
        if is_found and 2 * len(family.pigeons) >= family.hole_count:
            add_holes(family)
        recovered = self.strengthener.recovered_variables
        self.fruitless_turns = 0 if len(recovered) > 0 else self.fruitless_turns + 1
        favour_variables(self.search, recovered)
        recovered.clear()
        self.strengthener.stamps.release()
