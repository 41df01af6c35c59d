"""How fast files load, and in how much memory: `python -m benchmarks.reading`.

Each file is random, and is read by a process of its own. Seconds are processor time, the least of a few runs.
"""

import argparse
import json
import random
import resource
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from benchmarks.instances import count
from benchmarks.markdown import table_head, table_row
from benchmarks.processes import compile_kernels, run_process
from prs.formats.reading import read_source

MEGABYTE = 10**6
BYTES_PER_VARIABLE = 100
TIMEOUT = 600.0


def literals(draw: random.Random, variable_count: int, size: int) -> str:
    return " ".join([f"{'-' * draw.getrandbits(1)}{1 + int(draw.random() * variable_count)}" for _ in range(size)])


def terms(draw: random.Random, variable_count: int, size: int) -> str:
    return " ".join([f"+{1 + draw.getrandbits(6)} x{1 + int(draw.random() * variable_count)}" for _ in range(size)])


def cnf_lines(draw: random.Random, variable_count: int) -> Iterator[str]:
    while True:
        yield f"{literals(draw, variable_count, draw.choice((2, 2, 3, 3, 3, 8)))} 0\n"


def wcnf_lines(draw: random.Random, variable_count: int) -> Iterator[str]:
    """One clause in four is soft, and half of those are units."""
    for clause in cnf_lines(draw, variable_count):
        if draw.random() < 0.75:
            yield f"h {clause}"
        else:
            yield f"{1 + draw.getrandbits(10)} {literals(draw, variable_count, draw.choice((1, 3)))} 0\n"


def opb_rows(draw: random.Random, variable_count: int) -> Iterator[str]:
    while True:
        yield f"{terms(draw, variable_count, draw.choice((2, 3, 5, 20)))} >= {1 + draw.getrandbits(5)} ;\n"


def opb_lines(draw: random.Random, variable_count: int) -> Iterator[str]:
    yield f"* #variable= {variable_count}\nmin: {terms(draw, variable_count, variable_count)} ;\n"
    yield from opb_rows(draw, variable_count)


def wbo_lines(draw: random.Random, variable_count: int) -> Iterator[str]:
    """Half the rows are soft."""
    yield f"* #variable= {variable_count}\nsoft: ;\n"
    for row in opb_rows(draw, variable_count):
        yield f"[{1 + draw.getrandbits(10)}] {row}" if draw.getrandbits(1) else row


def program_lines(costs: list[str], rows: Iterator[str], size: int, gap: str = "\n", upper: int = 1) -> Iterator[str]:
    """An LP file whose rows take about that many bytes. `gap` parts the terms of the objective."""
    yield "Minimize\n " + gap.join(f"+ {cost} x{number}" for number, cost in enumerate(costs, 1)) + "\nSubject To\n"
    for number, row in enumerate(rows):
        yield (line := f" c{number}: {row}\n")
        if (size := size - len(line)) <= 0:
            break
    numbers = range(1, len(costs) + 1)
    yield "Bounds\n" + "".join(f" 0 <= x{number} <= {upper}\n" for number in numbers if upper > 1)
    yield "Generals\n" if upper > 1 else "Binaries\n"
    yield "".join(f" x{number}\n" for number in numbers) + "End\n"


def lp_lines(draw: random.Random, kind: str, size: int) -> Iterator[str]:
    """The kinds of program that are slowest for their size."""
    variables = range(1, size // BYTES_PER_VARIABLE)

    def row() -> str:
        if kind == "pairs":
            return "x{} + x{} <= 1".format(*draw.sample(variables, 2))
        total = " ".join(f"+{1 + draw.getrandbits(6)} x{number}" for number in draw.sample(variables, 5))
        return f"9 <= {total} <= 99" if kind == "ranges" else f"{total} >= 9"

    costs = [f"{100 * draw.random():.{12 if kind == 'decimals' else 2}g}" for _ in variables]
    return program_lines(costs, iter(row, ""), size, " " if kind == "ranges" else "\n", 9 if kind == "integers" else 1)


GENERATORS: dict[str, Callable[[random.Random, int], Iterator[str]]] = {
    "cnf": cnf_lines,
    "opb": opb_lines,
    "wcnf": wcnf_lines,
    "wbo": wbo_lines,
}
# These are converted from an OPB file of the given size.
CONVERTED = ("lp", "mps")
PROGRAMS = ("pairs.lp", "pairs.mps", "decimals.lp", "decimals.mps", "ranges.lp", "integers.lp")


def make_file(folder: Path, format: str, size: int) -> Path:
    path = folder / (format if format in PROGRAMS else f"random.{format}")
    if format in PROGRAMS:
        path.with_suffix(".lp").write_text("".join(lp_lines(random.Random(0), path.stem, size)))
        if path.suffix == ".mps":
            run_or_exit("-m", "prs", "convert", path.with_suffix(".lp"), path)
        return path
    if format in CONVERTED:
        opb = make_file(folder, "opb", size)
        run_or_exit("-m", "prs", "convert", opb, path)
        return path
    with path.open("w") as file:
        for line in GENERATORS[format](random.Random(0), size // BYTES_PER_VARIABLE):
            size -= file.write(line)
            if size <= 0:
                break
    return path


def peak_memory() -> int:
    """Linux's `ru_maxrss` starts from the parent's, which would hide a small file's cost."""
    status = Path("/proc/self/status")
    if status.exists():
        return 1024 * int(status.read_text().partition("VmHWM:")[2].split()[0])
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def measure(path: str) -> tuple[float, int]:
    """Seconds and bytes beyond those of a process that has loaded the kernels."""
    with tempfile.NamedTemporaryFile("w", suffix=".cnf") as smallest:
        print("p cnf 0 0", file=smallest, flush=True)
        read_source(smallest.name)
    memory, start = peak_memory(), time.process_time()
    source = read_source(path)
    seconds = time.process_time() - start
    assert len(source.problem.rows)
    return seconds, peak_memory() - memory


def run_or_exit(*words: str | Path) -> str:
    finished = run_process([sys.executable, *words], TIMEOUT)
    if finished.failure:
        sys.exit(finished.failure)
    return finished.output


def report_row(path: Path, runs: int) -> str:
    seconds, memory = min(json.loads(run_or_exit("-m", "benchmarks.reading", "--measure", path)) for _ in range(runs))
    size = path.stat().st_size
    figures = f"{size / MEGABYTE:.0f}", f"{seconds:.2f}", f"{size / MEGABYTE / seconds:.0f}", f"{memory / MEGABYTE:.0f}"
    return table_row(path.name if path.name in PROGRAMS else path.suffix[1:].upper(), *figures, f"{memory / size:.1f}")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.reading", description="Time the readers.")
    parser.add_argument(
        "--formats", nargs="+", choices=[*GENERATORS, *CONVERTED, *PROGRAMS], default=["cnf", "opb", "wcnf"]
    )
    parser.add_argument("--sizes", nargs="+", type=count, default=[10, 30, 100], metavar="MB")
    parser.add_argument("--runs", type=count, default=3, metavar="N", help="reads of each file (default: 3)")
    parser.add_argument("--measure", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.measure:
        print(json.dumps(measure(arguments.measure)))
        return
    compile_kernels()
    print(table_head("format", "file MB", "seconds", "MB/s", "peak MB", "peak / file"))
    for format in arguments.formats:
        for size in arguments.sizes:
            with tempfile.TemporaryDirectory() as folder:
                print(report_row(make_file(Path(folder), format, size * MEGABYTE), arguments.runs), flush=True)


if __name__ == "__main__":
    main()
