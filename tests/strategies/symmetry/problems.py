"""Random problems with symmetries."""

from itertools import combinations, permutations

from prs.problem.problem import Objective
from prs.problem.rows import AT_MOST, Row
from tests.support.problems import clause, problem_of, random_rows


def table_of(images):
    """From the image of each variable, as a literal."""
    return [image ^ sign for image in images for sign in (0, 1)]


def cycle_and_swap(count):
    return [[*range(1, count), 0], [1, 0, *range(2, count)]]


def random_generators(rng, most_variables):
    """Of a matrix's rows and perhaps its columns, of a graph's vertices, or any one permutation with negations."""
    kind = rng.randrange(4)
    if kind < 2:
        height = rng.randint(2, 4)
        width = rng.randint(1, most_variables // height)
        cells = [(row, column) for row in range(height) for column in range(width)]
        maps = [[(rows[row], column) for row, column in cells] for rows in cycle_and_swap(height)]
        if kind == 1 and width > 1:
            maps += [[(row, columns[column]) for row, column in cells] for columns in cycle_and_swap(width)]
        return [table_of([2 * cells.index(cell) for cell in images]) for images in maps]
    if kind == 2:
        things = [*map(frozenset, combinations(range(4), 2)), *(frozenset([vertex]) for vertex in range(4))]
        maps = [[frozenset(vertices[v] for v in thing) for thing in things] for vertices in cycle_and_swap(4)]
        return [table_of([2 * things.index(thing) for thing in images]) for images in maps]
    count = rng.randint(2, most_variables)
    return [table_of([2 * image + (rng.random() < 0.3) for image in rng.sample(range(count), count)])]


def orbit_of(terms, generators):
    found = [sorted(terms)]
    for known in found:
        for table in generators:
            if (image := sorted((weight, table[literal]) for weight, literal in known)) not in found:
                found.append(image)
    return found


def symmetric_problem(rng, objective=False, most_variables=10):
    generators, bits = random_generators(rng, most_variables), rng.choice([1, 2, 2, 4, 70])
    count = len(generators[0]) // 2
    seeds = [row for _ in range(rng.randint(1, 2)) for row in random_rows(rng, count, bits)[:1]]
    rows = [row._replace(terms=terms) for row in seeds for terms in orbit_of(row.terms, generators)]
    if rng.random() < 0.2:  # it spoils some of the symmetry
        rows.append(clause([rng.randrange(2 * count) for _ in range(rng.randint(1, 2))]))
    costs = [(1 + rng.getrandbits(bits), rng.randrange(2 * count)) for _ in range(2)]
    terms = [term for cost in costs for (term,) in orbit_of([cost], generators)] + costs[: rng.random() < 0.2]
    return disguised(rng, problem_of(count, rows, Objective(terms, rng.randint(-2, 2)) if objective else None))


def disguised(rng, problem):
    """With its rows shuffled, and its variables shuffled and negated."""
    count = problem.variable_count
    table = table_of([2 * variable + rng.randrange(2) for variable in rng.sample(range(count), count)])

    def renamed(part):
        return part._replace(terms=[(weight, table[literal]) for weight, literal in part.terms])

    rows = [renamed(row) for row in problem.rows]
    rng.shuffle(rows)
    return problem_of(count, rows, problem.objective and renamed(problem.objective))


def pigeonhole(pigeons, holes):
    rows = [clause([2 * (pigeon * holes + hole) for hole in range(holes)]) for pigeon in range(pigeons)]
    rows += [Row([(1, 2 * (p * holes + hole)) for p in range(pigeons)], AT_MOST, 1) for hole in range(holes)]
    return problem_of(pigeons * holes, rows)


def clique_colouring(vertices, clique, colours):
    """A graph that has such a clique and such a colouring."""
    names = {}

    def say(*name):
        return 2 * names.setdefault(name, len(names))

    rows = [clause([say("is", i, v) for v in range(vertices)]) for i in range(clique)]
    rows += [clause([say("has", v, c) for c in range(colours)]) for v in range(vertices)]
    rows += [Row([(1, say("is", i, v)) for i in range(clique)], AT_MOST, 1) for v in range(vertices)]
    for v, w in combinations(range(vertices), 2):
        edge = say("edge", v, w)
        rows += [clause([say("is", i, v) ^ 1, say("is", j, w) ^ 1, edge]) for i, j in permutations(range(clique), 2)]
        rows += [clause([say("has", v, c) ^ 1, say("has", w, c) ^ 1, edge ^ 1]) for c in range(colours)]
    return problem_of(len(names), rows)
