from benchmarks.judge import judge
from benchmarks.report import markdown_report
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
