"""`prs check FILE ANSWER`."""

import argparse
import sys

from prs.formats.errors import InputError
from prs.formats.judging import Judge
from prs.formats.reading import FORMATS, parse_source
from prs.formats.source import Source
from prs.formats.text import Text, load_text

ACCEPTED, REJECTED = 0, 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the problem")
    parser.add_argument("answer", metavar="ANSWER", help="what a solver printed, or - for standard input")
    parser.add_argument("--format", choices=FORMATS, help="the format of FILE (default: by its name or content)")
    parser.set_defaults(refuse=parser.error)


def run(arguments: argparse.Namespace) -> int:
    if arguments.file == arguments.answer == "-":
        arguments.refuse("only one of FILE and ANSWER can be standard input")
    problem_text = load_text(arguments.file)
    source = parse_source(problem_text, arguments.format)
    for warning in source.warnings:
        print(f"warning: {warning}", file=sys.stderr)
    return judge_answer(source, problem_text, load_text(arguments.answer))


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
