"""The proof rules that Python writes, because their numbers can have any size. They join the kernels' lines."""

from prs.problem.digits import integer_text
from prs.problem.exact import Exact
from prs.prooflog.log import ProofLog


def literal_name(log: ProofLog, literal: int) -> str:
    named = len(log.name_starts) - 2
    index = min(literal >> 1, named)
    name = bytes(log.names[log.name_starts[index] : log.name_starts[index + 1]]).decode()
    return "~" * (literal & 1) + name + ("" if index < named else str(literal >> 1))


def spare_name(log: ProofLog, number: int) -> str:
    """For a variable that only the proof has. The engine's own have the same prefix, but no leading zero."""
    return f"{bytes(log.names[log.name_starts[len(log.name_starts) - 2] :]).decode()}0{number}"


def log_text(log: ProofLog, text: str, new_ids: int = 0) -> int:
    if log.enabled:
        log.text.extend(text.encode())
        log.last_id += new_ids
    return log.last_id


def log_rule(log: ProofLog, *words: str | int) -> int:
    if not log.enabled:
        return 0
    line = " ".join(word if isinstance(word, str) else integer_text(word) for word in words)
    return log_text(log, f"{line} ;\n", new_ids=1)


def log_definition(log: ProofLog, inequality: Exact, witness: int) -> int:
    """An inequality that any solution can be made to satisfy by making one literal true."""
    if not log.enabled:
        return 0
    terms = [f"{integer_text(coefficient)} {literal_name(log, literal)}" for coefficient, literal in inequality.terms]
    variable = literal_name(log, witness & ~1)
    return log_rule(log, "red", *terms, ">=", inequality.degree, ":", variable, "->", 1 - (witness & 1))
