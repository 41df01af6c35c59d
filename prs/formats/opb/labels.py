"""What can open a statement in OPB: labels, and keywords such as `min:`."""

from prs.formats.opb.tokens import AT_SIGN, COLON, QUOTE, SEMICOLON, TILDE, advance, literals_end, quoted_end, word_end
from prs.formats.scanning import LINE_FEED, LOWER_CASE, SPACE, TAB, Cursor
from prs.native import Byte, Bytes, Struct, Vector, inline, kernel

NO_GOAL, MINIMISE, MAXIMISE, SOFT, PRESERVED = range(5)
# Keywords as numbers, since kernels have no strings.
MIN_WORD, MINIMIZE_WORD, MINIMISE_WORD, MAX_WORD, MAXIMIZE_WORD, MAXIMISE_WORD, SOFT_WORD = map(
    int.from_bytes, (b"min", b"minimize", b"minimise", b"max", b"maximize", b"maximise", b"soft")
)
PRESERVE_WORD, LETTER_D = int.from_bytes(b"preserve"), ord("d")


class Labels(Struct):
    text: Vector[Byte]  # each `@name` and a line feed
    ids: Vector[int]  # in a proof


@kernel
def goal_named(word: Bytes) -> int:
    code = 0
    for index in range(len(word)):
        if index == 8 or word[index] > TILDE:
            is_preserved = code == PRESERVE_WORD and len(word) == 9 and word[8] | LOWER_CASE == LETTER_D
            return PRESERVED if is_preserved else NO_GOAL
        code = code << 8 | word[index] | LOWER_CASE
    if code == MIN_WORD or code == MINIMIZE_WORD or code == MINIMISE_WORD:
        return MINIMISE
    if code == MAX_WORD or code == MAXIMIZE_WORD or code == MAXIMISE_WORD:
        return MAXIMISE
    return SOFT if code == SOFT_WORD else NO_GOAL


@kernel
def keep_label(labels: Labels, label: Bytes, id: int) -> None:
    for character in label:
        labels.text.push(character)
    labels.text.push(LINE_FEED)
    labels.ids.push(id)


@inline
def parse_labels(cursor: Cursor, text: Bytes, labels: Labels, id: int) -> int:
    """Pass each `@name`, which takes the next id after `id`, and a `name:`. Returns the goal of the latter."""
    while True:
        start = cursor.position
        end = quoted_end(text, start) if text[start] == QUOTE else word_end(text, start)
        after = end
        while text[after] == SPACE or text[after] == TAB:
            after += 1
        if end > start and text[after] == COLON:
            advance(cursor, text, after + 1)
            goal = goal_named(text[start:end])
            is_row = goal == PRESERVED and text[literals_end(text, cursor.position)] != SEMICOLON
            return NO_GOAL if is_row else goal
        if text[start] != AT_SIGN:
            return NO_GOAL
        id += 1
        keep_label(labels, text[start:end], id)
        advance(cursor, text, end)
