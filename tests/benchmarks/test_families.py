import re

import pytest
from numpy.random import default_rng

import prs
from benchmarks.families import __main__ as families
from benchmarks.instances import read_instances


@pytest.mark.parametrize("family", families.SIZES, ids=lambda family: family.__name__)
def test_a_family_is_not_refuted_at_once(family):
    model = prs.Model()
    family(model, default_rng(1), families.SIZES[family][0])
    assert model.solve(conflict_limit=1).status is not prs.Status.UNSATISFIABLE


def test_the_race_reads_their_list_and_a_seed_repeats(tmp_path):
    for folder, seed in [("first", 1), ("again", 1), ("other", 2)]:
        families.main([str(tmp_path / folder), "--only", "max_cut-60|bisection-50", "--seed", str(seed)])
    texts = {
        folder.name: [each.path.read_text() for each in read_instances(folder / "list.tsv", re.compile(""))]
        for folder in tmp_path.iterdir()
    }
    assert len(texts["first"]) == 2
    assert texts["first"] == texts["again"] != texts["other"]
    assert [path.parent.name for path in sorted((tmp_path / "first").glob("*/*.opb"))] == ["held-out", "tuning"]
