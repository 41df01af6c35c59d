from collections import Counter
from pathlib import Path

import pytest

from prs.cli.main import main
from prs.generate.at_most_one import ENCODINGS
from prs.generate.pigeonhole import pigeonhole_clauses
from tests.generate.test_at_most_one import satisfiable

HOLE20 = Path(__file__).parents[2] / "instances" / "hole20.cnf"


def test_two_holes():
    pigeons = [[1, 2], [3, 4], [5, 6]]
    holes = [[-1, -3], [-1, -5], [-3, -5], [-2, -4], [-2, -6], [-4, -6]]
    assert pigeonhole_clauses(2) == (6, pigeons + holes)


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("holes", [1, 2, 3])
def test_one_pigeon_is_too_many(encoding, holes):
    _, clauses = pigeonhole_clauses(holes, encoding)
    assert not satisfiable(clauses)
    assert satisfiable(clauses[1:])
    assert not satisfiable(pigeonhole_clauses(holes, encoding, seed=holes)[1])


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("seed", [None, 0])
def test_every_counted_variable_is_used(encoding, seed):
    variable_count, clauses = pigeonhole_clauses(12, encoding, seed)
    assert {abs(literal) for clause in clauses for literal in clause} == set(range(1, variable_count + 1))


def shape(clauses):
    """What no renaming changes: for each clause, how often its literals and their negations occur."""
    uses = Counter(literal for clause in clauses for literal in clause)
    return sorted(sorted((uses[literal], uses[-literal]) for literal in clause) for clause in clauses)


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_shuffling_repeats_and_keeps_the_shape(encoding):
    plain, first, again, other = (pigeonhole_clauses(9, encoding, seed)[1] for seed in (None, 0, 0, 1))
    assert first == again != other
    assert shape(first) == shape(plain)
    assert list(map(len, first)) != list(map(len, plain))
    pigeon = max(first, key=len)
    assert min(pigeon) < 0 < max(pigeon)
    assert max(map(abs, pigeon)) - min(map(abs, pigeon)) > len(pigeon)


def test_the_sample_is_what_the_command_writes(tmp_path):
    assert main(["generate", "pigeonhole", "20", "-o", str(tmp_path / "out.cnf")]) == 0
    assert (tmp_path / "out.cnf").read_bytes() == HOLE20.read_bytes()


@pytest.mark.parametrize(("flags", "seed"), [("", None), ("--shuffle", 0), ("--shuffle --seed 7", 7), ("--seed 7", 7)])
def test_the_command_prints_the_clauses(capfd, flags, seed):
    assert main(["generate", "pigeonhole", "4", "--encoding", "ladder", *flags.split()]) == 0
    _, header, *lines = capfd.readouterr().out.splitlines()
    variable_count, clauses = pigeonhole_clauses(4, "ladder", seed)
    assert header == f"p cnf {variable_count} {len(clauses)}"
    assert [list(map(int, line.split())) for line in lines] == [[*clause, 0] for clause in clauses]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("0", "from 1 to 200 holes"),
        ("-3", "from 1 to 200 holes"),
        ("201", "from 1 to 200 holes"),
        ("1000000000000 --encoding ladder", "from 1 to 1000 holes"),
        ("3 --seed -1", "the seed must be"),
        ("3 --seed 4294967296", "the seed must be"),
    ],
)
def test_a_refusal_keeps_the_old_output(tmp_path, capsys, words, message):
    output = tmp_path / "out.cnf"
    output.write_text("old")
    with pytest.raises(SystemExit, match="2"):
        main(["generate", "pigeonhole", *words.split(), "-o", str(output)])
    assert message in capsys.readouterr().err
    assert output.read_text() == "old"


def test_an_unknown_encoding_is_refused():
    with pytest.raises(ValueError, match="one of pairwise"):
        pigeonhole_clauses(3, "binary")
