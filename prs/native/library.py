"""Find, build and load the one object file that holds every kernel."""

import os
import re
import sys
import threading
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

CHECKED = os.environ.get("PRS_CHECKED", "0") not in ("", "0")
PACKAGE = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
_NATIVE = os.path.join(PACKAGE, "native")
_USES_KERNEL_LANGUAGE = re.compile(rb"from prs\.native(?!\.library|\.pickling)")
# Not through PYTHONPATH, which pip's build environment edits as Python starts.
_RUN_COMPILER = """
import os, sys
sys.path[:] = sys.argv[1].split(os.pathsep)
from prs.native.compiler.build import main
main(*sys.argv[2:])
"""

_lock = threading.RLock()
_loaded: list[Any] = []


class BuildError(RuntimeError):
    """The kernels could not be compiled."""


def kernel_sources() -> dict[str, bytes]:
    """The text of every module that can affect compiled code, by module name: those that use the kernel language."""
    sources = {}
    for folder, subfolders, names in os.walk(PACKAGE):
        subfolders[:] = sorted(name for name in subfolders if name != "__pycache__")
        package = "prs" + folder[len(PACKAGE) :].replace(os.sep, ".")
        for name in sorted(name for name in names if name.endswith(".py")):
            with open(folder + os.sep + name, "rb", buffering=0) as file:  # every start pays for this
                text = file.read()
            if _USES_KERNEL_LANGUAGE.search(text) or folder.startswith(_NATIVE):
                sources[f"{package}.{name[:-3]}"] = text
    return sources


def without_version(triple: str) -> str:
    """On macOS and the BSDs a triple holds the system's version, which is nothing to the kernels."""
    return re.sub(r"^([^-]+-[^-]+-[a-z]+)[\d.]+", r"\1", triple)


def object_name() -> str:
    """A file name that changes with the kernel sources, the compiler and the platform.

    Each numba release pins its llvmlite series, whose version is far cheaper to read than numba's.
    """
    import llvmlite
    import llvmlite.binding as llvm

    platform = without_version(llvm.get_process_triple())
    text = b"".join([llvmlite.__version__.encode(), platform.encode(), *kernel_sources().values()])
    return f"kernels-{zlib.crc32(text):08x}{zlib.adler32(text):08x}{'-checked' if CHECKED else ''}.o"


def cache_folder() -> str:
    base = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return os.environ.get("PRS_CACHE") or os.path.join(base, "prs")


def build_object(path: str, *modules: str, locks: Sequence[int] = ()) -> None:
    """Compile in another process, so that our changes to numba never meet the user's own use of it."""
    import subprocess

    search_path = os.pathsep.join([os.path.dirname(PACKAGE), *filter(None, sys.path)])
    environment = os.environ | {"NUMBA_OPT": "0", "NUMBA_DISABLE_JIT": "0"}
    command = [sys.executable, "-P", "-c", _RUN_COMPILER, search_path, path, *modules]
    run = subprocess.run(
        command, env=environment, stdin=subprocess.DEVNULL, capture_output=True, text=True, pass_fds=locks
    )
    if run.returncode != 0:
        raise BuildError(f"could not compile the kernels:\n{run.stderr}")


def read_object() -> bytes:
    name = object_name()
    for folder in (_NATIVE, cache_folder()):
        try:
            with open(os.path.join(folder, name), "rb") as file:
                return file.read()
        except OSError:
            continue
    return _build_and_read(name)


@contextmanager
def _turn_to_build(folder: str) -> Iterator[list[int]]:
    """A compiler outlives a run that is stopped. It inherits this lock, so later runs wait for it and start no more."""
    locks: list[int] = []
    try:
        with suppress(ImportError, OSError):  # not every system has such locks
            import fcntl

            locks.append(os.open(folder, os.O_RDONLY))
            fcntl.flock(locks[0], fcntl.LOCK_EX)
        yield locks
    finally:
        for lock in locks:
            os.close(lock)


def _build_and_read(name: str) -> bytes:
    import tempfile

    print("prs: compiling the kernels; this happens once and takes about a minute", file=sys.stderr, flush=True)
    with tempfile.TemporaryDirectory() as scratch:
        try:
            os.makedirs(cache_folder(), exist_ok=True)
            folder = cache_folder() if os.access(cache_folder(), os.W_OK) else scratch
        except OSError:
            folder = scratch
        path = os.path.join(folder, name)
        with _turn_to_build(folder) as locks:
            if not os.path.exists(path):
                build_object(path, locks=locks)
        with open(path, "rb") as file:
            return file.read()


class Library:
    """An object file linked into this process."""

    def __init__(self, code: bytes) -> None:
        import llvmlite.binding as llvm

        llvm.initialize_native_target()
        llvm.initialize_native_asmprinter()
        self._jit = llvm.create_lljit_compiler()
        self._linked = llvm.JITLibraryBuilder().add_object_img(code).add_current_process().link(self._jit, "prs")
        self._found: list[Any] = []

    def find(self, symbol: str) -> int:
        self._found.append(self._jit.lookup("prs", symbol))
        return int(self._found[-1][symbol])


def find_symbol(symbol: str) -> int:
    with _lock:
        if not _loaded:
            import ctypes

            _loaded.append(Library(read_object()))
            # Structs and daemon threads may run kernels while the interpreter exits, so the code is never unloaded.
            ctypes.pythonapi.Py_IncRef(ctypes.py_object(_loaded[0]))
        return int(_loaded[0].find(symbol))
