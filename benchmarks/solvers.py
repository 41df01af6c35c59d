"""Running one solver on one file, and checking its model against that file."""

import importlib.util
import json
import re
import shutil
import signal
import sys
import tempfile
from collections.abc import Iterable
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks import cadical
from benchmarks.course import Course
from benchmarks.peers import PACKAGES, READERS, SILENT
from benchmarks.processes import GRACE_SECONDS, ROOT, Finished, prs_command, run_process
from benchmarks.proofs import check_proof
from benchmarks.results import ACCEPTED, REFUSED, Progress, Result, is_prs
from prs.formats.answers.programs import ProgramJudge
from prs.formats.decimals import number_text
from prs.formats.mip.program_source import ProgramSource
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
    progress: Progress = ()
    named: dict[str, float] | None = None  # in place of a model, from a peer that read the file itself
    values: str = ""  # likewise, the `v` lines of an answer to MPS or LP


def split_solvers(words: Iterable[str]) -> list[str]:
    """A comma parts two solvers, unless a flag follows it: `prs:--seed=1,--no-strengthen,exact` names two."""
    return list(dict.fromkeys(solver for word in words for solver in re.split(r",(?!-)", word) if solver))


def checkout_of(solver: str) -> Path:
    """`prs@FOLDER`, with or without flags after it, names another one."""
    folder = solver.partition(":")[0].partition("@")[2]
    return Path(folder).expanduser().resolve() if folder else ROOT


def why_unavailable(solver: str) -> str:
    if re.fullmatch(r"cpsat:[1-9]\d*", solver):
        return why_unavailable("cpsat")
    if solver not in SOLVERS and not solver.startswith(("prs:", "prs@")):
        return f"there is no solver '{solver}'; choose from {', '.join(SOLVERS)}"
    if not (checkout_of(solver) / "prs" / "__main__.py").is_file():
        return f"{checkout_of(solver)} is no checkout of PRS"
    if solver == "cadical" and not shutil.which("cadical"):
        return cadical.MISSING
    if solver in PACKAGES and not importlib.util.find_spec(PACKAGES[solver]):
        return f'{solver} needs the package {PACKAGES[solver]}; pip install ".[benchmark]" in the checkout brings it'
    return ""


def check_values(claim: Claim, source: ProgramSource) -> tuple[str, str]:
    """MPS and LP answers give integers and continuous variables as `name=value`."""
    text = Text("the answer", bytearray(f"v {claim.values}\n\0".encode()))
    try:
        value = ProgramJudge(source.program, load_text(source.path), text).judge()
    except InputError as error:
        return claim.value, error.message
    return compared("" if value is None else number_text(value), claim)


def compared(value: str, claim: Claim) -> tuple[str, str]:
    if value and claim.value and Fraction(claim.value) != Fraction(value):
        return claim.value, f"the model's value is {value}, not {claim.value}"
    return value, ""


def read_model(words: list[str], source: Source) -> bytes | None:
    """The values on the `v` lines, or None unless they name each of the file's variables once."""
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
    claim = Claim(status, finished.seconds, None, "".join(lines["o"][-1:]), progress=finished.progress)
    if isinstance(source, ProgramSource):
        return claim._replace(values=" ".join(lines["v"]))
    return claim._replace(model=read_model(" ".join(lines["v"]).split(), source))


def peer_claim(peer: str, path: Path, time_limit: float, *flags: str) -> Claim:
    command = [sys.executable, "-m", "benchmarks.peers", peer, str(path), str(time_limit), *flags]
    finished = run_process(command, LOADING_SECONDS + time_limit + GRACE_SECONDS)
    if finished.code == -signal.SIGALRM:
        finished = finished._replace(code=None, seconds=time_limit + GRACE_SECONDS)
    printed = re.search(r"^answer (.*)", finished.output, re.MULTILINE)
    if not printed:
        return Claim("UNKNOWN", finished.seconds, failure=finished.failure or "no answer")
    answer = json.loads(printed[1])
    status, model, progress = STATUSES.get(answer["status"], "UNKNOWN"), answer["model"], answer["progress"]
    claim = Claim(status, answer["seconds"], progress=tuple(map(tuple, progress)))
    return claim._replace(model=bytes(model)) if isinstance(model, list) else claim._replace(named=model)


