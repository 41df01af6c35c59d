"""What LP has beyond linear rows: quadratic terms, special ordered sets and Gurobi's general constraints."""

import re

from prs.formats.decimals import UNSIGNED, Number, divide, is_number
from prs.formats.mip.builder import FUNCTIONS, INFINITY_WORDS, WIDTHS
from prs.formats.mip.lp_cursor import LpCursor
from prs.formats.mip.lp_tokens import NAME
from prs.formats.text import quote

CALL = re.compile(r"(\w+) ?\((.*)\)")
VARIABLE = re.compile(rf"(?!{UNSIGNED}){NAME}")
OUTER_COMMA = re.compile(r",(?![^\[\]()]*[\])])")


def read_products(cursor: LpCursor, row: int, factor: Number) -> None:
    """`[ 2 x ^ 2 + x * y ]`, and any divisor after it."""
    products: list[tuple[Number, int, int]] = []
    cursor.take()
    while cursor.token.kind != "close":
        if products and cursor.token.kind != "sign":
            raise cursor.expected("'+', '-' or ']'")
        products.append(read_product(cursor))
    cursor.take()
    factor = divide(factor, read_divisor(cursor))
    for coefficient, left, right in products:
        cursor.builder.add_product(row, factor * coefficient, left, right)


def read_product(cursor: LpCursor) -> tuple[Number, int, int]:
    coefficient: Number = cursor.read_signs()
    if cursor.token.kind == "number":
        coefficient *= cursor.read_number()
        if cursor.token.text == "*":
            cursor.take()
    left = cursor.read_column()
    if cursor.token.text not in ("*", "^"):
        raise cursor.expected("'*' or '^'")
    if cursor.take().text == "*":
        return coefficient, left, cursor.read_column()
    if cursor.token.kind != "number" or cursor.builder.number(cursor.token.text, cursor.token.line) != 2:
        raise cursor.expected("the power 2")
    cursor.take()
    return coefficient, left, left


def read_divisor(cursor: LpCursor) -> Number:
    """To the tokeniser, `/` and `/2` are names."""
    if cursor.token.kind != "name" or not cursor.token.text.startswith("/"):
        return 1
    slash = cursor.take()
    divisor = cursor.read_number() if slash.text == "/" else cursor.builder.number(slash.text[1:], slash.line)
    if not divisor:
        raise cursor.text.error(slash.line, "these terms are divided by 0")
    return divisor


def column_named(cursor: LpCursor, word: str, line: int) -> int:
    """These words have not met the tokeniser's rule for names, and `2y` or `-y` must not pass for a new variable."""
    if word not in cursor.builder.columns and (not VARIABLE.fullmatch(word) or word.lower() in INFINITY_WORDS):
        raise cursor.text.error(line, f"expected a variable, found {quote(word)}")
    return cursor.builder.column(word, line)


def operand_named(cursor: LpCursor, word: str, line: int) -> int:
    """`y/2` and `ABS(y)` are names too, though hardly meant so."""
    is_new = word not in cursor.builder.columns
    column = column_named(cursor, word, line)
    if is_new and re.search(r"[/,(]", word):
        cursor.builder.warnings.append((line, f"{quote(word)} is read as the name of a new variable"))
    return column


def label_of(cursor: LpCursor) -> str:
    return cursor.token.text[:-1].rstrip() if cursor.token.kind == "label" else ""


def read_ordered_set(cursor: LpCursor) -> None:
    """`name: S1:: x:1 y:2`, where the name may be left out."""
    line, members = cursor.token.line, []
    if cursor.token.kind == "label" and cursor.peek(1).kind == "label":
        cursor.take()
    if (width := WIDTHS.get(label_of(cursor).upper())) is None or cursor.peek(1).text != ":":
        raise cursor.expected("'S1::' or 'S2::'")
    cursor.take()
    cursor.take()
    while (name := label_of(cursor)) and cursor.peek(1).kind in ("number", "sign"):
        column = column_named(cursor, name, cursor.take().line)
        members.append((cursor.read_signs() * cursor.read_number(), column))
    cursor.builder.add_ordered_set(width, members, line)


def read_function(cursor: LpCursor) -> None:
    """`name: r = MAX ( x , y , 3 )`."""
    builder, line = cursor.builder, cursor.token.line
    cursor.skip_label()
    if cursor.at_section() or cursor.peek(1).kind != "relation":
        raise cursor.expected("a constraint such as 'r = MAX ( x , y )'")
    result = column_named(cursor, cursor.take().text, line)
    cursor.take()
    name, operands = read_call(cursor)
    numerals = [word for word in operands if word not in builder.columns and is_number(word)]
    columns = [operand_named(cursor, word, line) for word in operands if word not in numerals]
    builder.add_function(name, result, columns, [builder.number(word, line) for word in numerals], line)


def read_call(cursor: LpCursor) -> tuple[str, list[str]]:
    line, depth = cursor.token.line, 0
    words: list[str] = []
    while not cursor.at_section() and (depth or not words or (len(words) == 1 and "(" not in words[0])):
        words.append(cursor.take().text)
        depth += words[-1].count("(") - words[-1].count(")")
    call = CALL.fullmatch(" ".join(words))
    if call is None or depth or call[1].upper() not in FUNCTIONS:
        message = f"expected one of the functions {', '.join(FUNCTIONS)}, found {quote(' '.join(words))}"
        raise cursor.text.error(line, message)
    inside = call[2].strip()
    is_spaced = " , " in inside or inside in cursor.builder.columns
    operands = [word.strip() for word in (inside.split(" , ") if is_spaced else OUTER_COMMA.split(inside))]
    if inside and not all(len(word.split()) == 1 for word in operands):
        raise cursor.text.error(line, f"expected variables or numbers between commas, found {quote(inside)}")
    return call[1].upper(), operands if inside else []
