"""Random small mixed programs as LP and MPS, and their solutions by brute force and Fourier-Motzkin elimination."""

from fractions import Fraction
from itertools import product
from math import inf

from prs.formats.decimals import number_text

HALF = Fraction(1, 2)
RELATIONS = {">=": "G", "<=": "L", "=": "E"}


def signed(number):
    return "+" * (number >= 0) + number_text(number)


def word(operand):
    return operand if isinstance(operand, str) else signed(operand)


def tightest(sides):
    """Of those that differ only in their constants."""
    constants = {}
    for side in sides:
        terms = {name: weight for name, weight in side.items() if name and weight}
        size = max(map(abs, terms.values()), default=1)
        key = frozenset((name, Fraction(weight, size)) for name, weight in terms.items())
        constants[key] = min(constants.get(key, inf), Fraction(side.get(None, 0), size))
    return [dict(key) | {None: constant} for key, constant in constants.items()]


def least(sides, cost, names):
    """Of the cost, where no side is negative; inf if that cannot be. A sum is a dict, with its constant under None."""
    sides = [*sides, {name: -weight for name, weight in cost.items()} | {"cost": 1}]
    for name in names:
        lower, upper = ([side for side in sides if sign * side.get(name, 0) > 0] for sign in (1, -1))
        sides = [side for side in sides if not side.get(name)]
        for one, other in product(lower, upper):
            sides.append({key: one.get(key, 0) * -other[name] + other.get(key, 0) * one[name] for key in one | other})
        sides = tightest(sides)
    if any(side.get(None, 0) < 0 for side in sides if not side.get("cost")):
        return inf
    return max((Fraction(-side.get(None, 0)) / side["cost"] for side in sides if side.get("cost")), default=-inf)


