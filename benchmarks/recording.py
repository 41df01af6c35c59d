"""Recording the tree that a team would share out: of cubes for a decision problem, and of the LP for an optimum."""

from typing import NamedTuple

from prs.options import Options
from prs.parallel.cube_search import CubeSearch
from prs.problem.problem import Problem
from prs.solve.solver import Solver
from prs.strategies.cubes import Cube, Grant, SharedTree
from prs.strategies.lp.helping import NodeSearch, solved_root
from prs.strategies.run import Legacy, Start
from prs.strategies.strategy import Strategy, give_turn


class Node(NamedTuple):
    work: int
    children: list["Node"]  # the open cubes that it left


def cube_search(problem: Problem) -> tuple[Strategy, SharedTree, int]:
    """With the work after which a cube is split."""
    solver = Solver(problem, Options(symmetry=False, presolve=False))
    solver.solve(lambda: solver.run.incumbent.has_all_strategies)
    search = CubeSearch(solver.run.incumbent, problem.variable_count)
    return search, search, search.budget()


def node_search(problem: Problem) -> tuple[Strategy, SharedTree, int]:
    """The optimum is known from the start, so that the tree does not depend on the order of its nodes."""
    best = Solver(problem).solve()._replace(bound=None)
    solver = Solver(problem, Options(symmetry=False, presolve=False, cores=False), start=Start(legacy=Legacy(best, ())))
    while not solver.is_settled:
        turns = solver.run.incumbent.turn_count
        solver.take_step()
        for strategy in solver.run.strategies if solver.run.incumbent.turn_count > turns else ():
            if (lp := getattr(strategy, "branch_and_cut", None)) and lp.tree_work > 0:
                search = NodeSearch(solver.run.incumbent, solved_root(lp.tree))
                return search, search.lending, solver.run.options.first_turn
    raise ValueError("it is solved without the LP's tree")


def record(problem: Problem) -> Node:
    """One worker searches every cube for a turn, and lends to itself all that it can."""
    strategy, tree, turn = cube_search(problem) if problem.objective is None else node_search(problem)
    top = Node(0, [])
    waiting: list[tuple[Cube | None, Node]] = [(Cube(0), top)]
    while waiting and not strategy.incumbent.is_settled:
        (cube, parent), spent = waiting.pop(), strategy.spent
        tree.accept(Grant(cube, 0, 0, 0.0))
        any(strategy.incumbent.is_settled for _ in give_turn(strategy, turn))
        parent.children.append(node := Node(strategy.spent - spent, []))
        while (holding := tree.holding(1)).lent:
            waiting += [(lent, node) for lent in holding.lent]
        waiting += [(None, node)] if holding.bound is not None else []  # the cube that it keeps comes first
    if not top.children:
        raise ValueError("it is solved before any cube")
    return top.children[0]
