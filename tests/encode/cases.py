"""Random integers in every mix of views, and the solutions that an encoder's problem has."""

import operator
from itertools import product

from prs.encode.choosing import finish, spelled
from prs.encode.encoder import UNEQUAL, Encoder, Guard
from prs.encode.sums import combine, indicator
from prs.encode.views import give_bits, give_ladder, give_values, new_integer
from prs.options import Options
from prs.problem.problem import Problem
from prs.problem.rows import AT_LEAST, AT_MOST, EQUAL
from prs.solve.enumerating import list_models
from prs.solve.limits import Limits
from prs.solve.session import Session

RELATIONS = {AT_LEAST: operator.ge, AT_MOST: operator.le, EQUAL: operator.eq, UNEQUAL: operator.ne}


class Case:
    """Its sums come with functions that give their values at a point."""

    def __init__(self, rng, spans=None):
        self.rng, self.encoder = rng, Encoder(Problem())
        self.flag = self.encoder.new_literal()
        spans = spans or [rng.choice([0, 1, 1, 2, 3]), rng.choice([1, 2, 4, 5]), rng.choice([2, 3, 7, 18])]
        lowers = [rng.randint(-3, 2) for _ in spans]
        integers = [new_integer(self.encoder, low, low + span) for low, span in zip(lowers, spans, strict=True)]
        self.variables = [indicator(self.flag), *integers]
        self.add_views()

    def add_views(self):
        for x in [x for variable in self.variables for x in variable.integers]:
            for give in self.rng.sample([give_bits, give_ladder, give_values], self.rng.choice([0, 0, 0, 1, 1, 2])):
                give(self.encoder, x)

    def sum(self, most_terms=4):
        rng = self.rng
        places = rng.sample(range(len(self.variables)), rng.randint(rng.random() < 0.9, most_terms))
        weights, shift = [rng.choice([1, 1, 1, -1, -1, -1, 2, -2, 3, -7]) for _ in places], rng.randint(-3, 3)
        total = combine([(weight, self.variables[place]) for weight, place in zip(weights, places, strict=True)])
        return total + shift, lambda point: shift + sum(w * point[p] for w, p in zip(weights, places, strict=True))

    def guard(self):
        """And whether it excuses a point."""
        if self.rng.random() < 0.5:
            return Guard(1), lambda point: False
        return Guard(1, (self.flag,)), lambda point: point[0]

    def points(self):
        return list(product(*[range(variable.lower, variable.upper + 1) for variable in self.variables]))

    def solutions(self, *observed, has_free_helpers=False):
        """The values of the variables and then of those sums. A helper with a choice would repeat a solution."""
        finish(self.encoder)
        problem = self.encoder.problem
        own = [x >> 1 for variable in self.variables for _, x in spelled(self.encoder, variable).terms]
        projected = own if has_free_helpers else range(problem.variable_count)
        models = list_models(Session(problem, Options()), projected, [], Limits())
        return sorted(tuple(each.value_in(model) for each in (*self.variables, *observed)) for model in models)
