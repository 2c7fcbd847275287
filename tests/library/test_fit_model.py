"""``fit_model``, against SciPy, algebra, and epidemics from another simulator."""

import os
import pickle
import signal
import threading

import numpy as np
import pandas as pd
import pytest
import sympy as sp
from numpy.testing import assert_allclose
from pytest import approx
from scipy import optimize, stats

from benchmarks import own_coverage, own_models
from benchmarks.coverage import summary
from benchmarks.observed import Step, epidemic
from benchmarks.own_models import (
    ALL_THREE,
    LATENT,
    PART_LATE,
    PEOPLE,
    RECOVERY,
    SLIR,
    C,
    I,
    L,
    R,
    S,
    W,
    beta,
    delay,
    e0,
    share,
)
from seirs_lib import integrate
from seirs_lib.fitting import fit, fit_model
from seirs_lib.flows import Flow, Model, moved

pytestmark = [pytest.mark.filterwarnings("error"), pytest.mark.slow]

MANY = 10**7
START = {S: 1 - e0, L: e0}
LATE = {
    "observe": moved(W, C),
    "start": START,
    "guess": {beta: 0.4, share: 0.5, e0: 1e-4},
    "fixed": {delay: 5},
}


def exact(steps=LATENT + PART_LATE, days=100):
    return epidemic(steps, {"S": MANY - 2000, "L": 2000}, days, None)


@pytest.fixture(scope="module")
def reports():
    return exact().new["W", "C"].round()


@pytest.mark.parametrize("noise", ["reporting", "chance"])
def test_exact_counts_give_the_parameters_and_the_run_back(reports, noise):
    found = fit_model(ALL_THREE, reports, MANY, **LATE, noise=noise, warn=False)
    for formula, truth in {"beta": 0.6, "share": 0.2, 4 * beta: 2.4}.items():
        low, high = found.interval(formula)
        assert low < truth < high < 1.02 * low
    assert found.interval(ALL_THREE.r0([L, I], {S: 1})) == approx((low, high), rel=1e-3)
    run = ALL_THREE.integrate(found.parameters, found.start, days=100)
    assert_allclose(MANY * run.flow(W, C)[20:], reports[19:], rtol=0.02, atol=1)
    copy = pickle.loads(pickle.dumps(found))
    assert str(copy) == str(found) and copy.interval(1 / share) == approx((5, 5), 0.01)


def test_the_likelihood_its_top_and_its_aic_agree_with_scipy():
    rng = np.random.default_rng(1)
    counts = rng.poisson(exact(LATENT + RECOVERY, 30).new["L", "I"] / 100)
    found = fit_model(
        SLIR,
        counts,
        MANY,
        observe=share * moved(L, I),
        start=START,
        guess={beta: 0.4, share: 0.1},
        fixed={e0: 2000 / MANY, "dispersion": 0},
    )

    def badness(values):
        steps = [Step("S", "L", values[0], met="I"), LATENT[1], *RECOVERY]
        mean = values[1] * exact(steps, 30).new["L", "I"]
        return -stats.poisson.logpmf(counts, mean).sum()

    best = optimize.minimize(badness, [0.6, 0.01], method="Nelder-Mead", tol=1e-5)
    assert [found.estimates[name] for name in ("beta", "share")] == approx(best.x, 1e-3)
    assert found.aic == approx(2 * 2 + 2 * best.fun, abs=0.02)


def test_the_filter_is_the_kalman_filter_of_a_ward_that_empties():
    """Of y patients, a binomial number are there a day later."""
    beds = np.array([790, 640, 500, 405, 333, 260, 214, 170, 131, 110])
    ward = Model([Flow(I, R, beta * I)])
    options = {"observe": I, "start": {I: 0.5, R: 0.5}, "guess": {beta: 0.1}}
    found = fit_model(
        ward, beds, 2000, **options, fixed={"dispersion": 0}, noise="chance"
    )
    staying = stats.binom([1000, *beds[:-1]], np.exp(-found.estimates["beta"]))
    assert_allclose(found.expected["counts"], staying.mean(), atol=0.05)
    expected = stats.norm.logpdf(beds, staying.mean(), staying.std()).sum()
    assert found.log_likelihood == approx(expected, abs=0.1)


