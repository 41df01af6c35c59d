"""The database as the exact path sees it: inequalities of any size go in and come out."""

from array import array
from collections.abc import Iterable, Mapping, Sequence

from prs.native import int32s
from prs.problem.digits import integer_text
from prs.problem.rows import AT_LEAST, AT_MOST, Rows
from prs.proof.checker import database, trials
from prs.proof.checker.constraints import CLAUSE, DIGIT_BITS, LIMIT, WIDE, Constraint, Trail, fill_constraint
from prs.proof.checker.fast import Machine, load_rows
from prs.proof.checker.images import select_doubtful
from prs.proof.checker.implication import any_implies
from prs.proof.checker.inequality import Inequality
from prs.proof.checker.verdict import Rejection

DIGIT_BYTES = DIGIT_BITS // 8


def to_digits(numbers: Iterable[int], width: int) -> "array[int]":
    raw = b"".join(number.to_bytes(DIGIT_BYTES * width, "little", signed=True) for number in numbers)
    return array("q", array("I", raw))


def from_digits(digits: Iterable[int], width: int) -> list[int]:
    raw, size = array("I", digits).tobytes(), DIGIT_BYTES * width
    return [int.from_bytes(raw[start : start + size], "little", signed=True) for start in range(0, len(raw), size)]


class Store:
    def __init__(self, machine: Machine, limit: int = LIMIT) -> None:
        """A constraint whose numbers reach `limit` is stored wide."""
        self.machine = machine
        self.database = machine.database
        self.constraints = self.database.constraints
        self.limit = limit
        self.draft = Constraint()

    def load(self, rows: Rows, compiled: bool) -> None:
        loaded = 0
        for index in sorted(rows.wide) if compiled else range(len(rows)):
            load_rows(self.machine, rows.packed, loaded, index)
            loaded = index + 1
            terms, relation, bound, _ = rows[index]
            if relation != AT_MOST:
                self.add(Inequality.normalised(terms, bound), core=True)
            if relation != AT_LEAST:
                self.add(Inequality.normalised([(-weight, literal) for weight, literal in terms], -bound), core=True)
        load_rows(self.machine, rows.packed, loaded, len(rows))
        self.database.input_count = self.database.last_id

    def drafted(self, inequality: Inequality) -> Constraint:
        """The kernels' form of an inequality, good until the next call."""
        numbers, degree = inequality.terms.values(), inequality.degree
        total = sum(numbers)
        if max(total, abs(degree)) < self.limit:
            width, packed = 0, array("q", numbers)
        else:
            width = (total + abs(degree)).bit_length() // DIGIT_BITS + 1
            degree, packed = 0, to_digits([*numbers, degree, 0], width)
        fill_constraint(self.draft, int32s(inequality.terms), packed, degree, width)  # type: ignore[arg-type]
        return self.draft

    def add(self, inequality: Inequality, core: bool = False) -> None:
        database.add_constraint(self.database, self.drafted(inequality), core)

    def index_of(self, id: int) -> int:
        index = database.find_constraint(self.database, id) if abs(id) < LIMIT else database.MISSING
        if index == database.MISSING:
            known = 0 < abs(id) <= self.database.last_id
            raise Rejection(f"constraint {integer_text(id)} {'is no longer there' if known else 'does not exist'}")
        return index

    def at(self, index: int) -> Inequality:
        constraint = self.constraints[index]
        kind = constraint.kind
        if kind == CLAUSE:
            return Inequality(dict.fromkeys(constraint.literals, 1), 1)
        if kind == WIDE:
            *coefficients, degree, _ = from_digits(constraint.coefficients, constraint.width)
        else:
            coefficients, degree = list(constraint.coefficients), constraint.degree
        return Inequality(dict(zip(constraint.literals, coefficients, strict=True)), degree)

    def between(self, start: int, end: int) -> list[int]:
        """The indexes of the constraints in use with ids from `start` to before `end`."""
        database.select_range(self.database, *(database.first_index_from(self.database, id) for id in (start, end)))
        return list(self.database.selection)

    def newest_first(self) -> list[int]:
        return self.between(1, LIMIT)[::-1]

    def containing(self, literals: Iterable[int], only_core: bool = False) -> list[int]:
        database.select_containing(self.database, int32s(literals), only_core)
        return list(self.database.selection)

    def doubtful(self, indexes: Iterable[int], witness: Mapping[int, int]) -> list[int]:
        """Those constraints whose image under the witness is not plainly implied by another."""
        select_doubtful(self.database, int32s(indexes), int32s(witness), int32s(witness.values()))
        return list(self.database.selection)

    def is_rup(self, claim: Inequality, hints: Sequence[int] | None = None) -> bool:
        negation = self.drafted(claim.negation())
        if hints is None:
            return trials.refutes(self.database, negation)
        return trials.hints_refute(self.database, negation, int32s(hints))

    def any_implies(self, premises: Sequence[int], goal: Inequality, trail: Trail | None = None) -> bool:
        """Whether a constraint at one of the indexes implies the goal, with the values of `trail` put into both."""
        trail = trail or self.database.blank
        if self.drafted(goal).kind != WIDE:
            if any_implies(self.database, int32s(premises), self.draft, trail):
                return True
            premises = [index for index in premises if self.constraints[index].kind == WIDE]
        values = trail.values.view()
        goal = goal.restricted(values)
        return goal.degree <= 0 or any(self.at(index).restricted(values).implies(goal) for index in premises)
