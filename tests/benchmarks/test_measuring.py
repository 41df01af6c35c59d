import shutil

import pytest

from benchmarks import memory, propagation
from benchmarks.processes import ROOT
from prs.formats.reading import read_source


def test_the_random_cnf_has_the_size_asked_for(tmp_path):
    memory.write_random_cnf(tmp_path / "a.cnf", 10, 43)
    source = read_source(str(tmp_path / "a.cnf"))
    assert (source.problem.variable_count, source.warnings) == (10, [])
    assert [len({literal >> 1 for _, literal in row.terms}) for row in source.problem.rows] == [3] * 43


def test_the_course_of_memory_shows_the_peak_of_each_tenth():
    samples = [(second, 100 + second if second % 3 == 2 else 50) for second in range(1, 31)]
    assert memory.course(samples).splitlines()[2:] == [f"| {end}.0 | {99 + end} |" for end in range(3, 31, 3)]


def test_rates():
    assert propagation.Work(5_000_000, 30_000, 2.0).cells() == ["2.00", "2.50", "15.00"]
    assert propagation.Work(0, 0, 0.0).cells() == ["0.00", "", ""]


@pytest.mark.skipif(not shutil.which("cadical"), reason="needs cadical")
def test_cadicals_statistics_are_found():
    work = propagation.cadical_work(ROOT / "instances" / "hole20.cnf", 1)
    assert work.propagations > work.conflicts > 0
    assert work.seconds > 0