def check_claim(claim: Claim, source: Source) -> tuple[str, str]:
    """The objective's value on the claim's model, and what is wrong with the claim."""
    problem = source.problem
    if claim.status not in ("SAT", "OPT"):
        return "", claim.failure
    if claim.model is None and isinstance(source, ProgramSource):
        return check_values(claim, source)
    if claim.model is None or len(claim.model) != source.own_count or not set(claim.model) <= {0, 1}:
        return claim.value, "the model does not give each variable one value"
    model = source.tidy(claim.model.ljust(problem.variable_count, b"\0"))
    if (broken := first_broken_row(problem.rows, model)) is not None:
        return claim.value, f"the model breaks the row on line {problem.rows[broken].line}"
    if problem.objective is None:
        return "", ""
    return compared(source.objective_text(problem.objective.cost(model)), claim)


def thinned(progress: Progress) -> Progress:
    """The last solution of each hundredth of a second, or of each hundredth part of the time so far if that is more."""
    kept: list[tuple[float, str]] = []
    since = -1.0
    for moment in progress:
        if moment[0] < since + max(1.0, since) / 100:
            kept[-1] = moment
        else:
            kept.append(moment)
            since = moment[0]
    return tuple(kept)


def result_of(solver: str, course: Course, claim: Claim, value: str, fault: str) -> Result:
    progress = thinned(claim.progress) if value and not fault else ()
    # A peer counts in floating point, and may not tell of a solution that its presolve finds.
    if value and not fault and solver not in SILENT and not (progress and progress[-1][1] == value):
        progress += ((claim.seconds, value),)
    return Result(course.instance.name, solver, claim.status, value, claim.seconds, fault, progress=progress)


def run_prs(solver: str, course: Course, source: Source, time_limit: float, checks_proof: bool) -> Result:
    instance, flags = course.instance, list(filter(None, solver.partition(":")[2].split(",")))
    with tempfile.TemporaryDirectory() as folder:
        proof = Path(folder, "proof")
        command = prs_command(instance.path, time_limit, *flags, *["--proof", str(proof)] * checks_proof)
        claim = competition_claim(run_process(command, time_limit + GRACE_SECONDS, checkout_of(solver)), source)
        result = result_of(solver, course, claim, *check_claim(claim, source))
        final = {"OPT": "OPTIMAL", "UNSAT": "UNSATISFIABLE"} | ({} if course.sense else {"SAT": "SATISFIABLE"})
        if not checks_proof or result.fault or result.status not in final:
            return result
        report: dict[str, Any] = {"status": final[result.status], "objective": result.value or None}
        fault, check = check_proof(instance, proof, report, time_limit)
    is_rejected = fault and check.code is not None  # a check that runs out of time says nothing of the answer
    return result._replace(proof=fault or ACCEPTED, fault=f"proof: {fault}" if is_rejected else "")


def run_solver(solver: str, course: Course, time_limit: float, checks_proof: bool = False) -> Result:
    instance, source, refusal, program = course
    if solver in READERS and program:
        claim = peer_claim(solver, program.path, time_limit, "--itself")
        value, fault = ("", claim.failure) if claim.named is None else program.check(claim.named)
        if not course.sense and claim.status == "OPT":
            claim = claim._replace(status="SAT")
        return result_of(solver, course, claim, value if course.sense else "", fault)
    if source is None:  # which counts as a failure, unless it is a mixed program or the like
        return Result(instance.name, solver, "UNKNOWN", "", 0.0, f"{REFUSED if program else 'unreadable'}: {refusal}")
    if is_prs(solver):
        return run_prs(solver, course, source, time_limit, checks_proof)
    if solver == "cadical":
        claim = competition_claim(cadical.run_cadical(instance.path, time_limit, "-q"), source)
    else:
        claim = peer_claim(solver, instance.path, time_limit)
    return result_of(solver, course, claim, *check_claim(claim, source))
