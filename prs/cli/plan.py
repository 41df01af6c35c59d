"""`prs plan`: find a plan for a PDDL task."""

import argparse
import os
from collections.abc import Iterator
from itertools import chain

from prs.cli.arguments import add_options, chosen_options, seconds
from prs.cli.messages import counted, say, warn, warn_of_misleading_name
from prs.cli.watching import Watch
from prs.formats.output import is_same_file, refuse_folder, replacing, write_lines
from prs.planning.encoding import Encoding
from prs.planning.ground import Ground, Plan, action_count, plan_cost
from prs.planning.objectives import cheapest_plan_problem
from prs.planning.planner import Planner, Request, prepare
from prs.planning.task import Atom, Task, TooLargeError, atom_text
from prs.problem.errors import InputError

DONE, STOPPED, UNPROVED, NO_PLAN = 0, 3, 10, 20


def step_count(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"expected a number of steps, not {text!r}")
    return int(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("domain", metavar="DOMAIN", help="PDDL: STRIPS or ADL, with derived predicates and costs")
    parser.add_argument("problem", metavar="PROBLEM", help="the objects, the initial state and the goal")
    parser.add_argument("-o", "--output", default="-", metavar="PLAN", help="default: standard output")
    parser.add_argument("--time-limit", type=seconds, metavar="S", help="stop after S seconds, with the best plan yet")
    parser.add_argument("--max-steps", type=step_count, metavar="N", help="allow N steps, each of independent actions")
    parser.add_argument("--fewest-steps", action="store_true", help="prove that no plan has fewer such steps")
    least = parser.add_mutually_exclusive_group()
    least.add_argument("--fewest-actions", action="store_true", help="prove that no allowed plan has fewer actions")
    least.add_argument("--cheapest", action="store_true", help="prove that no allowed plan costs less")
    parser.add_argument("--write-opb", metavar="OUT", help="do not plan, but write the encoding for --max-steps")
    add_options(parser, ["seed"])
    parser.epilog = "exit codes: 0 done, 10 a plan not proved best, 20 no plan, 3 stopped without one, 1 bad input"


def read(arguments: argparse.Namespace) -> tuple[Task, Ground]:
    try:
        from prs.planning.grounding import ground
        from prs.planning.reading import read_task
    except ModuleNotFoundError:
        remedy = "run `pip install '.[planning]'` in PRS's checkout"
        raise InputError("prs", None, f"reading PDDL needs fast-downward-translate: {remedy}") from None
    task = read_task(arguments.domain, arguments.problem)
    return task, ground(task)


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
    request = Request(arguments.max_steps, arguments.fewest_steps, arguments.fewest_actions, arguments.cheapest)
    try:
        return Job(arguments, request).run() if arguments.write_opb is None else write_encoding(arguments, request)
    except TooLargeError as error:
        raise InputError(arguments.problem, None, str(error)) from None


def write_encoding(arguments: argparse.Namespace, request: Request) -> int:
    from prs.formats.opb.writer import write_opb

    prepared, _ = prepare(read(arguments)[1], request)
    encoding, steps = Encoding(prepared.task, is_ordered=False), arguments.max_steps
    has_objective = request.fewest_actions or request.cheapest
    problem = cheapest_plan_problem(encoding, steps) if has_objective else encoding.problem(steps)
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
        self.task, ground = read(self.arguments)
        try:
            self.planner.run(ground, self.task.has_metric)
            self.is_finished = True
        except TooLargeError as error:
            if self.planner.plan is None:
                raise
            warn(str(error))

    def run(self) -> int:
        with self.watch.catching_signals():
            self.watch.run(self.work)
            # In this order, what is proved is true of the plan even if the work goes on.
            is_finished, within, plan = self.is_finished, self.planner.cheapest_within, self.planner.plan
            return self.report_failure(is_finished) if plan is None else self.report_plan(plan, within)

    def report_failure(self, is_finished: bool) -> int:
        if not is_finished:
            say("stopped before a plan was found")
            return STOPPED
        steps = self.planner.request.max_steps
        say("no plan exists" if self.planner.is_unsolvable else f"no plan has at most {counted(steps or 0, 'step')}")
        return NO_PLAN

    def report_plan(self, plan: Plan, cheapest_within: int) -> int:
        from prs.planning.replay import replayed_cost

        request, names = self.planner.request, self.planner.counted.names(plan)
        cost = replayed_cost(self.task, chain(*names))
        if cost is None or (cost != plan_cost(plan) and not request.fewest_actions):
            message = "the plan that PRS found fails its own check; please report this fault"
            raise InputError(self.arguments.problem, None, message)
        kind = "general" if self.task.has_metric else "unit" if request.cheapest else ""
        with replacing(self.arguments.output) as file:
            write_lines(file, plan_lines(names, request.counts_steps, kind and f"; cost = {cost} ({kind} cost)\n"))
        in_steps = f" in {counted(len(plan), 'step')}" if request.counts_steps else ""
        say(f"a plan of {counted(action_count(plan), 'action')}{in_steps}{kind and f', at cost {cost}'}")
        return DONE if self.report_proofs(plan, cheapest_within) else UNPROVED

    def report_proofs(self, plan: Plan, cheapest_within: int) -> bool:
        """Whether all that was asked is proved."""
        request, planner = self.planner.request, self.planner
        claims = [("step", len(plan), planner.least_steps)] * request.fewest_steps
        claims += [("action", action_count(plan), planner.least_cost)] * request.fewest_actions
        for noun, found, least in claims:
            bound = f"; at least {counted(least, noun)}" if least else ""
            say(f"fewest {noun}s: {'proved' if least == found else 'not proved' + bound}")
        if request.cheapest:
            claims.append(("cost", plan_cost(plan), least := planner.least_cost))
            steps = len(plan) if request.fewest_steps else request.max_steps
            say(f"cheapest: {cost_claim(plan_cost(plan), least, steps, cheapest_within)}")
        return all(least == found for _, found, least in claims)


def cost_claim(cost: int, least: int, allowed_steps: int | None, cheapest_within: int) -> str:
    plans = "plan of any length" if allowed_steps is None else f"plan of at most {counted(allowed_steps, 'step')}"
    claims = ["proved" if least == cost else "not proved"]
    if least or not cost:
        claims.append(f"no {plans} costs less than {least}")
    if least < cost and cheapest_within:
        claims.append(f"no plan of at most {counted(cheapest_within, 'step')} costs less than {cost}")
    return "; ".join(claims)


def plan_lines(plan: list[list[Atom]], shows_steps: bool, ending: str) -> Iterator[str]:
    for number, step in enumerate(plan, 1):
        if shows_steps:
            yield f"; step {number}\n"
        yield from (atom_text(name) + "\n" for name in step)
    yield ending
