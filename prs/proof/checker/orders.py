"""Defining an order, with the proofs that it is a preorder, and loading it.

Dominance is sound only for an order that is reflexive and transitive (Bogaerts and others 2023). Both are proved in a
database of their own, so that they hold for all assignments and not just for the problem's solutions.
"""

from collections.abc import Callable
from functools import partial

from prs.native import int32s
from prs.proof.checker.constraints import LIMIT
from prs.proof.checker.database import make_room, move_to_core
from prs.proof.checker.fast import Machine
from prs.proof.checker.goals import Goals
from prs.proof.checker.order import Order
from prs.proof.checker.state import State, Subproof
from prs.proof.checker.statements import Statement, quoted
from prs.proof.checker.store import Store
from prs.proof.checker.trials import open_scope
from prs.proof.checker.verdict import Rejection

Sides = tuple[list[int], list[int]]


def read_variables(statement: Statement) -> list[int]:
    variables = []
    while not statement.take(";"):
        variables.append(statement.variable())
    return variables


def require_distinct(*sides: list[int]) -> None:
    if len(set(map(len, sides))) != 1:
        raise Rejection("the sides of an order must have the same number of variables")
    if len(set().union(*sides)) != sum(map(len, sides)):
        raise Rejection("the variables of an order must all differ")


class Definition:
    """Reads the statements of one `def_order`. A word that opens a block is part of the statement that follows it."""

    def __init__(
        self, state: State, read: Callable[[], Statement], check_rule: Callable[[State, Statement], None]
    ) -> None:
        self.state = state
        self.read = read
        self.check_rule = check_rule

    def check(self, statement: Statement) -> None:
        self.state.require_top_level("def_order")
        name = statement.word()
        order = self.read_order(statement)
        self.check_transitivity(order)
        statement = self.read()
        if statement.take("reflexivity"):
            statement.expect("proof")
            self.check_proof(order, "reflexivity", [], (order.left, order.left))
            self.read_end(self.read(), "reflexivity")
            statement = self.read()
        else:
            self.goals_in(self.fresh_state(), order, "reflexivity", (order.left, order.left)).autoprove()
        self.read_end(statement, "def_order")
        self.state.orders[name] = order

    def read_end(self, statement: Statement, block: str) -> None:
        statement.expect("end")
        statement.take(block)
        statement.expect(";")

    def read_end_of_variables(self, *auxiliary: str) -> None:
        statement = self.read()
        for word in auxiliary:
            if statement.take(word):
                if read_variables(statement):
                    raise Rejection("orders with auxiliary variables are not supported")
                statement = self.read()
        self.read_end(statement, "vars")

    def read_order(self, statement: Statement) -> Order:
        statement.expect("vars", "left")
        left, statement = read_variables(statement), self.read()
        statement.expect("right")
        right = read_variables(statement)
        require_distinct(left, right)
        self.read_end_of_variables("aux")
        statement, definition, known = self.read(), [], {*left, *right}
        statement.expect("def")
        while statement.peek() != "end":
            definition.append(statement.constraint())
            statement.expect(";")
            if any(literal & ~1 not in known for literal in definition[-1].terms):
                raise Rejection("an order can only be defined over its left and right variables")
            statement = self.read()
        self.read_end(statement, "def")
        return Order(left, right, definition, [])

    def check_transitivity(self, order: Order) -> None:
        statement = self.read()
        statement.expect("transitivity", "vars", "fresh_right")
        third = read_variables(statement)
        require_distinct(order.left, order.right, third)
        self.read_end_of_variables("fresh_aux_1", "fresh_aux_2")
        self.read().expect("proof")
        self.check_proof(order, "transitivity", [(order.left, order.right), (order.right, third)], (order.left, third))
        self.read_end(self.read(), "transitivity")

    def fresh_state(self) -> State:
        """An order's proofs may not use the problem."""
        state = State(Store(Machine(), self.state.store.limit), None)
        self.make_room(state)
        return state

    def make_room(self, state: State) -> None:
        make_room(state.database, self.state.store.machine.tokens.names.count)

    def goals_in(self, state: State, order: Order, subject: str, sides: Sides) -> Goals:
        goals = Goals(state.store, {}, ())
        for index in range(len(order.definition)):
            goals.demand(f"the {subject} of the order", partial(order.on, index, *sides))
        return goals

    def check_proof(self, order: Order, subject: str, premises: list[Sides], conclusion: Sides) -> None:
        """From after `proof` to its `qed`."""
        state = self.fresh_state()
        for sides in premises:
            for index in range(len(order.definition)):
                state.store.add(order.on(index, *sides))
        open_scope(state.database)
        state.subproofs.append(Subproof("proof", None, self.goals_in(state, order, subject, conclusion), None))
        while state.subproofs:
            statement = self.read()
            self.make_room(state)
            self.check_rule(state, statement)


def check_load_order(state: State, statement: Statement) -> None:
    """With no name, it unloads the order."""
    state.require_top_level("load_order")
    state.order = None if statement.take(";") else read_loaded_order(state, statement)
    state.database.has_order = state.order is not None
    if state.order is not None:  # derived constraints were justified without it, so `dom` must not pass over them
        move_to_core(state.database, int32s(state.store.between(state.database.input_count + 1, LIMIT)))


def read_loaded_order(state: State, statement: Statement) -> Order:
    name, literals = statement.word(), statement.literals()
    statement.expect(";")
    if name not in state.orders:
        raise Rejection(f"the order {quoted(name)} is not defined")
    order = state.orders[name]
    if len(literals) != len(order.left):
        raise Rejection(f"the order {quoted(name)} compares {len(order.left)} variables, not {len(literals)}")
    return Order(order.left, order.right, order.definition, literals)
