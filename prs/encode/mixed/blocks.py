"""Columns that sides tie together, and the matrix that they make."""

from collections import defaultdict
from collections.abc import Container

from prs.encode.mixed.linear import Linear, size_of
from prs.encode.mixed.networks import Signs
from prs.encode.parts import connected_parts
from prs.formats.decimals import Number, divide


class Block:
    """The sides may have other columns too, which are not the block's."""

    def __init__(self, sides: list[Linear], columns: list[list[int]]) -> None:
        self.sides, self.columns_of = sides, columns
        self.places: dict[int, list[int]] = defaultdict(list)  # of the sides that have each column
        for place, each in enumerate(columns):
            for column in each:
                self.places[column].append(place)

    def sides_with(self, column: int) -> list[Linear]:
        return [self.sides[place] for place in self.places[column]]

    def unit_scales(self) -> tuple[dict[int, Number], dict[int, Number]] | None:
        """One for each side and one for each column, whose product is the size of the coefficient."""
        side_scales: dict[int, Number] = {0: 1}
        column_scales: dict[int, Number] = {}
        reached = [0]
        for place in reached:
            for column in self.columns_of[place]:
                scale = divide(size_of(self.sides[place].terms[column]), side_scales[place])
                if column not in column_scales:
                    column_scales[column] = scale
                    for other in self.places[column]:
                        if other not in side_scales:
                            side_scales[other] = divide(size_of(self.sides[other].terms[column]), scale)
                            reached.append(other)
                elif column_scales[column] != scale:
                    return None
        return side_scales, column_scales

    def signs(self) -> Signs:
        return {
            place: {column: 1 if side.terms[column] > 0 else -1 for column in columns}
            for place, (side, columns) in enumerate(zip(self.sides, self.columns_of, strict=True))
        }


def blocks_among(columns: Container[int], sides: list[Linear]) -> list[Block]:
    own = {place: [column for column in side.terms if column in columns] for place, side in enumerate(sides)}
    parts = connected_parts({place: each for place, each in own.items() if each})
    return [Block([sides[place] for place in part], [own[place] for place in part]) for part in parts]
