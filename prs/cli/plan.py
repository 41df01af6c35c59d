"""`prs plan`: find a plan for a PDDL task."""

import argparse
import os
from collections.abc import Iterator

from prs.cli.arguments import add_options, chosen_options, seconds
from prs.cli.messages import counted, say, warn, warn_of_misleading_name
from prs.cli.watching import Watch
from prs.formats.output import is_same_file, refuse_folder, replacing, write_lines
from prs.planning.counting import fewest_actions_problem
from prs.planning.encoding import Encoding
from prs.planning.planner import Planner, Request, prepare
from prs.planning.strips import Plan, action_count
from prs.planning.task import Task, TooLargeError, atom_text, replay
from prs.problem.errors import InputError

DONE, STOPPED, UNPROVED, NO_PLAN = 0, 3, 10, 20


def step_count(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"expected a number of steps, not {text!r}")
    return int(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("domain", metavar="DOMAIN", help="PDDL: STRIPS with types, equality and negative conditions")
    parser.add_argument("problem", metavar="PROBLEM", help="the objects, the initial state and the goal")
    parser.add_argument("-o", "--output", default="-", metavar="PLAN", help="default: standard output")
    parser.add_argument("--time-limit", type=seconds, metavar="S", help="stop after S seconds, with the best plan yet")
    parser.add_argument("--max-steps", type=step_count, metavar="N", help="allow N steps, each of independent actions")
    parser.add_argument("--fewest-steps", action="store_true", help="prove that no plan has fewer such steps")
    parser.add_argument("--fewest-actions", action="store_true", help="prove that no allowed plan has fewer actions")
    parser.add_argument("--write-opb", metavar="OUT", help="do not plan, but write the encoding for --max-steps")
    add_options(parser, ["seed"])
    parser.epilog = "exit codes: 0 done, 10 a plan not proved best, 20 no plan, 3 stopped without one, 1 bad input"


def read(arguments: argparse.Namespace) -> Task:
    try:
        from prs.planning.reading import read_task
    except ModuleNotFoundError as error:
        remedy = "run `pip install '.[planning]'` in PRS's checkout"
        raise InputError("prs", None, f"reading PDDL needs {error.name}: {remedy}") from None
    return read_task(arguments.domain, arguments.problem)


def check_arguments(arguments: argparse.Namespace) -> None:
    if arguments.write_opb is not None:
        if arguments.max_steps is None:
            arguments.refuse("--write-opb needs --max-steps")
        if arguments.fewest_steps or arguments.output != "-" or arguments.time_limit is not None:
            arguments.refuse("--write-opb does not plan, so it takes no --fewest-steps, --output or --time-limit")
    output = arguments.output if arguments.write_opb is None else arguments.write_opb
    for path in (arguments.domain, arguments.problem):
        if is_same_file(path, output):
            raise InputError(output, None, "the output would overwrite the task")
    if output != "-":
        refuse_folder(output)  # these are better said before the search than after it
    if not os.path.isdir(os.path.dirname(output) or "."):
        raise InputError(output, None, "there is no such folder")


def run(arguments: argparse.Namespace) -> int:
    check_arguments(arguments)
    request = Request(arguments.max_steps, arguments.fewest_steps, arguments.fewest_actions)
    try:
        return Job(arguments, request).run() if arguments.write_opb is None else write_encoding(arguments, request)
    except TooLargeError as error:
        raise InputError(arguments.problem, None, str(error)) from None


def write_encoding(arguments: argparse.Namespace, request: Request) -> int:
    from prs.formats.opb.writer import write_opb

    strips, groups, _ = prepare(read(arguments))
    encoding, steps = Encoding(strips, groups, is_ordered=False), arguments.max_steps
    problem = fewest_actions_problem(encoding, steps) if request.fewest_actions else encoding.problem(steps)
    with replacing(arguments.write_opb) as file:
        write_opb(problem, file, encoding.names(steps))
    warn_of_misleading_name(arguments.write_opb, "opb")
    return DONE


class Job:
    """The planning thread fills this in as it goes, so that there is something to say at any moment."""

    def __init__(self, arguments: argparse.Namespace, request: Request) -> None:
        self.arguments = arguments
        self.watch = Watch(arguments.time_limit)
        self.planner = Planner(request, chosen_options(arguments).seed, self.watch.limits)
        self.is_finished = False

    def work(self) -> None:
        self.task = read(self.arguments)
        try:
            self.planner.run(self.task)
            self.is_finished = True
        except TooLargeError as error:
            if self.planner.plan is None:
                raise
            warn(str(error))

    def run(self) -> int:
        with self.watch.catching_signals():
            self.watch.run(self.work)
            is_finished, plan = self.is_finished, self.planner.plan
            return self.report_failure(is_finished) if plan is None else self.report_plan(plan)

    def report_failure(self, is_finished: bool) -> int:
        if not is_finished:
            say("stopped before a plan was found")
            return STOPPED
        steps = self.planner.request.max_steps
        say("no plan exists" if self.planner.is_unsolvable else f"no plan has at most {counted(steps or 0, 'step')}")
        return NO_PLAN

    def report_plan(self, plan: Plan) -> int:
        request, planner = self.planner.request, self.planner
        if not replay(self.task, (action.name for step in plan for action in step)):
            message = "the plan that PRS found fails its own check; please report this fault"
            raise InputError(self.arguments.problem, None, message)
        with replacing(self.arguments.output) as file:
            write_lines(file, plan_lines(plan, request.counts_steps))
        in_steps = f" in {counted(len(plan), 'step')}" if request.counts_steps else ""
        say(f"a plan of {counted(action_count(plan), 'action')}{in_steps}")
        claims = [("step", len(plan), planner.least_steps)] * request.fewest_steps
        claims += [("action", action_count(plan), planner.least_actions)] * request.fewest_actions
        for noun, found, least in claims:
            bound = f"; at least {counted(least, noun)}" if least else ""
            say(f"fewest {noun}s: {'proved' if least == found else 'not proved' + bound}")
        return DONE if all(least == found for _, found, least in claims) else UNPROVED


def plan_lines(plan: Plan, shows_steps: bool) -> Iterator[str]:
    for number, step in enumerate(plan, 1):
        if shows_steps:
            yield f"; step {number}\n"
        yield from (atom_text(action.name) + "\n" for action in step)
