import pytest

from benchmarks.processes import Finished
from benchmarks.solvers import check_claim, competition_claim, split_solvers
from prs.formats.reading import read_source

FILES = {
    "cnf": "p cnf 2 2\n1 2 0\n-1 0\n",
    "opb": f"max: 1.5 a +1 b +4 a b ;\n+{2**70} a +1 b >= {2**70} ;\n",
    "lp": "Min\n z\nst\n 2 z - n - b = 1\n n + b >= 2\nBounds\n n <= 3\nGeneral\n n\nBinary\n b\nEnd",
    "wcnf": "h 1 2 0\n3 -1 -2 0\n",
}
INCOMPLETE = "the model does not give each variable one value"


@pytest.mark.parametrize(
    ("suffix", "output", "verdict"),
    [
        ("cnf", "c hello\ns SATISFIABLE\nv -1\nv 2 0\n", ("", "")),
        ("cnf", "s SATISFIABLE\nv 1 2 0\n", ("", "the model breaks the row on line 3")),
        ("cnf", "s SATISFIABLE\nv 2 0\n", ("", INCOMPLETE)),
        ("cnf", "s SATISFIABLE\nv 1 -1 2 0\n", ("", INCOMPLETE)),
        ("cnf", "s SATISFIABLE\n", ("", INCOMPLETE)),
        ("cnf", "s SATISFIABLE\ns UNSATISFIABLE\n", ("", "more than one s line")),
        ("opb", "o 1.5\no 6.5\ns OPTIMUM FOUND\nv b a\n", ("6.5", "")),
        ("opb", "o 6.5\ns OPTIMUM FOUND\nv a -b\n", ("6.5", "the model's value is 1.5, not 6.5")),
        ("opb", "o 1\ns SATISFIABLE\nv -a b\n", ("1", "the model breaks the row on line 2")),
        ("lp", "o 1.5\ns OPTIMUM FOUND\nv z=1.5 n=2 -b\n", ("1.5", "")),
        ("lp", "o 1\ns OPTIMUM FOUND\nv z=1 n=1 -b\n", ("1", "the model breaks 'n + b >= 2'")),
        ("lp", "o 1\ns OPTIMUM FOUND\nv z=1 n=2 -b\n", ("1", "the model breaks '2 z - n - b = 1'")),
        ("wcnf", "o 3\ns SATISFIABLE\nv 11\n", ("3", "")),
        ("wcnf", "o 0\ns SATISFIABLE\nv 1\n", ("0", INCOMPLETE)),
    ],
)
def test_an_answer_is_checked_against_the_file(tmp_path, suffix, output, verdict):
    path = tmp_path / f"problem.{suffix}"
    path.write_text(FILES[suffix])
    source = read_source(str(path))
    assert check_claim(competition_claim(Finished(output, "", 10, 1.0), source), source) == verdict


def test_commas_part_solvers_but_not_flags():
    words = ["prs,prs:--seed=1,--no-strengthen,exact", "scip", "prs"]
    assert split_solvers(words) == ["prs", "prs:--seed=1,--no-strengthen", "exact", "scip"]
