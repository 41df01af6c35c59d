"""One round of parity reasoning, from the engine's constraints to new clauses in it."""

from collections.abc import Iterator
from itertools import product

from prs.native import Int32, Span, int32s
from prs.prooflog.parity import Equality, ParityProof
from prs.propagate.engine import Engine
from prs.propagate.root import add_implied_clause, propagate_root
from prs.propagate.store import GIVEN
from prs.strengthen.parity.basis import Basis, extend_basis
from prs.strengthen.parity.encodings import Tables, recover_encodings
from prs.strengthen.parity.equalities import recover_equalities, recover_equivalences
from prs.strengthen.parity.findings import Findings, list_findings
from prs.strengthen.parity.peeling import Peeling, peel
from prs.strengthen.parity.premises import Premises, list_premises, trace_batch
from prs.strengthen.parity.system import System


def clauses_of(variables: list[int], is_odd: bool) -> list[list[int]]:
    wrong = [values for values in product((0, 1), repeat=len(variables)) if sum(values) % 2 != is_odd]
    return [[2 * variable + value for variable, value in zip(variables, values, strict=True)] for values in wrong]


class ParityRound:
    """It runs at the root and keeps all solutions."""

    def __init__(self, engine: Engine, budget: int) -> None:
        self.engine = engine
        self.budget = budget
        self.system = System(engine=engine)
        self.system.words.resize(len(engine.assignments) + 1)
        self.basis = Basis(system=self.system)
        self.findings = Findings(basis=self.basis)
        self.proof = ParityProof(engine.proof)
        self.equalities: dict[int, Equality] = {}

    def run(self, patience: int, phases: Span[int]) -> Iterator[None]:
        """Recovery, elimination and tracing the findings each get the budget."""
        system = self.system
        system.work_limit = self.engine.work + self.budget
        recover_equivalences(system)
        recover_equalities(system)
        recover_encodings(Tables(system=system), patience)
        yield
        if len(system.xors) == system.known_equivalences:
            return
        system.work_limit = self.engine.work + self.budget
        peel(Peeling(system=system))
        while extend_basis(self.basis):
            yield
        list_findings(self.findings, phases)
        yield from self.add_findings()
        self.proof.delete_steps()

    def add_findings(self) -> Iterator[None]:
        engine, premises = self.engine, Premises(basis=self.basis)
        work_limit = engine.work + self.budget
        while not engine.refuted and trace_batch(premises, self.findings.xors):
            for lane, finding in enumerate(premises.batch):
                if not engine.refuted and list_premises(premises, lane):
                    self.add_finding(finding, premises.xors)
            yield
            if engine.work >= work_limit:
                self.system.is_cut_short = True
                return

    def add_finding(self, finding: int, premises: Span[Int32]) -> None:
        clauses = clauses_of(*self.xor_at(finding))
        if self.engine.proof.enabled:
            self.proof.derive(clauses, [self.equality_of(premise) for premise in premises])
        for clause in clauses:
            add_implied_clause(self.engine, int32s(clause), GIVEN, 0)
            propagate_root(self.engine)
        self.engine.statistics.parities += 1

    def xor_at(self, index: int) -> tuple[list[int], bool]:
        xor = self.system.xors[index]
        return list(self.system.members[xor.first : xor.end]), xor.is_odd

    def equality_of(self, index: int) -> Equality:
        if index not in self.equalities:
            xor = self.system.xors[index]
            given = Equality(xor.at_least_id, xor.at_most_id)
            self.equalities[index] = given if xor.at_least_id else self.proof.state_xor(*self.xor_at(index))
        return self.equalities[index]
