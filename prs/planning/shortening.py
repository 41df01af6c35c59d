"""Dropping the actions that a plan can do without (the greedy elimination of Nakhost and Müller)."""

from prs.planning.strips import Action, Plan, Strips


def take_step(state: set[int], actions: list[Action]) -> list[Action]:
    """Take those of the actions that find their preconditions, and return them."""
    taken = [action for action in actions if state.issuperset(action.precondition)]
    for action in taken:
        state.difference_update(action.deletions)
        state.update(action.additions)
    return taken


def shortened(strips: Strips, plan: Plan) -> Plan:
    """Drop each action in turn, with all that then cannot be taken, and keep it so if the goal is still reached."""
    state, plan = set(strips.initial), plan.copy()
    for time in range(len(plan)):
        for action in plan[time]:
            trial, others = state.copy(), [other for other in plan[time] if other is not action]
            rest = [take_step(trial, step) for step in (others, *plan[time + 1 :])]
            if trial.issuperset(strips.goal):
                plan[time:] = rest
        take_step(state, plan[time])
    return [step for step in plan if step]
