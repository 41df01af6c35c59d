"""Taking ground actions forwards from a state, and finding what in that state they rely on."""

from collections.abc import Iterable
from dataclasses import replace

from prs.planning.ground import Action, Ground


def resumed(task: Ground, actions: Iterable[Action]) -> Ground:
    """The task that is left after these actions."""
    state, rooms = set(task.initial), [resource.room for resource in task.resources]
    for action in actions:
        true = task.with_gates(state) if action.effects else state
        changes = set(action.changes).union(*(made for condition, made in action.effects if true.issuperset(condition)))
        state.difference_update(literal ^ 1 for literal in changes)
        state.update(changes)
        for resource, amount in action.uses:
            rooms[resource] -= amount
    resources = [resource._replace(room=room) for resource, room in zip(task.resources, rooms, strict=True)]
    return replace(task, initial=frozenset(state), resources=resources)


def fits_resources(task: Ground, actions: Iterable[Action]) -> bool:
    rooms = [resource.room for resource in task.resources]
    for action in actions:
        for resource, amount in action.uses:
            rooms[resource] -= amount
            if rooms[resource] < 0:
                return False
    return True


def reasons(task: Ground, literals: tuple[int, ...]) -> set[int]:
    """Literals of the initial state that are enough to make these true."""
    if max(literals, default=0) < task.literal_count:
        return set(literals)
    true, seen, waiting = task.with_gates(task.initial), set(literals), list(literals)
    for literal in waiting:
        if literal >= task.literal_count:
            parts = [part for part in task.inputs(literal) if part in true][: 1 if literal & 1 else None]
            waiting += [part for part in parts if part not in seen]
            seen.update(parts)
    return seen & task.initial


def needed_for(task: Ground, actions: list[Action]) -> set[int]:
    """Literals of the initial state such that these actions are a plan from any state that has them."""
    # A holder that is false leaves room that they may count on.
    needed = {holder ^ 1 for resource in task.resources for holder in resource.holders} & task.initial
    made: set[int] = set()
    taken = 0  # the state is brought up to date only where a gate or an effect asks for it
    for place, action in enumerate([*actions, Action((), task.goal, ())]):
        conditions = action.precondition
        if action.effects or max(conditions, default=0) >= task.literal_count:
            task, taken = resumed(task, actions[taken:place]), place
            true = task.with_gates(task.initial)
            conditions += tuple(literal ^ (literal not in true) for effect in action.effects for literal in effect[0])
        needed |= reasons(task, conditions) - made
        made.update(action.changes, *(changes for condition, changes in action.effects if true.issuperset(condition)))
    return needed
