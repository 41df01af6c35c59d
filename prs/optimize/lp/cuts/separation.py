"""One round of cuts at the root."""

from prs.optimize.lp.cuts.cliques import separate_cliques
from prs.optimize.lp.cuts.gomory import cut_tableau_row
from prs.optimize.lp.cuts.knapsacks import separate_knapsacks
from prs.optimize.lp.cuts.pool import Pool, begin_separation, choose_cuts
from prs.optimize.lp.cuts.zero_half import Parities, separate_zero_half
from prs.optimize.lp.highs import Highs
from prs.strengthen.state import Strengthener

MOST_TABLEAU_ROWS = 50
MOST_CUTS = 200
BUDGET = 2_000_000


class Separation:
    def __init__(self, highs: Highs) -> None:
        self.highs = highs
        self.relaxation = highs.relaxation
        self.pool = Pool(relaxation=self.relaxation)
        self.parities = Parities(pool=self.pool)
        self.strengthener = Strengthener(engine=highs.engine)
        self.terms_per_round = 500 + self.relaxation.active_terms // 10

    def run_round(self, adds_cuts: bool) -> bool:
        """Call with the root solved. Drops the cuts that are slack, and says whether it added any."""
        if adds_cuts:
            begin_separation(self.pool)
            self.separate_gomory()
            separate_knapsacks(self.pool, BUDGET)
            separate_zero_half(self.parities)
            separate_cliques(self.pool, self.strengthener, BUDGET)
        self.highs.drop_slack_rows(0 if len(self.relaxation.waiting) > 0 else self.relaxation.given_count)
        if not choose_cuts(self.pool, MOST_CUTS, self.terms_per_round):
            return False
        self.highs.send_rows()
        return True

    def separate_gomory(self) -> None:
        values = self.relaxation.values.view()
        basics = enumerate(self.highs.basic_variables())
        distances = sorted((abs(values[column] - 0.5), place) for place, column in basics if 0 <= column < len(values))
        work_limit = self.highs.engine.work + BUDGET
        for distance, place in distances[:MOST_TABLEAU_ROWS]:
            if distance < 0.48 and self.highs.engine.work < work_limit and self.highs.fetch_inverse_row(place):
                cut_tableau_row(self.pool)
