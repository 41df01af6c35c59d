"""Cutting-planes arithmetic on Python's integers."""

from collections.abc import Iterable, Mapping, Sequence

from prs.problem.rows import Term

# What a witness may map a literal to, besides a literal. As with literals, `^ 1` negates.
ALWAYS, NEVER = -2, -1
Witness = dict[int, int]  # both literals of each variable that it maps


class Inequality:
    """`sum(coefficient * literal) >= degree`. `terms` maps literals of distinct variables to positive coefficients."""

    __slots__ = ("degree", "terms")

    def __init__(self, terms: dict[int, int], degree: int) -> None:
        self.terms = terms
        self.degree = degree

    @staticmethod
    def normalised(terms: Iterable[Term], degree: int) -> "Inequality":
        """From terms of any sign, in which variables may repeat and ALWAYS and NEVER may stand for literals."""
        result = Inequality({}, degree)
        for coefficient, literal in terms:
            if literal == ALWAYS:
                result.degree -= coefficient
            elif literal != NEVER:
                result.add_term(coefficient, literal)
        return result

    def add_term(self, coefficient: int, literal: int) -> None:
        opposite = self.terms.pop(literal ^ 1, 0)
        coefficient += self.terms.pop(literal, 0) - opposite
        self.degree -= opposite
        if coefficient > 0:
            self.terms[literal] = coefficient
        elif coefficient < 0:
            self.terms[literal ^ 1] = -coefficient
            self.degree -= coefficient

    def add(self, other: "Inequality") -> None:
        for literal, coefficient in other.terms.items():
            self.add_term(coefficient, literal)
        self.degree += other.degree

    def multiply(self, factor: int) -> None:
        self.terms = {literal: coefficient * factor for literal, coefficient in self.terms.items() if factor}
        self.degree *= factor

    def divide(self, divisor: int) -> None:
        self.terms = {literal: -(-coefficient // divisor) for literal, coefficient in self.terms.items()}
        self.degree = -(-self.degree // divisor)

    def divide_over_variables(self, divisor: int) -> None:
        """Divide the form that has signed coefficients and no negated variables."""
        signed = [(-weight if literal & 1 else weight, literal & ~1) for literal, weight in self.terms.items()]
        degree = self.degree + sum(weight for weight, _ in signed if weight < 0)
        quotients = [(-(-weight // divisor), literal) for weight, literal in signed]
        result = Inequality.normalised(quotients, -(-degree // divisor))
        self.terms, self.degree = result.terms, result.degree

    def saturate(self) -> None:
        degree = self.degree
        self.terms = {literal: min(coefficient, degree) for literal, coefficient in self.terms.items() if degree > 0}

    def weaken(self, literal: int) -> None:
        self.degree -= self.terms.pop(literal, 0) + self.terms.pop(literal ^ 1, 0)

    def lower_degree(self, amount: int) -> None:
        self.degree -= amount

    def negation(self) -> "Inequality":
        terms = {literal ^ 1: coefficient for literal, coefficient in self.terms.items()}
        return Inequality(terms, sum(terms.values()) - self.degree + 1)

    def conditional_on(self, conditions: Iterable[int]) -> "Inequality":
        """Says that this holds if all those literals are true."""
        terms = [(coefficient, literal) for literal, coefficient in self.terms.items()]
        excuses = [(max(self.degree, 0), literal ^ 1) for literal in conditions]
        return Inequality.normalised(terms + excuses, self.degree)

    def substituted(self, witness: Mapping[int, int]) -> "Inequality":
        terms = [(coefficient, witness.get(literal, literal)) for literal, coefficient in self.terms.items()]
        return Inequality.normalised(terms, self.degree)

    def restricted(self, values: Sequence[int]) -> "Inequality":
        """What remains under a trail's values, which are positive for true literals and 0 for open ones."""
        given = sum(weight for literal, weight in self.terms.items() if values[literal] > 0)
        terms = {literal: weight for literal, weight in self.terms.items() if values[literal] == 0}
        return Inequality(terms, self.degree - given)

    def equals(self, other: "Inequality") -> bool:
        return self.degree == other.degree and self.terms == other.terms

    def implies(self, goal: "Inequality") -> bool:
        """Syntactically: by literal axioms, one saturation, and more literal axioms.

        So a coefficient above the goal's must be weakened down to it, unless saturation gets it there for free.
        """
        degree = self.degree
        for literal, coefficient in self.terms.items():
            wanted = goal.terms.get(literal, 0)
            if wanted < goal.degree and wanted < coefficient:
                degree -= coefficient - wanted
        return goal.degree <= max(degree, 0)
