"""The fit, against SciPy, algebra, and epidemics from a simulator of their own."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pytest import approx
from scipy import optimize, stats

from benchmarks import coverage
from benchmarks.coverage import REPORTED, SCHOOL, TOWN
from benchmarks.invented import invent
from seirs_lib import Rates
from seirs_lib.fitting import fit
from tests import reference

pytestmark = [pytest.mark.filterwarnings("error"), pytest.mark.slow]

RATES = Rates(1.2, 0.3, gamma=0.2, phi=0)
LASTING = {"omega": 0, "phi": 0}
PEOPLE = 1_000_000
WAVE = [1, 5, 20, 60, 90, 60, 30, 10]


def exact(rates=RATES, days=42, e0=2e-4):
    """Both series from SciPy. Without waning, those identified follow from S + E."""
    s, e, i, _ = PEOPLE * reference.solution(rates, days, e0)
    new = -np.diff(s + e) * RATES.alpha / (RATES.alpha + RATES.gamma)
    dates = pd.date_range("2021-01-01", periods=days)
    return pd.DataFrame({"isolated": i[1:], "identified": new}, dates).round()


def assert_recovers(found, rel=0.01, **more):
    for name, value in {"beta": 1.2, "alpha": 0.3, "gamma": 0.2, **more}.items():
        assert found.estimates[name] == approx(value, rel=rel), name
        low, high = found.interval(name)
        assert low < value < high, name


@pytest.mark.parametrize("noise", ["reporting", "chance"])
@pytest.mark.parametrize("observed", ["isolated", "identified"])
def test_exact_counts_with_gaps_give_the_rates_back(observed, noise):
    counts = exact()[observed]
    counts.iloc[[5, 6, 20]] = np.nan
    found = fit(counts, PEOPLE, observed, noise, warn=False)
    assert_recovers(found, r0=2.4, growth=0.7)
    same = fit(counts.tolist(), PEOPLE, observed, noise, warn=False)
    assert same.estimates == approx(found.estimates)


def test_both_series_by_week_newest_first():
    daily = exact()
    weekly = daily.assign(identified=daily.identified.rolling(7).sum())[6::7]
    assert_recovers(fit(weekly[::-1], PEOPLE, warn=False))
    assert_recovers(fit(weekly.to_dict("list"), PEOPLE, every=7, warn=False))


def test_counts_may_begin_with_the_wave_under_way():
    assert_recovers(fit(exact().isolated[3:], PEOPLE, warn=False), rel=0.02)


@pytest.mark.parametrize("change", ["fit", 8, "2021-01-08"])
def test_a_change_of_beta(change):
    counts = exact({0: RATES, 8: RATES.replace(beta=0.6)})
    found = fit(counts, PEOPLE, change=change, warn=False)
    assert_recovers(found, beta_after=0.6, r0_after=1.2)
    assert found.estimates["change"] == approx(8, abs=0.02)
    assert "2021-01-08" in str(found)


def test_rates_left_out_of_fixed_are_fitted():
    rates = RATES.replace(phi=0.02, omega=0.005)
    counts = exact(rates, days=120).isolated
    found = fit(counts, PEOPLE, fixed={"omega": 0.005}, warn=False)
    assert_recovers(found, phi=0.02, r0=rates.r0)
    assert found.interval("omega") == (0.005, 0.005)


def test_r0_is_zero_when_a_vaccine_lasts_for_ever():
    found = fit(WAVE, 500, fixed={"omega": 0.01, "phi": 0}, warn=False)
    assert found.estimates["r0"] == Rates(1, 1, omega=0.01, phi=0).r0 == 0


def test_the_likelihood_and_its_profile_agree_with_scipy():
    counts = np.random.default_rng(1).poisson(exact(days=15, e0=1e-5).isolated)
    known = {**LASTING, "alpha": 0.3, "gamma": 0.2, "dispersion": 0.01}
    found = fit(counts, PEOPLE, fixed=known)

    def log_likelihood(beta, e0):
        mean = PEOPLE * reference.solution(RATES.replace(beta=beta), 15, e0)[2, 1:]
        return stats.nbinom.logpmf(counts, 100, 100 / (100 + mean)).sum()

    top = log_likelihood(found.estimates["beta"], found.estimates["e0"])
    assert found.log_likelihood == approx(top, abs=0.01)
    for r0 in found.interval("r0", level=0.95):
        best = optimize.minimize_scalar(
            lambda x, beta=r0 / 2: -log_likelihood(beta, 1e-5 * x),
            bounds=(0.5, 2),
            options={"xatol": 1e-3},
        )
        assert 2 * (top + best.fun) == approx(3.84, abs=0.1)


def test_what_the_counts_do_not_close_is_open():
    rising = np.random.default_rng(1).poisson(exact(days=10, e0=1e-6).identified)
    found = fit(rising, 10**10, "identified")
    assert found.interval("gamma") == (0, np.inf)
    assert found.interval("r0")[1] == np.inf
    assert "open to open" in str(found)
    low, high = found.interval("growth")
    assert 0.6 < low < high < 0.8


# Every time, the tests of chapter 11b measure the school's intervals too.
@pytest.mark.parametrize(
    "kind", [TOWN, REPORTED, pytest.param(SCHOOL, marks=pytest.mark.scheduled)]
)
def test_intervals_hold_the_truth_and_are_not_wide(kind):
    table = coverage.summary(coverage.trials(kind, "fit", 30, seed=1))
    # A true 90 % falls below 22 of 30 once in 500 times.
    assert table.held.min() >= 22 / 30 and table.held.mean() < 1
    assert table.width["r0"] < (1.3 if kind is SCHOOL else 0.2)
    assert table.warned.max() <= 0.1


@pytest.mark.scheduled
@pytest.mark.parametrize("name", coverage.MAIN)
def test_the_stored_study_can_be_had_again(name):
    stored = pd.read_csv(coverage.RESULT, index_col=[0, 1, 2]).sort_index()
    seed = [coverage.SEED, *name.encode()]
    table = coverage.summary(coverage.trials(coverage.MAIN[name], "fit", 400, seed))
    assert table.held.between(0.85, 0.95).all()
    assert_allclose(table.held, stored.held[name, "fit"], atol=0.01)


def test_forecasts_hold_what_happens():
    """Four counts a week apart, from each of 25 epidemics."""
    rng, held, widths = np.random.default_rng(1), [], []
    for _ in range(25):
        counts = invent(REPORTED, rng)["isolated"]
        found = coverage.fitted(REPORTED, {"isolated": counts[:60]})
        ahead, later = found.forecast(28)["isolated"][6::7], counts[66:88:7]
        held += [*((ahead.low <= later) & (later <= ahead.high))]
        widths += [*((ahead.high - ahead.low) / later)]
    # A band of 70 % passes once in 60 times, and one of 100 % never.
    assert 80 <= sum(held) <= 97 and np.median(widths) < 0.5


def test_a_long_tail_of_small_counts_is_not_warned_of():
    kind, rng = TOWN._replace(days=250), np.random.default_rng(1)
    fits = [coverage.fitted(kind, invent(kind, rng)) for _ in range(10)]
    assert sum(bool(found.warnings) for found in fits) <= 1


def test_the_table_gives_the_typical_miss():
    found = fit(WAVE, 500, warn=False)
    miss = abs(found.expected["isolated"] - WAVE).sum() / sum(WAVE)
    assert f"typical miss: {100 * miss:.1f} %" in str(found)


@pytest.mark.parametrize("kind", [REPORTED, TOWN])
def test_ignoring_waning_is_warned_of(kind):
    counts = invent(kind._replace(phi=1 / 120, days=120), np.random.default_rng(1))
    with pytest.warns(UserWarning, match="do not look like the fitted model"):
        assert "Warning:" in str(coverage.fitted(kind, counts, warn=True))


def test_simulated_chance_matches_gillespie():
    kind = SCHOOL._replace(first=10, observed=("isolated", "identified"))
    rng = np.random.default_rng(1)
    theirs = [invent(kind, rng) for _ in range(1000)]
    known = {**LASTING, "beta": 3, "alpha": 1, "gamma": 0.4, "e0": 10 / 763, "i0": 0}
    found = coverage.fitted(kind, theirs[1], fixed=known)
    assert found.estimates["dispersion"] < 1e-3
    for name, ours in found.simulate(1000, rng=2).items():
        exact_runs = np.array([each[name] for each in theirs])
        days = stats.ks_2samp(ours.T, exact_runs, method="asymp")
        assert days.pvalue.min() > 1e-3


def test_simulated_reports_and_the_figure():
    counts = exact().isolated
    found = fit(counts, PEOPLE, fixed={**LASTING, "dispersion": 0.04}, warn=False)
    runs = found.simulate(4000, rng=1)["isolated"]
    assert_allclose(runs.mean(axis=1), counts, rtol=0.02)
    assert_allclose(runs.var(axis=1), counts + 0.04 * counts**2, rtol=0.12)
    coming = found.forecast(5)["isolated"]
    assert_allclose(coming.expected, exact(days=47).isolated[-5:], rtol=0.01)
    assert coming.index[0] == pd.Timestamp("2021-02-12")
    (ax,) = found.plot(days=5)
    curve, dots, dashes = (line.get_ydata() for line in ax.lines)
    assert_allclose(curve, counts, rtol=0.02)
    assert list(dots) == list(counts) and list(dashes) == list(coming.expected)


def dated(values):
    return pd.Series(values, pd.date_range("2020-03-01", periods=len(values)))


@pytest.mark.parametrize(
    ("counts", "options", "message"),
    [
        (WAVE[:7], {}, "5 unknowns need 8.*day 7 there are 7.*fix more"),
        ([0] * 20, {}, "0 above 0"),
        ([], {}, "no numbers"),
        ([*WAVE, -1], {}, "day 9, -1, is negative: set it to NaN"),
        (dated([*WAVE, 2.5]), {}, "2020-03-09, 2.5, is a fraction"),
        (WAVE, {"population": 80}, "day 5, 90, is above the population"),
        (list("12345678"), {}, "list or Series of numbers"),
        ([WAVE, WAVE], {}, "flat"),
        (WAVE, {"population": "500"}, "population must be"),
        (WAVE, {"observed": "new"}, "observed must be"),
        (WAVE, {"noise": "none"}, "noise must be"),
        (WAVE, {"fixed": {"delta": 1}}, "name in fixed"),
        (WAVE, {"fixed": {"gamma": -1}}, "gamma must be"),
        (dated(WAVE), {"change": "2021-01-01"}, "between 2020-02-29 and 2020-03-08"),
        (pd.concat([dated(WAVE)] * 2), {}, "2020-03-01.* twice"),
        (dated(WAVE), {"every": 7}, "1 days apart"),
        ({"isolated": WAVE, "identified": dated(WAVE)}, {}, "both with dates"),
        (WAVE * 300, {}, "limit is 2,000"),
    ],
)
def test_bad_input_names_its_cause(counts, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        fit(counts, **{"population": 500, **options})
