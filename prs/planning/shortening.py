"""Making a plan cheaper, or giving it fewer steps, without search.

A solver's plan has actions that nothing needs, and these can be left out (Nakhost and Müller 2010). Each change is
tried on the ground task first, so the plan stays valid.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import reduce
from itertools import chain, compress
from operator import and_

from prs.planning.ground import Action, Ground, Plan
from prs.planning.states import fits_resources


def run_trials(task: Ground, plan: Plan) -> tuple[int, list[int]]:
    """Trial N leaves out action N, and all that then cannot be taken. Each trial is a bit, so they all run at once.

    Returns the trials that reach the goal, and for each action those that take it.
    """
    everywhere = (1 << sum(map(len, plan))) - 1
    true = [everywhere * (literal in task.initial) for literal in range(task.literal_count + 2 * len(task.gates))]
    taken: list[int] = []

    def where(condition: Iterable[int]) -> int:
        return reduce(and_, map(true.__getitem__, condition), everywhere)

    for step in [*plan, []]:
        for variable, inputs in enumerate(task.gates, len(task.facts)):
            true[2 * variable] = trials = where(inputs)
            true[2 * variable + 1] = everywhere ^ trials
        events = []
        for action in step:
            taken.append(trials := where(action.precondition) & ~(1 << len(taken)))
            events += [(trials & where(condition), made) for condition, made in [((), action.changes), *action.effects]]
        for trials, made in events:
            for literal in made:
                true[literal] |= trials
                true[literal ^ 1] &= ~trials
    return where(task.goal), taken


def shortened(task: Ground, plan: Plan, keeps_steps: bool) -> Plan:
    """Drop an action, with all that then cannot be taken, if the goal is still reached. The largest saving goes first.

    Unless steps must be kept, an action may come to rely on an earlier one of its step.
    """
    while True:
        actions = list(chain(*plan))
        successes, taken = run_trials(task, plan if keeps_steps else [[action] for action in actions])
        outcomes = [
            [trials >> trial & 1 for trials in taken] for trial in range(len(actions)) if successes >> trial & 1
        ]
        outcomes = [kept for kept in outcomes if fits_resources(task, compress(actions, kept))]
        if not outcomes:
            return [step for step in plan if step]
        flags = iter(min(outcomes, key=lambda kept: (sum(a.cost for a in compress(actions, kept)), sum(kept))))
        plan = [[action for action in step if next(flags)] for step in plan]


def inherited(
    task: Ground, actions: Iterable[Action], join: Callable[[int, int], int], mark: Callable[[int, int], int]
) -> Iterator[int]:
    """A number for each action: `mark` of its place, and of the `join` of the numbers of those that it must follow.

    Those are the earlier ones that it needs or clashes with. Any order that respects this is as good a plan.
    """
    made, needed, given_back = Counter[int](), Counter[int](), Counter[int]()
    for place, action in enumerate(actions):
        needs, changes = task.needs(action), action.possible_changes
        earlier = [made[literal] for literal in needs]
        earlier += [last[literal ^ 1] for literal in changes for last in (made, needed)]
        earlier += [given_back[resource] for resource, amount in action.uses if amount > 0]
        yield (number := mark(place, reduce(join, earlier, 0)))
        refilled = [resource for resource, amount in action.uses if amount < 0]
        for last, keys in ((needed, needs), (made, changes), (given_back, refilled)):
            for key in keys:
                last[key] = join(last[key], number)


def scheduled(task: Ground, plan: Plan) -> Plan:
    """In independent steps, with each action as early as it can be."""
    steps: dict[int, list[Action]] = {}
    for action, step in zip(chain(*plan), inherited(task, chain(*plan), max, lambda _, last: last + 1), strict=True):
        steps.setdefault(step, []).append(action)
    return list(steps.values())
