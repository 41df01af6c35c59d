"""Installed from a wheel or from a git URL, PRS solves without compiling. Nothing here needs the network.

Both are made from one sdist of the checkout. So they have its kernels, and the build hook finds those in the cache.
"""

import os
import re
import shutil
import subprocess
import sys
import threading
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from prs.native import library

ROOT = Path(__file__).parents[1]
HIDE_PRS = """
import os, sys
sys.path[:] = [path for path in sys.path if not os.path.isfile(os.path.join(path, "prs", "__init__.py"))]
"""
LIST_IMPORTS = """
import importlib, sys
before = set(sys.modules)
for name in sys.argv[1:]:
    importlib.import_module(name)
print(*{name.partition(".")[0] for name in set(sys.modules) - before} - sys.stdlib_module_names)
"""


def run(*command, code=0, **options):
    finished = subprocess.run(command, capture_output=True, text=True, timeout=900, **options)
    assert finished.returncode == code, finished.stdout + finished.stderr
    return finished


@pytest.fixture(scope="module")
def isolation(tmp_path_factory):
    """With this folder on its path, Python starts as it does when pip builds over an editable install."""
    folder = tmp_path_factory.mktemp("isolation")
    (folder / "sitecustomize.py").write_text(HIDE_PRS)
    return folder


@pytest.fixture(scope="module")
def dist(tmp_path_factory, isolation):
    folder = tmp_path_factory.mktemp("dist")
    environment = os.environ | {"PRS_CHECKED": "1", "PYTHONPATH": str(isolation)}
    run(sys.executable, "-m", "build", "--no-isolation", "-o", folder, ROOT, env=environment)
    return folder


def assert_solves_once_installed(requirement, folder):
    site, cache = folder / "site", folder / "cache"
    offline = ["--no-index", "--no-deps", "--no-build-isolation", "--no-cache-dir"]
    run(sys.executable, "-m", "pip", "install", *offline, "--target", site, requirement)
    cache.mkdir()
    user = {"cwd": folder, "env": os.environ | {"PYTHONPATH": str(site), "PRS_CACHE": str(cache), "PRS_CHECKED": ""}}
    assert run(sys.executable, "-c", "import prs; print(prs.__file__)", **user).stdout.startswith(str(site))

    solved = run(sys.executable, site / "bin" / "prs", "solve", ROOT / "instances" / "hole20.cnf", code=20, **user)
    assert "s UNSATISFIABLE" in solved.stdout.splitlines()
    assert solved.stderr == ""
    assert list(cache.iterdir()) == []


def assert_holds_the_package_and_the_fast_kernels(wheel):
    with zipfile.ZipFile(wheel) as archive:
        names = archive.namelist()
    (compiled,) = (name for name in names if name.endswith(".o"))
    assert "checked" not in compiled
    assert not wheel.name.endswith("-any.whl")
    assert all(name.startswith(("prs/", "prs-")) for name in names)


def repository_of(sdist, folder):
    shutil.unpack_archive(sdist, folder)
    (repository,) = folder.iterdir()
    # Neither the user's settings nor the variables that a git hook sets may reach this repository.
    environment = {"PATH": os.environ["PATH"], "GIT_CONFIG_NOSYSTEM": "1"}
    for words in ("init", "add .", "-c user.name=test -c user.email= commit -m test"):
        run("git", *words.split(), cwd=repository, env=environment)
    return repository


def test_kernels_compile_while_pip_hides_the_checkout(isolation, monkeypatch, tmp_path):
    monkeypatch.setenv("PYTHONPATH", str(isolation))
    library.build_object(str(tmp_path / "sorting.o"), "prs.native.sorting")
    assert (tmp_path / "sorting.o").stat().st_size > 0


def test_runs_that_find_no_kernels_share_one_compiler(monkeypatch, tmp_path):
    arrived, builds = threading.Barrier(3), []

    def build(path, locks):
        builds.append(locks)
        time.sleep(0.05)  # room for the others to start one too
        Path(path).write_bytes(b"code")

    def first_run(_):
        arrived.wait()
        return library._build_and_read("kernels-test.o")

    monkeypatch.setenv("PRS_CACHE", str(tmp_path))
    monkeypatch.setattr(library, "build_object", build)
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(first_run, range(3))) == [b"code"] * 3
    assert [len(locks) for locks in builds] == [1]


def test_an_update_of_the_system_keeps_the_kernels(monkeypatch):
    def name_on(triple):
        monkeypatch.setattr("llvmlite.binding.get_process_triple", lambda: triple)
        return library.object_name()

    assert name_on("arm64-apple-darwin23.6.0") == name_on("arm64-apple-darwin24.1.0")
    assert name_on("x86_64-unknown-freebsd14.1") == name_on("x86_64-unknown-freebsd14.2")
    others = ["arm64-apple-darwin24", "x86_64-apple-darwin24", "x86_64-unknown-linux-gnu", "x86_64-unknown-linux-musl"]
    assert len(set(map(name_on, others))) == len(others)


def test_nothing_tells_users_to_install_a_package_named_prs():
    """That name is someone else's on PyPI."""
    pages = [ROOT / "README.md", *ROOT.glob("docs/**/*.md")]
    sources = [path for folder in ("prs", "benchmarks", "examples") for path in ROOT.glob(f"{folder}/**/*.py")]
    by_name = re.compile(r"""\bprs\[|\b(install|add) (-\S+ )*['"]?prs\b""")
    assert [path for path in pages + sources if by_name.search(path.read_text(encoding="utf-8"))] == []


def test_compiling_the_kernels_needs_no_extra():
    compiled = [name for name in library.kernel_sources() if not name.startswith("prs.native.compiler")]
    imported = set(run(sys.executable, "-c", LIST_IMPORTS, *compiled, cwd=ROOT).stdout.split())
    packages = {name for name in imported if "cython" not in name}  # numpy's random numbers register those
    assert {"prs"} <= packages <= {"prs", "highspy", "llvmlite", "numpy", "sortedcontainers"}


def test_an_installed_copy_solves_without_compiling(dist, tmp_path):
    """One test, because two workers with a cold cache would each compile the kernels."""
    (wheel,), (sdist,) = dist.glob("*.whl"), dist.glob("*.tar.gz")
    assert_holds_the_package_and_the_fast_kernels(wheel)
    assert_solves_once_installed(wheel, tmp_path / "wheel")
    if not shutil.which("git"):
        pytest.skip("the wheel works, but installing from a git URL needs git")
    assert_solves_once_installed(f"git+{repository_of(sdist, tmp_path / 'source').as_uri()}", tmp_path / "git")
