"""Which pairs of facts may hold together: the fixpoint of Haslum and Geffner's h2, on a matrix of bits.

An action whose preconditions may hold pairwise pairs its additions with each other and with all that can outlast it.
The matrix stays symmetric and only grows. A pair that it lacks at the end is in no reachable state.
"""

from prs.native import Int32, Span, Struct, Vector, bit_length, copy_items, entry, inline, kernel
from prs.planning.lists import Lists, list_at, list_count

WORD_BITS = 32  # of 64, so that words stay positive and Python can read a row as one number


class Pairs(Struct):
    preconditions: Lists  # by action
    additions: Lists
    deletions: Lists
    width: int  # words in a row
    matrix: Vector[int]  # a row for each fact: those that may hold beside it
    reached: Vector[int]  # its diagonal
    after: Vector[int]  # what may hold after the action at hand
    is_applicable: Vector[bool]


@inline
def row_of(pairs: Pairs, fact: int) -> Span[int]:
    return pairs.matrix[fact * pairs.width : (fact + 1) * pairs.width]


@inline
def set_bit(words: Span[int], fact: int) -> None:
    words[fact // WORD_BITS] |= 1 << fact % WORD_BITS


@kernel
def make_true(pairs: Pairs, facts: Span[Int32]) -> bool:
    """Pair the facts with each other and with all of `after`. True if any pair is new."""
    after, has_grown = pairs.after[:], False
    for fact in facts:
        set_bit(after, fact)
        set_bit(pairs.reached, fact)
    for fact in facts:
        row = row_of(pairs, fact)
        for word in range(pairs.width):
            new = after[word] & ~row[word]
            row[word] |= new
            while new != 0:
                bit = bit_length(new) - 1
                set_bit(row_of(pairs, word * WORD_BITS + bit), fact)
                new, has_grown = new ^ (1 << bit), True
    return has_grown


@kernel
def may_hold_together(pairs: Pairs, facts: Span[Int32]) -> bool:
    for fact in facts:
        row = row_of(pairs, fact)
        for other in facts:
            if row[other // WORD_BITS] >> other % WORD_BITS & 1 == 0:
                return False
    return True


@kernel
def find_survivors(pairs: Pairs, action: int) -> None:
    after = pairs.after[:]
    copy_items(after, pairs.reached)
    for fact in list_at(pairs.preconditions, action):
        row = row_of(pairs, fact)
        for word in range(len(after)):
            after[word] &= row[word]
    for fact in list_at(pairs.deletions, action):
        after[fact // WORD_BITS] &= ~(1 << fact % WORD_BITS)


@entry
def start_pairs(pairs: Pairs, fact_count: int, initial: Span[Int32]) -> None:
    pairs.width = fact_count // WORD_BITS + 1
    pairs.matrix.resize(fact_count * pairs.width)
    pairs.reached.resize(pairs.width)
    pairs.after.resize(pairs.width)
    pairs.is_applicable.resize(list_count(pairs.preconditions))
    make_true(pairs, initial)


@entry
def extend_pairs(pairs: Pairs) -> bool:
    """Try every action once. False at the fixpoint."""
    has_grown = False
    for action in range(len(pairs.is_applicable)):
        if pairs.is_applicable[action] or may_hold_together(pairs, list_at(pairs.preconditions, action)):
            pairs.is_applicable[action] = True
            find_survivors(pairs, action)
            if make_true(pairs, list_at(pairs.additions, action)):
                has_grown = True
    return has_grown
