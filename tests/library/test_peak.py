import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from seirs_lib import Rates, approximate_peak, first_peak
from seirs_lib.paper import coefficients, paper_peak
from tests import reference

CAREFUL = Rates(0.3, 0.1)
FORMULAS = [approximate_peak, paper_peak]


@pytest.mark.parametrize(
    ("rates", "e0"),
    [
        (CAREFUL, 1e-5),
        (Rates(5, 0.1), 1e-12),
        (Rates(0.5, 0.1), 0.6),
        (Rates(0.5, 0.1, 0.02), 1e-5),
        (Rates(0.2, 0.008, 0.01), 1e-6),
        (Rates(0.3, 0.98 * CAREFUL.critical_alpha), 1e-7),
        (Rates(0.3, 0.999 * CAREFUL.critical_alpha, phi=0), 1e-9),
        (Rates(0.3, 0.9999 * CAREFUL.critical_alpha), 1e-5),
    ],
)
def test_hard_cases_agree_with_scipy(rates, e0):
    assert_allclose(first_peak(rates, e0), reference.peak(rates, e0), rtol=1e-6)


@given(
    st.floats(0.25, 3), st.floats(0.01, 0.7), st.floats(0, 0.003), st.floats(-10, -2)
)
def test_random_cases_agree_with_scipy(beta, share, omega, log_e0):
    rates = Rates(beta, share * Rates(beta, 0, omega).critical_alpha, omega)
    e0 = 10**log_e0
    assert_allclose(first_peak(rates, e0), reference.peak(rates, e0), rtol=1e-6)


def test_without_waning_the_height_is_the_exact_one():
    rho, e0 = np.array([1.2, 2, 10]), 1e-3
    found = first_peak(Rates(0.2 * rho, 0.1, gamma=0.1, phi=0), e0).e_max
    assert_allclose(found, 1 - (1 + np.log(rho * (1 - e0))) / rho, rtol=1e-9)


@pytest.mark.parametrize(
    ("rates", "e0"), [(Rates(0.1, 0.1), 1e-5), (CAREFUL, 0), (CAREFUL, 0.9)]
)
def test_no_growth_is_nan(rates, e0):
    assert np.isnan(first_peak(rates, e0)).all()


def test_a_steady_rise_to_the_endemic_level_is_nan():
    rates = Rates(1.005 * (0.05 + 1 / 14), 0.05)
    assert np.diff(reference.solution(rates, 15_000)[1]).min() > 0
    assert np.isnan(first_peak(rates)).all()


def test_without_testing_only_e_has_a_peak():
    assert np.isnan(first_peak(Rates(0.3, 0))).tolist() == [False, False, True, True]


@pytest.mark.parametrize("find", [first_peak, *FORMULAS])
def test_arrays_broadcast(find):
    betas, e0s = [0.25, 0.3, 0.4], [[1e-6], [1e-4]]
    one_by_one = [[find(Rates(b, 0.1), e0) for b in betas] for (e0,) in e0s]
    assert_allclose(np.moveaxis(find(Rates(betas, 0.1), e0s), 0, -1), one_by_one)
    assert type(find(CAREFUL)) is type(first_peak(CAREFUL))
    assert type(find(CAREFUL).t_e) is float


@pytest.mark.parametrize(
    ("rates", "e0", "message"),
    [
        (0.5, 1e-5, "rates must be a Rates"),
        (CAREFUL, 2, "e0 must be a finite number"),
        (CAREFUL, 1e-300, "e0 must be 0, or"),
        (Rates([0.3, 0.4], 0.1), [1e-5] * 3, "e0 must broadcast"),
        (Rates(np.ones((4000, 1)), np.ones(4000)), 1e-5, "at most 10,000,000 sets"),
        (Rates(0.2 + 1e-10, 0.1, gamma=0.1), 1e-30, "away from the threshold"),
    ],
)
def test_bad_arguments_are_named(rates, e0, message):
    with pytest.raises((TypeError, ValueError), match=message):
        first_peak(rates, e0)


@pytest.mark.parametrize(
    ("omegas", "target"),
    [((0, 0), 0.02), ((0, 0.01), 0.1), ((0.006, 0.01), 0.1), ((0.01, 0.01), 0.1)],
)
def test_our_formulas_meet_their_targets_on_unseen_points(omegas, target):
    rng = np.random.default_rng(2026)
    rates = Rates(rng.uniform(0.2, 0.5, 5000), 0, rng.uniform(*omegas, 5000))
    rates = rates.replace(alpha=rng.uniform(0.1, 0.8, 5000) * rates.critical_alpha)
    e0 = 10 ** rng.uniform(-6, -4, 5000)
    errors = np.abs(np.divide(approximate_peak(rates, e0), first_peak(rates, e0)) - 1)
    assert np.percentile(np.nan_to_num(errors, nan=9), 95, axis=1).max() < target


def test_paper_formulas_worked_by_hand():
    beta, alpha, omega, depth, r = 0.3, 0.05, 0.004, 5 * np.log(10), 0.3 - 1 / 14
    critical = beta / 120 / (omega + 1 / 120) - 1 / 14
    x_e, x_i = (alpha / critical / np.exp(k * omega) for k in (45, 35))
    v = 2 / np.pi * np.arctan(0.40 - 2.11 * 0.196**0.36 + 0.32 * depth)
    w = 2 / np.pi * np.arctan(0.81 - 2.22 * 0.196**0.33 + 0.25 * depth)
    p, q = 1.62 * np.arctan(6.638), 1.25 * np.arctan(22.156)
    expected = [
        depth * 1.22 / r**0.92 * np.exp(-5 * omega * r) / (1 - x_e) ** v,
        1.18 * 0.211**0.68 * np.exp(-19 * omega / r) * (1 - x_e) ** p,
        depth * 1.54 / r**0.86 * np.exp(-5 * omega / r) / (1 - x_i) ** w,
        6.53 * 0.211**1.33 * np.exp(-32 * omega / r) * x_i * (1 - x_i) ** q,
    ]
    assert_allclose(paper_peak(Rates(beta, alpha, omega)), expected)
    assert np.isnan(coefficients(0.1)["v0"])


@pytest.mark.parametrize("formula", FORMULAS)
@pytest.mark.parametrize(
    ("changes", "name"),
    [({"beta": 0.7}, "beta"), ({"alpha": 0.4}, "critical_alpha"), ({"phi": 0}, "phi")],
)
def test_formulas_warn_outside_their_range(formula, changes, name):
    with pytest.warns(UserWarning, match=f"meant for .*{name}.*first_peak"):
        formula(CAREFUL.replace(**changes))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("formula", FORMULAS)
def test_extrapolated_formulas_give_possible_values_or_nan(formula):
    values = [0, 1e-3, 0.1, 0.3, 5]
    beta, alpha, omega, phi, e0 = np.meshgrid(*[values] * 4, [0, 1e-9, 0.1, 1])
    rates = Rates(beta, alpha, omega, phi=phi)
    found = np.array(formula(rates, e0, extrapolate=True))
    assert np.isnan(found[:, rates.critical_alpha <= 0]).all()
    assert not np.isinf(found).any()
    assert np.nanmin(found) > 0 and np.nanmax(found[1::2]) < 1
