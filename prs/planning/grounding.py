"""From schemas to the actions that could be taken if nothing were ever deleted.

Preconditions are joined with the facts reached so far until none is new, as in a Datalog program (Helmert 2009).
Ignoring deletions only reaches more, so no action of any plan is missed.
"""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from prs.planning.joins import Bindings, Database
from prs.planning.strips import Action, Strips
from prs.planning.task import Atom, Schema, Task, TooLargeError

MOST_ACTIONS = 1_000_000
NOT = "not"


class Instance(NamedTuple):
    """A schema with its parameters bound, and without the conditions that no action changes."""

    required: list[Atom]
    forbidden: list[Atom]
    added: list[Atom]
    deleted: list[Atom]


class Grounder:
    def __init__(self, task: Task) -> None:
        self.task = task
        self.fluents = {atom[0] for schema in task.schemas for atom in chain(*schema.effect)}
        self.reached = dict.fromkeys(task.initial)
        self.database = Database(self.reached)
        self.instances: dict[Atom, Instance] = {}

    def explore(self) -> None:
        """After the first round, an action can only be new if one of its preconditions is."""
        added = [fact for schema in self.task.schemas for fact in self.instantiate(schema)]
        while new := dict.fromkeys(fact for fact in added if fact not in self.reached):
            self.reached.update(new)
            self.database.extend(new)
            news, added = Database(new), []
            for schema in self.task.schemas:
                for atom in schema.precondition.positive:
                    if news.facts[atom[0]]:
                        added.extend(self.instantiate(schema, (atom, news)))

    def instantiate(self, schema: Schema, trigger: tuple[Atom, Database] | None = None) -> Iterator[Atom]:
        """Record the new instances, and yield what they add. With a trigger, its atom must match in its database."""
        atoms = chain([(schema.name,)], *schema.precondition, *schema.effect)
        bindings = Bindings(word for atom in atoms for word in atom if word not in schema.parameters)
        if trigger:
            bindings.join(*trigger)
        bindings.join_all(schema.precondition.positive, self.database)
        if not bindings.rows:
            return
        name_of = bindings.picker([schema.name, *schema.parameters])
        vetoes = [bindings.picker(atom) for atom in schema.precondition.negative if atom[0] not in self.fluents]
        parts = [
            [bindings.picker(atom) for atom in atoms if atom[0] in self.fluents]
            for atoms in (*schema.precondition, *schema.effect)
        ]
        for row in bindings.rows:
            if (name := name_of(row)) in self.instances or any(veto(row) in self.reached for veto in vetoes):
                continue
            if len(self.instances) == MOST_ACTIONS:
                raise TooLargeError(f"the task has more than {MOST_ACTIONS:,} actions")
            instance = self.instances[name] = Instance(*[[pick(row) for pick in part] for part in parts])
            yield from instance.added


def ground(task: Task) -> Strips:
    """A fact that some condition wants false gets a twin, `(not FACT)`, which is true whenever the fact is not."""
    grounder = Grounder(task)
    grounder.explore()
    negated = dict.fromkeys(chain(task.goal.negative, *(found.forbidden for found in grounder.instances.values())))
    numbers: dict[Atom, int] = {}

    def numbered(facts: Iterable[Atom], negations: Iterable[Atom]) -> tuple[int, ...]:
        twins = [(NOT, *fact) for fact in negations if fact in negated]
        return tuple({numbers.setdefault(fact, len(numbers)): None for fact in (*facts, *twins)})

    actions = []
    for name, (required, forbidden, added, deleted) in grounder.instances.items():
        deleted = [fact for fact in deleted if fact not in added]
        precondition = numbered(required, forbidden)
        additions = tuple(fact for fact in numbered(added, deleted) if fact not in precondition)
        actions.append(Action(name, precondition, additions, numbered(deleted, added)))
    goal, true = numbered(*task.goal), set(task.initial)
    initial = numbered(filter(true.__contains__, list(numbers)), (fact for fact in negated if fact not in true))
    return Strips(list(numbers), actions, initial, goal)
