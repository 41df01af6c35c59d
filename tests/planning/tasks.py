"""Random PDDL tasks, and what breadth-first search over their states says. Nothing here uses the planner."""

from itertools import combinations, permutations, product
from typing import NamedTuple

OBJECTS = {"home": "thing", "a": "small", "b": "large"}  # the first is a constant
MEMBERS = {"object": list(OBJECTS), "thing": list(OBJECTS), "small": ["a"], "(either small large)": ["a", "b"]}
FLUENTS = {"p": 0, "q": 0, "r": 1, "s": 1}
ARITIES = FLUENTS | {"link": 2}


class Ground(NamedTuple):
    name: tuple
    required: frozenset
    forbidden: frozenset
    added: frozenset
    deleted: frozenset

    def fits(self, state):
        return self.required <= state and not self.forbidden & state

    def after(self, state):
        return state - self.deleted | self.added

    def disturbs(self, other):
        return self.deleted & (other.required | other.added) or self.added & other.forbidden


def atoms_over(arities, terms):
    return [(name, *words) for name, arity in arities.items() for words in product(terms, repeat=arity)]


def conjunction(literals):
    texts = [f"({' '.join(atom)})" if sign else f"(not ({' '.join(atom)}))" for sign, atom in literals]
    return f"(and {' '.join(texts)})"


def split(literals, binding):
    return [
        frozenset(tuple(binding.get(word, word) for word in atom) for sign, atom in literals if sign == wanted)
        for wanted in (True, False)
    ]


class RandomTask:
    def __init__(self, chance):
        self.chance, self.schemas, self.actions = chance, [], {}
        for number in range(chance.randint(3, 6)):
            self.add_schema(f"act{number}")
        self.facts = [atom for atom in atoms_over(ARITIES, OBJECTS) if chance.random() < 0.4]
        self.initial = frozenset(self.facts) | {("=", name, name) for name in OBJECTS}
        # Mostly a far state, so that plans are long; sometimes any, so that there may be none.
        *_, layer = self.layers(self.single_steps)
        target, fluents = min(layer, key=sorted), atoms_over(FLUENTS, OBJECTS)
        self.goal = [((atom in target) != (chance.random() < 0.04), atom) for atom in fluents if chance.random() < 0.8]

    def literals(self, arities, terms, count, positive_share):
        atoms = [
            self.chance.choice(atoms_over({name: arities[name]}, terms))
            for name in self.chance.choices([*arities], k=count)
        ]
        return [(self.chance.random() < positive_share, atom) for atom in atoms]

    def add_schema(self, name):
        chance = self.chance
        parameters = {f"?x{place}": chance.choice(list(MEMBERS)) for place in range(chance.randint(0, 2))}
        terms = [*parameters, *parameters, "home"]
        condition = self.literals(FLUENTS, terms, chance.randint(0, 2), 0.7)
        effect = self.literals(FLUENTS, terms, chance.randint(1, 2), 0.7)
        effect += [(not sign, atom) for sign, atom in condition if chance.random() < 0.5]
        condition += self.literals({"link": 2, "=": 2}, terms, chance.randint(0, 1), 0.5)
        typed = " ".join(f"{parameter} - {kind}" for parameter, kind in parameters.items())
        body = f":precondition {conjunction(condition)} :effect {conjunction(effect)}"
        self.schemas.append(f"(:action {name} :parameters ({typed}) {body})")
        for arguments in product(*(MEMBERS[kind] for kind in parameters.values())):
            binding = dict(zip(parameters, arguments, strict=True))
            added, deleted = split(effect, binding)
            self.actions[name, *arguments] = Ground(
                (name, *arguments), *split(condition, binding), added, deleted - added
            )

    def write(self, folder):
        domain, problem = folder / "domain.pddl", folder / "problem.pddl"
        domain.write_text(
            "(define (domain random) (:requirements :strips :typing :equality :negative-preconditions)\n"
            "(:types small large - thing) (:constants home - thing)\n"
            "(:predicates (p) (q) (r ?x) (s ?x) (link ?x ?y))\n" + "\n".join(self.schemas) + ")"
        )
        init = " ".join(f"({' '.join(atom)})" for atom in self.facts)
        problem.write_text(
            "(define (problem one) (:domain random) (:objects a - small b - large)\n"
            f"(:init {init}) (:goal {conjunction(self.goal)}))"
        )
        return str(domain), str(problem)

    def is_goal(self, state):
        return all((atom in state) == sign for sign, atom in self.goal)

    def single_steps(self, state):
        return {action.after(state): 1 for action in self.actions.values() if action.fits(state)}

    def parallel_steps(self, state):
        """Each state that one step of independent actions leads to, with the fewest actions that do it."""
        useful = [action for action in self.actions.values() if action.fits(state) and action.after(state) != state]
        useful, found = list({action[1:]: action for action in useful}.values()), {}
        for size in range(len(useful) + 1):
            steps = [step for step in combinations(useful, size) if is_independent(step)]
            outcomes = {after_all(state, step) for step in steps} - found.keys()
            if not outcomes:
                break
            found |= dict.fromkeys(outcomes, size)
        return found

    def layers(self, successors):
        layer, seen = {self.initial}, {self.initial}
        while layer:
            yield layer
            layer = {after for state in layer for after in successors(state)} - seen
            seen |= layer

    def distance(self, successors):
        return next(
            (depth for depth, layer in enumerate(self.layers(successors)) if any(map(self.is_goal, layer))), None
        )

    def fewest_actions_within(self, steps):
        costs = {self.initial: 0}
        for _ in range(steps):
            for state, cost in list(costs.items()):
                for after, size in self.parallel_steps(state).items():
                    costs[after] = min(cost + size, costs.get(after, cost + size))
        return min((cost for state, cost in costs.items() if self.is_goal(state)), default=None)

    def assert_is_plan(self, plan, is_parallel):
        assert self.is_goal(self.outcome(plan, is_parallel))

    def outcome(self, plan, is_parallel):
        state = self.initial
        steps = [[self.actions[action.name] for action in step] for step in plan]
        singles = [[action] for step in steps for action in step]
        for step in steps if is_parallel else singles:
            assert is_independent(step)
            assert all(action.fits(state) for action in step)
            state = after_all(state, step)
        return state


def is_independent(step):
    return not any(one.disturbs(other) for one, other in permutations(step, 2))


def after_all(state, step):
    for action in step:
        state = action.after(state)
    return state
