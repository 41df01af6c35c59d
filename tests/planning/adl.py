"""Random tasks with quantifiers, conditional effects, recursive axioms and costs, and their states by brute force."""

from heapq import heappop, heappush
from itertools import count, product

from tests.planning.tasks import OBJECTS, atoms_over

MEMBERS = {"object": list(OBJECTS), "small": ["a"], "(either small large)": ["a", "b"], "none": []}
FLUENTS = {"p": 0, "q": 0, "u": 0, "r": 1}
BASIC = FLUENTS | {"link": 2, "=": 2}
STRATA = [{"d": 1, "e": 1}, {"top": 0}]
EVERY = BASIC | STRATA[0] | STRATA[1]


def text_of(form):
    return form if isinstance(form, str) else f"({' '.join(map(text_of, form))})"


def bound(atom, binding):
    return tuple(binding.get(word, word) for word in atom)


def holds(form, state, binding):
    match form:
        case ("and" | "or", *parts):
            return (all if form[0] == "and" else any)(holds(part, state, binding) for part in parts)
        case ("not", part):
            return not holds(part, state, binding)
        case ("imply", premise, conclusion):
            return not holds(premise, state, binding) or holds(conclusion, state, binding)
        case ("forall" | "exists", (variable, _, kind), body):
            cases = (holds(body, state, binding | {variable: name}) for name in MEMBERS[kind])
            return (all if form[0] == "forall" else any)(cases)
    return bound(form, binding) in state


def events(effect, state, binding):
    match effect:
        case ("and", *parts):
            return [event for part in parts for event in events(part, state, binding)]
        case ("when", condition, body):
            return events(body, state, binding) if holds(condition, state, binding) else []
        case ("forall", (variable, _, kind), body):
            return [event for name in MEMBERS[kind] for event in events(body, state, binding | {variable: name})]
        case ("not", atom):
            return [(False, bound(atom, binding))]
    return [(True, bound(effect, binding))]


def cheapest_costs(start, successors):
    """Dijkstra's search. `successors` gives pairs of a cost and a state."""
    costs, ties = {}, count()
    queue = [(0, next(ties), start)]
    while queue:
        cost, _, state = heappop(queue)
        if state not in costs:
            costs[state] = cost
            for step, after in successors(state):
                heappush(queue, (cost + step, next(ties), after))
    return costs


