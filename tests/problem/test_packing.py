from unittest.mock import patch

from hypothesis import given, settings

from prs.problem.packing import RowPacker, unpack_rows
from prs.problem.rows import AT_LEAST, AT_MOST, EQUAL, Row, Rows
from tests.support.problems import randoms


def random_row(rng, bits):
    terms = [(rng.randint(-(2**bits), 2**bits), rng.randrange(20)) for _ in range(rng.randrange(4))]
    return Row(terms, rng.choice([AT_LEAST, AT_MOST, EQUAL]), rng.randint(-(2**bits), 2**bits), rng.randrange(2**31))


@settings(max_examples=50)
@given(randoms)
def test_replaced_and_appended_rows_are_read_back_from_their_places(rng):
    original, expected = Rows(), []
    for _ in range(rng.randrange(12)):
        original.append(random_row(rng, 50))
    packer = RowPacker(original.packed)
    with patch("prs.problem.packing.BATCH", rng.randint(1, 5)):
        for place, kept in enumerate([*original, None]):
            replacements = [random_row(rng, rng.choice([3, 70])) for _ in range(rng.choice([0, 0, 1, 3]))]
            for index, row in enumerate(replacements, len(expected)):
                assert (packer.add(row, place) if kept else packer.add(row)) == index
            expected += replacements or [kept] * (kept is not None)
    rows, some = packer.finish(), [index for index in range(len(expected)) if rng.random() < 0.5]
    assert list(unpack_rows(rows)) == list(rows) == expected
    assert list(unpack_rows(rows, some)) == [expected[index] for index in some]
