"""The variables of an OPB file: numbered ones such as `x7`, named ones, and one for each distinct product.

How many there are of each kind is known only at the end of the file. Until then each kind has a range of its own.
"""

from prs.encode.switches import Switches, push_switch
from prs.formats.interning import Interner, intern
from prs.formats.limits import is_credible
from prs.formats.names import print_numbered_name
from prs.formats.opb.tokens import MANY_VARIABLES, advance, is_in_word, quote_fault, quoted_end, starts_name, word_end
from prs.formats.scanning import LETTER_X, LINE_FEED, MINUS, SPACE, ZERO, Cursor, fail, scan_digits
from prs.native import Byte, Bytes, Int32, Span, Struct, Vector, entry, inline, kernel
from prs.native.sorting import Ranked, sort_ranking
from prs.problem.digits import print_integer
from prs.problem.literals import MOST_VARIABLES
from prs.problem.packing import push_term
from prs.problem.rows import AT_LEAST, PackedRows, end_row, row_start

FIRST_NAMED, FIRST_PRODUCT = MOST_VARIABLES, 2 * MOST_VARIABLES


class Variables(Struct):
    highest_number: int
    named: Interner
    product_keys: Interner
    products: PackedRows  # the factors of each
    factors: Vector[Ranked]  # of the term being read
    key: Vector[Byte]
    places: Vector[Int32]  # of the numbered variables, unless each keeps its number
    numbered_count: int


@inline
def check_room(cursor: Cursor, variables: Variables) -> None:
    if variables.named.count + variables.product_keys.count >= MOST_VARIABLES:
        fail(cursor, MANY_VARIABLES)


@inline
def scan_name(cursor: Cursor, text: Bytes, variables: Variables) -> tuple[int, int]:
    """The variable, and where its name ends. A hyphen belongs to a name, except after a numbered one."""
    start = cursor.position
    if text[start] == LETTER_X and text[start + 1] != ZERO:
        number, end = scan_digits(text, start + 1)
        if number > 0 and (text[end] == MINUS or not is_in_word(text, end)):
            if not is_credible(number, len(text)):
                return FIRST_NAMED + intern(variables.named, text[start:end]), end
            variables.highest_number = max(variables.highest_number, number)
            return number - 1, end
    end = word_end(text, start)
    check_room(cursor, variables)
    return FIRST_NAMED + intern(variables.named, text[start:end]), end


@kernel
def scan_quoted_name(cursor: Cursor, text: Bytes, variables: Variables) -> int:
    """The quotes stay part of a name that needs them."""
    start = cursor.position
    end = quoted_end(text, start)
    if end == start:
        fail(cursor, quote_fault(text, start))
        return 0
    is_plain = starts_name(text, start + 1) and word_end(text, start + 1) == end - 1
    for position in range(start, end):
        is_plain = is_plain and text[position] != MINUS
    if is_plain:
        cursor.position += 1
        variable, _ = scan_name(cursor, text, variables)
    else:
        check_room(cursor, variables)
        variable = FIRST_NAMED + intern(variables.named, text[start:end])
    advance(cursor, text, end)
    return variable


@kernel
def product_literal(cursor: Cursor, variables: Variables) -> int:
    """The literal that stands for the product of `variables.factors`."""
    factors, products = variables.factors, variables.products
    sort_ranking(factors)
    if factors[0].key == factors.last().key:
        return factors[0].key
    start = len(products.literals)
    variables.key.clear()
    for index in range(len(factors)):
        if index == 0 or factors[index].key != factors[index - 1].key:
            products.literals.push(factors[index].key)
            print_integer(variables.key, factors[index].key)
            variables.key.push(SPACE)
    check_room(cursor, variables)
    product = intern(variables.product_keys, variables.key)  # type: ignore[arg-type]
    if product == len(products.rows):
        end_row(products, AT_LEAST, 0, cursor.line)
    else:
        products.literals.truncate(start)
    return 2 * (FIRST_PRODUCT + product)


@entry
def mark_numbered(variables: Variables, literals: Span[Int32]) -> None:
    variables.places.resize(variables.highest_number)
    for literal in literals:
        if literal < 2 * FIRST_NAMED:
            variables.places[literal >> 1] = 1


@entry
def place_marked(variables: Variables, names: Vector[Byte]) -> None:
    """Close the gaps between the marked variables, and print their names."""
    for variable in range(len(variables.places)):
        if variables.places[variable]:
            variables.places[variable] = variables.numbered_count
            variables.numbered_count += 1
            print_numbered_name(names, variable, True)
            names.push(LINE_FEED)


@entry
def renumber(variables: Variables, literals: Span[Int32]) -> None:
    for index in range(len(literals)):
        variable = literals[index] >> 1
        if variable >= FIRST_PRODUCT:
            variable += variables.numbered_count + variables.named.count - FIRST_PRODUCT
        elif variable >= FIRST_NAMED:
            variable += variables.numbered_count - FIRST_NAMED
        elif len(variables.places):
            variable = variables.places[variable]
        literals[index] = 2 * variable + (literals[index] & 1)


@entry
def define_products(products: PackedRows, first_variable: int, packed: PackedRows, switches: Switches) -> None:
    """Add the rows that make each product's variable true exactly when all its factors are. They are on no line."""
    for index in range(len(products.rows)):
        product = 2 * (first_variable + index)
        factors = products.literals[row_start(products, index) : products.rows[index].end]
        push_switch(switches, product, len(packed.rows))
        push_term(packed, 1, product)
        for factor in factors:
            push_term(packed, 1, factor ^ 1)
        end_row(packed, AT_LEAST, 1, 0)
        for factor in factors:
            push_term(packed, 1, product ^ 1)
            push_term(packed, 1, factor)
            end_row(packed, AT_LEAST, 1, 0)
