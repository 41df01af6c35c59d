"""Proofs of sums of XORs (Gocht and Nordström 2021).

An XOR is stated as an equality: its variables add up to its parity plus an even number, whose bits are fresh variables.
In a sum of equalities, a variable that occurs twice has an even coefficient too, and division makes use of that.
"""

from collections.abc import Sequence
from typing import NamedTuple

from prs.prooflog.log import ProofLog, log_deletions
from prs.prooflog.rules import literal_name, log_rule, log_text, spare_name

NamedTerms = list[tuple[int, str]]


class Equality(NamedTuple):
    """The ids of two opposite inequalities."""

    at_least: int
    at_most: int


def at_least_text(terms: NamedTerms, bound: int) -> str:
    return "".join(f"{weight} {name} " for weight, name in terms) + f">= {bound}"


def at_most_text(terms: NamedTerms, bound: int) -> str:
    return at_least_text([(-weight, name) for weight, name in terms], -bound)


def case_split(names: Sequence[str]) -> list[str]:
    """Clauses up to the empty one. Each follows by propagation, if that fails once all these variables have values."""
    if not names:
        return [">= 1"]
    rest = case_split(names[1:])
    return [*(f"1 {names[0]} {each}" for each in rest), *(f"1 ~{names[0]} {each}" for each in rest[:-1]), ">= 1"]


class ParityProof:
    """Its steps must be deleted before a solution is logged, because that gives the fresh variables no values."""

    def __init__(self, log: ProofLog) -> None:
        self.log = log
        self.fresh_count = 0
        self.steps: list[range] = []

    def state_xor(self, variables: Sequence[int], is_odd: bool) -> Equality:
        """Each assignment of the wrong parity must violate some constraint.

        Bits are taken off the sum from the top, and after each the remainder is less than that bit's weight.
        A remainder of 1 is then ruled out case by case.
        """
        log, parity, first = self.log, int(is_odd), self.log.last_id + 1
        names = [literal_name(log, 2 * variable) for variable in variables]
        remainder = [(1, name) for name in names]
        at_least = log_rule(log, "rup", at_least_text(remainder, parity))
        for place in range((len(names) - parity).bit_length() - 1, 0, -1):
            bit, weight = spare_name(log, self.fresh_count), 1 << place
            self.fresh_count += 1
            remainder.append((-weight, bit))
            at_least = log_rule(log, "red", at_least_text(remainder, parity), f": {bit} -> 0")
            log_rule(log, "red", at_most_text(remainder, parity + weight - 1), f": {bit} -> 1")
        cases = [f"rup {clause} ;\n" for clause in case_split(names[1:])]
        log_text(log, f"pbc {at_most_text(remainder, parity)} : subproof\n{''.join(cases)}", new_ids=1 + len(cases))
        at_most = log_rule(log, "qed : -1")
        self.steps.append(range(first, at_most + 1))
        return Equality(at_least, at_most)

    def derive(self, clauses: Sequence[Sequence[int]], equalities: Sequence[Equality]) -> None:
        """The clauses of the XOR that the equalities add up to.

        With a clause's literals added, one side of the sum has even coefficients and an odd degree. Rounding gains 1,
        and the other side then cancels all but the clause.
        """
        log = self.log
        at_least, at_most = [
            log_rule(log, "pol", first, "".join([f"{each} + " for each in rest]))
            for first, *rest in zip(*equalities, strict=True)
        ]
        for clause in clauses:
            axioms = [f"{literal_name(log, literal)} +" for literal in clause]
            log_rule(log, "pol", at_least, *axioms, "2 d 2 *", at_most, "+")
        log_deletions(log, at_least, at_most + 1)
        self.steps.append(range(at_most + 1, log.last_id + 1))

    def delete_steps(self) -> None:
        for steps in self.steps:
            log_deletions(self.log, steps.start, steps.stop)
        self.steps.clear()
