"""Taking a plan's actions on the task as it was read. This relies on nothing that grounding or encoding did."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from fast_downward.translate import pddl

from prs.planning.formulas import junction
from prs.planning.task import Atom, Formula, Task, Variables

Binding = dict[str, str]


def bound(literal: Formula, binding: Binding) -> Atom:
    return (literal.predicate, *[binding.get(word, word) for word in literal.args])


class State:
    def __init__(self, task: Task) -> None:
        self.task = task
        self.facts = set(task.initial)
        self.mentions: dict[tuple[str, str], set[Atom]] = defaultdict(set)  # by predicate and object; it only grows
        self.derived: dict[Atom, bool] = {}
        self.change([], task.initial)

    def change(self, deleted: list[Atom], added: list[Atom]) -> None:
        self.facts.difference_update(deleted)
        self.facts.update(added)
        self.derived.clear()
        for atom in added:
            for word in atom[1:]:
                self.mentions[atom[0], word].add(atom)

    def candidates(self, variable: str, formula: Formula, binding: Binding) -> set[str] | None:
        """Objects among which are all that make the formula true, if its atoms narrow them down."""
        if isinstance(formula, pddl.Atom) and variable in formula.args and formula.predicate not in self.task.rules:
            atom = bound(formula, binding)
            lists = [self.mentions[atom[0], word] for word in atom[1:] if not word.startswith("?")]
            return {fact[atom.index(variable)] for fact in min(lists, key=len)} if lists else None
        found = [self.candidates(variable, part, binding) for part in formula.parts]
        sets = [objects for objects in found if objects is not None]
        if isinstance(formula, pddl.Disjunction):
            return set().union(*sets) if len(sets) == len(found) else None
        return min(sets, key=len) if sets and not isinstance(formula, pddl.UniversalCondition) else None

    def bindings(self, variables: Variables, formula: Formula, binding: Binding) -> Iterator[Binding]:
        """Those extensions of the binding that may make the formula true."""
        if (variable := next((name for name in variables if name not in binding), None)) is None:
            yield binding
            return
        members, narrowed = self.task.members[variables[variable]], self.candidates(variable, formula, binding)
        for name in members if narrowed is None else members & narrowed:
            yield from self.bindings(variables, formula, binding | {variable: name})

    def holds(self, formula: Formula, binding: Binding, asked: list[Atom] | None = None, stratum: int = -1) -> bool:
        """Atoms of that stratum are not derived here: those that are still unknown count as false, and are `asked`."""
        if isinstance(formula, pddl.Literal):
            atom = bound(formula, binding)
            if atom[0] not in self.task.rules:
                return bool((atom in self.facts) != formula.negated)
            if atom not in self.derived and asked is not None and self.task.strata[atom[0]] == stratum:
                asked.append(atom)
                return False
            return bool(self.derive(atom) != formula.negated)
        is_universal = isinstance(formula, pddl.Conjunction | pddl.UniversalCondition)
        cases: Iterable[tuple[Formula, Binding]] = ((part, binding) for part in formula.parts)
        if hasattr(formula, "parameters"):
            variables, (body,) = {item.name: item.type_name for item in formula.parameters}, formula.parts
            cases = (
                (body, case) for case in self.bindings(variables, body.negate() if is_universal else body, binding)
            )
        return (all if is_universal else any)(self.holds(*case, asked, stratum) for case in cases)

    def bind(self, parameters: Variables, atom: Atom) -> Binding | None:
        binding = dict(zip(parameters, atom[1:], strict=True))
        return binding if all(binding[name] in self.task.members[kind] for name, kind in parameters.items()) else None

    def derive(self, goal: Atom) -> bool:
        """The least fixpoint, on the atoms that this one leads to. Each is tried again when one it asked for holds."""
        waiting, askers = [goal], {goal: set[Atom]()}
        while waiting:
            if (atom := waiting.pop()) in self.derived:
                continue
            asked: list[Atom] = []
            for rule in self.task.rules[atom[0]]:
                binding = self.bind(rule.parameters, atom)
                if binding is not None and self.holds(rule.body, binding, asked, self.task.strata[goal[0]]):
                    self.derived[atom] = True
                    waiting.extend(askers[atom])
                    break
            for other in asked:
                if other not in askers:
                    waiting.append(other)
                askers.setdefault(other, set()).add(atom)
        for atom in askers:
            self.derived.setdefault(atom, False)
        return self.derived[goal]

    def take(self, action: Atom) -> bool:
        schema = self.task.schemas[action[0]]
        binding = self.bind(schema.parameters, action)
        if binding is None or not self.holds(schema.precondition, binding):
            return False
        deleted: list[Atom] = []
        added: list[Atom] = []
        for variables, conditions, literal in schema.changes:
            condition = junction(True, conditions)
            for case in self.bindings(variables, condition, binding):
                if self.holds(condition, case):
                    (deleted if literal.negated else added).append(bound(literal, case))
        self.change(deleted, added)
        return True


def replayed_cost(task: Task, plan: Iterable[Atom]) -> int | None:
    """None unless the actions can be taken in that order and reach the goal."""
    state, total = State(task), 0
    for action in plan:
        if (cost := task.cost_of(action)) is None or not state.take(action):
            return None
        total += cost
    return total if state.holds(task.goal, {}) else None