class Program:
    """A row is its terms, a relation, a limit and perhaps a switch with its value. A term is a number and names."""

    def __init__(self, draw, has_specials):
        self.draw = draw
        self.bounds = {f"b{index}": (0, 1) for index in range(draw.randint(1, 2))}
        self.binaries = list(self.bounds)
        for index in range(draw.randint(0, 2)):
            self.bounds[f"n{index}"] = draw.choice([(0, None), (0, None), (None, None), (None, 2), (-1, 2), (0, 3)])
        self.integers = list(self.bounds)
        self.continuous = [f"c{index}" for index in range(draw.choice([0, 1, 2, 2, 3, 3]))]
        for name in self.continuous:
            self.bounds[name] = draw.choice([(0, None), (0, None), (0, None), (None, None), (0, 4), (-HALF, 3), (2, 2)])
        self.names = list(self.bounds)
        self.sizes = draw.choice([(1,), (1,), (1, 1, 2), (1, 2, 3, HALF)])
        self.sense = draw.choice((1, -1))
        self.objective = [(self.sense * draw.choice((0, 1, 1, 2, 3, HALF, -1)), name) for name in self.names]
        self.rows = [self.new_row() for _ in range(draw.randint(1, 3))]
        for _ in range(draw.randrange(3)):
            draw.choice([self.add_disjunction, self.add_absolute_value, self.add_linear_product])()
        self.sets, self.functions = [], []
        for _ in range(draw.randint(1, 2) * has_specials):
            draw.choice([self.add_indicator, self.add_set, self.add_function, self.add_product])()

    def some(self, most, names=None):
        names = names or self.names
        return self.draw.sample(names, self.draw.randint(1, min(most, len(names))))

    def new_row(self):
        draw = self.draw
        sizes = {name: self.sizes if name[0] != "b" else (1, 2, 5) for name in self.some(4)}
        terms = [(draw.choice((1, 1, -1)) * draw.choice(each), name) for name, each in sizes.items()]
        relation = draw.choice([">=", ">=", "<=", "<=", "="])
        limit = draw.choice((0, 1, 2, 3, 5, 3 * HALF)) * draw.choice((1, 1, -1) if relation == ">=" else (1,))
        return terms, relation, limit, None

    def add_disjunction(self):
        """Of two tasks, one goes first."""
        draw, switch = self.draw, self.draw.choice(self.binaries)
        if len(starts := self.names[len(self.binaries) :]) > 1:
            one, other = draw.sample(starts, 2)
            self.rows.append(([(1, one), (-1, other), (9, switch)], ">=", draw.randint(1, 3), None))
            self.rows.append(([(1, other), (-1, one), (-9, switch)], ">=", draw.randint(-8, -6), None))

    def add_absolute_value(self):
        draw, name = self.draw, f"t{len(self.names)}"
        if len(self.continuous) < 4:
            terms, middle = [(draw.choice((1, -1)), each) for each in self.some(3)], draw.randint(-2, 3)
            self.add_continuous(name, draw.choice([(0, None), (None, None), (1, None)]))
            for sign in (1, -1):
                self.rows.append(
                    ([(1, name), *[(sign * size, each) for size, each in terms]], ">=", sign * middle, None)
                )

    def add_linear_product(self):
        name, (one, other) = f"z{len(self.names)}", (self.binaries * 2)[:2]
        if len(self.continuous) < 4:
            self.draw.choice(self.rows)[0].append((self.draw.choice((3, -2)), name))
            self.add_continuous(name, (0, None))
            self.rows += [([(1, name), (-1, each)], "<=", 0, None) for each in (one, other)]
            self.rows.append(([(1, name), (-1, one), (-1, other)], ">=", self.draw.choice((-1, -1, -2)), None))

    def add_continuous(self, name, bounds):
        self.bounds[name] = bounds
        self.names.append(name)
        self.continuous.append(name)
        self.objective.append((self.sense * self.draw.choice((1, 2, 3, 0, -HALF)), name))

    def add_indicator(self):
        arrow = self.draw.choice(["->", "->", "->", "<->", "<-"])
        self.rows.append((*self.new_row()[:3], (self.draw.choice(self.binaries), self.draw.randrange(2), arrow)))

    def add_set(self):
        self.sets.append((self.draw.randint(1, 2), self.some(4)))

    def add_function(self):
        draw, kind = self.draw, self.draw.choice(["MAX", "MIN", "ABS", "AND", "OR"])
        names = self.binaries if kind in ("AND", "OR") else self.names
        constants = [draw.choice((1, -2, HALF))] * (kind in ("MAX", "MIN") and draw.random() < 0.4)
        self.functions.append((kind, draw.choice(names), [*self.some(1 if kind == "ABS" else 2, names), *constants]))

    def add_product(self):
        draw = self.draw
        terms = self.objective if draw.random() < 0.5 else draw.choice([row for row in self.rows if not row[3]])[0]
        terms.append((draw.choice((1, -1, 2, HALF)), draw.choice(self.integers), draw.choice(self.names)))

    def lp_lines(self):
        def text(terms, factor=1, divisor=""):
            products = " ".join(f"{signed(factor * size)} {' * '.join(names)}" for size, *names in terms if names[1:])
            linear = " ".join(f"{signed(size)} {names[0]}" for size, *names in terms if not names[1:])
            return linear + f" + [ {products} ]{divisor}" * bool(products)

        yield f"{'Minimize' if self.sense > 0 else 'Maximize'}\n {text(self.objective, 2, '/2')}\nSubject To"
        for terms, relation, limit, switch in self.rows:
            yield f" {'{} = {} {} '.format(*switch) if switch else ''}{text(terms)} {relation} {signed(limit)}"
        yield "Bounds"
        for name, (lower, upper) in self.bounds.items():
            yield f" {'-inf' if lower is None else signed(lower)} <= {name} <= {'inf' if upper is None else upper}"
        yield f"Generals\n {' '.join(self.integers)}\nSOS"
        for width, names in self.sets:
            yield f" S{width}:: " + " ".join(f"{name}:{place}" for place, name in reversed(list(enumerate(names))))
        yield "General Constraints"
        for kind, result, operands in self.functions:
            yield f" {result} = {kind} ( {' , '.join(map(word, operands))} )"
        yield "End"

    def mps_lines(self):
        sums = {"obj": self.objective} | {f"r{index}": row[0] for index, row in enumerate(self.rows)}
        yield f"NAME\nOBJSENSE\n {'MIN' if self.sense > 0 else 'MAX'}\nROWS\n N obj"
        yield from (f" {RELATIONS[row[1]]} r{index}" for index, row in enumerate(self.rows))
        yield "COLUMNS"
        for name in self.names:
            yield f" m 'MARKER' '{'INTORG' if name in self.integers else 'INTEND'}'"
            yield from (f" {name} {row} {signed(term[0])}" for row in sums for term in sums[row] if term[1:] == (name,))
        yield "RHS"
        yield from (f" rhs r{index} {signed(row[2])}" for index, row in enumerate(self.rows))
        yield "BOUNDS"
        for name, (lower, upper) in self.bounds.items():
            yield f" MI b {name}" if lower is None else f" LO b {name} {signed(lower)}"
            yield f" PL b {name}" if upper is None else f" UP b {name} {upper}"
        for row, terms in sums.items():
            yield "QMATRIX" if row == "obj" else f"QCMATRIX {row}"
            for size, left, right in (term for term in terms if len(term) == 3):
                entry = signed(size if row == "obj" else size * HALF)
                yield f" {left} {right} {entry}\n {right} {left} {entry}"
        yield "INDICATORS"
        for index, (*_, switch) in enumerate(self.rows):
            if switch:
                yield f" { {'->': 'IF', '<->': 'FF', '<-': 'OI'}[switch[2]] } r{index} {switch[0]} {switch[1]}"
        yield "SOS"
        for width, names in self.sets:
            yield f" S{width} s" + "".join(f"\n {name} {place}" for place, name in enumerate(names))
        yield "GENCONS"
        for kind, result, operands in self.functions:
            yield f" {kind} g" + "".join(f"\n {word(each)}" for each in [result, *operands])
        yield "ENDATA"

    def text(self, format):
        return "\n".join(self.lp_lines() if format == "lp" else self.mps_lines())

    @staticmethod
    def fixed(terms, values):
        """The sum of the terms, with those values put in."""
        total = {}
        for size, *names in terms:
            for name in names:
                size *= values.get(name, 1)
            key = next((name for name in names if name not in values), None)
            total[key] = total.get(key, 0) + size
        return total

    def sides(self, terms, relation, limit, values):
        signs = {">=": [1], "<=": [-1], "=": [1, -1]}[relation]
        return [self.fixed([(sign * size, *names) for size, *names in [*terms, (-limit,)]], values) for sign in signs]

    def alternatives(self, values):
        """For each constraint, the lists of sides of which one must hold."""
        for name, (lower, upper) in self.bounds.items():
            ends = [(">=", lower), ("<=", upper)]
            yield [[side for each in ends if each[1] is not None for side in self.sides([(1, name)], *each, values)]]
        for *row, switch in self.rows:
            sides, is_on = self.sides(*row, values), not switch or values[switch[0]] == switch[1]
            if is_on and (not switch or ">" in switch[2]):
                yield [sides]
            elif not is_on and "<" in switch[2]:  # strictly, which only matters where PRS must refuse
                yield [
                    [{key: -weight - Fraction(key is None, 10**30) for key, weight in side.items()}] for side in sides
                ]
        for width, names in self.sets:
            zeros = [names[:place] + names[place + width :] for place in range(len(names))]
            yield [[side for name in each for side in self.sides([(1, name)], "=", 0, values)] for each in zeros]
        for kind, result, operands in self.functions:
            terms = [(-1, each) if each in self.names else (-each,) for each in operands]
            terms += [(1, operands[0])] * (kind == "ABS")
            yield [
                [
                    self.sides([(1, result), term], "<=" if kind in ("MIN", "AND") else ">=", 0, values)[0]
                    for term in terms
                ]
            ]
            yield [self.sides([(1, result), term], "=", 0, values) for term in terms]

    def cost_with(self, values):
        """The least one, with the sense folded in, if those variables have those values."""
        alternatives = []
        for options in self.alternatives(values):
            options = [sides for sides in options if all(len(side) > 1 or side[None] >= 0 for side in sides)]
            if not options:
                return inf
            alternatives.append([[side for side in sides if len(side) > 1] for sides in options])
        cost = self.fixed([(self.sense * size, *names) for size, *names in self.objective], values)
        loose = [name for name in self.names if name not in values]
        return min(least([side for sides in case for side in sides], cost, loose) for case in product(*alternatives))

    def costs(self, radius):
        """By each assignment of the integers that has a solution, within that distance of 0."""
        ranges = [
            range(-radius if lower is None else lower, 1 + (radius if upper is None else upper))
            for lower, upper in map(self.bounds.get, self.integers)
        ]
        costs = {values: self.cost_with(dict(zip(self.integers, values, strict=True))) for values in product(*ranges)}
        return {values: cost for values, cost in costs.items() if cost < inf}
