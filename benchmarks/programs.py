"""MPS and LP files as floating-point solvers see them, to check the answers of the peers that read them."""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from benchmarks.instances import TOLERANCE


def lies_between(lower: float, value: float, upper: float, size: float) -> bool:
    slack = TOLERANCE * max(1.0, size)
    return lower - slack <= value <= upper + slack


class FloatProgram:
    def __init__(self, path: Path, lp: Any) -> None:
        self.path = path  # uncompressed
        self.lp = lp
        self.sense = int(lp.sense_)  # as in a heat

    def check(self, named: Mapping[str, float]) -> tuple[str, str]:
        """The objective's value, and what is wrong. Integers are rounded first, so a big-M cannot hide a fault."""
        lp, names = self.lp, list(self.lp.col_names_)
        if not named.keys() >= set(names):
            return "", "the model does not give each variable one value"
        values = [named[name] for name in names]
        for column, kind in enumerate(lp.integrality_):
            if kind.name == "kInteger":
                if abs(values[column] - round(values[column])) > 10 * TOLERANCE:
                    return "", f"the model gives the integer {names[column]} the value {values[column]}"
                values[column] = round(values[column])
        for name, lower, value, upper in zip(names, lp.col_lower_, values, lp.col_upper_, strict=True):
            if not lies_between(lower, value, upper, abs(value)):
                return "", f"the model breaks a bound of {name}"
        terms: list[list[float]] = [[] for _ in range(lp.num_row_)]
        starts, rows, coefficients = lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_
        for column, value in enumerate(values):
            for place in range(starts[column], starts[column + 1]) if value else ():
                terms[rows[place]].append(coefficients[place] * value)
        for row, (lower, products, upper) in enumerate(zip(lp.row_lower_, terms, lp.row_upper_, strict=True)):
            if not lies_between(lower, math.fsum(products), upper, max(map(abs, products), default=0.0)):
                return "", f"the model breaks row {row + 1}"
        costs = [cost * value for cost, value in zip(lp.col_cost_, values, strict=True)]
        return f"{math.fsum([lp.offset_, *costs]):.15g}", ""


def read_program(path: Path) -> FloatProgram | None:
    """None if HiGHS cannot read it, or finds more than linear rows over integer and continuous variables."""
    import highspy

    from benchmarks.peers.highs import new_highs

    highs = new_highs()
    if highs.readModel(str(path)) == highspy.HighsStatus.kError or highs.getHessianNumNz():
        return None
    highs.ensureColwise()
    lp = highs.getLp()
    is_plain = all(kind.name in ("kInteger", "kContinuous") for kind in lp.integrality_)
    return FloatProgram(path, lp) if is_plain and lp.num_col_ else None
