"""Where on the trail a new inequality first has something to say.

Unlike a clause, an inequality can propagate on several levels (Chai and Kuehlmann 2003). Search jumps to the lowest, so
that every level below the current one stays fully propagated.
"""

from prs.learn.division import slack_before
from prs.native import kernel
from prs.native.sorting import push_ranked, sort_ranking
from prs.problem.inequality import Inequality, coefficient_sum, weaken
from prs.propagate.engine import FALSE, UNASSIGNED, Engine
from prs.propagate.trail import current_level, is_false_before, level_of


@kernel
def assertion_level(engine: Engine, inequality: Inequality) -> int:
    """The lowest level at which a simplified inequality propagates or is violated, or else the current one."""
    terms, falsified = inequality.terms[:], engine.ranking
    falsified.clear()
    for term in terms:
        if engine.values[term.literal] == FALSE:
            push_ranked(falsified, level_of(engine, term.literal), term.coefficient)
    sort_ranking(falsified)
    engine.work += len(terms) + 2 * len(falsified)
    slack, level, counted, largest = coefficient_sum(inequality) - inequality.degree, 0, 0, 0
    while True:
        while counted < len(falsified) and falsified[counted].key == level:
            slack -= falsified[counted].item
            counted += 1
        while largest < len(terms) and is_assigned_by(engine, terms[largest].literal, level):
            largest += 1
        if slack < 0 or (largest < len(terms) and terms[largest].coefficient > slack):
            return level
        if counted == len(falsified):
            return current_level(engine)
        level = falsified[counted].key


@kernel
def is_assigned_by(engine: Engine, literal: int, level: int) -> bool:
    return engine.values[literal] != UNASSIGNED and level_of(engine, literal) <= level


@kernel
def weaken_bystanders(engine: Engine, inequality: Inequality, level: int) -> None:
    """Drop the literals that are neither false at that level nor forced there. The slack stays the same."""
    position = engine.level_starts[level] if level < current_level(engine) else len(engine.trail)
    slack = slack_before(engine, inequality, position)
    for term in inequality.terms:
        if term.coefficient <= slack and not is_false_before(engine, term.literal, position):
            weaken(inequality, term, term.coefficient)
