"""One round of cuts at the root."""

import random
from collections import Counter
from collections.abc import Callable

import numpy

from prs.strategies.lp.bits import Bits
from prs.strategies.lp.cuts.cliques import separate_cliques
from prs.strategies.lp.cuts.gomory import cut_tableau_row
from prs.strategies.lp.cuts.knapsacks import separate_knapsacks
from prs.strategies.lp.cuts.odd_cycles import Graph, separate_odd_cycles
from prs.strategies.lp.cuts.paths import Paths, separate_paths
from prs.strategies.lp.cuts.pool import Pool, begin_separation, choose_cuts
from prs.strategies.lp.cuts.switches import NO_INTEGER
from prs.strategies.lp.cuts.zero_half import Parities, separate_zero_half
from prs.strategies.lp.floats import array_of, store
from prs.strategies.lp.highs import Highs
from prs.strengthen.state import Strengthener

MOST_TABLEAU_ROWS = 150
MOST_CUTS = 500
BUDGET = 2_000_000


class Separation:
    def __init__(self, highs: Highs) -> None:
        self.bits: Bits | None = None
        self.highs = highs
        self.relaxation = highs.relaxation
        self.pool = Pool(relaxation=self.relaxation)
        self.parities = Parities(pool=self.pool)
        self.paths = Paths()
        self.paths.survey.pool = self.pool
        self.strengthener = Strengthener(engine=highs.engine)
        self.terms_per_round = 500 + self.relaxation.active_terms // 10 + len(self.relaxation.values)
        self.rounds = 0
        self.noise = random.Random(highs.engine.options.seed)  # breaks ties anew in each round
        self.failures: Counter[str] = Counter()

    def run_round(self, adds_cuts: bool) -> bool:
        """Call with the root solved. Drops the cuts that are slack, and says whether it added any."""
        if adds_cuts:
            begin_separation(self.pool)
            self.rounds += 1
            if self.bits is not None:
                self.describe_integers(self.bits)
                self.try_separator("paths", lambda: separate_paths(self.paths, 3 * BUDGET))
            self.try_separator("gomory", self.separate_gomory)
            self.try_separator("knapsacks", lambda: separate_knapsacks(self.pool, BUDGET))
            self.try_separator("zero-half", lambda: separate_zero_half(self.parities))
            self.try_separator("odd cycles", lambda: separate_odd_cycles(Graph(pool=self.pool), BUDGET))
            self.try_separator("cliques", lambda: separate_cliques(self.pool, self.strengthener, BUDGET))
        self.highs.drop_slack_rows(0 if len(self.relaxation.waiting) > 0 else self.relaxation.given_count)
        if not choose_cuts(self.pool, MOST_CUTS, self.terms_per_round):
            return False
        self.highs.send_rows()
        return True

    def try_separator(self, name: str, separate: Callable[[], None]) -> None:
        """Each time that it finds nothing, it runs half as often."""
        if self.rounds % (1 << self.failures[name]) == 0:
            before = len(self.pool.ranking)
            separate()
            self.failures[name] = self.failures[name] + 1 if len(self.pool.ranking) == before else 0

    def describe_integers(self, bits: Bits) -> None:
        values = array_of(self.relaxation.values)
        ends, amounts = bits.ends(values)
        store(self.pool.multiples, bits.multiples)
        store(self.pool.tidied, bits.tidied(values))
        store(self.pool.ends, ends)
        store(self.paths.survey.amounts, numpy.where((bits.places == 0) & (bits.tops > 1), amounts, NO_INTEGER))

    def separate_gomory(self) -> None:
        """A multiple of a bit's row is the row of its integer."""
        values, columns = array_of(self.relaxation.values), self.highs.basic_variables()
        values = values if self.bits is None else self.bits.sums(values) % 1
        distances = sorted(
            (abs(values[column] - 0.5) + self.noise.random() / 50, place)
            for place, column in enumerate(columns)
            if 0 <= column < len(values)
        )
        work_limit = self.highs.engine.work + BUDGET
        for distance, place in distances[:MOST_TABLEAU_ROWS]:
            if distance < 0.49 and self.highs.engine.work < work_limit and self.highs.fetch_inverse_row(place):
                if self.bits is not None:
                    array_of(self.relaxation.duals)[:] *= self.bits.multiples[columns[place]]
                cut_tableau_row(self.pool)
