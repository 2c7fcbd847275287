import numpy as np
import pytest
import sympy as sp
from hypothesis import assume, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from seirs_lib import Rates, Schedule, integrate, symbolic
from tests.reference import solution, table
from tests.strategies import any_rates

USUAL = Rates(0.5, 0.1)


@pytest.mark.parametrize(
    ("rates", "e0", "days"),
    [
        (USUAL, 1e-5, 600),
        (Rates(5, 0.1), 1e-12, 600),
        (Rates(0.5, 0.1, 0.02), 1e-12, 600),
        (Rates(0.5, 0, phi=0), 1, 100),
        (Rates(60, 20, gamma=10), 1e-5, 120),
    ],
)
def test_default_agrees_with_scipy(rates, e0, days):
    run = integrate(rates, days, e0)
    assert_allclose(run.t, range(days + 1))
    assert_allclose(table(run), solution(rates, days, e0), rtol=0, atol=1e-8)


@pytest.mark.slow
def test_a_wave_returns_from_below_the_smallest_float():
    rates = Rates(60, 20, gamma=10, phi=0.003)
    expected = solution(rates, 420)
    gone = np.flatnonzero(expected[1] == 0)
    assert gone.size and expected[2, gone[0] :].max() > 1e-12
    assert_allclose(table(integrate(rates, 420)), expected, rtol=0, atol=1e-8)


@given(any_rates, st.floats(1e-12, 1))
def test_random_rates_agree_with_scipy(rates, e0):
    assert_allclose(
        table(integrate(rates, 40, e0)), solution(rates, 40, e0), atol=1e-8, rtol=0
    )


@given(any_rates, st.floats(0, 1))
def test_the_town_is_conserved_and_positive(rates, e0):
    rows = table(integrate(rates, 300, e0))
    assert rows.min() >= 0
    assert_allclose(rows.sum(axis=0), 1, atol=1e-11)


@given(st.floats(0.05, 1), st.floats(0, 0.5), st.floats(0, 0.02))
def test_runs_end_at_the_right_fixed_point(beta, alpha, omega):
    rates = Rates(beta, alpha, omega)
    assume(abs(rates.r0 - 1) > 0.05)
    last = table(integrate(rates, 10_000))[:, -1]
    assert_allclose(last, rates.endemic or rates.disease_free, atol=1e-8)


def test_no_cases_stay_no_cases():
    run = integrate(USUAL.replace(omega=0.01), 100, e0=0)
    assert run.E.max() == 0
    mu = 0.01 + 1 / 120
    assert_allclose(run.R, 0.01 / mu * (1 - np.exp(-mu * run.t)), atol=1e-13)


@pytest.mark.parametrize("dt", [1, 0.25, 2])
@pytest.mark.filterwarnings("ignore:dt=2 is too long")
def test_paper_method_is_the_symbolic_model_cut_at_second_order(dt):
    rates = Rates(0.4, 0.1, 0.003)
    first = sp.Matrix(list(symbolic.equations.values())).subs(symbolic.values(rates))
    state = sp.Matrix(list(symbolic.equations))
    step = sp.lambdify(
        state, list(state + first * dt + first.jacobian(state) * first * dt**2 / 2)
    )
    rows = [[1 - 1e-5, 1e-5, 0, 0]]
    for _ in range(round(200 / dt)):
        rows.append(step(*rows[-1]))
    found = table(integrate(rates, 200, method="paper", dt=dt))[:, ::2]
    assert_allclose(found.T, rows[:: round(2 / dt)], atol=1e-13)


def test_paper_method_says_to_lower_dt():
    with pytest.raises(ValueError, match=r"left \[0, 1\].*lower dt"):
        integrate(Rates(3, 0.1), method="paper")
    assert integrate(Rates(3, 0.1), method="paper", dt=0.1).E.max() > 0.7


def test_a_schedule_is_exact_at_its_switches():
    stages = {
        0: USUAL,
        30.3: Rates(0.1, 0.2),
        30.7: Rates(2, 0),
        41: Rates(0.5, 0.1, 0.02),
    }
    expected = solution(stages, 200)
    assert_allclose(
        table(integrate(Schedule(stages), 200)), expected, atol=1e-9, rtol=0
    )
    rough = integrate(Schedule(stages), 200, method="paper", dt=0.01)
    assert_allclose(table(rough), expected, atol=1e-4)


def test_a_switch_to_the_same_rates_or_after_the_end_changes_nothing():
    schedule = Schedule({0: USUAL, 17: USUAL, 600: Rates(0, 0), 900: Rates(0, 0)})
    assert_allclose(table(integrate(schedule)), table(integrate(USUAL)), atol=1e-13)


def test_a_run_can_be_resumed_from_its_state():
    whole = table(integrate(USUAL, 100))
    assert_allclose(table(integrate(USUAL, 60, start=whole[:, 40])), whole[:, 40:])
    assert table(integrate(USUAL, 0, e0=0.25)).tolist() == [[0.75], [0.25], [0], [0]]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"e0": 5}, "e0 must be a finite number, from 0 to 1; got 5"),
        ({"e0": -1e-9}, "e0 must"),
        ({"e0": [0.1, 0.2]}, "e0 must be one number"),
        ({"days": 10**12}, "days must be a whole number from 0 to 1,000,000"),
        ({"days": 2.5}, "days must"),
        ({"days": "600"}, "days must be a number"),
        ({"method": "euler"}, "'accurate' or 'paper'; got 'euler'"),
        ({"dt": 0.1}, "needs method='paper'"),
        ({"method": "paper", "dt": 0}, "dt must"),
        ({"method": "paper", "dt": 1e-8}, "the limit is 20,000,000"),
        ({"rates": Rates(1e6, 0)}, "the limit is 20,000,000"),
        ({"rates": (0.5, 0.1)}, "rates must be a Rates"),
        ({"rates": Rates([0.4, 0.5], 0.1)}, "beta must be one number"),
        ({"rates": Schedule({0: USUAL, 999: 0.2})}, "rates must be a Rates"),
        ({"start": (0.5, 0.1, 0, 0)}, "add up to 1"),
        ({"start": (1, 0, 0, 0), "e0": 0.1}, "not both"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        integrate(**{"rates": USUAL, **arguments})
