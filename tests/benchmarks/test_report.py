import pytest

from benchmarks.judge import judge
from benchmarks.report import cactus, markdown_report
from benchmarks.results import REFUSED
from tests.benchmarks.heats import heat_of


def report_lines(*heats):
    return markdown_report([judge(heat) for heat in heats], 10).splitlines()


def test_only_final_right_answers_in_time_count():
    lines = report_lines(
        heat_of(["SAT @2", "SAT @10.5"], "SAT", 0, "decide/late.cnf"),
        heat_of(["UNSAT @4", "SAT @1"], "UNSAT", 0, "decide/wrong|pipe.cnf"),
        heat_of(["SAT 3 @9", "OPT 3 @6"], "3", 1, "optimise/proved.opb"),
        heat_of(["OPT 1 @3"], "1", 1, "optimise/alone.opb"),
    )
    assert "| track | files | a | b | best per file |" in lines
    assert "| decide | 2 | 2 (3.00) | 0 (20.00) | 2 (3.00) |" in lines
    assert "| optimise | 2 | 1 (11.50) | 1 of 1 (6.00) | 2 (4.50) |" in lines
    assert "| all | 4 | 3 (7.25) | 1 of 3 (15.33) | 4 (3.75) |" in lines
    assert r"| decide/wrong\|pipe.cnf | b | wrong | SAT, expected UNSAT |" in lines


def test_best_values_are_counted_where_nobody_finishes():
    lines = report_lines(
        heat_of(["SAT 9", "SAT 10", "UNKNOWN"]),
        heat_of(["SAT 9", "SAT 10", "SAT 10"], sense=-1),
        heat_of(["SAT 2", "SAT 2", "SAT 3"]),
        heat_of(["OPT 1", "SAT 1", "SAT 1"]),
    )
    assert {"| a | 2 | 3 |", "| b | 2 | 3 |", "| c | 1 | 2 |"} <= set(lines)


def with_facts(heat, solvers="abcd", **facts):
    results = [result._replace(solver=solver) for result, solver in zip(heat.results, solvers, strict=False)]
    return heat._replace(instance=heat.instance._replace(**facts), results=results)


def test_cliffs_come_from_peers_and_from_records():
    def heat(name, *answers, **facts):
        return with_facts(heat_of(answers, "1", name=name), ["prs", "prs@old", "scip (recorded)"], **facts)

    refused = heat("refused", "UNKNOWN", "OPT 1", "OPT 1")
    refused.results[0] = refused.results[0]._replace(fault=f"{REFUSED}: why")
    lines = report_lines(
        heat("peer", "SAT 1", "OPT 1 @10.5", "OPT 1 @2"),
        heat("record", "OPT 1 @9", "SAT 2", "SAT 1", record_seconds=0.0),
        heat("slow", "SAT 1", "OPT 1", "OPT 1 @2.5", record_seconds=3.0),
        heat("wrong", "SAT 1", "SAT 1", "OPT 2"),
        refused,
    )
    assert "Cliffs, which a peer finishes within 2 s and PRS not within 10: 1 for prs, 2 for prs@old." in lines
    assert "| peer | prs, prs@old | scip (recorded) 2.00 s |" in lines
    assert "| record | prs@old | the list's record 0.00 s |" in lines
    assert "| refused | why |" in lines


def test_the_record_has_a_column_and_a_curve_under_the_same_limit():
    heats = [with_facts(heat_of(["OPT 1 @3"], "1"), record_seconds=seconds) for seconds in (4.0, 0.0, 11.0, None)]
    assert "| all | 4 | 4 (3.00) | 4 (3.00) | 2 (11.00) |" in report_lines(*heats)
    curves = {line.get_label(): list(line.get_ydata()) for line in cactus(heats, 10).axes[0].lines}
    assert curves == {"a: 4 of 4": [3.0] * 4, "the record: 2 of 4": [0.0, 4.0]}


@pytest.mark.parametrize(
    ("answer", "sense", "known", "cell"),
    [
        ("SAT 10", 1, "8", "20.00%"),
        ("SAT 8", -1, "10", "20.00%"),
        ("SAT -8", 1, "-10", "20.00%"),
        ("SAT 5", 1, "-5", "100.00%"),
        ("SAT 0", 1, "0", "0.00%"),
        ("SAT 7", 1, "8", "0.00%"),
        ("UNKNOWN", 1, "8", "100.00% (10.00)"),
        ("OPT 10", 1, "8", "100.00% (10.00)"),
    ],
)
def test_the_gap(answer, sense, known, cell):
    assert f"| all | 1 | {cell} |" in report_lines(with_facts(heat_of([answer], sense=sense), best_known=known))


def test_the_primal_integral_and_the_gap_end_at_the_limit():
    heat = with_facts(heat_of(["SAT 8 @60"]), best_known="8")
    heat.results[0] = heat.results[0]._replace(progress=((1.0, "16"), (5.0, "10"), (30.0, "8")))
    assert "| all | 1 | 20.00% (4.00) |" in report_lines(heat)


@pytest.mark.parametrize(
    ("name", "expected", "value", "wrong"),
    [("a.mps.xz", "65.666667", "197/3", 0), ("a.opb", "65.666667", "197/3", 1), ("a.lp", "10000000", "10000001", 1)],
)
def test_only_fractional_optima_of_programs_count_as_rounded(name, expected, value, wrong):
    lines = report_lines(heat_of([f"OPT {value}"], expected, name=name))
    assert f"Wrong answers, which count as unfinished: {wrong}." in lines


def test_speed_ups_leave_out_quick_files_and_charge_unfinished_ones():
    lines = report_lines(
        heat_of(["OPT 1 @8", "OPT 1 @1"], name="track/faster.opb"),
        heat_of(["OPT 1 @10", "SAT 1 @10"], name="track/lost.opb"),
        heat_of(["OPT 1 @2", "OPT 1 @9"], name="track/quick.opb"),
    )
    assert "| b | 2.00 | 0.50 | 8.00 |" in lines
