import re
from fractions import Fraction
from itertools import product
from random import Random

import pytest

from prs.formats.reading import FORMATS
from prs.problem.errors import InputError
from tests.formats.meaning import judged, models, read, solutions, value_of, written
from tests.formats.random_files import random_file


@pytest.mark.parametrize("format", FORMATS)
def test_a_file_means_what_its_rows_say(format):
    for seed in range(200):
        text, expected = random_file(Random(seed), format)
        source = read(text, format)
        assert (source.format, source.warnings) == (format, []), text
        assert solutions(source) == expected, text


@pytest.mark.parametrize("format", FORMATS)
def test_the_judge_accepts_exactly_the_printed_solutions(format):
    verdicts = set()
    for seed in range(100):
        draw = Random(seed)
        text, expected = random_file(draw, format)
        source = read(text, format)
        model = bytes(draw.randrange(2) for _ in range(source.problem.variable_count))
        try:
            verdict = judged(source, text, "\n".join(source.model_lines(model)))
        except InputError:
            verdict = "rejected"
        assert verdict == expected.get(tuple(source.values(model).values()), "rejected"), text
        verdicts.add(verdict == "rejected")
    assert verdicts == {True, False}


def cheapest(source, count):
    """The objective's best value for each solution over the first variables."""
    values = {}
    for model in models(source.problem):
        values.setdefault(model[:count], []).append(value_of(source, model) or 0)
    return {solution: (max if source.maximises else min)(found) for solution, found in values.items()}


def change_of_objective(notes):
    if not notes:
        return 1, 0
    match = re.fullmatch(r"the original objective is this one(?: times (\S+))?(?: (plus|minus) (\S+))?", notes[0])
    return Fraction(match[1] or 1), Fraction(match[3] or 0) * (-1 if match[2] == "minus" else 1)


@pytest.mark.parametrize("target", FORMATS)
def test_writing_and_reading_keeps_the_solutions_and_their_values(target):
    kept = set()
    for format, seed in product(FORMATS, range(40)):
        source = read(random_file(Random(seed), format).text, format)
        try:
            text, notes = written(source, target)
        except InputError as error:
            assert target in ("cnf", "knf", "wcnf") and "cannot hold" in error.message
            assert format != "cnf" and (format, target) != ("wcnf", "wcnf")
            continue
        copy, (factor, offset) = read(text, target), change_of_objective(notes)
        assert copy.warnings == [] or (copy.format == "wcnf" and copy.problem.variable_count == 0)
        restored = {solution: factor * value + offset for solution, value in cheapest(copy, source.own_count).items()}
        assert restored == cheapest(source, source.own_count), text
        assert copy.problem.objective is None or source.maximises == (copy.maximises != (factor < 0))
        kept.add(format)
    assert kept >= set(FORMATS) - ({"lp", "mps"} if target in ("cnf", "knf") else set())
