"""Looking inside an engine."""

import io

from prs.options import Options
from prs.problem.answer import Answer
from prs.problem.rows import AT_LEAST, Row
from prs.proof.checker import check_proof
from prs.prooflog.writer import ProofWriter
from prs.propagate.loading import load_rows, new_engine
from prs.propagate.reading import stored_rows
from tests.support.problems import problem_of, solutions


def proof_writer(problem):
    return ProofWriter(io.BytesIO(), problem, [f"x{variable + 1}" for variable in range(problem.variable_count)])


def verdict_of(writer, answer):
    """End the proof and check it."""
    writer.conclude(answer)
    return check_proof(writer.problem, writer.names, io.BytesIO(writer.file.getvalue()))


def loaded(problem, options=None, writer=None):
    engine = new_engine(options or Options(), problem.variable_count, writer and writer.log)
    for _ in load_rows(engine, problem):
        pass
    return engine


def assert_steps_hold(engine, writer):
    writer.flush()
    assert verdict_of(writer, Answer()).conclusion == "NONE"


def as_inequality(row: Row):
    assert row.relation == AT_LEAST
    return frozenset(row.terms), row.bound


def inequalities_of(engine):
    return {as_inequality(row) for row in stored_rows(engine)}


def engine_solutions(engine):
    """By brute force over all that the engine holds, learned constraints and its own variables included."""
    return solutions(problem_of(len(engine.assignments), stored_rows(engine)))
