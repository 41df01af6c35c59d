import pytest
from hypothesis import given
from hypothesis import strategies as st

from prs.native import Struct, Vector, kernels, library
from prs.native.sorting import Ranked, sort_ranking
from tests.native import samples


@pytest.fixture(scope="module")
def compiled(tmp_path_factory):
    path = tmp_path_factory.mktemp("kernels") / "samples.o"
    library.build_object(str(path), samples.__name__)
    linked = library.Library(path.read_bytes())

    def call(target, *arguments):
        return kernels.bind(target.symbol, target.function.__annotations__, linked.find(target.symbol))(*arguments)

    return call


@pytest.fixture
def shelf(compiled):
    filled = samples.Shelf(favourite=samples.Pair(low=7, high=8))
    compiled(samples.fill_shelf, filled, 6)
    return filled


def test_python_sees_what_a_kernel_wrote(shelf):
    assert list(shelf.numbers) == [0, 1, 4, 9, 16, 25]
    assert [(pair.low, pair.high) for pair in shelf.pairs][:3] == [(7, 8), (-1, 1), (-2, 2)]
    assert [list(numbers) for numbers in shelf.lists][:3] == [[0, 2, 4], [1, 3, 5], []]
    assert (shelf.ready, shelf.ratio) == (True, 1.5)


def test_spans_tuples_and_intrinsics(compiled, shelf):
    assert compiled(samples.spread, shelf, 2) == 21
    assert compiled(samples.shift_and_pair, shelf) == 16 + 3
    assert compiled(samples.byte_at, b"a\xff", 1) == 255
    assert compiled(samples.factorial, 20) == 2432902008176640000
    assert compiled(samples.bits_of_product, 1 << 31, 1 << 31) == 63
    assert compiled(samples.bits_of_product, 1 << 31, 1 << 32) == -1


def test_short_vectors_grow_side_by_side(compiled, shelf):
    assert compiled(samples.deal, shelf, 3, 300) == 298
    assert [list(hand) for hand in shelf.short_lists] == [[], list(range(1, 298, 3)), list(range(2, 300, 3))]


amounts = st.integers(0, 58).flatmap(lambda bits: st.integers(max(1, (1 << bits) - 1), (1 << bits) + 1))


@given(st.lists(st.tuples(amounts, st.integers(-(2**31), 2**31 - 1)), min_size=2, max_size=12))
def test_pairs_keep_their_values_as_their_vector_widens(compiled, pairs):
    orders = samples.Orders()
    for amount, article in pairs:
        compiled(samples.place_order, orders, amount, article, True)
    assert list(orders.items) == pairs
    assert orders.mean == pytest.approx(sum(amount for amount, _ in pairs) / len(pairs), rel=1e-6)
    compiled(samples.drop_first_order, orders, pairs[0][0])
    assert list(orders.items) == [(pairs[0][0], pairs[1][1]), *pairs[2:]]


@pytest.mark.skipif(not library.CHECKED, reason="the fast build has no checks")
def test_the_checked_build_catches_faults(compiled, shelf):
    for message, call in {
        "bad index": (samples.byte_at, b"ab", 2),
        "bad slice": (samples.spread, shelf, 7),
        "integer overflow": (samples.factorial, 21),
        "number >= 0": (samples.factorial, -1),
        "too large for the width": (samples.place_order, samples.Orders(), 2, 0, False),
        "too large for Int8": (samples.set_small, shelf, 128),
    }.items():
        with pytest.raises(AssertionError, match=message):
            compiled(*call)


@pytest.mark.parametrize("size", [1 << 44, 1 << 62])
def test_a_failed_allocation_is_a_memory_error(compiled, shelf, size):
    with pytest.raises(MemoryError):
        compiled(samples.grow, shelf, size)
    assert len(shelf.numbers) == 6


def test_python_cannot_truncate_a_number_silently(compiled, shelf):
    with pytest.raises(OverflowError):
        shelf.small = 128
    with pytest.raises(OverflowError):
        compiled(samples.factorial, 1 << 64)


class Ranking(Struct):
    entries: Vector[Ranked]


@given(st.lists(st.tuples(st.integers(-5, 5), st.integers(0, 9)), min_size=30, max_size=200))
def test_sorting(pairs):
    entries = Ranking().entries
    for key, item in pairs:
        ranked = entries.push_new()
        ranked.key, ranked.item = key, item
    sort_ranking(entries)
    assert [(ranked.key, ranked.item) for ranked in entries] == sorted(pairs)
