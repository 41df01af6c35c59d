import json
import os
import signal
import subprocess
import sys
from pathlib import Path
from unittest import mock

import pytest

from prs.cli.main import main
from prs.options import TABLE
from tests.formats.samples import CNF, KNF, LP, OPB, WBO, WCNF

ROOT = Path(__file__).parents[2]
HOLE20 = str(ROOT / "instances" / "hole20.cnf")
KNAPSACK = "max: 3 a +4 b +5 c +0.5 d;\n2 a +3 b +4 c +d <= 6;\n"
# Two equations of a market split, hard to hit exactly, with a slack variable that makes solutions easy to find.
ENDLESS = "min: +1 x61 ;\n" + "".join(
    " ".join(f"+{pow(3 + row, 40 + index, 10**9 + 7)} x{index}" for index in range(1, 61))
    + f" +{14 * 10**9} x61 = {14 * 10**9} ;\n"
    for row in range(2)
)


@pytest.fixture
def prs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(*words, problem=None):
        if problem is not None:
            Path("problem").write_text(problem)
        code = main(words)
        printed = capsys.readouterr()
        return code, printed.out.splitlines(), printed.err

    return run


def test_hole20_is_refuted(prs):
    assert prs("solve", HOLE20, "--quiet") == (20, ["s UNSATISFIABLE"], "")


def test_a_model_is_printed_in_the_files_convention(prs):
    assert prs("solve", "problem", "--quiet", problem="p cnf 2 2\n1 0\n-1 -2 0\n")[:2] == (
        10,
        ["s SATISFIABLE", "v 1 -2 0"],
    )


def test_each_better_value_is_announced_in_the_files_terms(prs):
    code, lines, _ = prs("solve", "problem", problem=KNAPSACK)
    values = [float(line[2:]) for line in lines if line.startswith("o ")]
    assert (code, values[-1], lines[-2:]) == (30, 8, ["s OPTIMUM FOUND", "v a -b c -d"])
    assert values == sorted(set(values))
    assert all(line[:2] in ("c ", "o ", "s ", "v ") for line in lines)


def test_json_is_all_that_is_printed(prs):
    code, lines, _ = prs("solve", "problem", "--json", problem=KNAPSACK)
    (answer,) = map(json.loads, lines)
    assert (code, answer["status"], answer["objective"], answer["bound"], answer["gap"]) == (30, "OPTIMAL", 8, 8, 0)
    assert answer["model"] == {"a": 1, "b": 0, "c": 1, "d": 0}
    assert answer["statistics"]["propagations"] > 0


@pytest.mark.parametrize(
    "problem", [CNF, KNF, LP, OPB, WBO, WCNF, KNAPSACK, "min: 1 x1;\n1 x1 >= 2;", "p cnf 0 1\n0\n"]
)
def test_answers_and_proofs_are_accepted(prs, problem):
    code, lines, _ = prs("solve", "problem", "--proof", "proof", problem=problem)
    checked = prs("check", "proof.opb" if os.path.exists("proof.opb") else "problem", "proof")
    assert checked[0] == 0
    Path("answer").write_text("\n".join(lines))
    assert code == 20 or prs("check", "problem", "answer")[0] == 0


def test_the_solvers_own_variables_take_no_name_of_the_input(prs):
    terms = " ".join(f"+{2**70 + 3**index} y{index}" for index in range(1, 6))
    assert prs("solve", "problem", "--proof", "proof", problem=f"min: {terms};\n{terms} >= {2**71 + 99};")[0] == 30
    assert prs("check", "problem", "proof")[0] == 0


def test_the_time_limit_gives_the_best_so_far_with_a_proof(prs):
    code, lines, _ = prs("solve", "problem", "--time-limit", "1", "--proof", "proof", problem=ENDLESS)
    assert code == 10
    assert {"c best 1, bound 0, gap 100.00%", "s SATISFIABLE"} <= set(lines)
    assert prs("check", "problem", "proof")[0] == 0


def test_no_time_gives_no_answer(prs):
    assert prs("solve", HOLE20, "--time-limit", "0", "--quiet")[:2] == (0, ["s UNKNOWN"])


def start(*words, **more):
    return subprocess.Popen([sys.executable, "-m", "prs", *words], cwd=ROOT, stdout=subprocess.PIPE, text=True, **more)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_prints_the_best_model(tmp_path, number):
    (tmp_path / "endless.opb").write_text(ENDLESS)
    with start("solve", str(tmp_path / "endless.opb"), "--quiet") as process:
        assert process.stdout.readline() == "o 1\n"
        process.send_signal(number)
        assert process.stdout.readline() == "s SATISFIABLE\n"
        assert "x61" in process.stdout.read().split()
    assert process.returncode == 10


