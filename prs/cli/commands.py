"""Choosing a command, and turning failures into messages and exit codes.

A command is a module of this package with `add_arguments(parser)` and `run(arguments) -> exit code`.
Only the chosen one is imported.
"""

import argparse
import importlib
import sys
from collections.abc import Sequence

from prs import __version__
from prs.native import BuildError
from prs.problem.errors import InputError

COMMANDS = {
    "solve": "decide or optimise a problem",
    "check": "judge an answer or a proof",
    "explain": "show a minimal set of lines that cannot hold together",
    "analyze": "report a problem's size, structure and bounds",
    "strengthen": "recover the counting hidden in a problem, and write it as OPB",
    "convert": "write a problem in another format",
    "generate": "make a problem of a known family",
    "plan": "find a plan for a PDDL task",
}
FAILED, PIPE_CLOSED = 1, 141


def parse(words: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="prs", description="A pseudo-Boolean solver whose search can count.")
    parser.add_argument("--version", action="version", version=f"prs {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if name in words[:1]:
            module = importlib.import_module(f"prs.cli.{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run, refuse=command.error)
    return parser.parse_args(words)


def carry_out(arguments: argparse.Namespace) -> int:
    try:
        code: int = arguments.run(arguments)
        sys.stdout.flush()
    except BrokenPipeError:
        return PIPE_CLOSED
    except InputError as error:
        return fail(str(error))
    except OSError as error:
        return fail(f"{error.filename or 'prs'}: {error.strerror or error}")
    except MemoryError:
        return fail("prs: out of memory")
    except BuildError as error:
        return fail(f"prs: {error}")
    return code


def fail(message: str) -> int:
    print(message, file=sys.stderr, flush=True)
    return FAILED
