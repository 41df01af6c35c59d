"""What the engine's propagation can settle with no learning: fixed literals, lookahead, and branching on a backdoor.

All three walk one stack of assumptions (Barth 1994; Hooker 2008). After each push the engine is at a fixed point
without a conflict, and it holds nothing that the rows do not imply.
"""

from collections.abc import Sequence

from prs.native import int32s
from prs.options import Options
from prs.problem.answer import Answer, Status
from prs.problem.problem import Problem
from prs.propagate.engine import TRUE, UNASSIGNED
from prs.propagate.reach import assume_in_turn
from prs.propagate.root import add_unit, propagate_root
from prs.propagate.trail import backtrack
from prs.solve.limits import Limits
from prs.solve.session import Session


def loaded_session(problem: Problem) -> Session:
    session = Session(problem, Options())
    session.catch_up(Limits())
    return session


class Propagator:
    """A stack of assumptions with their consequences. Do not push if the engine is refuted."""

    def __init__(self, problem: Problem) -> None:
        self.own_count = problem.variable_count
        self.engine = loaded_session(problem).engine
        self.variables = range(len(self.engine.assignments))  # with the carries of wide rows
        self.assumed: list[int] = []
        self.levels: list[int] = []  # of the engine, before each assumption

    def is_free(self, variable: int) -> bool:
        return self.engine.values[2 * variable] == UNASSIGNED

    def push(self, literal: int) -> bool:
        """False, with nothing changed, if it leads to a conflict."""
        engine, level = self.engine, len(self.engine.level_starts)
        if not assume_in_turn(engine, int32s([literal])):
            backtrack(engine, level)
            return False
        self.assumed.append(literal)
        self.levels.append(level)
        return True

    def pop(self) -> int:
        backtrack(self.engine, self.levels.pop())
        return self.assumed.pop()

    def can_hold(self, literals: list[int]) -> bool:
        """False only if they cannot. What they begin with in common with the last ones is not propagated again."""
        while self.assumed != literals[: len(self.assumed)]:
            self.pop()
        return not self.engine.refuted and all(map(self.push, literals[len(self.assumed) :]))

    def solution(self) -> Answer:
        values = self.engine.values[: 2 * self.own_count][::2]
        return Answer(Status.SATISFIABLE, bytes(value == TRUE for value in values))


def probed_literals(problem: Problem, limits: Limits) -> list[int] | None:
    """Barth's `fixing`: fix each literal whose negation propagates to a conflict. None if that refutes the problem."""
    propagator, fixed_count = Propagator(problem), -1
    engine = propagator.engine
    while fixed_count < len(engine.trail):
        fixed_count = len(engine.trail)
        for literal in range(2 * problem.variable_count):
            limits.check()
            if engine.refuted:
                return None
            if propagator.push(literal):
                propagator.pop()
            elif propagator.is_free(literal >> 1):
                add_unit(engine, literal ^ 1)
                propagate_root(engine)
    return None if engine.refuted else sorted(engine.trail)


def look_ahead(problem: Problem, limits: Limits) -> Answer:
    """One-step lookahead (Hooker 2008, section 3.3). It gives up when both values of a variable fail."""
    propagator = Propagator(problem)
    if propagator.engine.refuted:
        return Answer(Status.UNSATISFIABLE)
    for variable in propagator.variables:
        if limits.are_reached() or not (propagator.push(2 * variable) or propagator.push(2 * variable + 1)):
            return Answer()
    return propagator.solution()


def branch_on(problem: Problem, backdoor: Sequence[int], defaults: bytes, limits: Limits) -> Answer:
    """Depth-first search that sets the backdoor first, and tries each variable's default first.

    Past a Horn backdoor the defaults never fail, so it takes back nothing there. Only a wide row, whose digits
    propagate less than it would, can make it.
    """
    propagator = Propagator(problem)
    if propagator.engine.refuted:
        return Answer(Status.UNSATISFIABLE)
    defaults = defaults.ljust(len(propagator.variables), b"\0")
    order = list(dict.fromkeys([*backdoor, *propagator.variables]))
    untried: list[tuple[int, int]] = []  # other branches: a depth, and the literal to assume there
    while (depth := len(propagator.assumed)) < len(order):
        variable = order[depth]
        literal = 2 * variable + 1 - defaults[variable]
        if propagator.is_free(variable):
            untried.append((depth, literal ^ 1))
        elif propagator.engine.values[literal] != TRUE:
            literal ^= 1
        while not propagator.push(literal):
            if not untried:
                return Answer(Status.UNSATISFIABLE)
            depth, literal = untried.pop()
            while len(propagator.assumed) > depth:
                propagator.pop()
        if limits.are_reached():
            return Answer()
    return propagator.solution()
