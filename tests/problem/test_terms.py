import pickle

from hypothesis import given
from hypothesis import strategies as st

from prs.problem.exact import at_least
from prs.problem.rows import PACKED_LIMIT
from prs.problem.terms import PackedTerms, in_units, packed, value_in

numbers = st.integers(-6, 6) | st.integers(-(2**61), 2**61)
sums = st.lists(st.tuples(numbers, st.integers(0, 9)), max_size=8)


@given(sums, numbers, st.lists(st.integers(0, 1), min_size=5, max_size=5).map(bytes))
def test_packed_terms_behave_as_their_list(terms, bound, model):
    same = packed(terms)
    assert isinstance(same, PackedTerms) == (sum(abs(weight) for weight, _ in terms) < PACKED_LIMIT)
    assert (same, same[1:], pickle.loads(pickle.dumps(same))) == (terms, terms[1:], terms)
    assert value_in(same, model) == value_in(terms, model)
    normal, expected = at_least(same, bound), at_least(terms, bound)
    assert (normal, normal.total, normal.common_divisor()) == (expected, expected.total, expected.common_divisor())
    assert same == terms


def test_units_leave_out_what_is_too_small():
    assert in_units([(2**70, 1), (5, 2), (2**68 + 1, 4)], 2**68) == [(4, 1), (1, 4)]
