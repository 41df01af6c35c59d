"""How large an input may be. docs/formats.md states each limit."""

from prs.native import entry
from prs.problem.literals import MOST_VARIABLES

MOST_BYTES = 16 << 30  # once unpacked
MOST_LINES = (1 << 31) - 2
MOST_DIGITS = 100_000
LARGEST_EXPONENT = 1000
MOST_FACTORS = 100_000
MOST_INTEGER_BITS = 1024  # in the range of one variable of an MPS or LP file
# An archive may unpack to this many bytes, or to so many times its own size if that is more.
FREE_UNPACKED_BYTES = 256 << 20
LARGEST_EXPANSION = 1000
FREE_UNUSED_VARIABLES = 1 << 22
FREE_GAPS = 1 << 16  # numbers that a DIMACS file skips, and that no header declares

TOO_MANY_VARIABLES = f"more than the limit of {MOST_VARIABLES} variables"


@entry
def is_credible(variable_count: int, file_size: int) -> bool:
    """Whether a file of this size can have so many variables. A bare claim must not cost much memory."""
    return variable_count <= min(MOST_VARIABLES, FREE_UNUSED_VARIABLES + file_size)
