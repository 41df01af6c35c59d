"""Random small files in every format, each with the solutions that plain arithmetic on its rows gives."""

import operator
from decimal import Decimal, localcontext
from fractions import Fraction
from itertools import product
from math import prod
from typing import NamedTuple

from tests.formats.meaning import assignments

EDGES = [edge + step for edge in (2**31, 2**53, 2**58, 2**59, 2**60, 10**18, 2**63, 2**64) for step in (-1, 0, 1)]
COMPARISONS = {">=": operator.ge, "<=": operator.le, "=": operator.eq, ">": operator.gt, "<": operator.lt}
COMPARISONS |= {"!=": operator.ne, "≥": operator.ge, "≤": operator.le, "≠": operator.ne}


class RandomFile(NamedTuple):
    text: str
    solutions: dict


def number(draw, is_plain):
    kind = 1 if is_plain else draw.random()
    if kind < 0.15:
        return draw.choice(EDGES) * draw.choice((1, -1))
    return Fraction(draw.randint(-30, 30), draw.choice((4, 10))) if kind < 0.3 else draw.randint(-3, 3)


def signed(value):
    with localcontext(prec=60):
        return f"{Decimal(value.numerator) / value.denominator:+f}"


def is_true(literal, values):
    return values[abs(literal) - 1] == (literal > 0)


def literals(draw, count, sizes):
    return [draw.randint(1, count) * draw.choice((1, -1)) for _ in range(draw.choice(sizes))]


def dimacs_file(draw, format):
    count = draw.randint(1, 4)
    lines, hard, soft = [], [], []
    is_old, top = draw.random() < 0.5, 2**70
    for _ in range(draw.randint(1, 5)):
        clause, least, start = literals(draw, count, (0, 1, 1, 2, 2, 2, 3, 3, 3, 30)), 1, []
        if format == "wcnf" and draw.random() < 0.6:
            start = [abs(int(number(draw, is_plain=False)))]
            soft.append((start[0], clause))
        else:
            if format == "wcnf":
                start = [top + draw.randint(0, 1) if is_old else "h"]
            elif format == "knf" and draw.random() < 0.6:
                least = draw.randint(-1, 3)
                start = ["k", least]
            hard.append((least, clause))
        lines.append(" ".join(map(str, [*start, *clause, 0])))
    if format != "wcnf" or is_old:
        lines.insert(0, f"p {format} {count} {len(lines)} {top if format == 'wcnf' else ''}")
    else:
        count = max((abs(literal) for _, clause in hard + soft for literal in clause), default=0)
    found = {}
    for values in assignments(count):
        if all(sum(is_true(literal, values) for literal in clause) >= least for least, clause in hard):
            cost = sum(weight for weight, clause in soft if not any(is_true(literal, values) for literal in clause))
            found[values] = cost if format == "wcnf" else None
    return RandomFile("\n".join(lines) + "\n", found)


class Polynomial:
    def __init__(self, draw, count, is_plain):
        self.terms = [
            (number(draw, is_plain), literals(draw, count, (1,) * 6 + (2, 3))) for _ in range(draw.randrange(4))
        ]

    def __str__(self):
        words = [[signed(size), *(f"{'~' * (x < 0)}x{abs(x)}" for x in factors)] for size, factors in self.terms]
        return " ".join(" ".join(term) for term in words)

    def at(self, values):
        return sum(size * prod(is_true(literal, values) for literal in factors) for size, factors in self.terms)


class Arrow:
    """What stands before a row's sum: nothing, or literals and one of VeriPB's arrows."""

    def __init__(self, draw, count, comparison, is_plain):
        arrows = ["==>"] if comparison in ("=", "!=", "≠") else ["==>", "<==", "<==>"]
        self.arrow = "" if is_plain or draw.random() < 0.6 else draw.choice(arrows)
        self.literals = literals(draw, count, {"": (0,), "==>": (1, 2, 3)}.get(self.arrow, (1,)))

    def __str__(self):
        return " ".join([*(f"{'~' * (x < 0)}x{abs(x)}" for x in self.literals), self.arrow])

    def holds(self, values, right):
        left = all(is_true(literal, values) for literal in self.literals)
        return {"<==": left or not right, "<==>": left == right}.get(self.arrow, right or not left)


