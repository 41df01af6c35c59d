"""Random problems of well-known kinds, with tens to hundreds of variables. Each has an objective, which may be empty.

They are large enough to outlast the first turns, and small enough for CP-SAT to close nearly all at once.
"""

from itertools import combinations, count, product

from prs.problem.problem import Objective
from prs.problem.rows import AT_LEAST, AT_MOST, EQUAL, Row
from tests.support.problems import clause, problem_of, random_literals, side_by_side


class Sketch:
    """A problem in the making."""

    def __init__(self):
        self.unused, self.rows, self.costs = count(0, 2), [], []

    def literals(self, number):
        return [next(self.unused) for _ in range(number)]

    def grid(self, height, width):
        return [self.literals(width) for _ in range(height)]

    def integer(self, bits):
        return [(1 << place, bit) for place, bit in enumerate(self.literals(bits))]

    def add(self, terms, relation, bound):
        self.rows.append(Row(list(terms), relation, bound))

    def count(self, literals, relation, bound):
        self.add([(1, literal) for literal in literals], relation, bound)

    def pay(self, rng, literals, least, most):
        self.costs += [(rng.randint(least, most), literal) for literal in literals]

    def problem(self):
        return problem_of(next(self.unused) // 2, self.rows, Objective(self.costs))


def times(factor, terms):
    return [(factor * weight, literal) for weight, literal in terms]


def random_edges(rng, vertices, density):
    return [edge for edge in combinations(vertices, 2) if rng.random() < density]


def covering(rng, sketch):
    sets = sketch.literals(rng.randint(50, 120))
    for _ in range(rng.randint(40, 80)):
        sketch.count(rng.sample(sets, rng.randint(3, 7)), AT_LEAST, rng.choice([1, 1, 1, 2]))
    sketch.pay(rng, sets, 1, rng.choice([3, 20, 1000]))


def partitioning(rng, sketch):
    """Each element has a dear set of its own, so there is a solution."""
    elements = range(rng.randint(14, 26))
    sets = {x: rng.sample(elements, rng.randint(2, 6)) for x in sketch.literals(rng.randint(80, 200))}
    sketch.costs += [(10 * len(members) + rng.randint(0, 25), x) for x, members in sets.items()]
    for element, alone in enumerate(sketch.literals(len(elements))):
        sketch.count([alone, *(x for x, members in sets.items() if element in members)], EQUAL, 1)
        sketch.pay(rng, [alone], 30, 60)


def knapsacks(rng, sketch):
    items, most = sketch.literals(rng.randint(25, 45)), rng.choice([20, 1000, 10**9])
    for _ in range(rng.randint(1, 3)):
        terms = [(rng.randint(1, most), item) for item in items]
        sketch.add(terms, AT_MOST, sum(weight for weight, _ in terms) // rng.randint(2, 4))
    sketch.rows += [clause([one ^ 1, other ^ 1]) for one, other in random_edges(rng, items, rng.choice([0, 0.03]))]
    sketch.pay(rng, items, -most, -1)


def assignment(rng, sketch):
    """Jobs go to agents of limited capacity."""
    jobs, agents = rng.randint(12, 22), rng.randint(3, 5)
    does = sketch.grid(agents, jobs)
    for choices in zip(*does, strict=True):
        sketch.count(choices, EQUAL, 1)
    for own in does:
        sketch.add([(rng.randint(5, 25), x) for x in own], AT_MOST, rng.randint(10, 13) * jobs // agents)
        sketch.pay(rng, own, 10, 50)


def facilities(rng, sketch):
    sites = sketch.literals(rng.randint(5, 9))
    serves = sketch.grid(len(sites), rng.randint(8, 16))
    demands = [rng.randint(3, 20) for _ in serves[0]]
    for choices in zip(*serves, strict=True):
        sketch.count(choices, rng.choice([EQUAL, AT_LEAST]), 1)
    for site, own in zip(sites, serves, strict=True):
        sketch.add([*zip(demands, own, strict=True), (-sum(demands) // rng.randint(2, 3), site)], AT_MOST, 0)
        sketch.rows += [clause([x ^ 1, site]) for x in own]
        sketch.pay(rng, own, 1, 40)
    sketch.pay(rng, sites, 30, 80)


def colouring(rng, sketch):
    used = sketch.literals(rng.randint(5, 7))
    vertices = sketch.grid(rng.randint(12, 20), len(used))
    for colours in vertices:
        sketch.count(colours, EQUAL, 1)
        sketch.rows += [clause([x ^ 1, is_used]) for x, is_used in zip(colours, used, strict=True)]
    for ends in random_edges(rng, vertices, rng.uniform(0.35, 0.6)):
        sketch.rows += [clause([one ^ 1, other ^ 1]) for one, other in zip(*ends, strict=True)]
    sketch.pay(rng, used, 1, 1)


def bin_packing(rng, sketch):
    sizes = [rng.randint(20, 60) for _ in range(rng.randint(10, 14))]
    used = sketch.literals(sum(sizes) // 100 + 2)
    holds = sketch.grid(len(used), len(sizes))
    for choices in zip(*holds, strict=True):
        sketch.count(choices, EQUAL, 1)
    for is_used, own in zip(used, holds, strict=True):
        sketch.add([*zip(sizes, own, strict=True), (-100, is_used)], AT_MOST, 0)
    sketch.pay(rng, used, 1, 1)


def roster(rng, sketch):
    """The nurses are alike."""
    nurses, days = rng.randint(4, 6), rng.randint(5, 7)
    works = [sketch.grid(days, 2) for _ in range(nurses)]
    for day, shift in product(range(days), range(2)):
        missing = sketch.literals(2)
        sketch.count([*missing, *(own[day][shift] for own in works)], AT_LEAST, rng.randint(1, nurses // 2 + 1))
        sketch.pay(rng, missing, 1, 9)
    most_shifts = rng.randint(3, days - 1)
    for own in works:
        sketch.count([x for shifts in own for x in shifts], AT_MOST, most_shifts)
        for day in range(days):
            sketch.rows += [clause([own[day][1] ^ 1, own[later % days][0] ^ 1]) for later in (day, day + 1)]


def independent_set(rng, sketch):
    vertices = sketch.literals(rng.randint(40, 70))
    sketch.rows += [clause([one ^ 1, other ^ 1]) for one, other in random_edges(rng, vertices, rng.uniform(0.06, 0.12))]
    sketch.pay(rng, vertices, -rng.choice([1, 10, 200]), -1)


def cut(rng, sketch):
    """Each edge is the XOR of its ends."""
    for one, other in random_edges(rng, sketch.literals(rng.randint(14, 22)), 0.25):
        (edge,) = sketch.literals(1)
        sketch.rows += [clause([one ^ a, other ^ b, edge ^ a ^ b ^ 1]) for a in (0, 1) for b in (0, 1)]
        sketch.pay(rng, [edge], -9, 4)


def soft_clauses(rng, sketch):
    variables = len(sketch.literals(rng.randint(40, 90)))
    sketch.rows += [clause(random_literals(rng, variables, 3)) for _ in range(int(rng.uniform(3, 4.4) * variables))]
    for broken in sketch.literals(variables // 2):
        sketch.rows.append(clause([broken, *random_literals(rng, variables, rng.randint(1, 2))]))
        sketch.pay(rng, [broken], 1, 9)


def lot_sizing(rng, sketch):
    """Integers in bits, equalities, and a large coefficient that switches production on."""
    stock = []
    for setup in sketch.literals(rng.randint(6, 12)):
        made, left = sketch.integer(4), sketch.integer(4)
        sketch.add([*stock, *made, *times(-1, left)], EQUAL, rng.randint(1, 9))
        sketch.add([*made, (-rng.randint(10, 15), setup)], AT_MOST, 0)
        sketch.costs += [(rng.randint(10, 40), setup), *times(rng.randint(1, 4), made), *left]
        stock = left


def integer_program(rng, sketch):
    """Its rows have slack integers, as converted files do."""
    integers = [sketch.integer(rng.randint(1, 3)) for _ in range(rng.randint(10, 18))]
    for _ in range(rng.randint(3, 6)):
        terms = [term for each in rng.sample(integers, 7) for term in times(rng.randint(-4, 15), each)]
        sketch.add([*terms, *sketch.integer(rng.randint(3, 7))], EQUAL, sum(weight for weight, _ in terms) // 2)
    sketch.costs += [term for each in integers for term in times(rng.randint(-30, 5), each)]


def random_clauses(rng, sketch):
    variables = len(sketch.literals(rng.randint(80, 140)))
    sketch.rows += [clause(random_literals(rng, variables, 3)) for _ in range(int(4.26 * variables))]


def miter(rng, sketch):
    """Whether two circuits can differ. One is a copy of the other, with some gates rebuilt and perhaps one fault."""

    def conjunction(one, other):
        (output,) = sketch.literals(1)
        sketch.rows += [clause([output ^ 1, one]), clause([output ^ 1, other]), clause([output, one ^ 1, other ^ 1])]
        return output

    def parity(one, other, is_rebuilt=False):
        if is_rebuilt:
            return conjunction(conjunction(one, other) ^ 1, conjunction(one ^ 1, other ^ 1) ^ 1)
        (output,) = sketch.literals(1)
        sketch.rows += [clause([one ^ a, other ^ b, output ^ a ^ b ^ 1]) for a in (0, 1) for b in (0, 1)]
        return output

    wires, faulty = [(x, x) for x in sketch.literals(rng.randint(10, 16))], rng.randrange(150)
    for gate in range(rng.randint(50, 90)):
        (one, one_copy), (other, other_copy) = rng.sample(wires[-20:], 2)
        one_copy ^= gate == faulty
        if rng.random() < 0.5:
            wires.append((conjunction(one, other) ^ 1, conjunction(one_copy, other_copy) ^ 1))
        else:
            wires.append((parity(one, other), parity(one_copy, other_copy, rng.random() < 0.2)))
    sketch.rows.append(clause([parity(*pair) for pair in wires[-4:]]))


KINDS = [
    *[covering, partitioning, knapsacks, assignment, facilities, colouring, bin_packing, roster],
    *[independent_set, cut, soft_clauses, lot_sizing, integer_program, random_clauses, miter],
]


def problem_of_kind(rng, kind):
    sketch = Sketch()
    kind(rng, sketch)
    return sketch.problem()


def disguised(rng, problem):
    """With its rows in another order, and its variables renamed and negated."""
    names = random_literals(rng, problem.variable_count, problem.variable_count)

    def renamed(terms):
        return [(weight, names[literal >> 1] ^ literal & 1) for weight, literal in terms]

    rows = [row._replace(terms=renamed(row.terms)) for row in problem.rows]
    rng.shuffle(rows)
    return problem_of(problem.variable_count, rows, Objective(renamed(problem.objective.terms), rng.randint(-9, 9)))


def structured_problem(rng):
    """Some have two independent parts."""
    kinds = rng.choices(KINDS, k=1 + (rng.random() < 0.1))
    problem = side_by_side([problem_of_kind(rng, kind) for kind in kinds])
    return disguised(rng, problem) if rng.random() < 0.5 else problem
