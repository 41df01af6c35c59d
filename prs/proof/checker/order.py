"""A preorder on assignments."""

from collections.abc import Sequence

from prs.proof.checker.inequality import Inequality, Witness


def renaming(variables: Sequence[int], images: Sequence[int]) -> Witness:
    """Variables are given as their positive literals."""
    return {old ^ sign: new ^ sign for old, new in zip(variables, images, strict=True) for sign in (0, 1)}


class Order:
    """`left` is at most `right` if the definition holds."""

    def __init__(self, left: list[int], right: list[int], definition: list[Inequality], loaded: list[int]) -> None:
        self.left = left
        self.right = right
        self.definition = definition
        self.loaded = loaded  # the literals that it compares, once it is loaded
        self.loaded_set = frozenset(loaded)

    def on(self, index: int, left: Sequence[int], right: Sequence[int]) -> Inequality:
        """One constraint of the definition, with these literals or constants for its two sides."""
        return self.definition[index].substituted(renaming([*self.left, *self.right], [*left, *right]))

    def between(self, index: int, left: Witness, right: Witness) -> Inequality:
        """The same with two images of the loaded literals."""
        return self.on(index, [left.get(x, x) for x in self.loaded], [right.get(x, x) for x in self.loaded])
