"""A checker for VeriPB 3.0 proofs, which shares no reasoning code with the solver. See docs/checker.md."""

from prs.proof.checker.checker import check_proof
from prs.proof.checker.verdict import ProofError, Verdict

__all__ = ["ProofError", "Verdict", "check_proof"]