def test_names_are_printed_in_utf_8_under_any_locale(tmp_path):
    (tmp_path / "a.opb").write_bytes("+1 café +1 ~茶 >= 2 ;".encode())
    ascii_only = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    with start("solve", str(tmp_path / "a.opb"), "--quiet", env=ascii_only, encoding="utf-8") as process:
        assert process.stdout.read() == "s SATISFIABLE\nv café -茶\n"


INTERRUPTED_IMPORT = """
import _signal, sys

def interrupt(*_):
    _signal.raise_signal(_signal.SIGINT)

class Finaliser:
    __del__ = __set_name__ = interrupt

class Trap:
    def find_spec(name, *_):
        if {condition}:
            sys.meta_path.remove(Trap)
            {action}

_signal.signal(_signal.SIGINT, _signal.default_int_handler)
sys.meta_path.insert(0, Trap)
sys.argv[1:] = ["solve", "-"]
from prs.cli.main import run
run()
"""


@pytest.mark.parametrize("action", ["interrupt()", "Finaliser()", "type('A', (), {'a': Finaliser()})"])
@pytest.mark.parametrize(
    "condition", ["name not in ('prs', 'prs.version', 'prs.cli', 'prs.cli.main')", "name == 'prs.cli.solve'"]
)
def test_ctrl_c_while_starting_prints_no_traceback(condition, action):
    program = INTERRUPTED_IMPORT.format(condition=condition, action=action)
    ended = subprocess.run([sys.executable, "-c", program], cwd=ROOT, input="", capture_output=True, text=True)
    assert (ended.returncode, ended.stdout, ended.stderr) == (130, "", "")


def test_the_time_limit_holds_while_the_input_is_awaited():
    with start("solve", "-", "--time-limit", "0.1", "--quiet", stdin=subprocess.PIPE) as process:
        assert process.stdout.read() == "s UNKNOWN\n"


def test_a_malformed_file_gets_its_line_and_no_answer(prs):
    code, lines, error = prs("solve", "problem", "--proof", "proof", problem="p cnf 2 1\n1 x 0\n")
    assert (code, lines, os.listdir()) == (1, [], ["problem"])
    assert error.startswith("problem:2: ")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_disk_is_an_error_and_no_answer(prs):
    code, lines, error = prs("solve", HOLE20, "--proof", "/dev/full")
    assert (code, lines, error) == (1, [], "/dev/full: No space left on device\n")


def test_the_proof_cannot_overwrite_the_problem(prs):
    assert prs("solve", "problem", "--proof", "./problem", problem=CNF)[0] == 1
    assert Path("problem").read_text() == CNF


def test_a_wrong_model_is_never_printed(prs):
    with mock.patch("prs.formats.source.Source.tidy", lambda source, model: bytes(len(model))):
        code, lines, error = prs("solve", "problem", problem="p cnf 1 1\n1 0\n")
    assert (code, lines) == (1, [])
    assert "fails its own check" in error


@pytest.mark.parametrize(
    "words", [["--seed", "-1"], ["--seed", "4294967296"], ["--time-limit", "nan"], ["--combine", "x"]]
)
def test_a_bad_command_line_exits_with_2(prs, words):
    with pytest.raises(SystemExit, match="2"):
        prs("solve", HOLE20, *words)


def test_the_manual_lists_the_table_of_options():
    lines = (ROOT / "docs" / "solving.md").read_text().splitlines()
    missing = [option.manual_line for option in TABLE.values() if option.manual_line not in lines]
    assert not missing, "\n".join(missing)


def test_strengthen_writes_the_holes_as_cardinalities(prs):
    assert prs("strengthen", HOLE20, "-o", "out.opb") == (0, [], "")
    assert Path("out.opb").read_text().startswith("* #variable= 420 #constraint= 41 ")
    assert prs("solve", "out.opb", "--no-strengthen")[0] == 20


def test_a_stop_before_the_search_leaves_the_old_proof_and_says_so(tmp_path):
    (tmp_path / "proof").write_text("old")
    words = ["solve", "-", "--time-limit", "0.1", "--proof", str(tmp_path / "proof")]
    with start(*words, stdin=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert "stopped before a proof could be written" in process.stderr.read()
    assert (process.returncode, (tmp_path / "proof").read_text()) == (0, "old")


def test_threads_give_the_same_optimum(prs):
    code, lines, errors = prs("solve", "problem", "--quiet", "--threads", "3", "--first-turn", "1", problem=OPB)
    assert (code, errors) == (30, "")
    assert [line for line in lines if line[0] == "o"][-1] == prs("solve", "problem", "--quiet")[1][-3]


@pytest.mark.parametrize("threads", ["0", "3"])
def test_threads_write_one_proof(prs, threads):
    code, _, errors = prs("solve", HOLE20, "--threads", threads, "--proof", "proof", "--first-turn=1")
    assert (code, errors) == (20, "")
    assert prs("check", HOLE20, "proof")[0] == 0
