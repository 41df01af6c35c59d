"""`prs check FILE ANSWER_OR_PROOF`."""

import argparse
import io
import shlex

from prs.cli.arguments import add_format, read_input
from prs.cli.messages import say, warn
from prs.formats.answers.judging import Judge
from prs.formats.answers.verdicts import Examiner
from prs.formats.decimals import number_text
from prs.formats.detection import is_proof
from prs.formats.reading import PROGRAM_FORMATS, format_of
from prs.formats.source import Source
from prs.formats.text import STANDARD_INPUT, IncomingText, Text, load_text, open_text
from prs.problem.errors import InputError

ACCEPTED, REJECTED = 0, 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the problem, or - for standard input")
    parser.add_argument("answer", metavar="ANSWER_OR_PROOF", help="what a solver printed, or a VeriPB proof, or -")
    add_format(parser, "the format of FILE (default: by its name or content)")
    parser.epilog = "exit codes: 0 accepted, 1 rejected or bad input"


def run(arguments: argparse.Namespace) -> int:
    if arguments.file == arguments.answer == "-":
        arguments.refuse("only one of FILE and ANSWER_OR_PROOF can be standard input")
    problem_text = load_text(arguments.file)
    format_of(problem_text, arguments.format)
    with open_text(arguments.answer) as incoming:
        if is_proof(incoming.head):
            code, findings = judge_proof(read_input(arguments, problem_text), incoming)
        else:
            code, findings = judge_answer(examiner_for(arguments, problem_text, incoming.whole()))
    if code == REJECTED:
        say(findings[0])
        print("s REJECTED")
    else:
        print(*(f"c {finding}" for finding in findings), "s ACCEPTED", sep="\n")
    return code


def judge_proof(source: Source, proof: IncomingText) -> tuple[int, list[str]]:
    """The exit code, and what the proof shows or its first bad line. It can be larger than memory."""
    from prs.proof.checker import ProofError, check_proof

    names = source.proof_names()
    if names is None:
        raise InputError(source.path, None, advice_on_conversion(proof.path))
    try:
        verdict = check_proof(source.problem, names, io.BufferedReader(proof), source.proof_labels())
    except ProofError as error:
        return REJECTED, [f"{proof.path}:{error}"]
    return ACCEPTED, [verdict.sentence(source.objective_text)]


def advice_on_conversion(proof_path: str) -> str:
    path = "PROOF" if proof_path == STANDARD_INPUT else proof_path
    return (
        "VeriPB cannot read this file, so its proof refers to the converted OPB file "
        f"that the solver writes beside the proof; run: {shlex.join(['prs', 'check', f'{path}.opb', path])}"
    )


def examiner_for(arguments: argparse.Namespace, problem_text: Text, answer_text: Text) -> Examiner:
    if (format := format_of(problem_text, arguments.format)) not in PROGRAM_FORMATS:
        return Judge(read_input(arguments, problem_text), problem_text, answer_text)
    from prs.formats.answers.programs import ProgramJudge
    from prs.formats.mip.reader import read_program

    program, warnings = read_program(problem_text, format, arguments.keep_digits)
    warn(*warnings)
    return ProgramJudge(program, problem_text, answer_text)


def judge_answer(examiner: Examiner) -> tuple[int, list[str]]:
    try:
        value = examiner.judge()
    except InputError as reason:
        return REJECTED, [str(reason)]
    findings = ["the model satisfies every row"]
    if value is not None:
        findings.append(f"its objective is {number_text(value)}; only a proof can show that none is better")
    return ACCEPTED, findings
