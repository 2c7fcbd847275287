import dataclasses
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from hypothesis import assume, given

from seirs_lib import Rates, Schedule, symbolic
from tests.strategies import any_rates

USUAL = Rates(0.5, 0.1)


def residuals(rates, state):
    numbers = {
        **symbolic.values(rates),
        **dict(zip(symbolic.equations, state, strict=True)),
    }
    return [float(right.subs(numbers)) for right in symbolic.equations.values()]


@given(any_rates)
def test_fixed_points_solve_the_symbolic_equations(rates):
    assume(rates.phi > 0)
    assert (rates.endemic is not None) == (rates.r0 > 1)
    for state in filter(None, (rates.disease_free, rates.endemic)):
        assert residuals(rates, state) == pytest.approx([0] * 4, abs=1e-14)
        assert sum(state) == pytest.approx(1)
        assert min(state) >= 0


@pytest.mark.parametrize("name", ["beta", "alpha", "omega"])
def test_each_critical_rate_brings_r0_to_one(name):
    rates = Rates(0.6, 0.08, 0.002, gamma=0.1, phi=0.01)
    critical = getattr(rates, f"critical_{name}")
    assert rates.replace(**{name: critical}).r0 == pytest.approx(1)


def test_without_waning_or_vaccine_the_model_is_the_classic_one():
    classic = Rates(0.5, 0, gamma=0.1, phi=0)
    assert (classic.r0, classic.critical_beta, classic.critical_alpha) == (5, 0.1, 0.4)
    assert classic.endemic is None
    assert classic.replace(omega=0.01).r0 == 0


@pytest.mark.parametrize(
    ("omega", "name"),
    [(0, "disease_free"), (0, "critical_omega"), (0.1, "critical_beta")],
)
def test_an_undefined_quantity_says_so(omega, name):
    with pytest.raises(ValueError, match=f"{name} is undefined when phi = 0"):
        getattr(Rates(0.5, 0.1, omega, phi=0), name)


def test_an_r0_past_the_largest_float_is_refused():
    with pytest.raises(ValueError, match="r0 is too large"):
        _ = Rates(1, 0, gamma=1e-320).r0


@pytest.mark.parametrize("name", ["beta", "alpha", "omega", "gamma", "phi"])
@pytest.mark.parametrize("value", [-0.1, np.nan, np.inf, 1e300, [0.1, -2]])
def test_impossible_rates_are_named(name, value):
    with pytest.raises(ValueError, match=f"{name} must be a finite number.*got"):
        USUAL.replace(**{name: value})


@pytest.mark.parametrize(
    "value", ["0.5", None, True, 1j, sp.Symbol("x"), [[1], [1, 2]]]
)
def test_what_is_not_a_number_is_named(value):
    with pytest.raises(TypeError, match="beta must be a number; got"):
        Rates(value, 0.1)


def test_zero_recovery_and_clashing_shapes_are_refused():
    with pytest.raises(ValueError, match="gamma must be above 0"):
        Rates(0.5, 0.1, gamma=0)
    with pytest.raises(ValueError, match="broadcast"):
        Rates([0.1, 0.2], [0.1, 0.2, 0.3])


def test_rates_are_frozen_values():
    source = np.array([0.1, 0.5])
    rates = Rates(source, 0.1)
    source[0] = 9
    assert rates == Rates([0.1, 0.5], 0.1) != USUAL
    assert {USUAL: 1}[Rates(Fraction(1, 2), sp.Rational(1, 10))] == 1
    with pytest.raises(dataclasses.FrozenInstanceError):
        USUAL.beta = 1
    with pytest.raises(ValueError, match="read-only"):
        rates.beta[0] = 1


def test_array_rates_have_nan_where_there_is_no_endemic_point():
    np.testing.assert_equal(Rates([0.1, 0.5], 0.1).endemic.I, [np.nan, USUAL.endemic.I])


def test_a_schedule_holds_each_value_until_the_next():
    schedule = Schedule({40: "b", 0: "a"})
    assert [schedule.at(day) for day in (0, 39.9, 40, 1e6)] == list("aabb")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({5: USUAL}, "from day 0"),
        ({0: USUAL, -1: USUAL}, "day must be a finite number"),
        ({0: USUAL, "40": USUAL}, "day must be a number"),
        ([USUAL], "must be a dict"),
    ],
)
def test_bad_schedules_are_refused(changes, message):
    with pytest.raises((TypeError, ValueError), match=message):
        Schedule(changes)


def test_show_puts_rates_before_compartments_and_gains_before_losses():
    shown = symbolic.show(symbolic.equations, r"\dot{#}").data
    assert r"\dot{S} &= \varphi R - \beta E S - \omega S" in shown


def test_importing_the_library_loads_nothing_heavy():
    code = "import seirs_lib, sys; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "numba" in loaded
    assert not {"sympy", "matplotlib", "ipywidgets"} & set(loaded)
