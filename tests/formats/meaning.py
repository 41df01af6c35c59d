"""What a small file means, found by brute force."""

import io
from fractions import Fraction
from itertools import product

import pytest

from prs.formats.answers.judging import Judge
from prs.formats.answers.programs import ProgramJudge
from prs.formats.reading import parse_source
from prs.formats.text import IncomingText
from prs.formats.writing import write_source
from prs.problem.errors import InputError
from prs.problem.verify import holds


def text_of(content, name="file"):
    return IncomingText(name, io.BytesIO(content.encode() if isinstance(content, str) else content)).whole()


def read(content, format=None, name="file", keep_digits=False):
    return parse_source(text_of(content, name), format, keep_digits)


def judged(source, text, answer):
    """The objective's value, if the answer is accepted."""
    if source.format in ("lp", "mps"):
        return ProgramJudge(source.program, text_of(text), text_of(answer)).judge()
    return Judge(source, text_of(text), text_of(answer)).judge()


def refusal(content, format=None):
    with pytest.raises(InputError) as caught:
        read(content, format)
    return str(caught.value)


def written(source, format):
    """The text, and the notes on its objective."""
    file = io.BytesIO()
    notes = write_source(source, format, file)
    return file.getvalue().decode(), notes


def models(problem):
    """Each row is tried as soon as its last variable has a value."""
    due = [[] for _ in range(problem.variable_count + 1)]
    for row in problem.rows:
        due[max((literal // 2 + 1 for _, literal in row.terms), default=0)].append(row)
    partial = [b""]
    for count, rows in enumerate(due):
        if count:
            partial = [model + bit for model in partial for bit in (b"\0", b"\1")]
        partial = [model for model in partial if all(holds(row, model) for row in rows)]
    return partial


def value_of(source, model):
    objective = source.problem.objective
    return None if objective is None else Fraction(objective.cost(model), source.scale)


def solutions(source):
    """The objective's value, or None, for each solution in the file's own variables, in their order.

    Also checks that `tidy` turns any model into the cheapest one of the same solution.
    """
    found, every_model = {}, set(models(source.problem))
    for model in every_model:
        tidy = source.tidy(model)
        assert tidy in every_model
        assert source.values(tidy) == source.values(model)
        value = value_of(source, tidy)
        assert value is None or value * source.scale <= source.problem.objective.cost(model)
        assert found.setdefault(tuple(source.values(model).values()), value) == value
    return found


def names(source):
    return list(source.values(bytes(source.problem.variable_count)))


def optimum(source):
    return (max if source.maximises else min)(solutions(source).values(), default="UNSAT")


def assignments(count):
    return product((0, 1), repeat=count)
