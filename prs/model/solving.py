"""One call of `Model.solve`: the hint, the search, the proof, and the best solution so far."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack

from prs.formats.answers.proof_files import open_proof, write_converted
from prs.model.files import names_of, refuse_to_overwrite
from prs.model.results import Result, in_user_units
from prs.model.store import Store
from prs.parallel.threads import new_solver, team_of
from prs.problem.answer import Answer, Status
from prs.problem.packing import copy_of
from prs.problem.problem import Problem
from prs.problem.rows import AT_LEAST, Row
from prs.problem.verify import FAULT, satisfies
from prs.prooflog.writer import ProofWriter
from prs.solve.deciding import decide
from prs.solve.limits import Limits
from prs.solve.minimising import minimise
from prs.solve.session import Session
from prs.strategies.run import Start

HINT_CONFLICTS = 1000


class Attempt:
    """Keeps the best solution, whether it came from the hint or from the search."""

    def __init__(
        self, store: Store, assumed: list[int], limits: Limits, on_solution: Callable[[Result], object] | None
    ) -> None:
        self.store = store
        self.objective = store.problem.objective
        self.scale = store.scale
        self.assumed = assumed
        self.limits = limits
        self.on_solution = on_solution
        self.hint: Sequence[int] = ()
        self.model: bytes | None = None
        self.cost: int | None = None

    def run(self, session: Session, hint: list[int] | None, proof: str | None, threads: int) -> Answer:
        if proof is not None:
            refuse_to_overwrite(self.store.source, proof)
        if hint is not None:
            self.take_hint(session, hint)
        return self.search(session, threads) if proof is None else self.search_with_proof(session, proof, threads)

    def take_hint(self, session: Session, hint: list[int]) -> None:
        """A valid hint is a solution before any limit is looked at. Values that it leaves out are tried as 0."""
        store, self.hint = self.store, hint
        guess = bytearray(store.problem.variable_count)
        for literal in hint:
            guess[literal >> 1] = 1 - (literal & 1)
        model: bytes | None = store.tidy(bytes(guess))
        if not satisfies(store.problem.rows, self.assumed, model or b""):
            model = self.with_helpers(session, guess)
        if model is not None:
            self.offer(Answer(Status.SATISFIABLE, model))
            self.hint = [2 * variable + 1 - value for variable, value in enumerate(model)]

    def with_helpers(self, session: Session, guess: bytearray) -> bytes | None:
        """A solution in which the user's variables are as guessed. Propagation finds nearly all the other values."""
        own = self.store.own_variables()
        if len(own) == len(guess):
            return None
        if session.options.preset:
            session = Session(session.problem, session.options.changed())
        fixed = [2 * variable + 1 - guess[variable] for variable in own]
        return decide(session, [*self.assumed, *fixed], Limits(conflicts=HINT_CONFLICTS)).model

    def offer(self, answer: Answer) -> None:
        if answer.model is None:
            return
        model = self.store.verified(answer.model, self.assumed)
        cost = None if self.objective is None else self.objective.cost(model)
        if cost is not None and answer.cost is not None and cost > answer.cost:
            raise RuntimeError(FAULT)
        if self.model is None or (cost is not None and self.cost is not None and cost < self.cost):
            self.model, self.cost = model, cost
            if self.on_solution is not None:
                self.on_solution(self.result(self.with_best(answer)))

    def notice(self, answer: Answer) -> None:
        """Checking and pricing take time, so solutions on the way get it only if the user will see them."""
        if self.on_solution is not None:
            self.offer(answer)

    def concluded(self, answer: Answer) -> Answer:
        self.offer(answer)
        return self.with_best(answer)

    def search(self, session: Session, threads: int) -> Answer:
        team = team_of(threads, session.options)
        if self.objective is not None:
            answer = minimise(session, self.objective, self.assumed, self.limits, self.hint, self.notice, team)
            return self.concluded(answer)
        if self.model is not None:
            return Answer(Status.SATISFIABLE, self.model)
        return self.concluded(decide(session, self.assumed, self.limits, self.hint, team))

    def search_with_proof(self, session: Session, path: str, threads: int) -> Answer:
        """On a fresh solver, since a proof must hold every step. The assumptions are rows of its problem."""
        problem = Problem(self.store.problem.variable_count, copy_of(self.store.problem.rows), self.objective)
        for literal in self.assumed:
            problem.rows.append(Row([(1, literal)], AT_LEAST, 1))
        with ExitStack() as files:
            proof_file = open_proof(files, path)
            write_converted(files, path, problem, names_of(self.store))
            writer = ProofWriter(proof_file, problem, [f"x{number + 1}" for number in range(problem.variable_count)])
            solver = new_solver(problem, session.options, Start(self.hint), threads, writer)
            answer = self.concluded(session.run_apart(solver, self.limits, self.notice))
            writer.conclude(answer)
        return answer._replace(core=tuple(self.assumed)) if answer.status is Status.UNSATISFIABLE else answer

    def with_best(self, answer: Answer) -> Answer:
        if self.model is None:
            return answer
        if answer.status is Status.UNSATISFIABLE:
            raise RuntimeError(FAULT)
        status = Status.OPTIMAL if self.cost is not None and self.cost == answer.bound else Status.SATISFIABLE
        return answer._replace(status=status, model=self.model, cost=self.cost)

    def result(self, answer: Answer) -> Result:
        result = Result(self.store.declared, answer.model, answer.status)
        if self.objective is not None:
            result.objective = in_user_units(answer.cost, self.scale)
            result.bound = in_user_units(answer.bound, self.scale)
        return result
