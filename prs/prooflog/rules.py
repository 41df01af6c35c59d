"""The proof rules that Python writes, because their numbers can have any size. They join the kernels' lines."""

from collections.abc import Iterable

from prs.problem.digits import integer_text
from prs.problem.exact import Exact, at_least
from prs.problem.numbering import number_of
from prs.problem.rows import Term
from prs.prooflog.log import ProofLog, log_deletions


def literal_name(log: ProofLog, literal: int) -> str:
    named, number = len(log.name_starts) - 2, number_of(log.numbering, literal >> 1)
    index = min(number, named)
    name = bytes(log.names[log.name_starts[index] : log.name_starts[index + 1]]).decode()
    return "~" * (literal & 1) + name + ("" if index < named else str(number))


def spare_name(log: ProofLog, number: int) -> str:
    """For a variable that only the proof has. The engine's own have the same prefix, but no leading zero."""
    return f"{bytes(log.names[log.name_starts[len(log.name_starts) - 2] :]).decode()}0{number}"


def inequality_text(log: ProofLog, terms: Iterable[Term], bound: int) -> str:
    if not log.enabled:
        return ""
    terms, degree = at_least(terms, bound)
    left = "".join(f"{integer_text(weight)} {literal_name(log, literal)} " for weight, literal in terms)
    return f"{left}>= {integer_text(degree)}"


def log_text(log: ProofLog, text: str, new_ids: int = 0) -> int:
    if log.enabled:
        log.text.extend(text.encode())
        log.last_id += new_ids
    return log.last_id


def log_rule(log: ProofLog, *words: str | int) -> int:
    if not log.enabled:
        return 0
    line = " ".join(word if isinstance(word, str) else integer_text(word) for word in words)
    if len(log.guard) > 0 and line.startswith("rup "):
        degree = line.partition(">= ")[2].split()[0]
        line = f"rup {degree if degree[0] not in '-0' else 1} {bytes(log.guard.view()).decode()}{line[4:]}"
    return log_text(log, f"{line} ;\n", new_ids=1)


def log_sum(log: ProofLog, summands: Iterable[tuple[int | str, int]]) -> int:
    """Of steps and literal axioms, each with a multiplier. The id 0 stands for nothing, and so does an empty sum."""
    parts = [f"{summand} {integer_text(multiplier)} *" for summand, multiplier in summands if summand and multiplier]
    return log_rule(log, "pol", parts[0], *[f"{part} +" for part in parts[1:]]) if parts else 0


def log_definition(log: ProofLog, inequality: Exact, witness: int) -> int:
    """An inequality that any solution can be made to satisfy by making one literal true."""
    if not log.enabled:
        return 0
    variable = literal_name(log, witness & ~1)
    return log_rule(log, "red", inequality_text(log, *inequality), ":", variable, "->", 1 - (witness & 1))


def log_forgetting(log: ProofLog, first: int, end: int) -> None:
    """Delete the steps from `first` to just before `end`, except the bound from the best solution."""
    log_deletions(log, first, min(log.solution_id, end))
    log_deletions(log, max(first, log.solution_id + 1), end)
