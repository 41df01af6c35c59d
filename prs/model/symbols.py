"""What the expressions of a model and of its copies share: the names of 0-1 variables, and nodes.

A node is whatever else can stand in a sum: an integer variable, a function such as a product, or the truth of a
condition. Nodes are numbered as variables are, but down from -1, so one list of terms holds both. They stay as the user
wrote them until a question needs their literals.

All this is plain data with no native memory, so a variable that outlives its model keeps little alive, and nothing
waits for the cycle collector.
"""

import threading
from collections.abc import Container, Iterable
from typing import Any, NamedTuple

from prs.encode.sums import weighted
from prs.formats.limits import TOO_MANY_VARIABLES
from prs.problem.literals import MOST_VARIABLES
from prs.problem.rows import Flat


class Form(NamedTuple):
    """A sum with whole numbers."""

    terms: tuple[int, ...]  # flat
    constant: int = 0

    @property
    def codes(self) -> tuple[int, ...]:
        return self.terms[1::2]


class Node(NamedTuple):
    kind: str  # "integer", or one of those in meanings.py
    operands: tuple[Form, ...]
    detail: Any = None
    bounds: tuple[int, int] | None = None  # None for a condition


class SymbolTable:
    def __init__(self) -> None:
        self.names: list[str | None] = []  # by 0-1 variable; None for the default
        self.nodes: dict[int, Node] = {}  # by their variable
        self.codes: dict[Node, int] = {}  # the other way round, as positive literals
        self.has_fractions = False  # whether any expression may have one
        self.lock = threading.Lock()  # copies of a model may be at work in other threads

    def new_variables(self, names: list[str | None]) -> int:
        """Returns the first."""
        with self.lock:
            first = len(self.names)
            if first + len(names) > MOST_VARIABLES:
                raise ValueError(TOO_MANY_VARIABLES)
            self.names += names
        return first

    def code_of(self, node: Node, is_new: bool = False) -> int:
        """Equal nodes get the same one, unless it is to be new."""
        with self.lock:
            if is_new or (code := self.codes.get(node)) is None:
                code = 2 * ~len(self.nodes)
                self.nodes[code >> 1] = node
                if not is_new:
                    self.codes[node] = code
        return code

    def name_of(self, variable: int) -> str:
        """Of a 0-1 variable or an integer one."""
        name = self.names[variable] if variable >= 0 else self.nodes[variable].detail
        return f"x{variable + 1}" if name is None else name

    def is_condition(self, code: int) -> bool:
        return code >= 0 or self.nodes[code >> 1].bounds is None

    def bounds_of(self, form: Form) -> tuple[int, int]:
        """A variable may occur several times in the form."""
        total = weighted(zip(form.terms[::2], form.codes, strict=True), form.constant)
        lower = upper = total.constant
        for code, weight in total.literals.items():
            ends = [weight * end for end in (code < 0 and self.nodes[code >> 1].bounds) or (0, 1)]
            lower, upper = lower + min(ends), upper + max(ends)
        return lower, upper

    def operands_of(self, variable: int) -> tuple[Form, ...]:
        """A chain such as `a | b | c` counts as one node."""
        kind, operands, *_ = self.nodes[variable]
        if kind not in ("&", "|"):
            return operands
        links, seen, stack = [], set(), list(reversed(operands))
        while stack:
            if (form := stack.pop()) not in seen:
                seen.add(form)
                [code] = form.codes
                if code < 0 and not code & 1 and self.nodes[code >> 1].kind == kind:
                    stack += reversed(self.nodes[code >> 1].operands)
                else:
                    links.append(form)
        return tuple(links)

    def nodes_within(self, codes: Iterable[int], known: Container[int]) -> list[int]:
        """Their variables, each after those of its operands. There is no recursion, since nodes nest to any depth."""
        found, stack = set(), [code >> 1 for code in codes if code < 0]
        while stack:
            if (variable := stack.pop()) not in found and variable not in known:
                found.add(variable)
                stack += [code >> 1 for form in self.operands_of(variable) for code in form.codes if code < 0]
        return sorted(found, reverse=True)


def scaled(flat: Flat, factor: int) -> Flat:
    copy = flat[:]
    copy[::2] = [factor * coefficient for coefficient in flat[::2]]
    return copy


def made_whole(flat: Flat, factor: int) -> Flat:
    """Times a factor that clears its fractions."""
    return list(map(int, scaled(flat, factor)))