def opb_file(draw, format):
    count, is_plain = draw.randint(1, 4), draw.random() < 0.4
    rows, objective, top = [], None, None
    for _ in range(draw.randrange(4)):
        weight = number(draw, is_plain=False) if format == "wbo" and draw.random() < 0.7 else None
        weight = abs(weight) if weight and is_plain else weight
        total, comparison = Polynomial(draw, count, is_plain), draw.choice(list(COMPARISONS)[: 3 if is_plain else None])
        # A bound that some assignment meets exactly is where an error of one shows.
        bound = total.at([draw.randrange(2) for _ in range(count)]) + draw.choice((0, 0, 0, 1, -1))
        rows.append((weight, Arrow(draw, count, comparison, is_plain), total, comparison, bound))
    lines = [f"* #variable= {count} #constraint= {len(rows)}"]
    if format == "wbo":
        top = draw.choice((None, number(draw, is_plain=False)))
        lines.append(f"soft: {'' if top is None else signed(top)};")
    elif draw.random() < 0.7:
        objective = Polynomial(draw, count, is_plain)
        lines.append(f"{draw.choice(('min', 'max'))}: {objective};")
    for weight, arrow, total, comparison, bound in rows:
        lines.append(f"{'' if weight is None else f'[{signed(weight)}]'} {arrow} {total} {comparison} {signed(bound)};")
    found = {}
    for values in assignments(count):
        broken = [
            weight
            for weight, arrow, total, kind, bound in rows
            if not arrow.holds(values, COMPARISONS[kind](total.at(values), bound))
        ]
        if None not in broken and (top is None or sum(broken) < top):
            found[values] = sum(broken) if format == "wbo" else objective and objective.at(values)
    return RandomFile("\n".join(lines) + "\n", found)


class Program:
    """Rows are a list of terms, the lower limit and the upper one, of which one may be None."""

    def __init__(self, draw):
        is_plain = draw.random() < 0.4
        lowers = [draw.choice((0, 0, 0, 1, -2)) for _ in range(draw.randint(1, 3))]
        self.ranges = [range(lower, lower + draw.choice((1, 2, 2, 2, 3, 4))) for lower in lowers]
        self.sense, self.constant = draw.choice(("MIN", "MAX")), number(draw, is_plain)
        self.objective = [(number(draw, is_plain), column) for column in range(len(lowers))]
        self.rows = []
        for _ in range(draw.randrange(3)):
            terms = [(number(draw, is_plain), draw.randrange(len(lowers))) for _ in range(draw.randrange(4))]
            limit = self.total(terms, [draw.choice(values) for values in self.ranges])
            self.rows.append((terms, *draw.choice([(limit, None), (None, limit), (limit, limit), (limit, limit + 2)])))

    @staticmethod
    def total(terms, values):
        return sum(size * values[column] for size, column in terms)

    def solutions(self):
        def holds(terms, lower, upper, values):
            total = self.total(terms, values)
            return (lower is None or lower <= total) and (upper is None or total <= upper)

        feasible = [values for values in product(*self.ranges) if all(holds(*row, values) for row in self.rows)]
        return {values: self.constant + self.total(self.objective, values) for values in feasible}

    def lp_lines(self):
        def sum_text(terms):
            return " ".join(f"{signed(size)} v{column}" for size, column in terms) or "0 v0"

        yield f"{self.sense}\n obj: {sum_text(self.objective)} {signed(self.constant)}\nSubject To"
        for terms, lower, upper in self.rows:
            if lower is None or lower == upper:
                yield f" {sum_text(terms)} {'<=' if lower is None else '='} {signed(upper)}"
            else:
                yield f" {'' if upper is None else f'{signed(upper)} >='} {sum_text(terms)} >= {signed(lower)}"
        yield "Bounds"
        yield from (f" {values[0]} <= v{column} <= {values[-1]}" for column, values in enumerate(self.ranges))
        yield "General\n" + "".join(f" v{column}" for column in range(len(self.ranges))) + "\nEnd"

    def mps_lines(self):
        rows = {f"r{index}": row for index, row in enumerate(self.rows)}
        yield f"NAME\nOBJSENSE {self.sense}\nROWS\n N obj"
        for name, (_, lower, upper) in rows.items():
            yield f" {'L' if lower is None else 'G' if upper is None else 'E'} {name}"
        yield "COLUMNS"
        yield from (f" v{column} obj {signed(size)}" for size, column in self.objective)
        yield from (f" v{column} {name} {signed(size)}" for name, row in rows.items() for size, column in row[0])
        yield f"RHS\n rhs obj {signed(-self.constant)}"
        yield from (f" rhs {name} {signed(low if high is None else high)}" for name, (_, low, high) in rows.items())
        yield "RANGES"
        yield from (f" rng {name} {signed(row[1] - row[2])}" for name, row in rows.items() if None not in row)
        yield "BOUNDS"
        for column, values in enumerate(self.ranges):
            yield f" LI bnd v{column} {values[0]}\n UI bnd v{column} {values[-1]}"
        yield "ENDATA"


def program_file(draw, format):
    program = Program(draw)
    return RandomFile("\n".join(program.lp_lines() if format == "lp" else program.mps_lines()), program.solutions())


def random_file(draw, format):
    """`draw` is a `random.Random`."""
    make = opb_file if format in ("opb", "wbo") else program_file if format in ("lp", "mps") else dimacs_file
    return make(draw, format)
