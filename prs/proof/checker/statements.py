"""Streaming a proof, and taking apart the statements that the compiled path leaves."""

import re
from collections.abc import Iterator, Sequence
from typing import BinaryIO

from prs.formats.interning import intern_lines
from prs.problem.digits import parse_digits
from prs.proof.checker.database import make_room
from prs.proof.checker.fast import Machine, advance
from prs.proof.checker.inequality import Inequality
from prs.proof.checker.tokens import LARGE, LITERAL, NATURAL, SIGNED
from prs.proof.checker.verdict import Rejection

HEADER = b"pseudo-Boolean proof version 3.0"
CHUNK = 1 << 18
LONGEST_HEADER_LINE = 256
LONGEST_QUOTE = 40
WORD = re.compile(rb"[:;]|[^ \t\r\n:;%]+")
LITERAL_RUN = re.compile(bytes([LITERAL]) + b"*")


def quoted(word: str) -> str:
    return ascii(word if len(word) <= LONGEST_QUOTE else word[:LONGEST_QUOTE] + "...")


class Statement:
    """A cursor over tokens. Past the last one it finds empty words."""

    def __init__(self, text: bytes, kinds: bytes, values: list[int], starts: list[int]) -> None:
        self.text = text
        self.kinds = kinds + b"\xff"
        self.values = values
        self.starts = starts
        self.place = 0

    def raw(self, ahead: int = 0) -> bytes:
        place = self.place + ahead
        match = WORD.match(self.text, self.starts[place]) if place < len(self.starts) else None
        return match[0] if match else b""

    def peek(self, ahead: int = 0) -> str:
        return self.raw(ahead).decode("latin-1")

    def word(self) -> str:
        word = self.peek()
        self.place = min(self.place + 1, len(self.starts))
        return word

    def unexpected(self, wanted: str) -> Rejection:
        return Rejection(f"expected {wanted}, found {quoted(self.peek())}")

    def take(self, word: str) -> bool:
        found = self.peek() == word
        self.place += found
        return found

    def expect(self, *words: str) -> None:
        for word in words:
            if not self.take(word):
                raise self.unexpected(quoted(word))

    def at_number(self) -> bool:
        return self.kinds[self.place] in (NATURAL, SIGNED, LARGE)

    def at_literal(self) -> bool:
        return self.kinds[self.place] == LITERAL

    def number(self) -> int:
        if not self.at_number():
            raise self.unexpected("an integer")
        if self.kinds[self.place] == LARGE:
            word = self.word()
            return -parse_digits(word[1:]) if word[0] == "-" else parse_digits(word.removeprefix("+"))
        self.place += 1
        return self.values[self.place - 1]

    def natural(self) -> int:
        if self.kinds[self.place] != NATURAL and not self.raw().isdigit():
            raise self.unexpected("an integer without a sign")
        return self.number()

    def literal(self) -> int:
        if not self.at_literal():
            raise self.unexpected("a literal")
        self.place += 1
        return self.values[self.place - 1]

    def variable(self) -> int:
        """As its positive literal."""
        if not self.at_literal() or self.values[self.place] & 1:
            raise self.unexpected("a variable")
        return self.literal()

    def literals(self) -> list[int]:
        run = LITERAL_RUN.match(self.kinds, self.place)
        assert run is not None
        self.place = run.end()
        return self.values[run.start() : run.end()]

    def constraint(self) -> Inequality:
        conditions = self.literals()
        if not conditions:
            return self.inequality()
        if len(conditions) == 1 and self.take("<=="):
            return self.inequality().negation().conditional_on([conditions[0] ^ 1])
        self.expect("==>")
        return self.inequality().conditional_on(conditions)

    def inequality(self) -> Inequality:
        terms = []
        while self.at_number():
            terms.append((self.number(), self.literal()))
        if self.take("<="):
            return Inequality.normalised([(-weight, literal) for weight, literal in terms], -self.number())
        self.expect(">=")
        return Inequality.normalised(terms, self.number())


class Reader:
    """Holds one chunk of the proof at a time, or one statement if that is longer."""

    def __init__(self, machine: Machine, names: Sequence[str], proof: BinaryIO) -> None:
        self.machine = machine
        self.tokens = machine.tokens
        self.proof = proof
        self.tokens.line = self.tokens.first_line = 1
        lines = "\n".join([*names, ""]).encode(errors="surrogatepass")
        intern_lines(self.tokens.names, lines)
        if not self.tokens.names.count == lines.count(b"\n") == len(names):
            raise ValueError("names must differ, and have no line breaks")
        make_room(machine.database, len(names))
        self.accepting = False  # whether the compiled path may accept statements unseen

    def statements(self) -> Iterator[Statement]:
        tokens = self.tokens
        header = self.proof.readline(LONGEST_HEADER_LINE)
        if header.rstrip(b" \t\r\n") != HEADER:
            raise Rejection(f"the first line must be {HEADER.decode()!r}")
        tokens.line += header.count(b"\n")
        kinds, values, starts = tokens.kinds, tokens.values, tokens.starts
        text, more = b"", True
        while more:
            rest = text[tokens.position :]
            chunk = self.proof.read(max(CHUNK, len(rest)))
            more = len(chunk) > 0
            text, tokens.position = rest + (chunk or b" "), 0
            while advance(self.machine, text, self.accepting):
                yield Statement(text, bytes(kinds.view()), list(values), list(starts))
