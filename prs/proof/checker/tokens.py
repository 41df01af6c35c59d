"""Cutting the text of a proof into statements, and those into tokens."""

from prs.formats.interning import Interner, intern
from prs.native import Bytes, Int8, Struct, Vector, entry, inline, kernel
from prs.proof.checker.constraints import LIMIT

# A LARGE number, with or without a sign, reaches LIMIT. A keyword that could be a name is a LITERAL too.
NATURAL, SIGNED, LARGE, LITERAL, OTHER = 0, 1, 2, 3, 4
LONGEST_SPELLING = 9
TAB, NEWLINE, RETURN, SPACE, PERCENT, ZERO, NINE = b"\t\n\r %09"
PLUS, MINUS, COLON, SEMICOLON, TILDE, UNDERSCORE, SMALL_A, SMALL_Z = b"+-:;~_az"
OPENING_BRACKET, CLOSING_BRACKET, OPENING_BRACE, CLOSING_BRACE, CARET = b"[]{}^"


def spelled(word: str) -> int:
    """A short word as one number, seven bits a letter. A single character is its own code."""
    return sum(ord(letter) << 7 * place for place, letter in enumerate(reversed(word)))


SUBPROOF, PROOFGOAL, PROOF = map(spelled, ["subproof", "proofgoal", "proof"])
PBC, RED, DOM, DEL, DELC = map(spelled, ["pbc", "red", "dom", "del", "delc"])


class Tokens(Struct):
    """The latest statement. It ends with `;`, `: subproof`, the `proof` of an order, or `proofgoal` and its id."""

    kinds: Vector[Int8]
    values: Vector[int]  # the number or the literal
    spellings: Vector[int]  # 0 for numbers and long words
    starts: Vector[int]
    first_line: int
    position: int  # in the text, of what is not yet read
    line: int  # at that position
    names: Interner  # a name not met before becomes the next variable


@inline
def is_space(byte: int) -> bool:
    return byte == SPACE or byte == NEWLINE or byte == TAB or byte == RETURN


@inline
def ends_word(byte: int) -> bool:
    return byte <= SEMICOLON and (is_space(byte) or byte >= COLON or byte == PERCENT)


@inline
def starts_name(byte: int) -> bool:
    return SMALL_A <= byte | 32 <= SMALL_Z or byte == UNDERSCORE


@inline
def continues_name(byte: int) -> bool:
    if ZERO <= byte <= NINE or starts_name(byte) or byte == MINUS or byte == CARET:
        return True
    return byte == OPENING_BRACKET or byte == CLOSING_BRACKET or byte == OPENING_BRACE or byte == CLOSING_BRACE


@inline
def is_name(word: Bytes) -> bool:
    if len(word) < 2 or not starts_name(word[0]):
        return False
    for byte in word[1:]:
        if not continues_name(byte):
            return False
    return True


@inline
def spelling_of(word: Bytes) -> int:
    if len(word) > LONGEST_SPELLING:
        return 0
    spelling = 0
    for byte in word:
        if not SPACE < byte <= TILDE:
            return 0
        spelling = spelling << 7 | byte
    return spelling


@inline
def number_in(digits: Bytes) -> int:
    """Their value, but at most LIMIT; -1 unless they are digits."""
    number = 0 if len(digits) > 0 else -1
    for byte in digits:
        if not ZERO <= byte <= NINE:
            return -1
        number = min(10 * number + byte - ZERO, LIMIT) if number <= LIMIT // 10 else LIMIT
    return number


@inline
def classify(names: Interner, word: Bytes) -> tuple[int, int]:
    """The token's kind and value."""
    signed = word[0] == PLUS or word[0] == MINUS
    number = number_in(word[1:] if signed else word)
    if number == LIMIT:
        return LARGE, 0
    if number >= 0:
        return SIGNED if signed else NATURAL, -number if word[0] == MINUS else number
    negated = 1 if word[0] == TILDE else 0
    if is_name(word[negated:]):
        return LITERAL, 2 * intern(names, word[negated:]) + negated
    return OTHER, 0


@inline
def push_token(tokens: Tokens, word: Bytes, start: int) -> None:
    kind, value = classify(tokens.names, word)
    tokens.kinds.push(kind)
    tokens.values.push(value)
    tokens.spellings.push(spelling_of(word) if kind >= LITERAL else 0)
    tokens.starts.push(start)


@kernel
def may_open_subproof(tokens: Tokens) -> bool:
    """After any other colon, `subproof` is the name of a variable."""
    rule = tokens.spellings[1 if tokens.kinds[0] == OTHER else 0]  # after its label
    colons = 0
    for spelling in tokens.spellings:
        colons += spelling == COLON
    return rule == PBC or (colons == 2 and (rule == RED or rule == DOM or rule == DEL or rule == DELC))


@inline
def is_whole(tokens: Tokens) -> bool:
    spellings = tokens.spellings
    count = len(spellings)
    if spellings.last() == SUBPROOF and count > 1 and spellings[count - 2] == COLON:
        return may_open_subproof(tokens)
    if spellings.last() == PROOF and (count == 1 or (count == 2 and spellings[0] == 0)):  # after `reflexivity`
        return True
    return spellings.last() == SEMICOLON or (count == 2 and spellings[0] == PROOFGOAL)


@inline
def end_of_piece(text: Bytes, start: int) -> int:
    """Where the comment, the mark or the word at `start` ends."""
    end = start + 1
    if text[start] == PERCENT:
        while end < len(text) and text[end] != NEWLINE:
            end += 1
    elif not ends_word(text[start]):
        while end < len(text) and not ends_word(text[end]):
            end += 1
    return end


@kernel
def clear_tokens(tokens: Tokens) -> None:
    tokens.kinds.clear()
    tokens.values.clear()
    tokens.spellings.clear()
    tokens.starts.clear()


@entry
def read_statement(tokens: Tokens, text: Bytes) -> bool:
    """Returns False if the text ends first. The position is then at the start of what has to be read again."""
    clear_tokens(tokens)
    start, line = tokens.position, tokens.line
    while True:
        while start < len(text) and is_space(text[start]):
            line += 1 if text[start] == NEWLINE else 0
            start += 1
        if len(tokens.kinds) == 0:
            tokens.position, tokens.line, tokens.first_line = start, line, line
        end = end_of_piece(text, start) if start < len(text) else start
        if end == len(text):
            return False
        if text[start] != PERCENT:
            push_token(tokens, text[start:end], start)
            if is_whole(tokens):
                tokens.position, tokens.line = end, line
                return True
        start = end
