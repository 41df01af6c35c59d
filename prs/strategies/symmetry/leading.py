"""Taking a solution to a symmetric one that satisfies the breaking constraints.

While some comparison fails, its symmetry is applied. That keeps the rows and the cost, and moves up in the order.
"""

from prs.native import Int8, Int32, Span, Struct, Vector, entry, kernel
from prs.strategies.goal import is_true_in


class Move(Struct):
    """A symmetry: the literals that it moves, one for each variable, and their images."""

    literals: Vector[Int32]
    images: Vector[Int32]
    compared: Vector[Int32]  # pairs of a literal and its image: at the first that differs, the literal must be true


class Moves(Struct):
    moves: Vector[Move]
    values: Vector[Int8]  # by variable
    taken: Vector[Int8]


@kernel
def is_ahead_of_image(move: Move, values: Span[Int8]) -> bool:
    for place in range(0, len(move.compared), 2):
        if is_true_in(values, move.compared[place]) != is_true_in(values, move.compared[place + 1]):
            return is_true_in(values, move.compared[place])
    return True


@kernel
def make_move(moves: Moves, move: Move) -> None:
    moves.taken.clear()
    for image in move.images:
        moves.taken.push(is_true_in(moves.values, image))
    for place in range(len(move.literals)):
        moves.values[move.literals[place] >> 1] = moves.taken[place] ^ (move.literals[place] & 1)


@entry
def lead_values(moves: Moves, budget: int) -> int:
    """Each move makes the values lexicographically greater, so this ends. Returns the work done."""
    work, has_moved = 0, True
    while has_moved and work < budget:
        has_moved = False
        for move in moves.moves:
            work += 1 + (len(move.compared) >> 2)
            if not is_ahead_of_image(move, moves.values):
                make_move(moves, move)
                work += len(move.literals)
                has_moved = True
    return work
