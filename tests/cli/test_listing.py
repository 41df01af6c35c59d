import json

import pytest

from prs.cli.main import main


def listed(tmp_path, capsys, name, text, *flags):
    (tmp_path / name).write_text(text)
    code = main(["solve", str(tmp_path / name), "--all", *flags])
    return code, capsys.readouterr().out


def test_every_solution_gets_a_line_and_a_free_variable_counts(tmp_path, capsys):
    code, output = listed(tmp_path, capsys, "a.cnf", "p cnf 3 2\n1 2 0\n-1 -2 0\n")
    *models, tally, status = output.splitlines()
    assert sorted(models) == ["v -1 2 -3 0", "v -1 2 3 0", "v 1 -2 -3 0", "v 1 -2 3 0"]
    assert (code, tally, status) == (10, "c 4 solutions", "s SATISFIABLE")


def test_a_long_model_stays_on_one_line(tmp_path, capsys):
    units = [f"{number} 0\n" for number in range(1, 100)]
    output = listed(tmp_path, capsys, "a.cnf", "".join(["p cnf 99 99\n", *units]), "--quiet")[1]
    assert output == f"v {' '.join(map(str, range(1, 100)))} 0\ns SATISFIABLE\n"


def test_soft_rows_bring_true_costs_and_no_repeats(tmp_path, capsys):
    report = json.loads(listed(tmp_path, capsys, "a.wcnf", "h 1 2 0\n3 -1 -2 0\n2 1 -2 0\n", "--json")[1])
    found = sorted((each["objective"], *each["model"].values()) for each in report["solutions"])
    assert (found, report["count"], report["status"]) == ([(0, 1, 0), (2, 0, 1), (3, 1, 1)], 3, "SATISFIABLE")


def test_no_solution(tmp_path, capsys):
    code, output = listed(tmp_path, capsys, "a.cnf", "p cnf 1 2\n1 0\n-1 0\n", "--json")
    assert (code, json.loads(output)) == (20, {"solutions": [], "count": 0, "status": "UNSATISFIABLE"})


def test_a_list_that_was_cut_short_says_so(tmp_path, capsys):
    code, output = listed(tmp_path, capsys, "a.cnf", "p cnf 80 0\n", "--time-limit", "0.05")
    assert code == 0 and output.endswith("stopped before the list was complete\ns UNKNOWN\n")


def test_a_list_has_no_proof(tmp_path, capsys):
    with pytest.raises(SystemExit, match="2"):
        listed(tmp_path, capsys, "a.cnf", "p cnf 1 0\n", "--proof", str(tmp_path / "proof"))
