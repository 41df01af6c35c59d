"""Problems and lemmas as bytes, since structs do not pickle. Both ends must have the same kernels."""

import pickle

from prs.native import Struct, Vector
from prs.options import TABLE, Options
from prs.problem.problem import Problem
from prs.propagate.lemmas import Lemmas

Contents = dict[str, tuple[int, bytes]]  # of each vector of a struct: how many items, and their bytes


def contents_of(struct: Struct) -> Contents:
    fields = {name: getattr(struct, name) for name in type(struct).__annotations__}
    return {name: (len(field), field.raw().tobytes()) for name, field in fields.items() if isinstance(field, Vector)}


def fill(struct: Struct, contents: Contents) -> None:
    for name, (count, data) in contents.items():
        vector = getattr(struct, name)
        vector.resize(count)
        vector.raw()[:] = data


def ship_problem(problem: Problem, options: Options) -> bytes:
    rows, values = problem.rows, {name: getattr(options, name) for name in TABLE}
    return pickle.dumps((problem.variable_count, contents_of(rows.packed), rows.wide, problem.objective, values))


def receive_problem(shipment: bytes) -> tuple[Problem, Options]:
    variable_count, contents, wide, objective, values = pickle.loads(shipment)
    problem = Problem(variable_count, objective=objective)
    fill(problem.rows.packed, contents)
    problem.rows.wide.update(wide)
    return problem, Options(**values)


def ship_lemmas(lemmas: Lemmas) -> bytes:
    return pickle.dumps(contents_of(lemmas))


def receive_lemmas(shipment: bytes) -> Lemmas:
    lemmas = Lemmas()
    fill(lemmas, pickle.loads(shipment))
    return lemmas
