import json
from itertools import count
from unittest import mock

import pytest
from hypothesis import given

from prs.cli.main import main
from prs.explain.shrinking import find_conflict
from prs.generate.pigeonhole import pigeonhole_clauses
from prs.options import Options
from prs.solve.limits import Limits, StoppedError
from tests.support.problems import from_clauses, problem_of, random_options, random_problem, randoms, solutions


def on_lines(problem, lines):
    rows = [row._replace(line=line) for row, line in zip(problem.rows, lines, strict=False)]
    return problem_of(problem.variable_count, rows)


def can_hold(problem, lines):
    return bool(solutions(problem_of(problem.variable_count, [row for row in problem.rows if row.line in {0, *lines}])))


@given(randoms)
def test_a_conflict_is_minimal_whichever_engine_judges(rng):
    problem = random_problem(rng, most_variables=7)
    problem = on_lines(problem, [rng.randrange(len(problem.rows) + 1) for _ in problem.rows])
    patience = rng.choice([0, 1, 2000])
    budgets = dict.fromkeys(["GUARDED_CONFLICTS", "LEAST_GUARDED_CONFLICTS", "WORTH_OF_A_CORE"], patience)
    with mock.patch.multiple("prs.explain.groups", **budgets):
        conflict = find_conflict(problem, [], random_options(rng), Limits())
    assert (conflict is None) == bool(solutions(problem))
    if conflict is not None:
        assert conflict.is_minimal and not can_hold(problem, conflict.lines)
        assert all(can_hold(problem, set(conflict.lines) - {line}) for line in conflict.lines)


def test_hidden_counting_is_found_among_rows_that_do_not_matter():
    variable_count, clauses = pigeonhole_clauses(12)
    clauses = list(clauses)
    spare = [[variable_count + number, -variable_count - number - 1, 1] for number in range(1, 300)]
    problem = on_lines(from_clauses(variable_count + 300, [*clauses, *spare]), count(1))
    assert find_conflict(problem, [], Options(), Limits()) == (list(range(1, len(clauses) + 1)), [], True)


def test_stopping_at_any_time_gives_a_true_conflict_or_none():
    problem, outcomes = on_lines(from_clauses(3, [[3], [1, 2], [-1], [1, 3], [-2], [2, 3]]), count(1)), set()
    for patience in range(0, 120, 2):
        limits = Limits(should_stop=map(patience.__le__, count()).__next__)
        try:
            conflict = find_conflict(problem, [], Options(), limits)
        except StoppedError:
            outcomes.add(None)
            continue
        outcomes.add(conflict.is_minimal)
        assert conflict.lines == [2, 3, 5] or (not conflict.is_minimal and {2, 3, 5} < set(conflict.lines))
    assert outcomes == {None, False, True}


def explained(tmp_path, capsys, text, *flags):
    (tmp_path / "a.opb").write_text(text)
    code = main(["explain", str(tmp_path / "a.opb"), *flags])
    return code, capsys.readouterr().out.replace(f"{tmp_path}/", "")


PRODUCTS = "+1 a b +1 c >= 0 ;\n+1 a b >= 1 ;\n* a comment\n+1 c >= 1 ;\n+1 ~a >= 1 ;\n"


def test_the_command_quotes_lines_and_a_shared_product_blames_none(tmp_path, capsys):
    code, output = explained(tmp_path, capsys, PRODUCTS)
    assert code == 20
    assert output.splitlines()[2:] == ["a.opb:2: +1 a b >= 1 ;", "a.opb:5: +1 ~a >= 1 ;", "s UNSATISFIABLE"]
    rows = [{"line": 2, "text": "+1 a b >= 1 ;"}, {"line": 5, "text": "+1 ~a >= 1 ;"}]
    report = json.loads(explained(tmp_path, capsys, PRODUCTS, "--json")[1])
    assert report == {"status": "UNSATISFIABLE", "rows": rows, "minimal": True}


@pytest.mark.parametrize(
    ("text", "flags", "expected"),
    [
        ("+1 a >= 1 ;\n", [], (10, "s SATISFIABLE\n")),
        (PRODUCTS, ["--time-limit", "0"], (0, "s UNKNOWN\n")),
        ("+1 a >= ;\n", [], (1, "")),
    ],
)
def test_the_command_with_nothing_to_explain(tmp_path, capsys, text, flags, expected):
    assert explained(tmp_path, capsys, text, *flags) == expected
