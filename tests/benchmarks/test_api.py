import gc

import pytest

pytest.importorskip("exact")
pytest.importorskip("ortools")


def test_every_table_is_printed_and_the_solvers_agree(capsys):
    from benchmarks.api import main

    main(["--terms", "300", "--solves", "10", "--repeats", "1"])
    assert capsys.readouterr().out.count("|---|\n") == 4
    assert gc.isenabled() and gc.get_freeze_count() == 0
