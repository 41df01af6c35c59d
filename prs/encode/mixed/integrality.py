"""Giving each continuous column a step, such that some optimum has a whole number of steps.

Fix the integers, and which of the possible sides are to hold. What is left is a linear program, and it has an optimum
at a vertex. If its matrix can be scaled to a totally unimodular one, every vertex lies on the grid that measures the
right sides, whatever the integers are. This is implied integrality, as van der Hulst and Walter (2025) find it. So
every assignment of the integers keeps a best completion, though not every completion is kept.
"""

from prs.encode.mixed.blocks import Block, blocks_among
from prs.encode.mixed.constraints import Product, Row
from prs.encode.mixed.linear import Linear, common_measure
from prs.encode.mixed.networks import denominator_of
from prs.encode.mixed.program import RefusalError
from prs.encode.mixed.rewriting import pin_columns, round_columns, split_absolute_values, use_equalities
from prs.encode.mixed.substitution import Substitutions
from prs.encode.mixed.system import System
from prs.formats.decimals import divide

NO_STRUCTURE = "no flow or system of differences was found in its rows, so an optimum may need any fraction"


def make_integral(system: System) -> None:
    """Afterwards every column is an integer. Raises RefusalError."""
    work = Substitutions(system)
    work.settle_idle()
    work.settle_determined()
    system.has_choices = bool(work.loose)
    rewritings = [pin_columns, round_columns, split_absolute_values, use_equalities]
    while hard := [block for block in blocks_of(work) if not put_on_grid(work, block)]:
        if not rewritings:
            column = max(hard[0].places, key=lambda column: (column not in work.products, len(hard[0].places[column])))
            raise refusal(system, column, NO_STRUCTURE)
        rewritings.pop(0)(work, hard)
        work.settle_determined()
    work.settle_determined()
    system.ordered_products = work.ordered_products


def refusal(system: System, column: int, reason: str) -> RefusalError:
    return system.refusal(column, f"the variable {{}} is continuous, and {reason}; this needs a mixed-integer solver")


def blocks_of(work: Substitutions) -> list[Block]:
    sides: list[Linear] = []
    for constraint in work.system.constraints if work.loose else ():
        if loose := [column for column in constraint.columns() if column in work.loose]:
            if isinstance(constraint, Row) and constraint.condition and constraint.condition.is_necessary:
                raise refusal(work.system, loose[0], f"line {constraint.line} asks for a strict inequality on it")
            sides += cases_of(work, constraint) if isinstance(constraint, Product) else constraint.possible_sides()
    unheld = work.loose.keys() - {column for side in sides for column in side.terms}
    return blocks_among(work.loose, sides + [Linear({column: 1}) for column in sorted(unheld)])


def cases_of(work: Substitutions, constraint: Product) -> list[Linear]:
    """Times a binary column, a sum is itself or 0."""
    result, left, right = constraint.sums
    for switch, other in ((left, right), (right, left)):
        if not switch.constant and list(switch.terms.values()) == [1] and work.system.is_bit[min(switch.terms)]:
            return [result, result.times(-1), result.minus(other), other.minus(result)]
    raise refusal(
        work.system,
        (work.loose_in(left) + work.loose_in(right))[0],
        "it is multiplied by a variable that is not binary",
    )


def put_on_grid(work: Substitutions, block: Block) -> bool:
    """Scale the block to 1 and -1, and measure what is left of its sides and its bounds."""
    if (scales := block.unit_scales()) is None or (denominator := denominator_of(block.signs())) is None:
        return False
    side_scales, column_scales = scales
    ranges, measures = work.system.ranges, set()
    for place, side in enumerate(block.sides):
        rest = {side.constant, *[weight for column, weight in side.terms.items() if column not in block.places]}
        measures.update([divide(number, side_scales[place]) for number in rest])
    for column, scale in column_scales.items():
        measures.update([scale * end for end in (ranges.lowers[column], ranges.uppers[column]) if end is not None])
    grid = divide(common_measure(measures), denominator)
    for column, scale in column_scales.items():
        if column not in work.products:  # it takes the step of its factor
            work.set_step(column, divide(grid, scale))
    return True
