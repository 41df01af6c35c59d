"""Judging a plan on the syntax trees of plado. Nothing here is shared with PRS or with Fast Downward.

plado's own semantics is not used: that of 0.1.6 fails on derived predicates, and gets some negations wrong.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from plado import pddl
from plado.parser import LookaheadStreamer, parse_domain, parse_problem, tokenize

Words = tuple[str, ...]
Names = dict[str, str]  # the objects of variables, or their types


def plan_actions(text: str) -> list[str]:
    return [action for line in text.lower().splitlines() if (action := line.partition(";")[0].strip())]


def tokens_of(path: Path) -> Any:
    """plado cannot read `either`. Where it is the type of a predicate's argument, it has no bearing on plans."""
    source = re.sub(r";.*", "", path.read_text(errors="replace").lower())
    source = re.sub(r":predicates[^:]*", lambda match: re.sub(r"\(\s*either[^)]*\)", "object", match[0]), source)
    return LookaheadStreamer(tokenize(source))


def filled(node: Any, binding: Names) -> Words:
    return tuple(binding.get(term.name, term.name) for term in node.arguments)


def types_of(node: Any) -> Names:
    return {parameter.name: parameter.type_name for parameter in node.parameters}


def predicates_in(formula: Any) -> set[str]:
    if isinstance(formula, pddl.Atom):
        return {formula.name}
    parts = [formula.sub_formula] if hasattr(formula, "sub_formula") else getattr(formula, "sub_formulas", ())
    return set().union(*map(predicates_in, parts))


