"""Random OPB problems of ordinary kinds and any size. Each has solutions, and a weight on every variable."""

import random
from collections.abc import Callable, Iterator
from pathlib import Path

Rows = Iterator[str]


def covering_rows(draw: random.Random, variable_count: int, literal_count: int) -> Rows:
    """Clauses of 2 to 6 variables."""
    while literal_count > 0:
        members = draw.sample(range(1, variable_count + 1), draw.randint(2, 6))
        literal_count -= len(members)
        yield "".join([f"+1 x{member} " for member in members]) + ">= 1 ;\n"


def weighted_rows(draw: random.Random, variable_count: int, literal_count: int) -> Rows:
    """Demands on 10 to 30 variables, each for a quarter of its weights."""
    while literal_count > 0:
        members = draw.sample(range(1, variable_count + 1), draw.randint(10, 30))
        weights = [1 + draw.getrandbits(6) for _ in members]
        literal_count -= len(members)
        yield "".join(map("+{} x{} ".format, weights, members)) + f">= {sum(weights) // 4} ;\n"


def assignment_rows(draw: random.Random, variable_count: int, literal_count: int) -> Rows:
    """Each job takes exactly one of 10 options. An option uses resources, each of which serves 8 of its 40 users."""
    for first in range(1, variable_count + 1, 10):
        yield "".join([f"+1 x{option} " for option in range(first, min(first + 10, variable_count + 1))]) + "= 1 ;\n"
    for _ in range((literal_count - variable_count) // 40):
        yield "".join([f"-1 x{option} " for option in draw.sample(range(1, variable_count + 1), 40)]) + ">= -8 ;\n"


KINDS: dict[str, Callable[[random.Random, int, int], Rows]] = {
    "covering": covering_rows,
    "weighted": weighted_rows,
    "assignment": assignment_rows,
}


def write_problem(path: Path, kind: str, literal_count: int, occurrences: int) -> None:
    """A line at a time, because a child's peak memory starts from its parent's. The objective's literals are extra."""
    draw, variable_count = random.Random(0), max(40, literal_count // occurrences)
    with path.open("w") as file:
        file.write(f"* #variable= {variable_count}\nmin: ")
        file.writelines(f"+{draw.randint(1, 100)} x{variable} " for variable in range(1, variable_count + 1))
        file.write(";\n")
        file.writelines(KINDS[kind](draw, variable_count, literal_count))
