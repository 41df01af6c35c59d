"""Each benchmark of PRS itself, once and small."""

import re
import shutil

import pytest

from benchmarks import memory, pigeonhole, proofs, propagation

PROBLEMS = {
    "none.cnf": ("p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n", "UNSAT"),
    "least.opb": ("min: +3 x1 +2 x2 ;\n+1 x1 +1 x2 >= 1 ;\n", "2"),
    "most.opb": ("max: +3 x1 +2 x2 ;\n+1 x1 +1 x2 <= 1 ;\n", "3"),
}


@pytest.fixture
def listing(tmp_path):
    for name, (text, _) in PROBLEMS.items():
        (tmp_path / name).write_text(text)
    path = tmp_path / "list.tsv"
    path.write_text("path\texpected\n" + "".join(f"{name}\t{answer}\n" for name, (_, answer) in PROBLEMS.items()))
    return str(path)


def test_pigeonhole(capsys):
    pigeonhole.main(["--holes", "3", "--runs", "1"])
    rows = re.findall(r"^\| 3 \| (\w+)(?: \| [\d.]+){4} \|$", capsys.readouterr().out, re.MULTILINE)
    assert rows == ["plain", "shuffled"]


def test_memory(capsys):
    memory.main(["--literals", "90", "--long-run", "0.5"])
    assert re.match(r"90 literals: peak \d+ MB; .*\nLong run: peak \d+ MB; UNKNOWN", capsys.readouterr().out)


@pytest.mark.skipif(not shutil.which("cadical"), reason="needs cadical")
def test_propagation_takes_only_the_cnfs(listing, capsys):
    propagation.main([listing])
    assert re.findall(r"^\| (\w+\.\w+) ", capsys.readouterr().out, re.MULTILINE) == ["none.cnf"]


def test_proofs(listing, capsys):
    assert proofs.main([listing]) == 0
    assert "Proofs accepted, of finished runs: 3 of 3." in capsys.readouterr().out
