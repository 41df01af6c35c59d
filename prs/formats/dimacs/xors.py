"""An XOR line as clauses. A long one is cut into a chain of short ones, each of which a helper sums up."""

from prs.encode.switches import Switches, push_switch
from prs.native import Int32, Vector, kernel
from prs.problem.packing import push_term
from prs.problem.rows import AT_LEAST, PackedRows, end_row

LINK = 4  # literals in one link of the chain; short enough for parity reasoning to recover it


@kernel
def push_odd_parity(packed: PackedRows, literals: Vector[Int32], first: int, line: int) -> None:
    """A clause against each way to make an even number of the literals from `first` on true."""
    size = len(literals) - first
    for pattern in range(1 << size):
        true_count = 0
        for place in range(size):
            true_count += pattern >> place & 1
        if true_count % 2 == 0:
            for place in range(size):
                push_term(packed, 1, literals[first + place] ^ (pattern >> place & 1))
            end_row(packed, AT_LEAST, 1, line)


@kernel
def push_xor(packed: PackedRows, switches: Switches, literals: Vector[Int32], first_helper: int, line: int) -> int:
    """Uses up `literals`. Returns the number of helpers that it took."""
    helper = 2 * first_helper
    while len(literals) > LINK:
        literals.push(helper ^ 1)
        first_row = len(packed.rows)
        push_odd_parity(packed, literals, len(literals) - LINK, line)
        for row in range(first_row, len(packed.rows)):
            if packed.literals[packed.rows[row].end - 1] == helper:
                push_switch(switches, helper, row)
        literals.truncate(len(literals) - LINK)
        literals.push(helper)
        helper += 2
    push_odd_parity(packed, literals, 0, line)
    literals.clear()
    return helper // 2 - first_helper
