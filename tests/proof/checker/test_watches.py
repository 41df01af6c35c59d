"""The watches and the kept trail against propagation from scratch, as constraints come and go."""

import random

import pytest

from prs.proof.checker.constraints import LIMIT
from prs.proof.checker.database import delete_constraint, make_room, sweep_if_due
from prs.proof.checker.fast import Machine
from prs.proof.checker.store import Store
from prs.proof.checker.trials import close_scope, open_scope
from tests.proof.checker.helpers import random_inequality


def propagates_to_conflict(inequalities):
    true, size = set(), -1
    while size < len(true):
        size = len(true)
        for inequality in inequalities:
            terms = {literal: weight for literal, weight in inequality.terms.items() if literal ^ 1 not in true}
            slack = sum(terms.values()) - inequality.degree
            if slack < 0:
                return True
            true |= {literal for literal, weight in terms.items() if weight > slack}
    return False


def try_claims(rng, store, variable_count, present):
    answers = []
    for _ in range(rng.randrange(4)):
        claim = random_inequality(rng, variable_count, most=6)
        answers.append(propagates_to_conflict([*present, claim.negation()]))
        assert store.is_rup(claim) == answers[-1]
    return answers


@pytest.mark.parametrize("limit", [LIMIT, 8, 0])
def test_watches_find_what_plain_propagation_finds(limit):
    rng, answers = random.Random(limit), []
    for _ in range(40):
        store, variable_count, present = Store(Machine(), limit), rng.randint(4, 16), {}
        make_room(store.database, variable_count)
        for _ in range(60):
            inequality = random_inequality(rng, variable_count, most=14)
            if len(present) > rng.randint(2, variable_count):
                id = rng.choice(list(present))
                assert store.at(store.index_of(id)).equals(present.pop(id))
                delete_constraint(store.database, store.index_of(id))
                sweep_if_due(store.database)
            elif rng.random() < 0.2:
                open_scope(store.database)
                store.add(inequality)
                answers += try_claims(rng, store, variable_count, [*present.values(), inequality])
                close_scope(store.database)
            else:
                store.add(inequality)
                present[store.database.last_id] = inequality
            answers += try_claims(rng, store, variable_count, present.values())
    assert 0.2 < sum(answers) / len(answers) < 0.8


def test_deleted_constraints_leave_nothing_behind():
    rng, store = random.Random(0), Store(Machine())
    make_room(store.database, 10)
    for _ in range(1000):
        store.add(random_inequality(rng, 10))
        store.is_rup(random_inequality(rng, 10))
        delete_constraint(store.database, store.index_of(-1))
        sweep_if_due(store.database)
        assert len(store.constraints) <= 20
