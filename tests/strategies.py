from hypothesis import strategies as st

from seirs_lib import Rates


def rate(top):
    return st.one_of(st.just(0.0), st.floats(1e-4, top))


any_rates = st.builds(Rates, rate(8), rate(3), rate(0.5), st.floats(0.01, 2), rate(0.5))
