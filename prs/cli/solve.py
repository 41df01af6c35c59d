"""`prs solve`: decide or optimise a problem."""

import argparse
import sys
from contextlib import ExitStack

from prs.cli.arguments import add_input, add_options, chosen_options, read_input, seconds, value_parser
from prs.cli.messages import warn
from prs.cli.reporting import EXIT_CODES, Report, verify
from prs.cli.watching import Watch
from prs.formats.output import is_same_file, is_stream
from prs.formats.source import Source
from prs.formats.text import load_text
from prs.parallel.threads import THREADS, new_solver
from prs.problem.answer import Answer, Status, UnsuitableError
from prs.problem.errors import InputError
from prs.prooflog.writer import ProofWriter
from prs.solve.limits import StoppedError
from prs.solve.solver import Solver
from prs.strategies.run import Start

PRESET_NAMES = "prs, relsat, opbdp, opbdp-of, dplh, dplh-seq, branch-and-cut, benders"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input(parser, "FILE")
    parser.add_argument("--time-limit", type=seconds, metavar="S", help="print the best answer after S seconds")
    parser.add_argument("--threads", type=value_parser(THREADS), metavar="N", help=f"{THREADS.help} (default: 1)")
    parser.add_argument("--cluster", metavar="ADDRESS", help="use this Dask scheduler, or with `local` start one")
    question = parser.add_mutually_exclusive_group()
    question.add_argument("--proof", metavar="OUT", help="write a VeriPB proof of the answer")
    question.add_argument("--all", action="store_true", help="print every solution, each on one line")
    parser.add_argument("--json", action="store_true", help="print one JSON object and nothing else")
    parser.add_argument("--quiet", action="store_true", help="print no comment lines")
    parser.add_argument("--preset", metavar="NAME", help=f"run the method of a paper: {PRESET_NAMES}")
    add_options(parser)
    parser.epilog = "Exit codes: 10 satisfiable, 20 unsatisfiable, 30 optimum found, 0 unknown, 1 bad input."


class Run:
    """The searching thread fills this in as it goes, so that there is something to print at any moment."""

    def __init__(self, arguments: argparse.Namespace) -> None:
        self.arguments = arguments
        self.watch = Watch(arguments.time_limit)
        self.report = Report(arguments.quiet, arguments.json)
        self.source: Source | None = None
        self.suits_veripb = False  # known only if a proof is asked for
        self.proof: ProofWriter | None = None
        self.solver: Solver | None = None
        self.answer = Answer()
        self.latest_model: bytes | None = None

    def read(self) -> None:
        text = load_text(self.arguments.file)
        source = read_input(self.arguments, text)
        if self.arguments.proof is not None:
            from prs.formats.answers.veripb import veripb_reads

            self.suits_veripb = veripb_reads(text, source)
        self.source = source

    def solve(self) -> Answer:
        """Raises StoppedError if the search could not begin."""
        source = self.source
        if source is None:
            raise StoppedError
        with ExitStack() as files:
            if self.arguments.proof is not None:
                self.watch.run(lambda: self.open_proof(source, files))
                if self.proof is None:
                    raise StoppedError
            self.watch.run(lambda: self.search(source))
            answer = self.answer
            verify(source, answer)
            if self.proof is not None:
                self.proof.conclude(answer)
        return answer

    def open_proof(self, source: Source, files: ExitStack) -> None:
        from prs.formats.answers.proof_files import open_proof

        file, names = open_proof(files, self.arguments.proof), source.proof_names()
        if names is None:
            self.write_converted(source, files, None)
            names = [f"x{variable + 1}" for variable in range(source.problem.variable_count)]
        elif not self.suits_veripb:
            try:
                self.write_converted(source, files, names)
            except InputError as error:  # no great loss, since `prs check` holds this proof against the file itself
                warn(f"VeriPB cannot read {source.path}, and no copy was written for it: {error}")
        self.proof = ProofWriter(file, source.problem, names)

    def write_converted(self, source: Source, files: ExitStack, proof_names: list[str] | None) -> None:
        from prs.formats.answers.proof_files import write_converted

        path = self.arguments.proof
        if is_stream(path):
            raise InputError(path, None, "this proof needs a converted problem beside it; use `prs convert` first")
        refuse_to_overwrite(source.path, path + ".opb")
        write_converted(files, path, source.problem, None if proof_names else source.names, proof_names or ())
        self.report.comment("the proof refers to a converted problem, in the proof's name with .opb added")
        if source.premises:
            self.report.comment("it does not cover the ranges that PRS derived for the file's variables")

    def chosen_solver(self, source: Source) -> Solver:
        arguments, options = self.arguments, chosen_options(self.arguments)
        if not uses_cluster(arguments):
            is_single = arguments.threads is None or arguments.cluster is not None
            return new_solver(source.problem, options, Start(), 1 if is_single else arguments.threads, self.proof)
        from prs.parallel.cluster.solver import ClusterSolver

        return ClusterSolver(source.problem, options, arguments.cluster, arguments.threads, warn)

    def search(self, source: Source) -> None:
        solver = self.solver = self.chosen_solver(source)

        def should_stop() -> bool:
            self.take_answer(source, solver.answer)
            self.report.show_progress(source, self.answer, self.watch.elapsed(), solver.statistics()["conflicts"])
            return self.watch.limits.are_reached()

        try:
            self.take_answer(source, solver.solve(should_stop))
        except UnsuitableError as error:
            raise InputError(source.path, error.line, str(error)) from None

    def take_answer(self, source: Source, answer: Answer) -> None:
        """Tidying its helper variables can make a model cheaper than a later one, so keep the cheapest."""
        model, cost, objective = self.answer.model, self.answer.cost, source.problem.objective
        if answer.model is not None and answer.model is not self.latest_model:
            self.latest_model, tidied = answer.model, source.tidy(answer.model)
            new_cost = answer.cost if objective is None or tidied == answer.model else objective.cost(tidied)
            if cost is None or (new_cost is not None and new_cost < cost):
                model, cost = tidied, new_cost
        self.answer = answer._replace(model=model, cost=cost)
        self.report.announce(source, self.answer)


