"""Reading what a solver printed."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from prs.formats.decimals import Number, NumberError, divide, parse_number
from prs.formats.text import Text, quote

WORD = re.compile(r'(?:"(?:[^"\\]|\\.)*+"|\S)++')
# MiniSat writes its result without the letters `s` and `v`.
BARE_STATUSES = ("SAT", "SATISFIABLE", "UNSAT", "UNSATISFIABLE", "INDET")


class Claim(NamedTuple):
    text: str
    line: int


class PrintedAnswer(NamedTuple):
    status: Claim | None
    objective: Claim | None  # the last one
    model: list[Claim]  # the `v` lines of the last model, without that letter


def read_answer(text: Text) -> PrintedAnswer:
    status = objective = None
    model: list[Claim] = []
    is_model_open = is_bare = False
    for number, line in text.lines():
        letter, *rest = line.split(None, 1) or [""]
        claim = Claim("".join(rest).strip(), number)
        if letter in BARE_STATUSES and not rest:
            status, is_bare = Claim(letter, number), True
        elif letter.lower() == "s":
            status, is_model_open = claim, False
        elif letter.lower() == "o":
            objective, is_model_open = claim, False
        elif letter.lower() == "v" or (is_bare and letter.lstrip("-").isdigit()):
            if not is_model_open:
                model, is_model_open = [], True
            model.append(claim if letter.lower() == "v" else Claim(line, number))
    return PrintedAnswer(status, objective, model)


def parse_value(text: Text, word: str, line: int) -> Number:
    """A decimal, or a fraction such as `7/3`."""
    numerator, slash, denominator = word.partition("/")
    try:
        return divide(parse_number(numerator), parse_number(denominator)) if slash else parse_number(word)
    except NumberError as error:
        raise text.error(line, str(error)) from None
    except ZeroDivisionError:
        raise text.error(line, f"expected a number, found {quote(word)}") from None


def assignments(text: Text, model: list[Claim]) -> Iterator[tuple[str, Number, int]]:
    """The name, the value and the line of each `x`, `-x`, `~x` or `x=3`."""
    for words, line in model:
        for word in WORD.findall(words) if '"' in words else words.split():
            name, equals, value = word.rpartition("=")
            if equals and not word.endswith('"'):
                yield name, parse_value(text, value, line), line
            elif word[0] in "-~":
                yield word[1:], 0, line
            else:
                yield word, 1, line
