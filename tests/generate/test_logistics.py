from itertools import product
from pathlib import Path

import pytest

from prs.cli.main import main
from prs.formats.reading import read_source
from prs.generate.logistics import Logistics, clause_count
from prs.options import Options
from prs.solve.enumerating import count_models
from prs.solve.limits import Limits
from prs.solve.session import Session

INSTANCES = Path(__file__).parents[2] / "instances"


def generated(path, sizes, seed=0):
    assert main(["generate", "logistics", *map(str, sizes), "--seed", str(seed), "-o", str(path)]) == 0
    source = read_source(str(path))
    assert source.warnings == []
    return source.problem


def count_schedules(problem, steps):
    """By simulation. A state is the planes' places and the packages' spots."""
    places = problem.place_count

    def next_spots(spot, before, after):
        standing = [(place, places + plane) for plane, place in enumerate(before) if after[plane] == place]
        return [spot, *(sum(pair) - spot for pair in standing if spot in pair)]

    ways = {(tuple(problem.bases), tuple(origin for origin, _ in problem.routes)): 1}
    for _ in range(steps):
        ways, earlier = {}, ways
        for ((before, spots), count), after in product(
            earlier.items(), product(range(places), repeat=len(problem.bases))
        ):
            for moved in product(*(next_spots(spot, before, after) for spot in spots)):
                ways[after, moved] = ways.get((after, moved), 0) + count
    return sum(count for (_, spots), count in ways.items() if list(spots) == [end for _, end in problem.routes])


@pytest.mark.parametrize("suffix", ["cnf", "opb"])
@pytest.mark.parametrize("sizes", [(1, 1, 2, 4), (1, 2, 3, 5), (2, 2, 2, 4), (2, 3, 3, 4)])
def test_the_solutions_are_the_schedules(tmp_path, sizes, suffix):
    counts = [count_schedules(Logistics(*sizes, seed), sizes[-1]) for seed in range(8)]
    assert any(counts)
    for seed, count in enumerate(counts):
        problem = generated(tmp_path / f"out.{suffix}", sizes, seed)
        assert count_models(Session(problem, Options()), range(problem.variable_count), [], Limits()) == count


def test_the_limit_counts_the_clauses_that_are_written(tmp_path):
    assert len(generated(tmp_path / "out.cnf", (3, 5, 4, 2)).rows) == clause_count(3, 5, 4, 2)


@pytest.mark.parametrize("suffix", ["cnf", "opb"])
def test_the_samples_are_what_the_command_writes(capfd, suffix):
    assert main(["generate", "logistics", "3", "5", "4", "5", "--format", suffix]) == 0
    assert capfd.readouterr().out == (INSTANCES / f"logistics-3-5-4-5.{suffix}").read_text()


@pytest.mark.parametrize(
    ("words", "message"),
    [("0 1 2 1", "at least"), ("1 1 1 1", "at least"), ("9 9 9 999999999", "more than"), ("1 1 2 1 --seed -1", "seed")],
)
def test_refusals(capsys, words, message):
    with pytest.raises(SystemExit, match="2"):
        main(["generate", "logistics", *words.split()])
    assert message in capsys.readouterr().err
