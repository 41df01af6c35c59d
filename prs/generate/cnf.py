"""Shuffling and writing clauses, which are lists of DIMACS literals."""

import random
from collections.abc import Iterator


def shuffle_clauses(variable_count: int, clauses: list[list[int]], seed: int) -> None:
    """Rename variables, flip polarities, and reorder the clauses and their literals, all in place."""
    chance = random.Random(seed)
    images = [variable * chance.choice((1, -1)) for variable in range(1, variable_count + 1)]
    chance.shuffle(images)
    # A negative literal indexes from the end, where the negated images lie.
    renamed = [0, *images, *(-image for image in reversed(images))]
    for clause in clauses:
        clause[:] = [renamed[literal] for literal in clause]
        chance.shuffle(clause)
    chance.shuffle(clauses)


def dimacs_lines(variable_count: int, clauses: list[list[int]], comment: str) -> Iterator[bytes]:
    yield f"c {comment}\np cnf {variable_count} {len(clauses)}\n".encode()
    for clause in clauses:
        yield b"%d " * len(clause) % tuple(clause) + b"0\n"


def opb_lines(variable_count: int, clauses: list[list[int]], groups: list[list[int]], comment: str) -> Iterator[bytes]:
    """The clauses, then an at-most-one row for each group, in the strict form that has no negated literal."""

    def row(literals: list[int], degree: int) -> bytes:
        terms = "".join(f"{'+' if literal > 0 else '-'}1 x{abs(literal)} " for literal in literals)
        return f"{terms}>= {degree - sum(literal < 0 for literal in literals)} ;\n".encode()

    yield f"* #variable= {variable_count} #constraint= {len(clauses) + len(groups)}\n* {comment}\n".encode()
    yield from (row(clause, 1) for clause in clauses)
    yield from (row([-literal for literal in group], len(group) - 1) for group in groups)
