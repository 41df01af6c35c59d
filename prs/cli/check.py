"""`prs check FILE ANSWER_OR_PROOF`."""

import argparse
import os
import sys
from contextlib import chdir

from prs.cli.messages import print_warnings
from prs.formats.errors import InputError
from prs.formats.judging import Judge
from prs.formats.reading import FORMATS, parse_source
from prs.formats.source import Source
from prs.formats.text import Text, load_text

ACCEPTED, REJECTED = 0, 1
PROOF_OPENING = b"pseudo-Boolean proof"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the problem, or - for standard input")
    parser.add_argument("answer", metavar="ANSWER_OR_PROOF", help="what a solver printed, or a VeriPB proof, or -")
    parser.add_argument("--format", choices=FORMATS, help="the format of FILE (default: by its name or content)")
    parser.set_defaults(refuse=parser.error)


def run(arguments: argparse.Namespace) -> int:
    if arguments.file == arguments.answer == "-":
        arguments.refuse("only one of FILE and ANSWER_OR_PROOF can be standard input")
    problem_text = load_text(arguments.file)
    source = parse_source(problem_text, arguments.format)
    print_warnings(source.warnings)
    if is_plain_proof(arguments.answer):
        return judge_proof(source, arguments.answer)
    answer_text = load_text(arguments.answer)
    if answer_text.data.startswith(PROOF_OPENING):
        return judge_loaded_proof(source, answer_text)
    return judge_answer(source, problem_text, answer_text)


def is_plain_proof(path: str) -> bool:
    """Whether the checker can read it in place, a piece at a time: a proof can be larger than memory."""
    if path == "-":
        peek = getattr(sys.stdin and sys.stdin.buffer, "peek", None)
        return bool(peek and peek().startswith(PROOF_OPENING))
    if not os.path.isfile(path):
        return False
    with open(path, "rb") as file:
        return file.read(len(PROOF_OPENING)) == PROOF_OPENING


def judge_proof(source: Source, path: str) -> int:
    from prs.cli.check_proof import run_proof_check

    return run_proof_check(source, path)


def judge_loaded_proof(source: Source, proof: Text) -> int:
    """For one that came through a named pipe, compressed, or in another encoding. A copy keeps its name."""
    import tempfile

    name = os.path.basename(proof.path)
    with tempfile.TemporaryDirectory(prefix="prs-") as folder, chdir(folder):
        with open(name, "wb") as file:
            file.write(memoryview(proof.data)[:-1])
        return judge_proof(source, name)


def judge_answer(source: Source, problem_text: Text, answer_text: Text) -> int:
    try:
        cost = Judge(source, problem_text, answer_text).judge()
    except InputError as reason:
        print(reason, file=sys.stderr, flush=True)
        print("s REJECTED")
        return REJECTED
    print("c the model satisfies every row")
    if cost is not None:
        print(f"c its objective is {source.objective_text(cost)}; only a proof can show that none is better")
    print("s ACCEPTED")
    return ACCEPTED
