"""The proof of symmetry breaking, by dominance under a lexicographic order (Bogaerts and others 2023).

A solution that fails a comparison has an image that is as good and comes earlier in the order, so it can be left out.
The symmetry is the witness, and must take each constraint of the proof's core to one.
"""

from collections.abc import Callable, Sequence

from prs.problem.digits import integer_text
from prs.prooflog.log import ProofLog
from prs.prooflog.rules import inequality_text, literal_name, log_rule, log_text
from prs.strategies.symmetry.plan import Comparison


def log_into_core(log: ProofLog, first: int) -> None:
    if first <= log.last_id:
        log_text(log, f"core range {first} {log.last_id + 1} ;\n")


def log_order(log: ProofLog, order: Sequence[int]) -> None:
    """Of two assignments, that one is smaller which makes true the first literal on which they differ."""
    if not log.enabled:
        return
    left, right, third = (" ".join(f"{letter}{place}" for place in range(len(order))) for letter in "uvw")
    weights = (integer_text(1 << place) for place in reversed(range(len(order))))
    terms = " ".join(
        f"{weight} {'~' * (literal & 1)}u{place} -{weight} {'~' * (literal & 1)}v{place}"
        for place, (literal, weight) in enumerate(zip(order, weights, strict=True))
    )
    variables = " ".join(literal_name(log, literal & ~1) for literal in order)
    log_text(
        log,
        f"def_order lex\nvars\nleft {left} ;\nright {right} ;\naux ;\nend ;\ndef\n{terms} >= 0 ;\nend ;\n"
        f"transitivity\nvars\nfresh_right {third} ;\nend ;\n"
        "proof\nproofgoal #1\npol -2 -3 + -1 + ;\nqed : -1 ;\nqed ;\nend ;\nend ;\n"
        f"load_order lex {variables} ;\n",
    )


def weights_of(comparison: Comparison, places: dict[int, int]) -> dict[int, int]:
    """Of the moved literals of the order up to the last compared one, in units of that one's weight."""
    last = places[comparison.literals[-1]]
    moved = sorted(comparison.images.keys() & places.keys())
    return {literal: 1 << last - places[literal] for literal in moved if places[literal] <= last}


def log_dominance(log: ProofLog, comparison: Comparison, places: dict[int, int], name: Callable[[int], str]) -> int:
    """The comparison as one inequality. Where it fails, the image wins by more than the later literals can make up."""
    if not log.enabled:
        return 0
    images, weights = comparison.images, weights_of(comparison, places)
    terms = [term for literal, weight in weights.items() for term in [(weight, literal), (-weight, images[literal])]]
    witness = " ".join(f"{name(x)} {name(y)}" for x, y in images.items() if x & 1 == 0)
    unit = integer_text(1 << len(places) - 1 - places[comparison.literals[-1]])
    goals = "".join(f"proofgoal #{goal}\npol {log.last_id + 1} {unit} * -1 + ;\nqed : -1 ;\n" for goal in (1, 2))
    log_text(log, f"dom {inequality_text(log, terms, 0)} : {witness} : subproof\n{goals}", new_ids=5)
    return log_rule(log, "qed")
