"""One run's side of the trade with the board, which it does between its turns.

What a run learns about the original's variables holds for every run of the team, while counting and carry variables
stay private. Broken symmetries give less, so the leader sends nothing after breaking them until that is the stage.
"""

from collections import Counter
from typing import TYPE_CHECKING

from prs.parallel.cube_search import CubeSearch
from prs.parallel.messages import APART, Orders, Report, Stage, Standing
from prs.parallel.roles import CUBES, LP, NODES, WHOLE_CORE, cores_deserved, factors_for
from prs.propagate.lemmas import Lemmas, pack_units, unpack
from prs.propagate.root import propagate_root, refute
from prs.strategies.cubes import Grant, SharedTree
from prs.strategies.replaying import replay
from prs.strategies.role import Role
from prs.strategies.run import Run
from prs.strategies.shares import EVEN, TOKEN

if TYPE_CHECKING:
    from prs.strategies.lp.helping import SolvedRoot
    from prs.strategies.lp.nodes import Tree

# The more senders there are, the less each may send.
SHARED_GLUE_BY_SIZE, LEAST_SHARED_GLUE = ((1, 0), (4, 4), (8, 3)), 2


class Worker:
    def __init__(self, run: Run, is_leader: bool, counts: Counter[str]) -> None:
        self.run, self.incumbent, self.is_leader = run, run.incumbent, is_leader
        self.has_proof = run.engine.proof.enabled  # then it takes only solutions, which it can replay
        self.stage: Stage | None = None  # if it works on that
        self.orders = Orders(run.incumbent.answer(), 1)
        self.trees: dict[str, SharedTree] = {}
        self.cubes: CubeSearch | None = None
        self.moment = (0, False)  # of the last trade
        self.counts = counts  # that have been reported, of this run and those before it
        self.sent_units = 0

    @property
    def stage_number(self) -> int:
        return APART if self.stage is None else self.stage.number

    def enter(self, stage: Stage) -> None:
        self.stage = stage
        if not self.incumbent.assumptions and not self.has_proof:
            self.trees[CUBES] = self.cubes = CubeSearch(self.incumbent, stage.derived.problem.variable_count)
            self.run.strategies.append(self.cubes)

    def note_step(self) -> bool:
        """Returns whether that ended a turn. At other times presolve may be relying on the engine."""
        moment = (self.incumbent.turn_count, self.incumbent.has_all_strategies)
        is_new, self.moment = moment != self.moment, moment
        return is_new and not self.incumbent.is_settled

    def report(self, is_between_turns: bool) -> Report:
        answer, is_final, counts = self.incumbent.answer(), self.incumbent.is_settled, None
        if is_between_turns or is_final:
            total = Counter(self.run.statistics())
            counts, self.counts = {name: count - self.counts[name] for name, count in total.items()}, total
        if not is_between_turns:
            return Report(answer, is_final, counts)
        standings = {
            each.name: Standing(each.merit(), each.spent, each.may_restart(), each.is_closing_in())
            for each in self.run.strategies
            if each.is_solo
        }
        wanted = {name: grant.wanted for name, grant in self.orders.grants.items()}
        holdings = {name: tree.holding(wanted.get(name, 0)) for name, tree in self.trees.items()}
        report = Report(answer, is_final, counts, is_between_turns, self.stage_number, self.findings())
        return report._replace(standings=standings, holdings=holdings, root=self.root_on_offer())

    def findings(self) -> Lemmas | None:
        """They hold for all solutions that beat its best, at any stage."""
        run, learner = self.run, self.run.search.learner
        if self.has_proof or (run.derived.is_broken and self.stage is None):
            return None
        count, size = run.derived.original.variable_count, self.orders.size
        lemmas = learner.outbox if learner.most_shared_glue > 0 else Lemmas(variable_count=count)
        self.sent_units = pack_units(lemmas, run.engine, self.sent_units)
        learner.outbox = Lemmas(variable_count=count)
        learner.most_shared_glue = next((glue for most, glue in SHARED_GLUE_BY_SIZE if size <= most), LEAST_SHARED_GLUE)
        return lemmas

    def own_tree(self) -> "Tree | None":
        search = next((getattr(each, "branch_and_cut", None) for each in self.run.strategies if each.name == LP), None)
        return None if search is None or search.tree_work == 0 else search.tree

    def root_on_offer(self) -> "SolvedRoot | None":
        tree = None if self.stage is None or self.has_proof or LP in self.trees else self.own_tree()
        if tree is None or self.stage is None or LP not in self.orders.own:
            return None
        is_fit = tree.simplex.is_loaded and tree.simplex.column_count == self.stage.derived.problem.variable_count
        is_wanted = self.orders.size > 1 and cores_deserved(*self.merits(), self.orders)[LP] > WHOLE_CORE
        if not is_fit or not is_wanted or len(tree.frontier.heap) < 2:
            return None
        from prs.strategies.lp.helping import solved_root

        return solved_root(tree)

    def obey(self, orders: Orders) -> None:
        """Those in answer to a report between turns."""
        incumbent, self.orders = self.incumbent, orders
        if not self.has_proof:
            incumbent.take_over(orders.answer)
        elif orders.answer.model is not None and orders.answer.is_better_than(incumbent.cost):
            replay(self.run, orders.answer.model)
        for findings in orders.findings:
            unpack(findings, self.run.engine)
        propagate_root(self.run.engine)
        if orders.root is not None and not incumbent.is_settled:
            self.join_tree(orders.root)
        for name, grant in orders.grants.items():
            self.take_grant(self.trees[name], grant)
        self.take_role()

    def join_tree(self, root: "SolvedRoot") -> None:
        from prs.strategies.lp.helping import NodeSearch
        from prs.strategies.lp.lending import Lending

        if LP in self.orders.own:
            tree = self.own_tree()
            assert tree is not None, "the board takes it to hold the whole tree"
            self.trees[LP] = Lending(tree, root.row_count)
        else:
            self.run.strategies.append(search := NodeSearch(self.incumbent, root))
            self.trees[LP] = search.lending

    def take_grant(self, tree: SharedTree, grant: Grant) -> None:
        tree.accept(grant)
        if grant.bound is None:
            refute(self.run.engine)
        else:
            self.incumbent.raise_bound(grant.bound, 0)

    def merits(self) -> tuple[dict[str, float], float]:
        """Of each solo strategy, and of all the others. Search below cubes stands in for plain search."""
        solos = {each.name: each.merit() for each in self.run.strategies if each.is_solo or each.name == NODES}
        common = sum(each.merit() for each in self.run.strategies if each.name not in solos)
        return solos, max(EVEN, common - EVEN * self.has_cubes())

    def has_cubes(self) -> bool:
        return self.cubes is not None and self.cubes.share() > 0

    def has_part(self) -> bool:
        """Of any tree."""
        return any(each.name in (CUBES, NODES) and each.share() > 0 for each in self.run.strategies)

    def take_role(self) -> None:
        """Call after each turn. News from the others comes only between turns, so a team's are shorter."""
        orders, others = self.orders, self.orders.others.values()
        solos, common = self.merits()
        factors = factors_for(solos, common, orders) | {"search": TOKEN if self.has_cubes() else 1.0}
        flags = all(each.may_restart for each in others), any(each.is_closing_in for each in others)
        if self.cubes is not None:
            self.cubes.is_eager = not self.is_leader and not any(map(solos.get, orders.own))
        self.incumbent.role = Role(factors, EVEN, *flags) if orders.size > 1 else Role()
