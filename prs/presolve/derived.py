"""A derived problem: a plain problem, numbered afresh, with its way back to the original.

Its rows follow, in the proof, from the original's and from the demand for a better solution. Each of its solutions
lifts to one of the original at the same cost. So its optimum, its bounds and what is learned about it all hold for the
original too. Only broken symmetries give less: the same optimum, but rows that the original does not imply.
The way back is composed as problems are derived, so that it takes one step and keeps no parent alive.
"""

from collections.abc import Sequence
from typing import NamedTuple

from prs.native import Bytes, Int8, Span, Struct, Vector, entry
from prs.problem.numbering import Numbering, number_of
from prs.problem.postsolve import Postsolve, restore
from prs.problem.problem import Problem


class Values(Struct):
    items: Vector[Int8]


@entry
def lift_values(numbering: Numbering, postsolve: Postsolve, values: Span[Int8], lifted: Vector[Int8]) -> None:
    lifted.resize(number_of(numbering, len(values)))
    for variable in range(len(values)):
        lifted[number_of(numbering, variable)] = values[variable]
    restore(postsolve, lifted)


@entry
def project_values(numbering: Numbering, model: Bytes, values: Vector[Int8]) -> None:
    while number_of(numbering, len(values)) < len(model):
        values.push(model[number_of(numbering, len(values))])


class Derived(NamedTuple):
    problem: Problem  # its objective has the original's scale and constant
    original: Problem
    numbering: Numbering
    postsolve: Postsolve  # by number
    row_ids: Sequence[int] = ()  # in the proof, of each side of each row; the input's own need none
    link_id: int = 0  # proves that the original's objective is at least this one, unless they are the same
    is_broken: bool = False  # of its symmetries
    is_part: bool = False  # then the original is only a component, whose solutions the proof cannot take

    def lift(self, values: Span[Int8]) -> Span[Int8]:
        """By number: a model of the original comes first."""
        lifted = Values().items
        lift_values(self.numbering, self.postsolve, values, lifted)
        return lifted

    def project(self, model: bytes) -> Span[Int8]:
        """What a model of the original says of this problem's variables. Those that a solver made up come last."""
        values = Values().items
        project_values(self.numbering, model, values)
        return values


def underived(problem: Problem) -> Derived:
    return Derived(problem, problem, Numbering(), Postsolve())
