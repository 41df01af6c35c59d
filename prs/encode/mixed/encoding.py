"""From a mixed-integer program to a 0-1 problem with the same optimum, or to a refusal.

1. `system.py` unpacks the constraints that need thought.
2. `integrality.py` turns the continuous columns into integers.
3. `bounding.py` closes the ranges.
4. `bits.py` hands it all to the encoder.
"""

from typing import NamedTuple

from prs.encode.mixed.bits import Encoding
from prs.encode.mixed.program import Program
from prs.encode.mixed.system import System
from prs.solve.limits import Limits


class Encoded(NamedTuple):
    encoding: Encoding
    narrowed: int | None  # a column whose range keeps an optimum, but not every assignment of the integers
    premises: list[int]  # lines that the ranges and steps may depend on


def encode(program: Program, limits: Limits | None = None) -> Encoded:
    """Raises RefusalError, or StoppedError."""
    system, narrowed, premises = System(program), None, []
    if system.flexible:
        from prs.encode.mixed.integrality import make_integral

        make_integral(system)
    system.make_whole()
    if system.flexible.keys() - system.product_columns():
        from prs.encode.mixed.bounding import close_ranges

        narrowed, premises = close_ranges(system, limits or Limits()), premises_of(system)
    return Encoded(Encoding(system), narrowed, premises)


def premises_of(system: System) -> list[int]:
    program = system.program
    rows = [*system.rows, *(row for rows in system.bounding_rows.values() for row in rows)]
    others = [each.line for each in program.extrema] + [each.line for each in program.ordered_sets]
    return sorted({*others, *(program.rows.lines[row] for row in rows)})
