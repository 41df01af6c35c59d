"""`prs solve --all`: print every solution, each as soon as it is found."""

import argparse
import json
import sys
import threading

from prs.cli.arguments import chosen_options, read_input
from prs.cli.messages import counted, warn
from prs.cli.reporting import EXIT_CODES, STATUS_LINES, objective_json, verify
from prs.cli.watching import Watch
from prs.formats.source import Source
from prs.problem.answer import Answer, Status
from prs.problem.errors import InputError
from prs.solve.enumerating import list_models
from prs.solve.session import Session


class Listing:
    """Shared with the searching thread, which can print nothing more once `finish` has been called."""

    def __init__(self, arguments: argparse.Namespace) -> None:
        self.arguments = arguments
        self.watch = Watch(arguments.time_limit)
        self.lock = threading.Lock()
        self.count = 0
        self.is_complete = self.is_finished = False

    def work(self) -> None:
        source = read_input(self.arguments)
        if source.narrowing:
            raise InputError(source.path, None, f"{source.narrowing}; to list them all, give it bounds")
        if source.has_choices:
            warn(f"{source.path}: each assignment of the integers is listed once, whatever the continuous variables")
        session, objective = Session(source.problem, chosen_options(self.arguments)), source.problem.objective
        for found in list_models(session, source.distinguishing_variables(), [], self.watch.limits):
            model = source.tidy(found)
            cost = None if objective is None else objective.cost(model)
            verify(source, Answer(Status.SATISFIABLE, model, cost))
            self.show(source, model, cost)
        if not self.count:
            warn(*source.unsatisfiable_warnings)
        self.is_complete = True

    def show(self, source: Source, model: bytes, cost: int | None) -> None:
        if self.arguments.json:
            text = f'{{"objective": {objective_json(source, cost)}, "model": {json.dumps(source.values(model))}}}'
            text = (",\n" if self.count else '{"solutions": [\n') + text
        else:
            text = "" if cost is None else f"o {source.objective_text(cost)}\n"
            text += "v" + "".join(line[1:] for line in source.model_lines(model)) + "\n"
        with self.lock:
            if not self.is_finished:
                print(text, end="", flush=True)
                self.count += 1

    def finish(self) -> Status:
        with self.lock:
            self.is_finished, is_complete = True, self.is_complete
        status = Status.UNKNOWN if not is_complete else Status.SATISFIABLE if self.count else Status.UNSATISFIABLE
        if self.arguments.json:
            print("\n" if self.count else '{"solutions": [', end="")
            print(f'], "count": {self.count}, "status": "{status.value}"}}')
            return status
        if not self.arguments.quiet:
            ending = "" if is_complete else " so far; stopped before the list was complete"
            print(f"c {counted(self.count, 'solution')}{ending}")
        print(STATUS_LINES[status])
        return status


def list_solutions(arguments: argparse.Namespace) -> int:
    listing = Listing(arguments)
    with listing.watch.catching_signals():
        listing.watch.run(listing.work)
        status = listing.finish()
        sys.stdout.flush()
    return EXIT_CODES[status]
