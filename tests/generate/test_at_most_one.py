from itertools import count, product

import pytest

from prs.generate.at_most_one import ENCODINGS


def assume(clauses, literal):
    return [[other for other in clause if other != -literal] for clause in clauses if literal not in clause]


def satisfiable(clauses):
    if not clauses:
        return True
    shortest = min(clauses, key=len)
    return any(satisfiable(assume(clauses, literal)) for literal in shortest)


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("size", range(11))
def test_exactly_the_assignments_with_at_most_one_true_literal_extend_to_models(encoding, size):
    literals = [variable if variable % 3 else -variable for variable in range(1, size + 1)]
    clauses = list(ENCODINGS[encoding](literals, count(size + 1)))
    for signs in product((1, -1), repeat=size):
        if signs.count(1) <= 3:
            units = [[sign * literal] for sign, literal in zip(signs, literals, strict=True)]
            assert satisfiable(units + clauses) == (signs.count(1) <= 1)
