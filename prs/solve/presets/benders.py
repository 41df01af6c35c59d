"""Benders decomposition over a Horn backdoor (Hooker 2008, section 2.5), in the form with a single search.

Only the master's variables are decided. The subproblem is then Horn, so propagation settles it: either the defaults
complete a solution, or a unit refutation gives a cut on the master's variables.
"""

from collections.abc import Iterator

from prs.learn.analysis import store_clause
from prs.learn.learner import UNMARKED, Learner
from prs.learn.minimising import mark_levels
from prs.learn.resolution import involve_all
from prs.learn.weakening import explain
from prs.native import Int8, Int32, Ref, Struct, Vector, entry, kernel
from prs.propagate.engine import NONE, UNASSIGNED, variable_count
from prs.propagate.fixpoint import propagate
from prs.propagate.root import refute
from prs.propagate.trail import current_level, decide, level_of, root_size
from prs.search.loop import is_pause_due, is_reduction_due, reduce_constraints, reward_involved
from prs.search.phases import preferred_literal
from prs.search.state import PAUSED, REFUTED, SATISFIED, Search, retreat
from prs.solve.horn import smallest_backdoor
from prs.solve.limits import Limits
from prs.solve.presets.running import improve
from prs.strategies.following import follow
from prs.strategies.incumbent import Incumbent

# The search for a smaller backdoor ends after so many slices of work, or so many conflicts.
BACKDOOR_SLICES, BACKDOOR_CONFLICTS = 30, 5000


class Benders(Struct):
    search: Ref[Search]
    in_subproblem: Vector[Int8]  # a flag by variable; carry variables, which may come later, belong to the master
    master: Vector[Int32]
    defaults: Vector[Int8]


@kernel
def admit_variables(benders: Benders) -> None:
    benders.in_subproblem.resize(variable_count(benders.search.engine))
    benders.master.clear()
    for variable in range(len(benders.in_subproblem)):
        if benders.in_subproblem[variable] == 0:
            benders.master.push(variable)


@kernel
def count_on_last_level(learner: Learner, first: int) -> int:
    """Of the involved variables from that place on."""
    count = 0
    for variable in learner.involved[first:]:
        count += level_of(learner.engine, 2 * variable) == current_level(learner.engine)
    return count


@kernel
def derive_cut(benders: Benders) -> None:
    """Set `learner.clause` to the refutation's sum, in which the subproblem's variables cancel.

    Master variables of the last level are resolved too until one is left, so that the cut tells the master what to do.
    """
    learner, engine = benders.search.learner, benders.search.engine
    learner.clause.clear()
    learner.explained = NONE
    involve_all(learner, explain(learner, engine.conflict, NONE, len(engine.trail)), NONE)
    unresolved = count_on_last_level(learner, 0)
    for position in range(len(engine.trail) - 1, root_size(engine) - 1, -1):
        literal, known = engine.trail[position], len(learner.involved)
        if learner.marks[literal >> 1] == UNMARKED:
            continue
        unresolved -= 1
        if unresolved <= 0 and benders.in_subproblem[literal >> 1] == 0:
            learner.clause.push(literal ^ 1)
        else:
            involve_all(learner, explain(learner, engine.assignments[literal >> 1].reason, literal, position), literal)
            unresolved += count_on_last_level(learner, known)


@kernel
def add_cut(benders: Benders) -> None:
    search, learner, engine = benders.search, benders.search.learner, benders.search.engine
    derive_cut(benders)
    learner.glue = mark_levels(learner)
    reward_involved(search)
    retreat(search, level_of(engine, learner.clause[1]) if len(learner.clause) > 1 else 0)
    store_clause(learner)
    engine.statistics.cuts += 1


@kernel
def master_variable(benders: Benders) -> int:
    """The free one that was most in recent refutations, or NONE."""
    engine, scores, best = benders.search.engine, benders.search.activity.scores[:], NONE
    engine.work += 1 + len(benders.master)
    for variable in benders.master:
        if engine.values[2 * variable] == UNASSIGNED and (best == NONE or scores[variable] > scores[best]):
            best = variable
    return best


@entry
def advance_benders(benders: Benders, work_limit: int) -> int:
    search, engine = benders.search, benders.search.engine
    admit_variables(benders)
    while not engine.refuted:
        if not propagate(engine):
            engine.statistics.conflicts += 1
            if current_level(engine) == 0:
                refute(engine)
            else:
                add_cut(benders)
        elif is_reduction_due(search):
            reduce_constraints(search)
        else:
            variable = master_variable(benders)
            if variable == NONE:
                outcome = follow(search, benders.defaults)
                assert outcome == SATISFIED
                return outcome
            engine.statistics.decisions += 1
            decide(engine, preferred_literal(search, variable))
        if is_pause_due(search, work_limit):
            return PAUSED
    return REFUTED


def new_benders(incumbent: Incumbent) -> Benders:
    """The objective joins the master, since its bound is not Horn. So do rows that propagate only through carries."""
    problem, slices = incumbent.problem, iter(range(BACKDOOR_SLICES))
    backdoor = smallest_backdoor(problem, Limits(None, BACKDOOR_CONFLICTS, lambda: next(slices, None) is None))
    terms = [term for row in problem.rows.wide.values() for term in row.terms]
    terms += problem.objective.terms if problem.objective else ()
    master = {*backdoor.variables, *(literal >> 1 for _, literal in terms)}
    benders = Benders(search=incumbent.search)
    benders.in_subproblem.extend([variable not in master for variable in range(problem.variable_count)])
    benders.defaults.extend(list(backdoor.defaults))
    return benders


def search(incumbent: Incumbent) -> Iterator[None]:
    benders = new_benders(incumbent)
    yield
    yield from improve(incumbent, lambda work_limit: advance_benders(benders, work_limit))
