"""Names that are spelled like headings, in the layouts that modelling tools write."""

import random
from typing import NamedTuple

import pytest

from prs.formats.mip.lp import LpReader
from prs.problem.errors import InputError
from tests.formats.meaning import optimum, read, refusal, text_of

KEYWORDS = (
    "min max minimize Maximize maximum st ST st. s.t. subject to such that lazy constraints user cuts bound bounds "
    "Bounds semi semis sos SOS pwl gen Gen general generals Generals integer integers bin Bin BIN binary binaries "
    "Binaries end End END free inf infinity"
)


class Style(NamedTuple):
    headings: str  # of the objective, rows, bounds, integers, binaries and the end
    indent: str
    list_gap: str
    term_gap: str = " "
    label_gap: str = " "
    has_ones: bool = False
    has_binaries_first: bool = False
    has_empty_sections: bool = False
    has_labels: bool = True


STYLES = {
    "pulp": Style("Maximize,Subject To,Bounds,Generals,Binaries,End", "", "\n"),
    "pulp, wrapped": Style("Maximize,Subject To,Bounds,Generals,Binaries,End", "", "\n", "\n "),
    "gurobi": Style(
        "Maximize,Subject To,Bounds,Generals,Binaries,End", " ", " ", has_binaries_first=True, has_empty_sections=True
    ),
    "highs": Style(
        "max,st,bounds,gen,bin,end", " ", "\n ", has_ones=True, has_binaries_first=True, has_empty_sections=True
    ),
    "pyomo": Style("max,s.t.,bounds,general,binary,end", "  ", "\n  ", "\n", "\n", has_ones=True),
    "by hand": Style("maximize,subject to,bounds,integer,binary,end", "    ", " "),
    "no labels": Style("maximize,subject to,bounds,integer,binary,end", " ", " ", has_labels=False),
}


def random_program(rng):
    """The objective, the rows by name, and each variable's upper bound, or 0 if it is continuous."""
    variables = rng.sample(KEYWORDS.split(), rng.randint(1, 3)) + rng.sample("abc", rng.randint(0, 3))
    rng.shuffle(variables)
    labels = rng.sample([*KEYWORDS.split(), *"pqruvw"], 3)
    parts = [rng.sample(variables, rng.randint(1, len(variables))) for _ in range(2)] + [variables]
    sums = [{name: rng.choice([1, 1, -1, 2, -3]) for name in part} for part in parts]
    return dict(zip(labels, sums, strict=True)), {name: rng.choice([1, 1, 5, 5, 0]) for name in variables}


def lp_text(style, sums, uppers, rng):
    def stated(label):
        terms = [
            f"{'+-'[weight < 0]} {f'{abs(weight)} ' * (abs(weight) > 1 or style.has_ones)}{name}"
            for name, weight in sums[label].items()
        ]
        body = style.term_gap.join(terms)
        opening = style.indent + f"{label}:{style.label_gap}" * style.has_labels
        return opening + (body if style.has_ones else body.removeprefix("+ "))

    objective, *rows = sums
    start, subject_to, bounds, integers, binaries, end = style.headings.split(",")
    lines = [start, stated(objective), subject_to, *(f"{stated(row)}{style.term_gap}<= 4" for row in rows)]
    limits = [f" {rng.choice(['', '0 <= '])}{name} <= 5" for name in uppers if uppers[name] == 5]
    limits += [f" {name} free" for name in uppers if not uppers[name]]
    if limits or style.has_empty_sections:
        lines += [bounds, *limits]
    for heading, upper in [(integers, 5), (binaries, 1)][:: -1 if style.has_binaries_first else 1]:
        listed = [name for name in uppers if uppers[name] == upper]
        if listed or style.has_empty_sections:
            lines += [heading, style.indent + style.list_gap.join(listed)]
    return "\n".join([*lines, end, ""])


def meaning(text):
    program = LpReader(text_of(text), keep_digits=False).read().program
    names, rows = program.names, map(program.coefficients.totals, range(len(program.rows)))
    sums = [{names[column]: weight for column, weight in row.items()} for row in rows]
    return sums, {name: program.is_integer[column] and program.bounds[column][1] for column, name in enumerate(names)}


@pytest.mark.parametrize("style", STYLES.values(), ids=STYLES)
def test_any_keyword_can_name_a_variable_or_a_row(style):
    rng = random.Random(1)
    for _ in range(200):
        sums, uppers = random_program(rng)
        text = lp_text(style, sums, uppers, rng)
        try:
            found = meaning(text)
        except InputError as error:
            found = error.message
        # With no indent or an empty list, nothing tells a heading from a variable that has just its spelling.
        is_unclear = not style.indent or style.has_empty_sections
        may_refuse = is_unclear and set(style.headings.split(",")[3:5]) & set(uppers)
        if not (may_refuse and "rename the variable" in found):
            assert found == (list(sums.values()), uppers), text


def test_a_file_on_one_line_is_read_right_or_refused():
    rng = random.Random(2)
    for _ in range(500):
        sums, uppers = random_program(rng)
        if {"inf", "infinity"} & set(uppers):  # there `- inf <= 4 x` starts a range
            continue
        text = " ".join(lp_text(rng.choice(list(STYLES.values())), sums, uppers, rng).split())
        try:
            found = meaning(text)
        except InputError as error:
            found = error.message
        if "rename the variable" not in found:
            assert found == (list(sums.values()), uppers), text


@pytest.mark.parametrize("name", ["bin", "gen", "end", "bounds", "st", "max", "semi", "free"])
def test_an_integer_at_the_start_of_a_line(name):
    rows = f"OBJ: {name} + 2 n\nSubject To\n_C1: {name} + n <= 7\nBounds\n {name} <= 5\n n <= 4"
    assert optimum(read(f"Maximize\n{rows}\nGenerals\n{name}\nn\nEnd\n")) == 11


@pytest.mark.parametrize(
    ("name", "cause"),
    [("a:b", "colon"), ("t_08:00", "colon"), ("x(1:2)", "colon"), ("1st", "digit"), ("a*b", "any of *")],
)
def test_a_name_that_the_format_cannot_hold_is_named_as_the_cause(name, cause):
    assert cause in refusal(f"Maximize\n obj: c + {name}\nst\n r: {name} + c <= 1\nBinaries\n {name} c\nEnd\n")