def refuse_to_overwrite(problem_path: str, path: str) -> None:
    if is_same_file(problem_path, path):
        raise InputError(path, None, "the proof would overwrite the problem")


def check_preset(arguments: argparse.Namespace) -> None:
    if arguments.all:
        arguments.refuse("a preset finds one answer, so it cannot go with --all")
    try:
        chosen_options(arguments)
    except ValueError as error:
        arguments.refuse(str(error))


def uses_cluster(arguments: argparse.Namespace) -> bool:
    return arguments.cluster is not None and arguments.proof is None and arguments.preset is None


def check_cluster(arguments: argparse.Namespace) -> None:
    if arguments.all:
        arguments.refuse("a cluster finds one answer, so it cannot go with --all")
    if not arguments.cluster.strip():
        arguments.refuse("--cluster needs the address of a Dask scheduler, or the word local")
    if not uses_cluster(arguments):
        flag = "--preset" if arguments.proof is None else "--proof"
        warn(f"with {flag}, PRS runs on one thread of this machine, and not on the cluster")
    elif arguments.cluster != "local" and arguments.threads is not None:
        warn("--threads has no effect on a cluster that is already running")


def warn_if_serial(arguments: argparse.Namespace) -> None:
    flags = [flag for flag in ("preset", "all") if getattr(arguments, flag)]
    if flags and arguments.threads not in (None, 1):
        warn(f"with --{flags[0]}, PRS runs on one thread")


def run(arguments: argparse.Namespace) -> int:
    if arguments.cluster is None:
        warn_if_serial(arguments)
    else:
        check_cluster(arguments)
    if arguments.preset is not None:
        check_preset(arguments)
    if arguments.all:
        from prs.cli.listing import list_solutions

        return list_solutions(arguments)
    if arguments.proof == "-":
        raise InputError("prs", None, "the proof needs a file, because standard output carries the answer")
    if arguments.proof is not None:
        refuse_to_overwrite(arguments.file, arguments.proof)
    current, answer = Run(arguments), Answer()
    with current.watch.catching_signals():
        current.watch.run(current.read)
        try:
            answer = current.solve()
        except StoppedError:
            if arguments.proof is not None:
                warn(f"{arguments.proof}: stopped before a proof could be written")
        if current.source is not None and answer.status is Status.UNSATISFIABLE:
            warn(*current.source.unsatisfiable_warnings)
        statistics = current.solver.statistics() if current.solver else {}
        current.report.finish(current.source, answer, current.watch.elapsed(), statistics)
        sys.stdout.flush()
        if uses_cluster(arguments) and current.solver is not None:
            current.solver.close()  # its search may have been left behind, with workers still running
    return EXIT_CODES[answer.status]
