"""Running one solver on one file, and checking its model against that file."""

import importlib.util
import json
import re
import shutil
import signal
import sys
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from benchmarks import cadical
from benchmarks.instances import Instance
from benchmarks.peers import PACKAGES
from benchmarks.processes import GRACE_SECONDS, Finished, prs_command, run_process
from benchmarks.results import Result
from prs.formats.answers import read_answer
from prs.formats.binary_encoding import ProgramSource
from prs.formats.judging import Judge
from prs.formats.source import Source
from prs.formats.text import Text, load_text
from prs.problem.errors import InputError
from prs.problem.verify import first_broken_row

SOLVERS = ["prs", *PACKAGES, "cadical"]
# How long Python may take to load a file into a peer.
LOADING_SECONDS = 300.0
STATUSES = {"OPTIMUM FOUND": "OPT", "OPTIMAL": "OPT", "SATISFIABLE": "SAT", "UNSATISFIABLE": "UNSAT"}


class Claim(NamedTuple):
    """What a solver says, not yet checked."""

    status: str
    seconds: float
    model: bytes | None = None  # of the file's own variables
    value: str = ""
    failure: str = ""


def split_solvers(words: Iterable[str]) -> list[str]:
    """A comma parts two solvers, unless a flag follows it: `prs:--seed=1,--no-strengthen,exact` names two."""
    return list(dict.fromkeys(solver for word in words for solver in re.split(r",(?!-)", word) if solver))


def why_unavailable(solver: str) -> str:
    if re.fullmatch(r"cpsat:[1-9]\d*", solver):
        return why_unavailable("cpsat")
    if solver not in SOLVERS and not solver.startswith("prs:"):
        return f"there is no solver '{solver}'; choose from {', '.join(SOLVERS)}"
    if solver == "cadical" and not shutil.which("cadical"):
        return cadical.MISSING
    if solver in PACKAGES and not importlib.util.find_spec(PACKAGES[solver]):
        return f'{solver} needs the package {PACKAGES[solver]}; pip install ".[benchmark]" in the checkout brings it'
    return ""


def read_program_model(words: list[str], source: ProgramSource) -> bytes | None:
    """MPS and LP answers give integers and continuous variables as `name=value`, which must become bits."""
    text = Text("the answer", bytearray(" ".join(["v", *words, "\n\0"]).encode()))
    try:
        return bytes(Judge(source, load_text(source.path), text).program_values(source, read_answer(text).model))
    except InputError:
        return None


def read_model(words: list[str], source: Source) -> bytes | None:
    """The values on the `v` lines, or None unless they name each of the file's variables once."""
    if isinstance(source, ProgramSource):
        return read_program_model(words, source)
    if source.format == "wcnf":
        bits = "".join(words)
        return bytes(map(int, bits)) if set(bits) <= {"0", "1"} else None
    if source.format in ("cnf", "knf") and words[-1:] == ["0"]:
        words = words[:-1]
    values = {word.removeprefix("-"): not word.startswith("-") for word in words}
    names = list(source.own_names())
    if len(words) != len(names) or values.keys() != set(names):
        return None
    return bytes(values[name] for name in names)


def competition_claim(finished: Finished, source: Source) -> Claim:
    if finished.failure:
        return Claim("UNKNOWN", finished.seconds, failure=finished.failure)
    lines: dict[str, list[str]] = {"s": [], "o": [], "v": []}
    for line in finished.output.splitlines():
        kind, _, rest = line.partition(" ")
        lines.get(kind, []).append(rest.strip())
    if len(lines["s"]) > 1:
        return Claim("UNKNOWN", finished.seconds, failure="more than one s line")
    status = STATUSES.get("".join(lines["s"]), "UNKNOWN")
    model = read_model(" ".join(lines["v"]).split(), source)
    return Claim(status, finished.seconds, model, "".join(lines["o"][-1:]))


def peer_claim(peer: str, instance: Instance, time_limit: float) -> Claim:
    command = [sys.executable, "-m", "benchmarks.peers", peer, str(instance.path), str(time_limit)]
    finished = run_process(command, LOADING_SECONDS + time_limit + GRACE_SECONDS)
    if finished.code == -signal.SIGALRM:
        finished = finished._replace(code=None, seconds=time_limit + GRACE_SECONDS)
    printed = re.search(r"^answer (.*)", finished.output, re.MULTILINE)
    if not printed:
        return Claim("UNKNOWN", finished.seconds, failure=finished.failure or "no answer")
    answer = json.loads(printed[1])
    model = None if answer["model"] is None else bytes(answer["model"])
    return Claim(STATUSES.get(answer["status"], "UNKNOWN"), answer["seconds"], model)


def check_claim(claim: Claim, source: Source) -> tuple[str, str]:
    """The objective's value on the claim's model, and what is wrong with the claim."""
    problem = source.problem
    if claim.status not in ("SAT", "OPT"):
        return "", claim.failure
    if claim.model is None or len(claim.model) != source.own_count or not set(claim.model) <= {0, 1}:
        return claim.value, "the model does not give each variable one value"
    model = source.tidy(claim.model.ljust(problem.variable_count, b"\0"))
    if (broken := first_broken_row(problem.rows, model)) is not None:
        return claim.value, f"the model breaks the row on line {problem.rows[broken].line}"
    if problem.objective is None:
        return "", ""
    value = source.objective_text(problem.objective.cost(model))
    if claim.value and Fraction(claim.value) != Fraction(value):
        return claim.value, f"the model's value is {value}, not {claim.value}"
    return value, ""


def run_solver(solver: str, instance: Instance, source: Source, time_limit: float) -> Result:
    if solver.partition(":")[0] in PACKAGES:
        claim = peer_claim(solver, instance, time_limit)
    elif solver == "cadical":
        claim = competition_claim(cadical.run_cadical(instance.path, time_limit, "-q"), source)
    else:
        flags = filter(None, solver.partition(":")[2].split(","))
        finished = run_process(prs_command(instance.path, time_limit, *flags), time_limit + GRACE_SECONDS)
        claim = competition_claim(finished, source)
    value, fault = check_claim(claim, source)
    return Result(instance.name, solver, claim.status, value, claim.seconds, fault)