class World:
    def __init__(self, domain: Any, problem: Any) -> None:
        self.members: dict[str, set[str]] = defaultdict(set)
        self.true: dict[str, set[Words]] = defaultdict(set)
        self.indexes: dict[str, dict[tuple[int, ...], dict[Words, list[Words]]]] = defaultdict(dict)
        for thing in (*domain.constants, *problem.objects):
            kinds = {thing.type_name, "object"}
            for _ in domain.types:
                kinds |= {kind.parent_type_name for kind in domain.types if kind.name in kinds}
            for kind in kinds:
                self.members[kind].add(thing.name)
            self.true["="].add((thing.name, thing.name))
        self.values, self.cost = {}, 0
        for item in problem.initial:
            if isinstance(item, pddl.Atom):
                self.true[item.name].add(filled(item, {}))
            elif isinstance(item, pddl.NumericEffect):
                self.values[item.variable.name, filled(item.variable, {})] = int(item.expression.value_str)
        self.rules = domain.derived_predicates
        self.depends: dict[str, set[str]] = {rule.predicate.name: {rule.predicate.name} for rule in self.rules}
        for rule in list(self.rules) * len(self.rules):
            self.depends[rule.predicate.name].update(*(self.depends.get(x, ()) for x in predicates_in(rule.condition)))
        self.underived = set(self.depends)

    def update(self, predicate: str, facts: set[Words]) -> None:
        self.true[predicate], self.indexes[predicate] = facts, {}

    def derive(self, predicate: str) -> None:
        """Apply the rules of all predicates on its cycles until they give nothing new."""
        cycle = {other for other in self.depends[predicate] if predicate in self.depends[other]}
        self.underived -= cycle
        for name in cycle:
            self.update(name, set())
        size = -1
        while size < (size := sum(len(self.true[name]) for name in cycle)):
            for rule in self.rules:
                if (name := rule.predicate.name) in cycle:
                    types = types_of(rule.predicate)
                    cases = [x for case in self.cases(rule.condition, {}, types) for x in self.completions(case, types)]
                    self.update(name, self.true[name] | {tuple(case[variable] for variable in types) for case in cases})

    def completions(self, binding: Names, types: Names) -> list[Names]:
        """All ways to give these variables objects of their types."""
        bindings = [binding]
        for variable, kind in types.items():
            if variable not in binding:
                bindings = [other | {variable: name} for other in bindings for name in self.members[kind]]
            elif binding[variable] not in self.members[kind]:
                return []
        return bindings

    def matches(self, atom: Any, binding: Names) -> Iterator[Names]:
        if atom.name in self.underived:
            self.derive(atom.name)
        words = filled(atom, binding)
        known = tuple(place for place, word in enumerate(words) if not word.startswith("?"))
        if known not in self.indexes[atom.name]:
            index = self.indexes[atom.name][known] = {}
            for fact in self.true[atom.name]:
                index.setdefault(tuple(fact[place] for place in known), []).append(fact)
        for fact in self.indexes[atom.name][known].get(tuple(words[place] for place in known), ()):
            if filled(atom, case := binding | dict(zip(words, fact, strict=True))) == fact:
                yield case

    def cases(self, formula: Any, binding: Names, types: Names) -> list[Names]:
        """The extensions of the binding that satisfy the formula, whatever the variables that they leave out."""
        if isinstance(formula, pddl.Atom):
            return list(self.matches(formula, binding))
        if isinstance(formula, pddl.Disjunction):
            return [case for part in formula.sub_formulas for case in self.cases(part, binding, types)]
        if isinstance(formula, pddl.Conjunction):
            found = [binding]
            for part in formula.sub_formulas:
                found = [case for earlier in found for case in self.cases(part, earlier, types)]
            return found
        if isinstance(formula, pddl.Negation):
            return [
                case for case in self.completions(binding, types) if not self.cases(formula.sub_formula, case, types)
            ]
        if isinstance(formula, pddl.Forall):
            counterexample = pddl.Exists(formula.parameters, pddl.Negation(formula.sub_formula))
            return self.cases(pddl.Negation(counterexample), binding, types)
        if isinstance(formula, pddl.Exists):
            own = types_of(formula)
            inner = self.cases(formula.sub_formula, without(binding, own), types | own)
            outer = (without(case, own) | binding for case in inner if self.completions(case, own))
            return list({frozenset(case.items()): case for case in outer}.values())
        return {pddl.Truth: [binding], pddl.Falsity: []}[type(formula)]

    def events(self, effect: Any, binding: Names) -> Iterator[tuple[Any, Names]]:
        """The simple effects that happen."""
        if isinstance(effect, pddl.ConjunctiveEffect):
            yield from (event for part in effect.effects for event in self.events(part, binding))
        elif isinstance(effect, pddl.UniversalEffect):
            for case in self.completions(without(binding, types_of(effect)), types_of(effect)):
                yield from self.events(effect.effect, case)
        elif not isinstance(effect, pddl.ConditionalEffect):
            yield effect, binding
        elif self.cases(effect.condition, binding, {}):
            yield from self.events(effect.effect, binding)

    def take(self, action: Any, arguments: list[str]) -> bool:
        types = types_of(action)
        binding = dict(zip(types, arguments, strict=False))
        if len(arguments) != len(types) or not self.completions(binding, types):
            return False
        if not self.cases(action.precondition, binding, {}):
            return False
        for effect, case in sorted(
            self.events(action.effect, binding), key=lambda e: isinstance(e[0], pddl.AtomEffect)
        ):
            if isinstance(effect, pddl.NegativeEffect):
                self.update(effect.atom.name, self.true[effect.atom.name] - {filled(effect.atom, case)})
            elif isinstance(effect, pddl.AtomEffect):
                self.update(effect.name, self.true[effect.name] | {filled(effect, case)})
            elif isinstance(amount := effect.expression, pddl.NumericConstant):
                self.cost += int(amount.value_str)
            else:
                self.cost += self.values[amount.name, filled(amount, case)]
        self.underived = set(self.depends)
        return True


def without(binding: Names, variables: Names) -> Names:
    return {variable: name for variable, name in binding.items() if variable not in variables}


def judge(domain_path: Path, problem_path: Path, text: str) -> tuple[str, int]:
    """What is wrong with the plan, or nothing; and its cost, which without a metric is its length."""
    domain, problem = parse_domain(tokens_of(domain_path)), parse_problem(tokens_of(problem_path))
    world, actions, lines = (
        World(domain, problem),
        {action.name: action for action in domain.actions},
        plan_actions(text),
    )
    for number, line in enumerate(lines, 1):
        name, *arguments = line.strip("()").split() or [""]
        if name not in actions or not world.take(actions[name], arguments):
            return f"action {number}, {line}, cannot be taken", 0
    if not world.cases(problem.goal, {}, {}):
        return "the goal is not reached", 0
    return "", len(lines) if problem.metric is None else world.cost