class RandomAdlTask:
    def __init__(self, chance):
        self.chance, self.known = chance, {}
        self.rules, lower = [], BASIC
        for stratum in STRATA:
            for name in [*stratum, chance.choice([*stratum])]:
                kinds = [chance.choice(["object", "object", "(either small large)"])] * stratum[name]
                self.rules.append((name, kinds, self.condition(["?x"] * len(kinds), 3, lower | stratum, lower)))
            lower = lower | stratum
        self.tolls = {name: chance.randint(0, 4) for name in OBJECTS if chance.random() < 0.9}
        self.schemas = {f"act{number}": self.schema() for number in range(chance.randint(4, 6))}
        self.facts = [atom for atom in atoms_over(FLUENTS | {"link": 2}, OBJECTS) if chance.random() < 0.4]
        self.initial = frozenset(self.facts) | {("=", name, name) for name in OBJECTS}
        self.costs = cheapest_costs(self.initial, lambda state: self.moves(state).values())
        target = self.derived(chance.choice(list(self.costs)[-2:]))
        parts = atoms_over(FLUENTS, OBJECTS) + [self.condition([], 2) for _ in range(3)]
        parts = [part for part in parts if chance.random() < 0.8]
        self.goal = ("and", *(x if holds(x, target, {}) != (chance.random() < 0.02) else ("not", x) for x in parts))
        self.least = min((cost for state, cost in self.costs.items() if self.is_goal(state)), default=None)

    def atom(self, arities, variables):
        name = self.chance.choice([*arities])
        return (name, *self.chance.choices([*variables, *variables, "home"], k=arities[name]))

    def condition(self, variables, depth, positive=EVERY, negative=EVERY):
        """Variables may hide outer ones."""
        chance = self.chance
        operator = chance.choice(["and", "or", "or", "not", "imply", "forall", "exists", ""]) if depth else ""
        if operator in ("and", "or"):
            size = chance.choice([0, 1, 2, 2, 2, 2, 3, 3])
            return (operator, *(self.condition(variables, depth - 1, positive, negative) for _ in range(size)))
        if operator in ("not", "imply"):
            rest = [self.condition(variables, depth - 1, positive, negative)] * (operator == "imply")
            return (operator, self.condition(variables, depth - 1, negative, positive), *rest)
        if operator:
            variable = chance.choice(["?x", "?y", "?z"])
            body = self.condition([*variables, variable, variable], depth - 1, positive, negative)
            return (operator, (variable, "-", chance.choice([*MEMBERS, "object", "object"])), body)
        recursive = {name: positive[name] for name in positive if name not in negative}
        return self.atom(recursive if recursive and chance.random() < 0.5 else positive, variables)

    def effect(self, variables, depth):
        chance = self.chance
        operator = chance.choice(["and", "when", "when", "forall", ""]) if depth else ""
        if operator == "and":
            return ("and", self.effect(variables, depth - 1), self.effect(variables, depth - 1))
        if operator == "when":
            return ("when", self.condition(variables, chance.randint(0, 2)), self.effect(variables, depth - 1))
        if operator == "forall":
            variable = chance.choice(["?x", "?y"])
            return (
                "forall",
                (variable, "-", chance.choice([*MEMBERS])),
                self.effect([*variables, variable], depth - 1),
            )
        return chance.choice([atom := self.atom(FLUENTS, variables), ("not", atom)])

    def schema(self):
        kinds = [self.chance.choice(["object", "(either small large)"])] * self.chance.randint(0, 1)
        variables = ["?x"] * len(kinds)
        precondition = ("or", *(self.condition(variables, self.chance.randint(0, 2)) for _ in range(2)))
        effect = ("and", *(self.effect(variables, depth) for depth in (0, 1, 3)))
        costs = self.chance.sample(["1", "3", ("toll", *(variables or ["home"]))], self.chance.choice([0, 1, 1, 1, 2]))
        return kinds, precondition, effect, costs

    def derived(self, state):
        true = set(state)
        for stratum in STRATA:
            for _ in range(len(atoms_over(stratum, OBJECTS))):
                size = len(true)
                for name, kinds, body in self.rules:
                    for words in product(*map(MEMBERS.get, kinds)) if name in stratum else ():
                        if holds(body, true, dict(zip(["?x"], words, strict=False))):
                            true.add((name, *words))
                if size == len(true):
                    break
        return true

    def is_goal(self, state):
        return holds(self.goal, self.derived(state), {})

    def moves(self, state):
        """For each action that can be taken, its cost and the next state."""
        if state not in self.known:
            true, moves = self.derived(state), self.known.setdefault(state, {})
            for name, (kinds, precondition, effect, costs) in self.schemas.items():
                for words in product(*map(MEMBERS.get, kinds)):
                    binding = dict(zip(["?x"], words, strict=False))
                    terms = [int(x) if isinstance(x, str) else self.tolls.get(bound(x, binding)[1]) for x in costs]
                    if None not in terms and holds(precondition, true, binding):
                        happened = events(effect, true, binding)
                        added = {atom for sign, atom in happened if sign}
                        moves[name, *words] = sum(terms), state - {atom for _, atom in happened} | added
        return self.known[state]

    def cost_of(self, names):
        """None unless it is a plan."""
        state, total = self.initial, 0
        for name in names:
            if name not in self.moves(state):
                return None
            cost, state = self.moves(state)[name]
            total += cost
        return total if self.is_goal(state) else None

    def write(self, folder):
        def typed(kinds):
            return [word for kind in kinds for word in ("?x", "-", kind)]

        predicates = [(name, *["?x", "?y"][:arity]) for name, arity in EVERY.items() if name != "="]
        sections = [(":derived", (name, *typed(kinds)), body) for name, kinds, body in self.rules]
        for name, (kinds, precondition, effect, costs) in self.schemas.items():
            effect += tuple(("increase", ("total-cost",), cost) for cost in costs)
            sections.append(
                (":action", name, ":parameters", typed(kinds), ":precondition", precondition, ":effect", effect)
            )
        domain, problem = folder / "domain.pddl", folder / "problem.pddl"
        domain.write_text(
            "(define (domain random) (:types small large none - object) (:constants home - object)\n"
            f"{text_of((':predicates', *predicates))} (:functions (toll ?x) (total-cost))\n"
            + "\n".join(map(text_of, sections))
            + ")"
        )
        tolls = [("=", ("toll", name), str(toll)) for name, toll in self.tolls.items()]
        problem.write_text(
            "(define (problem one) (:domain random) (:objects a - small b - large)\n"
            f"{text_of((':init', *self.facts, *tolls))} (:goal {text_of(self.goal)}) (:metric minimize (total-cost)))"
        )
        return str(domain), str(problem)
