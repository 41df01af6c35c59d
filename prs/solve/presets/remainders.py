"""What the trail leaves of each constraint, and the weights that the branching rules give its literals."""

from prs.native import Vector, inline, kernel
from prs.propagate.engine import NONE, TRUE, UNASSIGNED, Engine
from prs.propagate.store import coefficient_at, degree_of, header_of, literals_of

# Jeroslow and Wang's rule, Barth's for inequalities, and the count of binary clauses that PROP31 asks for.
JEROSLOW_WANG, BARTH, BINARY = range(3)
LONGEST = 900.0  # longer clauses weigh the same, so that no weight is rounded to 0
TRACE = 2.0**-30  # what BINARY gives for a longer clause, to show that the literal occurs


@inline
def remainder_of(engine: Engine, reference: int) -> tuple[int, int, int, int]:
    """The degree that is still missing; and the sum, the largest and the number of the free coefficients."""
    literals, missing = literals_of(engine, reference), degree_of(engine, reference)
    total = largest = count = 0
    for index in range(len(literals)):
        if engine.values[literals[index]] == TRUE:
            missing -= coefficient_at(engine, reference, index)
            if missing <= 0:
                break
        elif engine.values[literals[index]] == UNASSIGNED:
            coefficient = coefficient_at(engine, reference, index)
            total, largest, count = total + coefficient, max(largest, coefficient), count + 1
    engine.work += 1 + (len(literals) >> 1)
    return missing, total, largest, count


@kernel
def are_all_satisfied(engine: Engine) -> bool:
    for reference in engine.constraints:
        if not header_of(engine, reference).garbage and remainder_of(engine, reference)[0] > 0:
            return False
    return True


@inline
def weigh_constraint(engine: Engine, reference: int, rule: int, weights: Vector[float]) -> bool:
    """Add to the weights of its free literals. False if it is satisfied."""
    missing, total, largest, count = remainder_of(engine, reference)
    if missing <= 0:
        return False
    literals, slack = literals_of(engine, reference), total - missing
    shortness = 0.0 if rule == BINARY else 0.5 ** min(total / missing, LONGEST)
    for index in range(len(literals)):
        if engine.values[literals[index]] != UNASSIGNED:
            continue
        coefficient = coefficient_at(engine, reference, index)
        if rule == JEROSLOW_WANG:
            weights[literals[index]] += shortness
        elif rule == BARTH:
            weights[literals[index]] += shortness * coefficient / slack
        else:
            weights[literals[index]] += count - 1.0 if coefficient + largest > slack else TRACE
    return True


@kernel
def weigh_literals(engine: Engine, rule: int, weights: Vector[float]) -> bool:
    """Call with everything propagated. False if every constraint is satisfied."""
    weights.clear()
    weights.resize(len(engine.values))
    engine.work += len(weights) >> 1
    is_open = False
    for reference in engine.constraints:
        if not header_of(engine, reference).garbage and weigh_constraint(engine, reference, rule, weights):
            is_open = True
    return is_open


@kernel
def heaviest_literal(weights: Vector[float], is_two_sided: bool) -> int:
    """Two-sided, a variable has the weight of both its literals. Ties go to the earlier variable, then to true."""
    best, best_weight = NONE, 0.0
    for positive in range(0, len(weights), 2):
        literal = positive + (weights[positive + 1] > weights[positive])
        weight = weights[literal] + is_two_sided * weights[literal ^ 1]
        if weight > best_weight:
            best, best_weight = literal, weight
    return best
