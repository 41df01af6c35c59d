"""What the variables of a derived problem are called outside it: in proofs, in lemmas and in solutions.

The original problem's variables are their own numbers, and those that a solver makes up get the numbers after them.
"""

from prs.native import Int32, Struct, Vector, entry, inline

GONE = -1


class Numbering(Struct):
    """Both lists ascend, and count on past their ends. So with both empty, each variable is its own number."""

    numbers: Vector[Int32]  # by variable
    variables: Vector[Int32]  # by number, or GONE


@entry
def number_of(numbering: Numbering, variable: int) -> int:
    if variable < len(numbering.numbers):
        return numbering.numbers[variable]
    return variable - len(numbering.numbers) + len(numbering.variables)


@inline
def numbered(numbering: Numbering, literal: int) -> int:
    return 2 * number_of(numbering, literal >> 1) + (literal & 1)


@inline
def variable_for(numbering: Numbering, number: int) -> int:
    if number < len(numbering.variables):
        return numbering.variables[number]
    return number - len(numbering.variables) + len(numbering.numbers)


@inline
def literal_for(numbering: Numbering, numbered_literal: int) -> int:
    """Negative if its variable is gone."""
    return 2 * variable_for(numbering, numbered_literal >> 1) + (numbered_literal & 1)
