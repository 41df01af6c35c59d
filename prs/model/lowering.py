"""From a model's nodes and constraints to calls of the encoder."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from prs.encode import circuits, different, functions, gates, scheduling, tables
from prs.encode.encoder import UNEQUAL, Encoder, Guard
from prs.encode.linear import require, truth_of
from prs.encode.sums import FALSE, TRUE, Sum, combine, indicator, weighted
from prs.encode.views import new_integer
from prs.model.meanings import OPPOSITES
from prs.model.symbols import Form, SymbolTable
from prs.problem.exact import at_least, at_most
from prs.problem.problem import Problem
from prs.problem.rows import AT_LEAST, AT_MOST, EQUAL


class SharedEncoder(Encoder):
    """Its variables are numbered among the user's."""

    def __init__(self, problem: Problem, symbols: SymbolTable) -> None:
        super().__init__(problem)
        self.symbols = symbols

    def new_literals(self, count: int) -> range:
        first = self.symbols.new_variables([None] * count)
        self.problem.variable_count = first + count
        return range(2 * first, 2 * (first + count), 2)


def _literal(flag: Sum) -> int:
    """The other way round from `indicator`."""
    return next(iter(flag.literals), FALSE) ^ flag.constant


def _tasks(items: Sequence[Sum]) -> list[scheduling.Task]:
    fields = zip(*[items[field:-1:4] for field in range(4)], strict=True)
    return [scheduling.Task(start, duration, demand, _literal(flag)) for start, duration, demand, flag in fields]


def _graph(items: Sequence[Sum], ends: Sequence[tuple[Any, Any]]) -> tuple[int, list[circuits.Arc]]:
    places = {node: place for place, node in enumerate(dict.fromkeys(node for arc in ends for node in arc))}
    arcs = [(places[tail], places[head], _literal(flag)) for (tail, head), flag in zip(ends, items, strict=True)]
    return len(places), arcs


FUNCTIONS: dict[str, Callable[[Encoder, list[Sum]], Sum]] = {
    "*": lambda encoder, items: functions.product(encoder, *items),
    "max": functions.maximum,
    "min": functions.minimum,
    "abs": lambda encoder, items: functions.absolute(encoder, items[0]),
    "element": lambda encoder, items: tables.element(encoder, items[:-1], items[-1]),
}
TRUTHS: dict[str, Callable[[Encoder, list[Sum], Any], int]] = {
    "compare": lambda encoder, items, relation: truth_of(encoder, items[0], relation),
    "&": lambda encoder, items, _: gates.all_of(encoder, map(_literal, items)),
    "|": lambda encoder, items, _: gates.any_of(encoder, map(_literal, items)),
    "^": lambda encoder, items, _: gates.differ(encoder, *map(_literal, items)),
    "bit": lambda encoder, items, place: functions.bit(encoder, items[0], place),
    "all_different": lambda encoder, items, _: different.truth_of_all_different(encoder, items),
    "table": tables.truth_of_table,
    "no_overlap": lambda encoder, items, _: scheduling.truth_of_no_overlap(encoder, _tasks(items)),
    "cumulative": lambda encoder, items, _: scheduling.truth_of_cumulative(encoder, _tasks(items), items[-1]),
    "circuit": lambda encoder, items, ends: circuits.truth_of_circuit(encoder, *_graph(items, ends)),
}
# By kind, and by whether it must hold or fail: what is cheaper than its truth value, and propagates better.
REQUIREMENTS: dict[tuple[str, bool], Callable[[Encoder, list[Sum], Any, Guard], None]] = {
    ("compare", True): lambda encoder, items, relation, guard: require(encoder, items[0], relation, guard),
    ("compare", False): lambda encoder, items, relation, guard: require(
        encoder, items[0] - OPPOSITES[relation][1], OPPOSITES[relation][0], guard
    ),
    ("^", True): lambda encoder, items, _, guard: require(encoder, items[0] - items[1], UNEQUAL, guard),
    ("^", False): lambda encoder, items, _, guard: require(encoder, items[0] - items[1], EQUAL, guard),
    ("all_different", True): lambda encoder, items, _, guard: different.require_all_different(encoder, items, guard),
    ("table", True): tables.require_table,
    ("table", False): tables.forbid_table,
    ("no_overlap", True): lambda encoder, items, _, guard: scheduling.require_no_overlap(encoder, _tasks(items), guard),
    ("cumulative", True): lambda encoder, items, _, guard: scheduling.require_cumulative(
        encoder, _tasks(items), items[-1], guard
    ),
    ("circuit", True): lambda encoder, items, ends, guard: circuits.require_circuit(
        encoder, *_graph(items, ends), guard
    ),
}


