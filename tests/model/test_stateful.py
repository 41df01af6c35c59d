"""Random calls on one model, with random options, against brute force over plain Python values."""

import math
import tempfile
from contextlib import suppress
from fractions import Fraction
from itertools import product
from pathlib import Path

from hypothesis import settings
from hypothesis.stateful import RuleBasedStateMachine, initialize, precondition, rule

import prs
from prs.formats.reading import read_source
from prs.options import TABLE
from prs.proof.checker import check_proof
from tests.model.twins import Twins, constant
from tests.support.problems import random_options, randoms

MOST_POINTS = 130


def option_values(rng):
    options = random_options(rng)
    return {name: getattr(options, name) for name in TABLE}


def holding(points, twins):
    return [point for point in points if all(twin.meaning(point) for twin in twins)]


class RandomCalls(RuleBasedStateMachine):
    @initialize(rng=randoms)
    def begin(self, rng):
        self.model = prs.Model(**option_values(rng))
        self.twins = Twins(self.model, rng.choice([2, 3, 8, 40, 70]))
        self.rows, self.softs, self.objective, self.sign, self.added = {}, [], None, 1, 0
        for _ in range(3):
            self.twins.declare(self.model.bool(), range(2))
        self.add_variable(rng)
        self.add(rng)

    def all_points(self):
        return list(product(*self.twins.domains))

    def points(self, assumed=()):
        return holding(self.all_points(), [*[twin for group in self.rows.values() for twin in group], *assumed])

    def point_of(self, solution):
        return tuple(solution[twin.stated] for twin in self.twins.variables)

    def value(self, point):
        if self.objective is None and not self.softs:
            return None
        penalty = sum(weight for weight, twin in self.softs if not twin.meaning(point))
        return (self.objective or constant(0)).meaning(point) + self.sign * penalty

    def assume(self, rng):
        assumed = [self.twins.condition(rng, 0) for _ in range(rng.choice([0, 0, 1, 2, 4]))]
        return assumed, [twin.stated for twin in assumed]

    @precondition(lambda self: 2 * math.prod(map(len, self.twins.domains)) <= MOST_POINTS)
    @rule(rng=randoms)
    def add_variable(self, rng):
        if rng.random() < 0.6:
            self.twins.declare(self.model.bool(), range(2))
        else:
            lower = self.twins.number(rng)
            upper = lower + rng.randrange(5)
            self.twins.declare(self.model.int(lower, upper), range(lower, upper + 1))

    @rule(rng=randoms)
    def add(self, rng):
        """Mostly constraints that leave a solution."""
        for _ in range(3):
            twin, name = self.twins.condition(rng), rng.choice([None, "p", "q", "r"])
            if self.points([twin]) or rng.random() < 0.1:
                self.model.add(rng.choice([twin.stated, [twin.stated]]), name)
                self.added += 1
                self.rows.setdefault(name or f"#{self.added}", []).append(twin)

    @rule(rng=randoms)
    def change_goal(self, rng):
        if rng.random() < 0.2:
            self.softs.append((Fraction(abs(self.twins.number(rng)), rng.choice([1, 1, 6])), self.twins.condition(rng)))
            self.model.soft(self.softs[-1][1].stated, self.softs[-1][0])
            return
        self.objective = rng.choice([None, constant(7), *[self.twins.expression(rng)] * 4])
        self.sign = rng.choice([1, -1]) if self.objective else 1
        (self.model.minimize if self.sign > 0 else self.model.maximize)(self.objective and self.objective.stated)

    @rule(rng=randoms)
    def disturb(self, rng):
        """None of these may change a later answer."""
        self.model.interrupt()
        if rng.random() < 0.3:
            self.model, left = rng.sample([self.model, self.model.copy()], 2)
            self.twins.model = self.model
            left.add(self.twins.condition(rng).stated)
            left.solve()
        if rng.random() < 0.3:
            self.model.set_options(**option_values(rng))
        self.model.solve(conflict_limit=rng.randrange(2), assumptions=self.assume(rng)[1])
        next(self.model.solutions(), None)
        with suppress(ZeroDivisionError):
            self.model.solve(on_solution=lambda result: 1 / 0)

    @rule(rng=randoms)
    def solve(self, rng):
        (assumed, stated), seen, keywords = self.assume(rng), [], {}
        if rng.random() < 0.4:
            guess = zip(self.twins.variables, rng.choice(self.all_points()), strict=True)
            keywords["hint"] = {twin.stated: value for twin, value in guess if rng.random() < 0.9}
        if rng.random() < 0.4:
            keywords["on_solution"] = seen.append
        result = self.model.solve(assumptions=stated, minimal_core=rng.random() < 0.5, **keywords)
        self.check_result(result, assumed)
        if result:
            probe = rng.choice([self.twins.condition, self.twins.expression])(rng)
            assert result[probe.stated] == probe.meaning(self.point_of(result))
        if result and "on_solution" in keywords:
            values = [self.value(self.point_of(each)) for each in seen]
            assert values == [each.objective for each in seen] and values[-1] == result.objective
            assert values == [None] or values == sorted(set(values), reverse=self.sign > 0)

    def check_result(self, result, assumed):
        points = self.points(assumed)
        if not points:
            assert result.status is prs.Status.UNSATISFIABLE
            core = [next(twin for twin in assumed if twin.stated is member) for member in result.core]
            assert not self.points(core)
            if result.is_core_minimal:
                assert all(self.points(core[:place] + core[place + 1 :]) for place in range(len(core)))
            return
        assert self.point_of(result) in points
        assert result.objective == result.bound == self.value(self.point_of(result))
        if result.objective is None:
            assert result.status is prs.Status.SATISFIABLE
        else:
            assert result.status is prs.Status.OPTIMAL
            assert self.sign * result.objective == min(self.sign * self.value(point) for point in points)

    @rule(rng=randoms)
    def solve_without_time(self, rng):
        point = rng.choice(self.points() or self.all_points())
        hint = {twin.stated: value for twin, value in zip(self.twins.variables, point, strict=True)}
        result = self.model.solve(hint=hint, time_limit=0)
        assert bool(result) == bool(self.points())
        assert not result or (self.point_of(result), result.objective) == (point, self.value(point))

    @rule(rng=randoms)
    def prove(self, rng):
        assumed, stated = self.assume(rng)
        hint = dict(zip([twin.stated for twin in self.twins.variables], rng.choice(self.all_points()), strict=True))
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "proof")
            result = self.model.solve(assumptions=stated, proof=path, hint=rng.choice([None, hint]))
            source = read_source(f"{path}.opb")
            with path.open("rb") as proof:
                verdict = check_proof(source.problem, source.proof_names(), proof)
        self.check_result(result, assumed)
        if source.problem.objective is None:
            assert verdict.conclusion == ("SAT" if result else "UNSAT")
        else:
            cost = self.model._store.scale * result.objective if result else None
            assert verdict == ("BOUNDS", cost, cost)

    @rule(rng=randoms)
    def enumerate(self, rng):
        (assumed, stated), variables = self.assume(rng), self.twins.variables
        chosen = rng.choice([variables, rng.sample(variables, rng.randrange(len(variables)))])
        project = None if chosen is variables else [twin.stated for twin in chosen]
        points, found = self.points(assumed), []
        for solution in self.model.solutions(project, assumptions=stated):
            found.append(self.point_of(solution))
            assert found[-1] in points and solution.objective == self.value(found[-1])
            if rng.random() < 0.1:
                self.model.solve(assumptions=self.assume(rng)[1])
        expected = {tuple(twin.meaning(point) for twin in chosen) for point in points}
        assert sorted(tuple(twin.meaning(point) for twin in chosen) for point in found) == sorted(expected)
        assert self.model.count(project, assumptions=stated) == len(expected)

    @rule(rng=randoms)
    def force(self, rng):
        assumed, stated = self.assume(rng)
        points = self.points(assumed)
        expected = [twin.stated for twin in self.twins.literals if holding(points, [twin]) == points]
        assert self.model.forced(assumptions=stated) == (expected if points else None)

    @rule(rng=randoms)
    def explain(self, rng):
        assumed, stated = self.assume(rng)
        explanation = self.model.explain(assumptions=stated)
        assert (explanation is None) == bool(self.points(assumed))
        if explanation is not None:
            groups = [self.rows[name] for name in explanation.names]
            groups += [[next(x for x in assumed if x.stated is member)] for member in explanation.assumptions]
            assert explanation.is_minimal
            for left_out in range(len(groups) + 1):
                rest = [twin for place, group in enumerate(groups) if place != left_out for twin in group]
                assert bool(holding(self.all_points(), rest)) == (left_out < len(groups))


TestRandomCalls = RandomCalls.TestCase
TestRandomCalls.settings = settings(max_examples=settings().max_examples // 3, stateful_step_count=20)
