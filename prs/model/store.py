"""A model's rows and objective, in the form that the solver takes."""

from prs.formats.source import Source
from prs.model.symbols import SymbolTable
from prs.problem.problem import Objective, Problem
from prs.problem.rows import Term
from prs.problem.verify import verify_model


class Store:
    def __init__(self, symbols: SymbolTable, source: Source | None = None) -> None:
        self.symbols = symbols
        self.source = source
        self.problem = source.problem if source else Problem()
        self.stated_objective = self.problem.objective
        self.scale = source.scale if source else 1  # a cost divided by this is the value of the user's objective
        self.penalties: list[Term] = []
        self.is_objective_stale = False

    def state_objective(self, objective: Objective | None, scale: int) -> None:
        self.stated_objective, self.scale, self.is_objective_stale = objective, scale, True

    def add_penalty(self, weight: int, literal: int) -> None:
        self.is_objective_stale = True
        self.penalties.append((weight, literal))

    def catch_up(self) -> None:
        """Bring `problem` up to date. No solver may be reading it."""
        if self.symbols.waiting:
            self.pack_waiting()
        self.problem.variable_count = len(self.symbols.names)
        if self.is_objective_stale:
            self.problem.objective, self.is_objective_stale = self.whole_objective(), False

    def whole_objective(self) -> Objective | None:
        if not self.penalties:
            return self.stated_objective
        terms, constant = self.stated_objective or Objective([])
        penalties = [(weight * abs(self.scale), literal) for weight, literal in self.penalties]
        return Objective([*terms, *penalties], constant)

    def pack_waiting(self) -> None:
        """Ctrl-C at any point here loses no row. At worst some are packed twice."""
        waiting = self.symbols.waiting[:]
        self.problem.rows.extend(waiting)
        del self.symbols.waiting[: len(waiting)]

    def tidy(self, model: bytes) -> bytes:
        """A file's helpers, unlike the model's own, can be true without need."""
        return self.source.tidy(model) if self.source else model

    def verified(self, model: bytes, assumed: list[int]) -> bytes:
        model = self.tidy(model)
        verify_model(self.problem.rows, assumed, model)
        return model
