"""Many trials, shared among processes so that even a crash or a hang is traced to its seed."""

import argparse
import faulthandler
import gc
import multiprocessing
import sys
import time
import traceback
from collections import Counter
from typing import NamedTuple

from prs.native import library
from tests.soak import trials

HANG_SECONDS = 120  # for one trial
DESCRIPTION = """Solve random problems with random options, and hold each answer and each bound on the way against brute
force. Some also have their proofs checked. A wrong answer, an exception, a crash or a hang prints the arguments that
repeat it, and the exit code is 1. The closing table has the total of each statistic, and how many problems had any."""


def parse(words):
    parser = argparse.ArgumentParser(prog="python -m tests.soak", description=DESCRIPTION)
    parser.add_argument("--problems", type=int, default=1000, metavar="N", help="how many (default: 1000)")
    parser.add_argument("--jobs", type=int, default=1, metavar="N", help="processes (default: 1)")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="of the first problem; the rest count up")
    size = parser.add_mutually_exclusive_group()
    size.add_argument(
        "--variables", type=int, default=15, choices=range(8, 25), metavar="N", help="at most, 8 to 24 (default: 15)"
    )
    size.add_argument("--mid-size", action="store_true", help="tens to hundreds of variables, against CP-SAT")
    arguments = parser.parse_args(words)
    if min(arguments.problems, arguments.jobs) < 1:
        parser.error("--problems and --jobs must be at least 1")
    return arguments


class Soak(NamedTuple):
    most_variables: int | None  # None for mid-size problems

    @property
    def flags(self):
        return "--mid-size" if self.most_variables is None else f"--variables {self.most_variables}"

    def run_trial(self, seed):
        if self.most_variables is not None:
            return trials.run_trial(seed, self.most_variables)
        from tests.soak import mid_size  # only it needs OR-Tools

        return mid_size.run_trial(seed)


class Tally:
    def __init__(self):
        self.passed = self.faults = 0
        self.totals = Counter()  # of each statistic
        self.problems = Counter()  # in how many it was not zero

    def add(self, other):
        self.passed += other.passed
        self.faults += other.faults
        self.totals += other.totals
        self.problems += other.problems

    def try_seed(self, seed, soak):
        try:
            statistics = soak.run_trial(seed)
        except Exception:
            self.blame(seed, soak, traceback.format_exc(limit=-4))
        else:
            self.passed += 1
            self.totals.update(statistics)
            self.problems.update(name for name, count in statistics.items() if count)

    def blame(self, seed, soak, reason):
        self.faults += 1
        print(f"FAULT: repeat it with --seed {seed} --problems 1 {soak.flags}\n{reason}", flush=True)


def work(seeds, soak, current_seed, results):
    faulthandler.enable(sys.__stderr__)
    gc.freeze()  # or the collector would keep visiting all that was imported
    tally = Tally()
    for seed in seeds:
        current_seed.value = seed
        faulthandler.dump_traceback_later(HANG_SECONDS, exit=True, file=sys.__stderr__)
        tally.try_seed(seed, soak)
    faulthandler.cancel_dump_traceback_later()
    results.send(tally)


class Job:
    def __init__(self, seeds, soak):
        context = multiprocessing.get_context("spawn")
        self.soak = soak
        self.current_seed = context.Value("q", seeds[0], lock=False)
        self.results, sender = context.Pipe(duplex=False)
        arguments = (seeds, soak, self.current_seed, sender)
        self.process = context.Process(target=work, args=arguments, daemon=True)
        self.process.start()
        sender.close()

    def tally(self):
        self.process.join()
        if self.process.exitcode == 0:
            return self.results.recv()
        tally = Tally()
        reason = f"The job died with code {self.process.exitcode}, and its later seeds were not tried."
        tally.blame(self.current_seed.value, self.soak, reason)
        return tally


def main(words):
    arguments = parse(words)
    library.read_object()  # or each job would compile it
    seeds, tally, start = range(arguments.seed, arguments.seed + arguments.problems), Tally(), time.monotonic()
    job_count, soak = min(arguments.jobs, len(seeds)), Soak(None if arguments.mid_size else arguments.variables)
    for job in [Job(seeds[first::job_count], soak) for first in range(job_count)]:
        tally.add(job.tally())
    print(f"{'':30}{'total':>14}{'problems':>10}")
    for name in sorted(tally.totals):
        print(f"{name:30}{tally.totals[name]:14}{tally.problems[name]:10}")
    print(f"{tally.passed} problems passed in {time.monotonic() - start:.1f} s, {tally.faults} faults")
    return int(tally.faults > 0)
