"""Ground conditions as a circuit of AND gates over the facts, without cycles.

A recursive definition is unrolled: its atoms are worked out in passes, and one that is read before its turn has its
value from the pass before. While the fixpoint is not reached, one of those changes in each pass, and none changes back.
"""

from collections.abc import Iterable, Sequence

from prs.planning.graphs import components
from prs.planning.task import TooLargeError

# A literal is twice a variable, plus one if it is negated. The variables are the facts, and then the gates.
Literals = tuple[int, ...]
TRUE, FALSE = -2, -1
MOST_INPUTS = 5_000_000  # of all gates


class Circuit:
    def __init__(self, fact_count: int) -> None:
        self.fact_count = fact_count
        self.gates: list[Literals] = []
        self.known: dict[Literals, int] = {}
        self.size = 0

    def add_gate(self, inputs: Literals) -> int:
        if inputs not in self.known:
            self.known[inputs] = 2 * (self.fact_count + len(self.gates))
            self.gates.append(inputs)
            self.size += len(inputs)
            if self.size > MOST_INPUTS:
                raise TooLargeError(f"the task's conditions and derived predicates have over {MOST_INPUTS:,} parts")
        return self.known[inputs]

    def all_of(self, literals: Iterable[int]) -> int:
        inputs = set(literals) - {TRUE}
        if FALSE in inputs or any(literal ^ 1 in inputs for literal in inputs):
            return FALSE
        return self.add_gate(tuple(sorted(inputs))) if len(inputs) > 1 else inputs.pop() if inputs else TRUE

    def any_of(self, conjunctions: Iterable[Iterable[int]]) -> int:
        return self.all_of([self.all_of(literals) ^ 1 for literals in conjunctions]) ^ 1

    def condition(self, literals: Iterable[int]) -> Literals | None:
        """The same conjunction, with inputs in place of each gate that must be true. None if it cannot hold."""
        waiting, seen, found = list(literals), {TRUE}, []
        for literal in waiting:
            if literal ^ 1 in seen:
                return None
            if literal not in seen:
                seen.add(literal)
                if literal & 1 or literal < 2 * self.fact_count:
                    found.append(literal)
                else:
                    waiting.extend(self.gates[(literal >> 1) - self.fact_count])
        return tuple(found)

    def goal(self, literals: Iterable[int]) -> Literals:
        """One that cannot hold becomes the negation of a gate without inputs."""
        condition = self.condition(literals)
        return (self.add_gate(()) ^ 1,) if condition is None else condition

    def define(self, rules: Sequence[Sequence[Literals]], is_helper: Sequence[bool]) -> list[int]:
        """The literal that stands for each fact and each derived atom, given the bodies of each such atom's rules.

        In these, derived atoms are numbered after the facts. A cycle may pass negations only around helpers.
        """
        rules = [()] * self.fact_count + list(rules)
        meanings = [2 * variable for variable in range(len(rules))]
        for component in components([[literal >> 1 for body in bodies for literal in body] for bodies in rules]):
            if component[0] < self.fact_count:
                continue
            places = {atom: place for place, atom in enumerate(component)}
            reads = {a: [x for body in rules[a] for x in body if x >> 1 in places] for a in component}
            early = {x >> 1 for atom in component for x in reads[atom] if places[x >> 1] >= places[atom]}
            root = min(component, key=lambda atom: is_helper[atom - self.fact_count])
            for atom, start in starting_values(root, reads).items():
                meanings[atom] = start
            for _ in range(len(early) + 1):
                before = [meanings[atom] for atom in early]
                for atom in component:
                    meanings[atom] = self.any_of([meanings[x >> 1] ^ x & 1 for x in body] for body in rules[atom])
                if before == [meanings[atom] for atom in early]:
                    break
        return meanings


def starting_values(root: int, reads: dict[int, list[int]]) -> dict[int, int]:
    """All is false before the first pass, so a helper that stands for a negation is true."""
    values, waiting = {root: FALSE}, [root]
    for atom in waiting:
        for literal in reads[atom]:
            if literal >> 1 not in values:
                values[literal >> 1] = values[atom] ^ literal & 1
                waiting.append(literal >> 1)
    return values
