"""Problems and proofs written as short texts, and the ways to run the checker."""

import io

import pytest

from prs.problem.problem import Objective, Problem
from prs.problem.rows import AT_LEAST, AT_MOST, EQUAL, Row
from prs.proof.checker import ProofError
from prs.proof.checker.checker import check_with
from prs.proof.checker.constraints import LIMIT
from prs.proof.checker.inequality import Inequality

HEADER = "pseudo-Boolean proof version 3.0\n"
# Whether the compiled path is on, and from which size the exact path stores a constraint wide.
MODES = [(True, LIMIT), (False, LIMIT), (False, 0), (True, 3)]
RELATIONS = {">=": AT_LEAST, "<=": AT_MOST, "=": EQUAL}
SCALES = [1, 1, 1, 2**58, 2**61 - 1, 2**64, 3**100]


def terms_of(words):
    pairs = zip(words[::2], words[1::2], strict=True)
    return [(int(number), 2 * int(name.lstrip("~x")) - 2 + name.startswith("~")) for number, name in pairs]


def problem_of(rows, objective=None, constant=0, variable_count=9):
    problem = Problem(variable_count)
    for row in rows:
        *terms, relation, bound = row.split()
        problem.rows.append(Row(terms_of(terms), RELATIONS[relation], int(bound)))
    if objective is not None:
        problem.objective = Objective(terms_of(objective.split()), constant)
    return problem


def proof_of(steps, conclusion="NONE"):
    return f"{HEADER}{steps}\noutput NONE;\nconclusion {conclusion};\nend pseudo-Boolean proof;\n"


def names_of(problem):
    return [f"x{variable + 1}" for variable in range(problem.variable_count)]


def outcome(problem, proof, mode=MODES[0]):
    """The verdict, or the line and the reason of the rejection."""
    stream = io.BytesIO(proof.encode() if isinstance(proof, str) else proof)
    try:
        return check_with(problem, names_of(problem), stream, *mode)
    except ProofError as error:
        return error.line, error.why


def agreed_outcome(problem, proof):
    first, *others = [outcome(problem, proof, mode) for mode in MODES]
    assert others == [first] * len(others), proof
    return first


def accept(problem, steps, conclusion="NONE"):
    verdict = agreed_outcome(problem, proof_of(steps, conclusion))
    if len(verdict) == 2:
        pytest.fail(f"rejected: {verdict}")
    assert verdict.conclusion == conclusion.split()[0]
    return verdict


def reject(problem, steps, conclusion="NONE", *, why, line=None):
    found = agreed_outcome(problem, proof_of(steps, conclusion))
    assert len(found) == 2, f"accepted: {found}"
    assert why in found[1]
    assert line in (None, found[0])


def random_terms(rng, variable_count, scale=1, most=4, signs=(1,)):
    literals = rng.choices(range(2 * variable_count), k=rng.randint(1, most))
    return [(rng.choice(signs) * (rng.randint(1, 3) * scale - (scale > 1) * rng.randrange(2)), it) for it in literals]


def random_inequality(rng, variable_count, most=4):
    if rng.random() < 0.5:
        return Inequality.normalised([(1, literal) for _, literal in random_terms(rng, variable_count, most=3)], 1)
    terms = random_terms(rng, variable_count, rng.choice(SCALES), most)
    return Inequality.normalised(terms, sum(weight for weight, _ in terms) * rng.randint(1, 5) // 10 + 1)
