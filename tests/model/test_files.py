from fractions import Fraction

import pytest

import prs
from prs.cli.main import main

LP = """Maximize
 gain: 0.5 pick + 1.25 crates
Subject To
 room: 2 pick + crates <= 6
 cost: spent - 0.5 crates = 0
Bounds
 2 <= crates <= 7
Binaries
 pick
Generals
 crates
End
"""


def read(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    return prs.read(tmp_path / name)


def test_a_program_keeps_its_names_sense_and_scale(tmp_path):
    model = read(tmp_path, "a.lp", LP)
    pick, crates = model.variables()
    result = model.solve()
    assert (result.objective, result.bound, result[crates], result["spent"]) == (Fraction(15, 2), 7.5, 6, 3)
    assert (str(pick), crates.lower, crates.upper, model.count()) == ("pick", 2, 7, 8)
    model.soft(pick, 3)
    assert model.solve().objective == Fraction(11, 2)
    model.add(crates >= 5, "enough")
    assert model.explain(assumptions=[pick]) == prs.Explanation(["enough"], [4], [pick], is_minimal=True)


@pytest.mark.parametrize(
    ("name", "text", "costs"),
    [
        ("a.wcnf", "h 1 2 0\n3 -1 -2 0\n2 1 -2 0\n1 -1 2 0\n", [1, 2, 3]),
        ("a.wbo", "soft: ;\n[4] +1 x1 +1 x2 != 1 ;\n[1] +1 x1 x2 = 0 ;\n", [0, 1, 4, 4]),
        ("a.opb", "min: -2 a b +1 a ;\n+1 a +1 b >= 1 ;\n", [-1, 0, 1]),
    ],
)
def test_the_helpers_of_a_file_change_neither_counts_nor_costs(tmp_path, name, text, costs):
    model = read(tmp_path, name, text)
    solutions = list(model.solutions())
    assert sorted(solution.objective for solution in solutions) == costs
    assert (model.count(), model.solve().objective) == (len(costs), costs[0])
    assert all(model.solve(hint=each, time_limit=0).objective == each.objective for each in solutions)


def test_reading_reports_faults_and_keeps_warnings(tmp_path, capfd):
    with pytest.raises(prs.InputError, match=r"a\.cnf:2: "):
        read(tmp_path, "a.cnf", "p cnf 1 1\n1 x 0\n")
    model = read(tmp_path, "a.cnf", "p cnf 3 5\n1 -2 0\n")
    assert (str(model.variables()), model.count()) == ("[x1, x2, x3]", 6)
    assert "declares 5 clauses" in model.warnings[0] and capfd.readouterr() == ("", "")


@pytest.mark.parametrize(("suffix", "optimum"), [("opb", -12), ("opb.gz", -12), ("lp", 12), ("mps", 12)])
def test_a_written_model_has_the_same_solutions(tmp_path, suffix, optimum):
    model = prs.Model()
    a, b, twin, count = model.bool("a"), model.bool("end\n* b"), model.bool("a"), model.int(1, 5, "count")
    model.add([prs.implies(a, count != 5), a * b + twin <= 1])
    model.maximize(2 * count + 3 * a + 1)
    model.write(tmp_path / f"out.{suffix}")
    again = prs.read(tmp_path / f"out.{suffix}")
    assert (again.count(), again.solve().objective) == (model.count(), optimum)


def test_a_write_that_cannot_be_done_leaves_the_old_file(tmp_path):
    model = read(tmp_path, "a.cnf", "p cnf 3 1\n1 2 0\n")
    model.add(sum(model.variables()) == 2)
    with pytest.raises(ValueError, match="CNF cannot hold"):
        model.write(tmp_path / "a.cnf")
    with pytest.raises(ValueError, match="format="):
        model.write(tmp_path / "a.txt")
    with pytest.raises(ValueError, match="overwrite"):
        model.solve(proof=tmp_path / "a.cnf")
    with pytest.raises(ZeroDivisionError):
        model.solve(proof=tmp_path / "proof", on_solution=lambda result: 1 / 0)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a.cnf", "p cnf 3 1\n1 2 0\n")]


@pytest.mark.parametrize("time_limit", [None, 0])
def test_prs_check_accepts_a_proof_from_the_api(tmp_path, time_limit):
    model, proof = read(tmp_path, "a.lp", LP), str(tmp_path / "proof")
    pick, crates = model.variables()
    result = model.solve(assumptions=[pick], proof=proof, hint={pick: 1, crates: 2}, time_limit=time_limit)
    assert result.objective == (3 if time_limit == 0 else 5.5)
    assert main(["check", f"{proof}.opb", proof]) == 0


def test_a_proof_replaces_its_own_converted_problem_but_no_other_file(tmp_path):
    model, proof, converted = read(tmp_path, "a.lp", LP), tmp_path / "m", tmp_path / "m.opb"
    converted.write_text("+1 x1 >= 1 ;\n")
    with pytest.raises(prs.InputError, match="would overwrite this file"):
        model.solve(proof=proof)
    assert (converted.read_text(), proof.exists()) == ("+1 x1 >= 1 ;\n", False)
    converted.unlink()
    for assumptions in ([], model.variables()[:1]):
        model.solve(assumptions=assumptions, proof=proof)
        assert main(["check", str(converted), str(proof)]) == 0
