"""A cube as a derived problem that the whole solver solves.

A run that holds a cube shares it out by narrowing: it fixes one more literal and goes on with all it has built, and
the other half is a new cube. Its rows are always a relaxation of its cube, for solutions better than its best. So its
bound and its refutation hold for that cube and nothing else, while its solutions are solutions of the original.
"""

from bisect import bisect_left
from typing import TYPE_CHECKING

from prs.options import Options
from prs.parallel.cluster.open_cubes import Cube
from prs.parallel.cluster.splitting import choose_split
from prs.presolve.derived import underived
from prs.problem.answer import Answer
from prs.problem.numbering import number_of
from prs.problem.problem import Problem
from prs.propagate.engine import NONE, UNASSIGNED
from prs.propagate.root import add_unit, propagate_root
from prs.solve.solving import solve
from prs.strategies.run import Legacy, Run, Start
from prs.strategies.shares import MAJOR

if TYPE_CHECKING:
    from prs.strategies.lp.branch_and_cut import BranchAndCut

# A run that has no tree after so many turns is split by lookahead.
TURNS_WITHOUT_TREE = 40


class CubeRun:
    def __init__(self, cube: Cube, problem: Problem, best: Answer, options: Options) -> None:
        """It breaks no symmetry and fixes no dominated literal, since narrowing would not respect those choices."""
        start = Start(fixed=cube, legacy=Legacy(best, ()))
        self.cube, self.run = cube, Run(underived(problem), options.changed(symmetry=False), None, start)
        self.steps = solve(self.run)
        self.has_ended_turn = False  # in the last step; at other times presolve may be relying on the engine

    def take_step(self, best: Answer) -> None:
        if self.has_ended_turn:
            self.run.incumbent.take_over(best)
        incumbent, turn_count = self.run.incumbent, self.run.incumbent.turn_count
        if not incumbent.is_settled:
            self.run = next(self.steps)
        self.has_ended_turn = incumbent.turn_count > turn_count and not incumbent.is_settled

    def choose_literal(self) -> int | None:
        """Where to split now, if anywhere.

        Components and the strategies for few rows let one solution stand for others, which may lie in the other half.
        """
        run = self.run
        has_stand_ins = any(each.name == "components" or each.needs_few_rows for each in run.strategies)
        if not self.has_ended_turn or run.incumbent.is_settled or has_stand_ins:
            return None
        literal = first_branch(run)
        if literal == NONE and run.work > TURNS_WITHOUT_TREE * run.options.first_turn:
            literal = choose_split(run.search, run.engine.trail[:0], original_count(run))
        return None if literal == NONE else literal

    def narrow(self, literal: int) -> int:
        """Returns the literal by its number."""
        engine = self.run.engine
        self.cube = (*self.cube, 2 * number_of(engine.numbering, literal >> 1) + (literal & 1))
        add_unit(engine, literal)
        propagate_root(engine)
        return self.cube[-1]


def original_count(run: Run) -> int:
    """The original's variables come first. No other means anything to another run."""
    variables, count = range(run.derived.problem.variable_count), run.derived.original.variable_count
    return bisect_left(variables, count, key=lambda variable: number_of(run.engine.numbering, variable))


def tree_search(run: Run) -> "BranchAndCut | None":
    return next((getattr(each, "branch_and_cut", None) for each in run.strategies if each.name == "lp"), None)


def leading_tree(run: Run) -> "BranchAndCut | None":
    """The LP's, if it has begun, has the best bound, and earns most of the work."""
    search = tree_search(run)
    if search is None or search.tree_work == 0 or not run.incumbent.goal.has_limit:
        return None
    share = max(each.share() for each in run.strategies if each.name == "lp")
    return search if share >= MAJOR and search.tree.bound >= run.incumbent.goal_bound else None


def first_branch(run: Run) -> int:
    """The topmost of the LP's tree that is still open on both sides. A parent comes before its children."""
    search, count = tree_search(run), original_count(run)
    for node in search.tree.frontier.nodes if search else ():
        is_open = node.sibling != NONE and not node.is_closed
        if is_open and node.literal >> 1 < count and run.engine.values[node.literal] == UNASSIGNED:
            return int(node.literal)
    return NONE
