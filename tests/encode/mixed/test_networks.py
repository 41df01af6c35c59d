import random
from collections import Counter
from itertools import combinations

import numpy

from prs.encode.mixed.networks import denominator_of, transposed


def signs_of(rows):
    return {
        row: each
        for row, signs in enumerate(rows)
        if (each := {column: sign for column, sign in enumerate(signs) if sign})
    }


def random_network(draw, arc_count, path_count):
    """Arc k leads from node k + 1 towards the root, or away from it."""
    parents, turns = (
        [draw.randint(max(0, arc - 3), arc) for arc in range(arc_count)],
        draw.choices((1, -1), k=arc_count),
    )
    rows = [[0] * path_count for _ in parents]
    for path in range(path_count):
        for sign in (1, -1):
            node = draw.randint(0, arc_count)
            while node:
                rows[node - 1][path] += sign * turns[node - 1]
                node = parents[node - 1]
    return rows


def least_denominator(rows):
    """1 or 2 if that makes the inverse of each square submatrix whole, and otherwise 3."""
    matrix, least = numpy.array(rows, float), 1
    for size in range(2, min(matrix.shape) + 1):
        chosen, columns = (numpy.array(list(combinations(range(count), size))) for count in matrix.shape)
        squares = matrix[chosen[:, None, :, None], columns[None, :, None, :]].reshape(-1, size, size)
        inverses = numpy.linalg.inv(squares[abs(numpy.linalg.det(squares)) > 0.5])
        least = max(least, next((k for k in (1, 2) if numpy.allclose(k * inverses, numpy.round(k * inverses))), 3))
    return least


def test_every_network_matrix_and_its_transpose_is_recognised():
    draw = random.Random(0)
    for _ in range(150):
        matrix = signs_of(random_network(draw, draw.randint(1, 30), draw.randint(1, 40)))
        assert denominator_of(matrix) == denominator_of(transposed(matrix)) == 1


def test_a_denominator_holds_for_every_submatrix():
    draw, found = random.Random(0), Counter()
    for _ in range(600):
        rows = random_network(draw, draw.randint(3, 6), draw.randint(3, 7))
        for _ in range(draw.randint(1, 2)):
            draw.choice(rows)[draw.randrange(len(rows[0]))] = draw.choice((1, 0, -1))
        found[denominator := denominator_of(signs_of(rows))] += 1
        assert denominator in (None, least_denominator(rows)), rows
    assert min(found[each] for each in (1, 2, None)) > 20
