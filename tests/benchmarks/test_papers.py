import pytest

from benchmarks import papers


def test_the_three_tables_set_our_nodes_beside_the_published_ones(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(papers, "TABLE_1", {4: (111, 222), 5: (None, 333)})
    (tmp_path / "p0033.opb").write_text("min: +2 x1 +3 x2 ;\n+1 x1 +1 x2 >= 1 ;\n")
    papers.main([str(tmp_path)])
    rows = [line.strip("| ").split(" | ") for line in capsys.readouterr().out.splitlines()]
    assert ["5", "none", "not run", "", "333"] in [row[:5] for row in rows]
    assert ["p0033", "2", "336 / 916"] in [row[:3] for row in rows]
    assert ["air01", "no file"] in rows
    assert rows[-1][:4] + rows[-1][5:7] == ["7", "238", "1439", "1439", "2055", "2055"]


def test_a_stopped_run_has_no_count():
    stopped = papers.run(papers.problem_of(*papers.pigeonhole_clauses(12)), "relsat", 0.01)
    assert stopped.cells(stopped.branches) == ["stopped", ""]


def test_a_bad_file_is_named(tmp_path):
    (tmp_path / "bm23.opb").write_text("min: +1 x1 ;\n+1 x1 >= ;\n")
    with pytest.raises(SystemExit, match=r"bm23\.opb:2"):
        papers.main([str(tmp_path), "--only", "barth"])
