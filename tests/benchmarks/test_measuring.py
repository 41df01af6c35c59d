import shutil

import pytest

from benchmarks import ablation, large_problems, memory, propagation, scaling, work
from benchmarks.course import read_course
from benchmarks.instances import Instance
from benchmarks.processes import ROOT
from benchmarks.results import Heat, Result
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


@pytest.mark.parametrize("kind", large_problems.KINDS)
def test_large_problems_have_the_size_asked_for(tmp_path, kind):
    large_problems.write_problem(tmp_path / "a.opb", kind, 2000, 10)
    source = read_source(str(tmp_path / "a.opb"))
    assert (source.problem.variable_count, len(source.problem.objective.terms), source.warnings) == (200, 200, [])
    assert len(source.problem.rows.packed.literals) == pytest.approx(2000, abs=40)


def test_the_stages_of_a_run_are_read_from_its_output():
    lines = ["c loaded 1.5", "c searching 2.0", "o 7", "c 9.00 s, 3 flips, 8 work, 5 lp work, 2 local work", "v x1"]
    assert scaling.stages_in(lines) == (["1.5", "2.0", "none"], ["local", "lp"])


def test_the_spread_of_work_leaves_out_short_spells():
    rates = [{"all": work.Spell(10**8, 2.0), "lp": work.Spell(10**6, 0.001)}, {"all": work.Spell(10**8, 1.0)}]
    assert work.spread_rows(rates) == [["all", 2, "50", "75", "100"]]


def test_an_ablation_skips_a_technique_that_did_not_act(tmp_path):
    instance = Instance("hole20.cnf", ROOT / "instances" / "hole20.cnf", "UNSAT")
    heat = ablation.run_heat(read_course(instance, tmp_path), ["--no-strengthen", "--no-lp"], 0.3)
    assert [(result.solver, result.fault) for result in heat.results] == [("default", ""), ("--no-strengthen", "")]
    assert ablation.row_of([heat], "--no-lp", 0.3) == ["`--no-lp`", 0, 0, 0, 0, 0, "+0.000"]


def test_an_ablation_compares_only_the_files_that_changed():
    def heat(*runs):
        results = [Result("a", label, "UNSAT", "", seconds) for label, seconds in runs]
        return Heat(Instance("a", ROOT, "UNSAT"), 0, results)

    pairs = [(1.0, 9.0), (9.0, 1.0), (9.0, 0.5), (0.2, 1.0), (0.01, 0.05)]
    heats = [heat(("default", before), ("off", after)) for before, after in pairs] + [heat(("default", 1.0))]
    assert ablation.row_of(heats, "off", 2.0) == ["`off`", 5, 1, 2, 1, 0, "-0.443"]
