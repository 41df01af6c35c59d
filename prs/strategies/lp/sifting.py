"""Sifting (Bixby and others 1992): a first basis for a relaxation with far more columns than rows.

A second HiGHS gets all the rows and a few columns, each measured from the bound where the others rest. Its duals price
those others, and the most promising join it, until none is left. Rows that need it get a costly column of their own, so
there always is a solution. Only the basis is kept, so a failure costs nothing but time.
"""

from contextlib import suppress

import numpy

from prs.strategies.lp.floats import Array, FloatLp, FloatRows, estimate_of
from prs.strategies.lp.highs import AT_LOWER, AT_UPPER, BASIC, ERRORS, Highs, Session
from prs.strategies.lp.relaxation import INFINITY, OPTIMAL, UNFINISHED, Relaxation

LEAST_COLUMNS = 5000
COLUMNS_PER_ROW = 8
LEAST_JOINING = 100  # columns in a round, beside two for each row
MOST_ROUNDS = 100
PENALTY = 100  # times the largest cost


def is_worth_sifting(relaxation: Relaxation, higher_bits: int = 0) -> bool:
    """An integer counts once, since its bits are wanted together."""
    count = len(relaxation.values) - len(relaxation.search.engine.trail) - higher_bits
    return not relaxation.waiting and count >= max(LEAST_COLUMNS, COLUMNS_PER_ROW * len(relaxation.active))


class Sifting:
    def __init__(self, highs: Highs) -> None:
        self.highs = highs
        self.small = Session(highs.engine, highs.side_thread)
        lp = self.lp = FloatLp(highs.relaxation, estimate_of(highs.relaxation))
        self.rows = FloatRows(highs.relaxation, lp.rows)
        self.rests = min(lp.lowers, lp.uppers, key=lambda bounds: lp.violations(bounds).sum()).copy()
        self.is_outside = lp.is_open.copy()
        self.columns = numpy.zeros(0, int)  # in the small relaxation, after the costly ones
        self.costly_rows = numpy.flatnonzero(lp.violations(self.rests))
        self.noise = numpy.random.default_rng(lp.engine.options.seed).uniform(1, 1.01, len(self.rests))
        self.rounds = 0

    def begin(self) -> None:
        lp, rows, nothing = self.lp, self.costly_rows, numpy.zeros(0)
        activities, ones = self.rows.sums(self.rows.coefficients * self.rests[self.rows.columns]), numpy.ones(len(rows))
        lowers, uppers = self.rows.lowers - activities, self.rows.uppers - activities
        self.small.add_rows(lowers, uppers, numpy.zeros(len(lowers)), nothing, nothing)
        costs, signs = ones * PENALTY * (1 + abs(lp.costs).max()), numpy.where(lowers[rows] > 0, 1.0, -1.0)
        self.small.add_columns(costs, 0 * ones, INFINITY * ones, numpy.arange(len(rows)), rows, signs)
        self.add(self.promising_columns())

    def promising_columns(self) -> Array:
        """The best of each row, since the best of all are often alike, and then the best of all."""
        lp = self.lp
        gains = lp.reduced_costs() * (2 * self.rests - 1) * self.noise * self.is_outside
        candidates = numpy.flatnonzero(gains > 1e-7)
        lp.engine.work += 8 * lp.pass_work
        if len(candidates) <= (most := LEAST_JOINING + len(lp.rows)):
            return candidates
        term_gains = gains[self.rows.columns]
        row_gains = numpy.maximum.reduceat(term_gains, self.rows.starts).clip(1e-7)
        best_of_rows = self.rows.columns[term_gains == row_gains[self.rows.term_rows]]
        return numpy.union1d(best_of_rows, candidates[numpy.argpartition(-gains[candidates], most)[:most]])

    def add(self, columns: Array) -> None:
        lp, was_outside = self.lp, self.is_outside.copy()
        self.is_outside[columns] = False
        terms = numpy.flatnonzero((was_outside != self.is_outside)[self.rows.columns])
        terms = terms[numpy.argsort(self.rows.columns[terms], kind="stable")]
        starts, rests = numpy.searchsorted(self.rows.columns[terms], columns), self.rests[columns]
        rows, coefficients = self.rows.term_rows[terms], self.rows.coefficients[terms]
        self.small.add_columns(lp.costs[columns], -rests, 1 - rests, starts, rows, coefficients)
        self.columns = numpy.concatenate([self.columns, columns])

    def run_round(self) -> bool:
        """Says whether to go on."""
        with suppress(*ERRORS):
            if self.rounds == 0:
                self.begin()
            self.rounds += 1
            outcome = self.small.solve_in_part()
            if outcome == UNFINISHED:
                return self.rounds < MOST_ROUNDS
            if outcome == OPTIMAL:
                self.small.fetch_duals(self.lp.method.dual.results)
                columns = self.promising_columns()
                if len(columns) > 0 and self.rounds < MOST_ROUNDS:
                    self.add(columns)
                    return True
                self.hand_over()
        return False

    def hand_over(self) -> None:
        """A row's slack takes the place of its costly column."""
        column_places, row_places = self.small.basis()
        places, first = numpy.where(self.rests > 0, AT_UPPER, AT_LOWER), len(self.costly_rows)
        places[self.columns] = column_places[first:]
        row_places[self.costly_rows[column_places[:first] == BASIC]] = BASIC
        self.highs.set_basis(places, row_places)
