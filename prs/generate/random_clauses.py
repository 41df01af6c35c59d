"""Jeroslow and Wang's random problems (1990, section 4.1), and their implication problems (section 4.3)."""

import random

MOST_LITERALS = MOST_VARIABLES = 10_000_000


def random_clauses(clause_count: int, variable_count: int, shortest: int, longest: int, seed: int) -> list[list[int]]:
    """DIMACS clauses of distinct variables. A variable's first sign is random, and from then on it alternates."""
    if not 1 <= shortest <= longest <= variable_count <= MOST_VARIABLES:
        raise ValueError(f"the sizes must have 1 <= shortest clause <= longest clause <= variables <= {MOST_VARIABLES}")
    if not 0 <= clause_count <= MOST_LITERALS // longest:
        raise ValueError(f"there must be from 0 to {MOST_LITERALS // longest} clauses of that length")
    chance = random.Random(seed)
    signs: dict[int, int] = {}

    def next_literal(variable: int) -> int:
        signs[variable] = -signs[variable] if variable in signs else chance.choice((1, -1))
        return signs[variable] * variable

    variables = range(1, variable_count + 1)
    return [
        [next_literal(variable) for variable in chance.sample(variables, chance.randint(shortest, longest))]
        for _ in range(clause_count)
    ]


def facts_for(clauses: list[list[int]], variable_count: int, least_free: int, most: int | None) -> list[list[int]]:
    """Unit clauses that make variables true, in their order, passing over any that would leave a clause too few free.

    There are `most` of them, or for None as many as that allows.
    """
    if least_free < 0 or any(len(clause) < least_free for clause in clauses):
        raise ValueError("the number of free variables must be from 0 to the length of the shortest clause")
    spare = [len(clause) - least_free for clause in clauses]
    places: dict[int, list[int]] = {}
    for place, clause in enumerate(clauses):
        for literal in clause:
            places.setdefault(abs(literal), []).append(place)
    facts = []
    for variable in range(1, variable_count + 1):
        if all(spare[place] > 0 for place in places.get(variable, ())):
            facts.append([variable])
            for place in places.get(variable, ()):
                spare[place] -= 1
    if most is not None and not 0 <= most <= len(facts):
        raise ValueError(f"from 0 to {len(facts)} variables can be fixed here, to leave {least_free} free in a clause")
    return facts[:most]
