"""A model's constraints and objective, and the problem that the solver gets for them.

Rows over plain literals go there as they are. All else waits for the next question, so that the encoder sees every use
of an integer before it chooses its literals.
"""

import copy
import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple, TypeVar

from prs.encode.choosing import finish, objective_of, spelled
from prs.encode.views import names_of
from prs.formats.source import Source
from prs.model.declarations import Declarations
from prs.model.lowering import Lowering
from prs.model.symbols import Form, SymbolTable, made_whole
from prs.problem.packing import copy_of
from prs.problem.problem import Objective, Problem
from prs.problem.rows import Flat, FlatRow, flattened, pairs
from prs.problem.verify import FAULT, verify_model

Item = TypeVar("Item")


class Statement(NamedTuple):
    """Its tag goes in the place of a line. Lines of a file are positive, and the user's constraints count down."""

    form: Form  # which is compared with 0
    relation: int
    excuses: tuple[int, ...]
    tag: int


class Store:
    def __init__(self, symbols: SymbolTable, source: Source | None = None) -> None:
        self.symbols = symbols
        self.source = source
        self.problem = source.problem if source else Problem()
        self.declared = Declarations(symbols)
        self.lowering = Lowering(symbols, self.problem)
        self.rows: list[FlatRow] = []  # that wait to be packed
        self.statements: list[Statement] = []  # that wait to be encoded
        self.seen_count = 0  # of the declared variables, by the encoder
        # The next two may hold fractions and nodes.
        self.stated_objective = self.problem.objective
        self.penalties: Flat = []
        self.stated_scale = source.scale if source else 1  # the stated cost divided by this is the user's objective
        self.scale = self.stated_scale  # likewise for the problem's cost
        self.objective_version = self.lowered_version = 0
        self.tour_count = 0  # of those that have seen the objective

    def state_objective(self, objective: Objective | None, scale: int) -> None:
        self.stated_objective, self.stated_scale = objective, scale
        self.objective_version += 1

    def add_penalties(self, penalties: Flat) -> None:
        self.penalties += penalties
        self.objective_version += 1

    def catch_up(self, codes: Iterable[int] = ()) -> None:
        """Bring `problem` up to date, with literals for those nodes too. No solver may be reading it.

        Ctrl-C at any point here loses nothing. At worst some rows are written twice.
        """
        if self.rows:
            self.pack_rows()
        if self.symbols.nodes:
            for code in codes:
                self.literal_of(code)
        is_new = len(self.declared.variables) > self.seen_count or self.lowered_version != self.objective_version
        if is_new or self.statements or self.lowering.is_unfinished:
            self.encode()
        self.problem.variable_count = len(self.symbols.names)

    def pack_rows(self) -> None:
        rows = self.rows[:]
        self.problem.rows.extend(rows)
        del self.rows[: len(rows)]

    def encode(self) -> None:
        lowering, statements, declared = self.lowering, self.statements[:], self.declared.variables[self.seen_count :]
        lowering.prepare([2 * variable for variable in declared if variable < 0])
        for statement in statements:
            lowering.require(*statement)
        del self.statements[: len(statements)]
        if self.lowered_version != self.objective_version or len(lowering.encoder.tours) > self.tour_count:
            self.lower_objective()
        finish(lowering.encoder)
        self.spell()
        self.seen_count += len(declared)

    def lower_objective(self) -> None:
        version, encoder = self.objective_version, self.lowering.encoder
        objective, factor = self.stated_objective, 1
        if self.penalties or (objective and (self.symbols.nodes or self.symbols.has_fractions)):
            terms, constant = objective or Objective([])
            penalties = [(weight * abs(self.stated_scale), code) for weight, code in pairs(self.penalties[:])]
            flat = flattened([*terms, *penalties])
            factor = math.lcm(*{number.denominator for number in (constant, *flat[::2])})
            objective = objective_of(encoder, self.lowering.sum_of(made_whole(flat, factor), int(constant * factor)))
        self.problem.objective, self.scale = objective, self.stated_scale * factor
        self.lowered_version, self.tour_count = version, len(encoder.tours)

    def spell(self) -> None:
        """Note where solutions hold the integers that are new to the encoder."""
        integers = self.lowering.integers[:]
        for variable in integers:
            self.declared.spellings[variable] = spelled(self.lowering.encoder, self.lowering.sum_of((1, 2 * variable)))
        del self.lowering.integers[: len(integers)]

    def literal_of(self, code: int) -> int:
        """The problem's, once `catch_up` has been given the code."""
        return code if code >= 0 else self.lowering.encoder.solid(self.lowering.literal_of(code))

    def resolved(self, items: Mapping[int, Item]) -> Mapping[int, Item]:
        """Catch up, and give the items by the problem's literals in place of their codes."""
        self.catch_up(items)
        return {self.literal_of(code): item for code, item in items.items()} if self.symbols.nodes else items

    def projection(self, codes: list[int]) -> list[int]:
        """Catch up, and give 0-1 variables that settle those variables, and that those settle."""
        conditions = [code for code in codes if self.symbols.is_condition(code)]
        self.lowering.prepare(codes)
        self.catch_up(conditions)
        spellings = [self.declared.spellings[code >> 1] for code in codes if not self.symbols.is_condition(code)]
        literals = [*map(self.literal_of, conditions), *[literal for each in spellings for literal in each.literals]]
        return list(dict.fromkeys(literal >> 1 for literal in literals))

    def own_variables(self) -> list[int]:
        """The 0-1 variables that make up the user's, as far as the problem has them."""
        own, spellings = [], self.declared.spellings
        for variable in self.declared.variables:
            own += [x >> 1 for x in spellings[variable].literals] if variable in spellings else [variable]
        return [variable for variable in own if 0 <= variable < self.problem.variable_count]

    def hinted_literals(self, values: dict[int, int]) -> list[int]:
        """Catch up, and give the literals that say that the variables with those codes have those values."""
        self.projection(list(values))
        literals = []
        for code, value in values.items():
            spelling = self.declared.spellings.get(code >> 1)
            literals += spelling.pattern_of(value) if spelling else [self.literal_of(code) ^ (not value)]
        return literals

    def name_literals(self) -> None:
        """Those of the integers get their names only when someone will read them."""
        for variable, name in names_of(self.lowering.encoder).items():
            self.symbols.names[variable] = name

    def copy(self) -> "Store":
        """Helpers are numbered among the variables that copies share, so those that all need are made just once."""
        if self.statements:
            self.catch_up()
        other, problem = copy.copy(self), self.problem
        other.problem = Problem(problem.variable_count, copy_of(problem.rows), problem.objective)
        other.lowering = copy.deepcopy(self.lowering, {id(problem): other.problem, id(self.symbols): self.symbols})
        other.declared = self.declared.copy()
        other.rows, other.statements, other.penalties = self.rows[:], self.statements[:], self.penalties[:]
        if self.source:
            other.source = copy.copy(self.source)
            other.source.problem = other.problem
        return other

    def tidy(self, model: bytes) -> bytes:
        """A file's helpers can be true without need."""
        return self.source.tidy(model) if self.source else model

    def verified(self, model: bytes, assumed: list[int]) -> bytes:
        model = self.tidy(model)
        verify_model(self.problem.rows, assumed, model)
        if self.source and not self.source.is_solved_by(model):
            raise RuntimeError(FAULT)
        return model
