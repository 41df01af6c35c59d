"""The manual's examples run and print what it says, and its links lead somewhere."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from prs.native import kernels, library

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
KERNELS = ROOT / "docs" / "kernels.md"


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", prose(page))
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "python") and page != KERNELS], ids=lambda page: page.name
)
def test_a_page_prints_what_it_says(page, capsys, monkeypatch, tmp_path):
    """Its Python blocks run in order, and a comment after `print` is the output. Then come its console sessions."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    code = "\n".join(blocks(page, "python"))
    exec(code, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"print\(.*\)  # (.*)", code)
    for command, output in re.findall(r"(?m)^\$ (.*)\n([^$]*)", "".join(blocks(page, "console"))):
        finished = subprocess.run([sys.executable, "-m", *shlex.split(command)], capture_output=True, text=True)
        assert finished.stdout == output


def test_the_kernel_compiles_and_runs(monkeypatch, tmp_path):
    """The compiler reads a kernel's source, so it needs a module."""
    (code,) = blocks(KERNELS, "python")
    (tmp_path / "manual_kernel.py").write_text(code)
    monkeypatch.syspath_prepend(tmp_path)
    from manual_kernel import Stack, push_squares

    library.build_object(str(tmp_path / "kernel.o"), "manual_kernel")
    linked, stack = library.Library((tmp_path / "kernel.o").read_bytes()), Stack()
    kernels.bind(push_squares.symbol, push_squares.function.__annotations__, linked.find(push_squares.symbol))(stack, 4)
    assert (list(stack.items), stack.total) == ([0, 1, 4, 9], 14)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", prose(page)):
        target = page.parent / name if name else page
        assert target.is_file() and (not anchor or anchor in anchors(target)), f"{name}#{anchor}"
