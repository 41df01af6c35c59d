"""The pigeonhole principle as clauses: N + 1 pigeons do not fit into N holes."""

from itertools import count

from prs.generate.at_most_one import ENCODINGS
from prs.generate.cnf import shuffle_clauses

# Either limit makes about four million clauses.
MOST_HOLES_PAIRWISE = 200
MOST_HOLES = 1000


def pigeonhole_clauses(holes: int, encoding: str = "pairwise", seed: int | None = None) -> tuple[int, list[list[int]]]:
    """The number of variables and the DIMACS clauses, shuffled if there is a seed.

    Unshuffled, variable `pigeon * holes + hole + 1` puts a pigeon in a hole, both counted from 0.
    """
    if encoding not in ENCODINGS:
        raise ValueError(f"the encoding must be one of {', '.join(ENCODINGS)}")
    most_holes = MOST_HOLES_PAIRWISE if encoding == "pairwise" else MOST_HOLES
    if not 1 <= holes <= most_holes:
        raise ValueError(f"the {encoding} encoding takes from 1 to {most_holes} holes")
    placements = range(1, (holes + 1) * holes + 1)
    fresh = count(placements.stop)
    clauses = [list(placements[pigeon * holes : (pigeon + 1) * holes]) for pigeon in range(holes + 1)]
    for hole in range(holes):
        clauses.extend(ENCODINGS[encoding](placements[hole::holes], fresh))
    variable_count = next(fresh) - 1
    if seed is not None:
        shuffle_clauses(variable_count, clauses, seed)
    return variable_count, clauses
