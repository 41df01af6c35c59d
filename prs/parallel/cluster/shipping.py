"""Problems and batches as bytes, since structs do not pickle. Both ends must have the same kernels."""

import pickle
from collections.abc import Sequence

from prs.native import Struct, Vector, copy_items, entry, reinterpret
from prs.options import TABLE, Options
from prs.problem.problem import Problem
from prs.problem.rows import PackedRow, PackedRows
from prs.propagate.lemmas import Lemma, Lemmas


class Heads(Struct):
    """What says where each row or constraint ends, as plain numbers."""

    words: Vector[int]


@entry
def save_row_heads(heads: Heads, packed: PackedRows) -> None:
    for word in reinterpret(packed.rows, int):  # type: ignore[arg-type]
        heads.words.push(word)


@entry
def load_row_heads(heads: Heads, packed: PackedRows) -> None:
    rows = reinterpret(heads.words, PackedRow)
    packed.rows.resize(len(rows))
    copy_items(packed.rows, rows)


@entry
def save_lemmas_heads(heads: Heads, lemmas: Lemmas) -> None:
    for word in reinterpret(lemmas.constraints, int):  # type: ignore[arg-type]
        heads.words.push(word)


@entry
def load_lemmas_heads(heads: Heads, lemmas: Lemmas) -> None:
    constraints = reinterpret(heads.words, Lemma)
    lemmas.constraints.resize(len(constraints))
    copy_items(lemmas.constraints, constraints)


def contents_of(*vectors: Vector[int]) -> list[bytes]:
    return [vector.view().tobytes() for vector in vectors]


def fill(contents: Sequence[bytes], *vectors: Vector[int]) -> None:
    for data, vector in zip(contents, vectors, strict=True):
        if data:
            vector.resize(len(data) // vector.view().itemsize)
            vector.view().cast("B")[:] = data


def ship_problem(problem: Problem, options: Options) -> bytes:
    heads, packed = Heads(), problem.rows.packed
    save_row_heads(heads, packed)
    contents = contents_of(heads.words, packed.literals, packed.coefficients)
    values = {name: getattr(options, name) for name in TABLE}
    return pickle.dumps((problem.variable_count, contents, problem.rows.wide, problem.objective, values))


def receive_problem(shipment: bytes) -> tuple[Problem, Options]:
    variable_count, contents, wide, objective, values = pickle.loads(shipment)
    heads, problem = Heads(), Problem(variable_count, objective=objective)
    packed = problem.rows.packed
    fill(contents, heads.words, packed.literals, packed.coefficients)
    load_row_heads(heads, packed)
    problem.rows.wide.update(wide)
    return problem, Options(**values)


def ship_lemmas(lemmas: Lemmas) -> bytes:
    heads = Heads()
    save_lemmas_heads(heads, lemmas)
    return pickle.dumps(contents_of(heads.words, lemmas.units, lemmas.literals, lemmas.coefficients))


def receive_lemmas(shipment: bytes) -> Lemmas:
    heads, lemmas = Heads(), Lemmas()
    fill(pickle.loads(shipment), heads.words, lemmas.units, lemmas.literals, lemmas.coefficients)
    load_lemmas_heads(heads, lemmas)
    return lemmas