class Lowering:
    def __init__(self, symbols: SymbolTable, problem: Problem) -> None:
        self.symbols = symbols
        self.encoder = SharedEncoder(problem, symbols)
        self.sums: dict[int, Sum] = {}  # of the nodes that have been needed, by their variable
        self.integers: list[int] = []  # the user's among them, until the store has noted their literals

    @property
    def is_unfinished(self) -> bool:
        encoder = self.encoder
        has_new_integers = self.integers or len(encoder.integers) > encoder.spelled_count
        return bool(has_new_integers or encoder.waiting or encoder.comparisons or encoder.postponed)

    def prepare(self, codes: Iterable[int]) -> None:
        encoder, symbols = self.encoder, self.symbols
        for variable in symbols.nodes_within(codes, self.sums):
            kind, _, detail, bounds = symbols.nodes[variable]
            items = [self.prepared_sum(*form) for form in symbols.operands_of(variable)]
            if bounds is None:
                self.sums[variable] = indicator(TRUTHS[kind](encoder, items, detail))
            elif kind == "integer":
                self.integers.append(variable)
                self.sums[variable] = new_integer(encoder, *bounds, detail)
            else:
                self.sums[variable] = FUNCTIONS[kind](encoder, items)

    def prepared_sum(self, terms: Sequence[int], constant: int) -> Sum:
        if len(terms) == 2 and terms[0] == 1 and terms[1] < 0 and not terms[1] & 1:
            return self.sums[terms[1] >> 1] + constant
        plain, parts = [], []
        for weight, code in zip(terms[::2], terms[1::2], strict=True):
            if code >= 0:
                plain.append((weight, code))
            else:
                parts.append((-weight if code & 1 else weight, self.sums[code >> 1]))
                constant += weight * (code & 1)
        return combine([(1, weighted(plain, constant)), *parts]) if parts else weighted(plain, constant)

    def sum_of(self, terms: Sequence[int], constant: int = 0) -> Sum:
        if any(code < 0 and code >> 1 not in self.sums for code in terms[1::2]):
            self.prepare(terms[1::2])
        return self.prepared_sum(terms, constant)

    def literal_of(self, code: int) -> int:
        """It may be TRUE or FALSE."""
        if code >= 0:
            return code
        if code >> 1 not in self.sums:
            self.prepare([code])
        return _literal(self.sums[code >> 1]) ^ (code & 1)

    def require(self, form: Form, relation: int, excuses: Sequence[int], tag: int) -> None:
        """`form ? 0`, unless one of the excuses holds."""
        guard = Guard(tag, tuple(map(self.literal_of, excuses)))
        codes = form.codes
        if relation in (AT_LEAST, AT_MOST) and min(codes, default=0) >= 0:  # the usual `implies`, by a shorter way
            side = at_least if relation == AT_LEAST else at_most
            self.encoder.inequality(side(zip(form.terms[::2], codes, strict=True), -form.constant), guard)
            return
        is_count = set(form.terms[::2]) == {1} and all(map(self.symbols.is_condition, codes))
        if is_count and (relation, form.constant) == (AT_LEAST, -1):
            self.require_any(codes, guard)
        elif is_count and (relation, form.constant) == (AT_MOST, 0):
            for code in codes:
                self.require_any([code ^ 1], guard)
        else:
            require(self.encoder, self.sum_of(*form), relation, guard)

    def require_any(self, codes: Sequence[int], guard: Guard) -> None:
        """The last node among them needs no truth value: it is required, with the others as its excuses."""
        clauses = [(codes, guard)]
        while clauses:
            codes, guard = clauses.pop()
            last = next((code for code in reversed(codes) if code < 0 and code >> 1 not in self.sums), FALSE)
            guard = guard.unless(*[self.literal_of(code) for code in codes if code != last])
            if last == FALSE or TRUE in guard.excuses:
                self.encoder.clause([], guard)
                continue
            kind, _, detail, _ = self.symbols.nodes[last >> 1]
            operands, holds = self.symbols.operands_of(last >> 1), not last & 1
            if kind in ("&", "|"):
                parts = [form.codes[0] ^ (last & 1) for form in operands]
                clauses += [([part], guard) for part in parts] if holds == (kind == "&") else [(parts, guard)]
            elif (kind, holds) in REQUIREMENTS:
                REQUIREMENTS[kind, holds](self.encoder, [self.sum_of(*form) for form in operands], detail, guard)
            else:
                self.encoder.clause([self.literal_of(last)], guard)
