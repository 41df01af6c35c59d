"""The beginning and the end of a proof, and moving its text to the file."""

import threading
from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import BinaryIO

from prs.problem.answer import Answer, Status
from prs.problem.digits import integer_text
from prs.problem.exact import at_least
from prs.problem.numbering import Numbering
from prs.problem.problem import Problem
from prs.problem.verify import first_broken_row
from prs.prooflog.log import ProofLog


def fresh_prefix(names: Sequence[str]) -> str:
    """What the solver's own variables start with, so that none takes a name of the input."""
    prefix = "y"
    while any(name.startswith(prefix) and name[len(prefix) :].isdigit() for name in names):
        prefix += "y"
    return prefix


class ProofWriter:
    """One thread flushes; any thread may conclude, with an answer whose steps have been flushed."""

    def __init__(self, file: BinaryIO, problem: Problem, names: Sequence[str]) -> None:
        self.file = file
        self.problem = problem
        self.names = names
        self.lock = threading.Lock()
        self.concluded = False
        # For a solver that keeps its steps elsewhere: it writes those that an answer needs, and restates the answer.
        self.fetch_steps: Callable[[Answer], Answer] = lambda answer: answer
        input_count = problem.rows.inequality_count()
        file.write(f"pseudo-Boolean proof version 3.0\nf {input_count} ;\n".encode())
        if problem.variable_count == 0 and first_broken_row(problem.rows, b"") is None:
            file.write(b"sol ;\n")  # to VeriPB, a conclusion with no literals gives no solution
        encoded = [name.encode() for name in (*names, fresh_prefix(names))]
        self.log = ProofLog(enabled=True, last_id=input_count, last_input_id=input_count, numbering=Numbering())
        self.log.names.extend(b"".join(encoded))
        self.log.name_starts.extend(accumulate(map(len, encoded), initial=0))

    def flush(self) -> None:
        with self.lock:
            if not self.concluded:
                self.file.write(self.log.text.view())
        self.log.text.clear()

    def conclude(self, answer: Answer) -> None:
        lemma, conclusion = self.ending(self.fetch_steps(answer))
        with self.lock:
            self.concluded = True
            self.file.write(f"{lemma}output NONE ;\nconclusion {conclusion} ;\nend pseudo-Boolean proof ;\n".encode())
            self.file.flush()

    def ending(self, answer: Answer) -> tuple[str, str]:
        """A last step, if the conclusion needs one, and the conclusion."""
        contradiction, objective = "rup >= 1 ;\n", self.problem.objective
        if objective is None:
            if answer.model is not None:
                return "", f"SAT{self.solution(answer.model)}"
            return (contradiction, "UNSAT : -1") if answer.status is Status.UNSATISFIABLE else ("", "NONE")
        if answer.status is Status.UNSATISFIABLE:
            return contradiction, "BOUNDS INF : -1 INF"
        if answer.bound is None:
            return "", "NONE"
        upper = "INF"
        if answer.model is not None and answer.cost is not None:
            upper = f"{integer_text(answer.cost)}{self.solution(answer.model)}"
        lemma = ""
        if not answer.bound_id:
            terms, degree = at_least(objective.terms, answer.bound - objective.constant)
            left = "".join(f"{integer_text(weight)} {'~' * (x & 1)}{self.names[x >> 1]} " for weight, x in terms)
            lemma = f"rup {left}>= {integer_text(degree)} ;\n"
        return lemma, f"BOUNDS {integer_text(answer.bound)} : {answer.bound_id or -1} {upper}"

    def solution(self, model: bytes) -> str:
        literals = " ".join(name if value else "~" + name for name, value in zip(self.names, model, strict=True))
        return literals and f" : {literals}"
