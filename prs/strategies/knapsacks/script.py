"""Proofs by cases on linear sums, written by Python.

A split is a variable of the proof alone, which says that a sum reaches a threshold. Lines are gathered and handed to
the log in bulk, because these proofs have millions. Flush before anything else can write to the log.
"""

from collections.abc import Iterable
from functools import cache, partial
from typing import NamedTuple

from prs.prooflog.log import ProofLog
from prs.prooflog.rules import literal_name, log_text, spare_name


class Case(NamedTuple):
    """One side of a split."""

    denial: str  # the literal that is false in this case
    proof_id: int  # of what holds in this case


class Split(NamedTuple):
    reached: Case
    missed: Case


class Script:
    """Each method that derives something returns its id."""

    def __init__(self, log: ProofLog) -> None:
        self.log, self.last_id = log, log.last_id
        self.lines: list[str] = []
        self.name_of = cache(partial(literal_name, log))
        self.spare_prefix = spare_name(log, 0)[:-1]

    def flush(self) -> None:
        log_text(self.log, "".join(self.lines), self.last_id - self.log.last_id)
        self.lines.clear()

    def text_of(self, terms: Iterable[tuple[int, int]]) -> str:
        return "".join([f"{weight} {self.name_of(literal)} " for weight, literal in terms if weight])

    def derive(self, rule: str) -> int:
        self.lines.append(rule + ";\n")
        self.last_id += 1
        return self.last_id

    def add_up(self, multiples: Iterable[tuple[int, int]], divisor: int = 1) -> int:
        """Of steps. Some multiplier must be positive, and none negative."""
        first, *others = [f"{step} {times} * " for step, times in multiples if times]
        return self.derive(f"pol {first}{'+ '.join([*others, ''])}{f'{divisor} d ' if divisor > 1 else ''}")

    def deny(self, denials: str, hints: Iterable[int]) -> int:
        """A clause, whose literals are spelled with their coefficients, by propagation on these steps."""
        return self.derive(f"rup {denials}>= 1 : ~ {' '.join(map(str, hints))} ")

    def delete(self, steps: Iterable[int]) -> None:
        if text := " ".join(map(str, steps)):
            self.lines.append(f"del id {text} ;\n")

    def delete_range(self, first: int, end: int) -> None:
        if first < end:
            self.lines.append(f"del range {first} {end} ;\n")


class Sum:
    def __init__(self, script: Script, terms: Iterable[tuple[int, int]]) -> None:
        self.script, terms = script, list(terms)
        self.text, self.opposite = script.text_of(terms), script.text_of((-weight, x) for weight, x in terms)
        self.least = sum(weight for weight, _ in terms if weight < 0)
        self.most = sum(weight for weight, _ in terms if weight > 0)

    def split(self, threshold: int) -> Split:
        derive, name = self.script.derive, f"{self.script.spare_prefix}{self.script.last_id}"
        below, above = max(1, threshold - self.least), max(1, self.most - threshold + 1)
        reached = derive(f"red {below} ~{name} {self.text}>= {threshold} : {name} -> 0 ")
        missed = derive(f"red {above} {name} {self.opposite}>= {1 - threshold} : {name} -> 1 ")
        return Split(Case(f"~{name}", reached), Case(name, missed))