def test_early_cases_leave_the_share_open_and_one_survey_closes_it():
    run = exact(LATENT + RECOVERY, 18)
    cases = np.random.default_rng(1).poisson(run.new["L", "I"] / 100)
    options = {"start": START, "guess": {beta: 0.4, share: 0.5, e0: 1e-4}}
    alone = fit_model(SLIR, cases, MANY, observe=share * moved(L, I), **options)
    assert alone.interval("share")[1] == 1 or alone.interval("share")[1] == np.inf
    assert "e0" in alone.trade_offs["share"]
    assert "share trades off with" in str(alone)
    survey = pd.Series({18: round(run.now["R"][-1] / 100)})
    both = fit_model(
        SLIR,
        {"cases": cases, "survey": survey},
        MANY,
        observe={"cases": share * moved(L, I), "survey": R},
        tested={"survey": MANY // 100},
        **options,
    )
    low, high = both.interval("share")
    assert 0.007 < low < 0.01 < high < 0.014 and not both.trade_offs
    assert set(both.forecast(7)) == set(both.simulate(2, rng=1)) == {"cases", "survey"}


@pytest.mark.parametrize("when", [30, "fit", "2031-01-30"])
def test_a_parameter_changes_on_a_given_or_a_fitted_day(when):
    cases = exact(own_models.LOCKDOWN + RECOVERY, 70).new["L", "I"].round()
    found = fit_model(
        SLIR,
        pd.Series(cases, pd.date_range("2031-01-01", periods=70)),
        MANY,
        observe=moved(L, I),
        start=START,
        guess={beta: 0.4, e0: 1e-4},
        change={beta: when},
        warn=False,
    )
    assert found.estimates["beta_after"] == approx(0.2, rel=0.01)
    assert list(found.parameters[beta]) == approx([0, 30], abs=0.05)


def test_a_bound_is_kept_and_a_missing_arrow_costs_aic(reports):
    right = fit_model(ALL_THREE, reports, MANY, **LATE, warn=False)
    bounded = LATE | {"bounds": {share: (0.3, 0.9)}}
    held = fit_model(ALL_THREE, reports, MANY, **bounded, warn=False)
    assert held.estimates["share"] == approx(0.3) == held.interval("share")[0]
    no_delay = LATE | {"observe": share * moved(I, R), "fixed": {}}
    assert fit_model(SLIR, reports, MANY, **no_delay, warn=False).aic > right.aic + 10


def test_a_fits_rates_go_straight_into_integrate():
    counts = [1, 5, 20, 60, 90, 60, 30, 10, 4, 1]
    found = fit(counts, 500, warn=False)
    run = integrate(found.rates, days=10, e0=found.estimates["e0"])
    assert_allclose(500 * run.I[1:], found.expected["isolated"], rtol=1e-3)


def test_intervals_hold_the_truth_and_are_not_wide():
    """The hardest of the cases. The next test takes every case, with more epidemics."""
    check_against_the_stored_study("all three", 10)


@pytest.mark.scheduled
@pytest.mark.parametrize("name", own_coverage.CASES)
def test_the_stored_study_can_be_had_again(name):
    check_against_the_stored_study(name, 40)


def check_against_the_stored_study(name, count):
    stored = pd.read_csv(own_coverage.RESULT, index_col=[0, 1]).loc[name]
    table = summary(own_coverage.trials(own_coverage.CASES[name], count, seed=1))
    for quantity, held in table.held.items():
        chance = np.clip(stored.held[quantity], 0.02, 0.98)
        assert stats.binomtest(round(held * count), count, chance).pvalue > 0.002
    assert_allclose(table.width, stored.width, rtol=0.3)
    if name in own_models.MAIN:
        assert stored.held.between(0.85, 0.95).all() and set(stored.epidemics) == {200}


@pytest.mark.skipif(os.name == "nt", reason="needs signals")
@pytest.mark.usefixtures("interruptible")
def test_a_long_fit_can_be_interrupted():
    counts = own_models.MAIN["all three"].invent(np.random.default_rng(1))
    threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        for _ in range(100):
            fit_model(ALL_THREE, counts, PEOPLE, **LATE, noise="chance", warn=False)


IN_PEOPLE = Model([Flow(S, L, beta * S * I / sp.Symbol("N")), *ALL_THREE.flows[1:]])
CHAIN = sp.symbols("X0:32")
TOO_LARGE = Model([Flow(X, Y, X) for X, Y in zip(CHAIN, CHAIN[1:], strict=False)])


@pytest.mark.parametrize(
    ("slip", "message"),
    [
        ({"fixed": {}}, "delay must be in guess"),
        ({"fixed": {delay: 5, share: 0.2}}, "share is in both"),
        ({"fixed": {delay: 5, "gama": 1}}, "gama"),
        ({"observe": moved(S, C)}, "no arrow from S to C"),
        ({"observe": share}, "observe must use moved"),
        ({"observe": {"cases": moved(W, C), "beds": I}}, "same names"),
        ({"guess": {beta: 0.4, share: 20, e0: 1e-4}}, r"guess\[share\].*0 and 1"),
        ({"guess": {beta: 4e5, share: 0.5, e0: 1e-4}}, "cannot run at the guess beta"),
        ({"start": {L: e0}}, "must place the whole town"),
        ({"start": {S: 1 - e0, R: e0}}, "stays at 0"),
        ({"start": {S: MANY * (1 - e0), L: MANY * e0}}, "fractions"),
        ({"change": 30}, "what changes and when"),
        ({"bounds": {share: (0.9, 0.1)}}, "lower first"),
        ({"model": ALL_THREE.flows}, "must be a flows.Model"),
        (
            {"model": IN_PEOPLE, "fixed": {delay: 5, "N": MANY}},
            "divides by a head count",
        ),
        ({"model": TOO_LARGE}, "30 at most"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_slip_is_named(reports, slip, message):
    call = {"model": ALL_THREE, "counts": reports, "population": MANY, **LATE, **slip}
    with pytest.raises((TypeError, ValueError), match=message):
        fit_model(**call)
