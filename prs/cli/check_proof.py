"""The half of `prs check` that judges a proof."""

import shlex
import sys
from contextlib import nullcontext

from prs.formats.source import Source
from prs.proof.checker import ProofError, check_proof

ACCEPTED, REJECTED = 0, 1


def run_proof_check(source: Source, path: str) -> int:
    """Print what the proof shows, or its first bad line, and return the exit code. `-` is standard input."""
    names = source.proof_names()
    if names is None:
        print(advice_on_conversion(source, "PROOF" if path == "-" else path), file=sys.stderr, flush=True)
        return REJECTED
    try:
        with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as proof:
            verdict = check_proof(source.problem, names, proof)
    except ProofError as error:
        print(f"{'<stdin>' if path == '-' else path}:{error}", file=sys.stderr, flush=True)
        print("s REJECTED")
        return REJECTED
    print(f"c {verdict.sentence(source.objective_text)}")
    print("s ACCEPTED")
    return ACCEPTED


def advice_on_conversion(source: Source, path: str) -> str:
    command = shlex.join(["prs", "check", f"{path}.opb", path])
    return (
        f"{source.path}: VeriPB cannot read this file, so its proof refers to the converted OPB file "
        f"that the solver writes beside the proof; run: {command}"
    )
