"""Small problems, random or written out, and their answers by brute force."""

import random
import re
from itertools import combinations, product

from hypothesis import strategies

from prs.options import TABLE, Options
from prs.problem.literals import from_dimacs
from prs.problem.problem import Objective, Problem
from prs.problem.rows import AT_LEAST, AT_MOST, EQUAL, Row, Rows, flattened
from prs.problem.verify import first_broken_row

# Hypothesis draws a seed, because its own structures are mostly too trivial to reach a conflict.
randoms = strategies.integers(0, 2**32).map(random.Random)


def problem_of(variable_count, rows, objective=None):
    problem = Problem(variable_count, Rows(), objective)
    problem.rows.extend((flattened(row.terms), row.relation, row.bound, row.line) for row in rows)
    return problem


def from_clauses(variable_count, clauses):
    return problem_of(variable_count, [clause([from_dimacs(number) for number in each]) for each in clauses])


def clause(literals):
    return Row([(1, literal) for literal in literals], AT_LEAST, 1)


def literal(text):
    """`a` is variable 0, and `~b` the negation of variable 1."""
    return 2 * (ord(text[-1]) - ord("a")) + text.startswith("~")


def row(text):
    """Such as `2a + ~b >= 2`."""
    left, bound = text.split(">=")
    terms = [(int(number or 1), literal(name)) for number, name in re.findall(r"(\d*)(~?[a-z])", left)]
    return Row(terms, AT_LEAST, int(bound))


def random_literals(rng, variable_count, size):
    return [
        2 * variable + rng.randrange(2) for variable in rng.sample(range(variable_count), min(size, variable_count))
    ]


def random_terms(rng, variable_count, size, bits):
    literals = random_literals(rng, variable_count, size)
    if rng.random() < 0.1:
        literals.append(rng.choice(literals) ^ rng.randrange(2))
    return [
        (rng.choice([1, 1, 1, -1]) * rng.getrandbits(rng.choice([bits, rng.randint(1, bits)])), x) for x in literals
    ]


def random_linear_row(rng, variable_count, bits):
    terms = random_terms(rng, variable_count, rng.randint(2, variable_count + 1), bits)
    sums = sorted(sum(weight for weight, _ in terms if rng.randrange(2)) for _ in range(3))
    relation = rng.choice([AT_LEAST] * 5 + [AT_MOST] * 5 + [EQUAL])
    return Row(terms, relation, sums[{AT_LEAST: 0, EQUAL: 1, AT_MOST: 2}[relation]])


def random_rows(rng, variable_count, bits):
    """One constraint of a random kind, which may take many rows."""
    kind = rng.randrange(8)
    if kind < 3:
        return [random_linear_row(rng, variable_count, bits)]
    if kind < 6:
        return [clause(random_literals(rng, variable_count, rng.choice([2, 3, 3, 3, 4, 5]))) for _ in range(2)]
    literals = random_literals(rng, variable_count, rng.randint(3, 6))
    if kind == 6:
        return [Row([(1, x) for x in literals], AT_LEAST, rng.randint(1, (len(literals) + 1) // 2))]
    return [clause(subset) for subset in combinations(literals, min(rng.randint(2, 3), len(literals)))]


def random_problem(rng, objective=False, most_variables=11, bits=None):
    """Coefficients have 2 to 70 bits. Roughly half of the decision problems are satisfiable."""
    variable_count = rng.randint(most_variables // 2, most_variables) if rng.random() < 0.9 else rng.randint(1, 4)
    bits = bits or rng.choice([2, 2, 3, 4, 8, 20, 31, 40, 53, 57, 63, 70])
    count = rng.randint(1, variable_count) if objective else rng.randint(variable_count // 2, 2 * variable_count)
    rows = [each for _ in range(count) for each in random_rows(rng, variable_count, bits)]
    rng.shuffle(rows)
    if not objective:
        return problem_of(variable_count, rows)
    terms = random_terms(rng, variable_count, rng.choice([variable_count, rng.randint(1, variable_count)]), bits)
    return problem_of(variable_count, rows, Objective(terms, rng.randint(-3, 3)))


def random_options(rng, **fixed):
    """Small values are likely, so that what is rare on large problems happens on small ones."""
    values = {}
    for name, option in TABLE.items():
        small = rng.randint(option.least, min(option.most, option.least + 5))
        values[name] = rng.choice([option.default, small])
    return Options(**(values | fixed))


def solutions(problem):
    models = map(bytes, product((0, 1), repeat=problem.variable_count))
    return [model for model in models if first_broken_row(problem.rows, model) is None]


def optimum(problem):
    return min(map(problem.objective.cost, solutions(problem)), default=None)


def hard_problem(rng, objective=False, variable_count=None, bits=None):
    """Too large for brute force, but with enough conflicts for restarts and deletion. Its proof is the judge."""
    count, bits = variable_count or rng.randint(18, 40), bits or rng.choice([1, 2, 4, 10, 40, 66])
    rows = [clause(random_literals(rng, count, 3)) for _ in range(rng.randint(0, 2 * count))]
    for _ in range(rng.randint(count // 4, count // 2 if objective else count)):
        terms = [(1 + rng.getrandbits(bits), x) for x in random_literals(rng, count, rng.randint(4, 12))]
        rows.append(Row(terms, AT_LEAST, sum(weight for weight, _ in terms) * rng.randint(30, 50) // 100))
    for _ in range(rng.randint(0, 4)):
        rows.extend(random_rows(rng, count, min(bits, 4)))
    terms = [(1 + rng.getrandbits(bits), x) for x in random_literals(rng, count, rng.randint(count // 2, count))]
    return problem_of(count, rows, Objective(terms) if objective else None)


def vertex_cover(rng, count):
    edges = [clause([2 * end for end in rng.sample(range(count), 2)]) for _ in range(2 * count)]
    return problem_of(count, edges, Objective([(rng.randint(1, 3), 2 * vertex) for vertex in range(count)]))


def side_by_side(parts):
    count, rows, paid = 0, [], []
    for part in parts:
        rows += [row._replace(terms=[(weight, x + 2 * count) for weight, x in row.terms]) for row in part.rows]
        paid += [(weight, x + 2 * count) for weight, x in part.objective.terms] if part.objective else []
        count += part.variable_count
    has_objective = parts[0].objective is not None
    return problem_of(
        count, rows, Objective(paid, sum(part.objective.constant for part in parts)) if has_objective else None
    )
