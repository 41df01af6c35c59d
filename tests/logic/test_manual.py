import re
from pathlib import Path

from benchmarks import extended_clauses
from prs import logic

MANUAL = (Path(__file__).parents[2] / "docs" / "logic.md").read_text()


def test_every_public_name_exists_and_is_documented():
    assert all(getattr(logic, name).__doc__ and f"`{name}" in MANUAL for name in logic.__all__)


def test_the_benchmark_prints_the_papers_counts(capsys):
    extended_clauses.main(["--runs", "1"])
    assert re.findall(r"\| (\d+) \| (\d+) \|", capsys.readouterr().out) == [("253", "253"), ("4282", "4282")]
