"""Rows that arrive one by one from Python."""

from collections.abc import Sequence

from prs.formats.packing import Batch, splice_batch
from prs.incremental import verify_model
from prs.problem.problem import Problem
from prs.problem.rows import AT_LEAST, PACKED_LIMIT, PackedRows, Row


class Collector:
    """It packs rows many at a time, because a call into compiled code costs more than a short row does."""

    def __init__(self, variable_count: int = 0) -> None:
        self.problem = Problem(variable_count)
        self.waiting: list[tuple[Sequence[int], Sequence[int], int]] = []

    def __len__(self) -> int:
        return len(self.problem.rows) + len(self.waiting)

    def add_at_least(self, coefficients: Sequence[int], literals: Sequence[int], bound: int) -> None:
        if abs(bound) + sum(map(abs, coefficients)) < PACKED_LIMIT:
            self.waiting.append((coefficients, literals, bound))
        else:
            self.problem.rows.append(Row(list(zip(coefficients, literals, strict=True)), AT_LEAST, bound))

    def add_clause(self, literals: Sequence[int]) -> None:
        self.waiting.append(((1,) * len(literals), literals, 1))

    def pack(self) -> None:
        """Bring `problem` up to date."""
        if not self.waiting:
            return
        batch, rows = Batch(), self.waiting
        batch.headings.extend([item for _, literals, bound in rows for item in (0, len(literals), AT_LEAST, bound, 0)])
        batch.coefficients.extend([coefficient for coefficients, _, _ in rows for coefficient in coefficients])
        batch.literals.extend([literal for _, literals, _ in rows for literal in literals])
        splice_batch(self.problem.rows.packed, PackedRows(), batch, False)
        rows.clear()

    def verify(self, model: bytes | None, assumptions: Sequence[int]) -> None:
        if model is not None:
            verify_model(self.problem.rows, assumptions, model)
