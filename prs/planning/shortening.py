"""Giving a plan fewer actions or fewer steps, without search."""

from collections import Counter
from itertools import chain

from prs.planning.strips import Action, Plan, Strips


def take_step(state: set[int], actions: list[Action]) -> list[Action]:
    """Take those of the actions that find their preconditions, and return them."""
    taken = [action for action in actions if state.issuperset(action.precondition)]
    for action in taken:
        state.difference_update(action.deletions)
        state.update(action.additions)
    return taken


def shortened(strips: Strips, plan: Plan) -> Plan:
    """Drop each action in turn, with all that then cannot be taken, and leave it so if the goal is still reached.

    This is the action elimination of Nakhost and Müller.
    """
    state, plan = set(strips.initial), plan.copy()
    for time in range(len(plan)):
        for action in plan[time]:
            trial, others = state.copy(), [other for other in plan[time] if other is not action]
            rest = [take_step(trial, step) for step in (others, *plan[time + 1 :])]
            if trial.issuperset(strips.goal):
                plan[time:] = rest
        take_step(state, plan[time])
    return [step for step in plan if step]


def scheduled(plan: Plan) -> Plan:
    """In independent steps: each action comes right after the last one that it needs or clashes with."""
    steps: Plan = []
    # By fact, the last step in which that happened. Steps count from 1.
    required, added, deleted = Counter[int](), Counter[int](), Counter[int]()
    for action in chain(*plan):
        waits = [added[fact] for fact in action.precondition]
        waits += [deleted[fact] for fact in action.additions]
        waits += [max(required[fact], added[fact]) for fact in action.deletions]
        wait = max(waits, default=0)
        if wait == len(steps):
            steps.append([])
        steps[wait].append(action)
        for last, facts in ((required, action.precondition), (added, action.additions), (deleted, action.deletions)):
            for fact in facts:
                last[fact] = max(last[fact], wait + 1)
    return steps
