"""The way into the `prs` command. It imports nothing new until Ctrl-C can end the process without a traceback."""

import io
import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import NoReturn

INTERRUPTED = 130
NEW_OBJECTS_PER_COLLECTION = 100_000
TRIM_THRESHOLD, MMAP_THRESHOLD = -1, -3  # as malloc.h numbers them


def main(words: "Sequence[str]") -> int:
    try:
        from prs.cli.commands import carry_out, parse

        return carry_out(parse(words))
    except KeyboardInterrupt:
        return INTERRUPTED


def leave_if_interrupted(unraisable: "sys.UnraisableHookArgs") -> None:
    """Ctrl-C can land in a finaliser, as each import has, where Python would print it and carry on."""
    if isinstance(unraisable.exc_value, KeyboardInterrupt):
        os._exit(INTERRUPTED)
    sys.__unraisablehook__(unraisable)


def collect_seldom() -> None:
    """Looking for garbage among the imports would take a tenth of a short run."""
    import gc

    gc.set_threshold(NEW_OBJECTS_PER_COLLECTION)


def return_large_blocks() -> None:
    """Left alone, glibc keeps freed blocks of up to 32 MB, which adds a tenth to the memory of a large problem."""
    if sys.platform == "linux":
        import ctypes

        if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
            mallopt(MMAP_THRESHOLD, 4 << 20)
            mallopt(TRIM_THRESHOLD, 16 << 20)


def run() -> "NoReturn":
    try:
        sys.unraisablehook = leave_if_interrupted
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # or importing numpy starts threads that only spin
        collect_seldom()
        return_large_blocks()
        if isinstance(sys.stdout, io.TextIOWrapper):  # an answer spells names as files do, whatever the locale
            sys.stdout.reconfigure(encoding="utf-8", errors="surrogateescape")
        # Leaving at once skips freeing a large solver, and does not wait for a search that was told to stop.
        os._exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        os._exit(INTERRUPTED)
    except RuntimeError as error:  # how Python 3.11 passes on what interrupts the making of a class
        if isinstance(error.__cause__, KeyboardInterrupt):
            os._exit(INTERRUPTED)
        raise
