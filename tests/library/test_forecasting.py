"""``track`` and ``score``: algebra, an outside package, and invented epidemics."""

import pickle
import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from pytest import approx
from scipy import stats

from benchmarks import forecast_hub, reproduction
from seirs_lib.data import read_cases
from seirs_lib.forecasting import score, track

pytestmark = pytest.mark.filterwarnings("error")

PEOPLE = 10**8
WEEKDAYS = np.array([1.3, 1.2, 1.1, 1.1, 1.0, 0.8, 0.5])
LEVELS = [0.05, 0.25, 0.5, 0.75, 0.95]


def daily(values):
    return pd.Series(values, pd.date_range("2031-01-06", periods=len(values)), float)


def weekly(values):
    dates = pd.date_range("2031-01-05", periods=len(values), freq="7D")
    return pd.Series(values, dates, float)


def growing(rate, days=84, weekdays=WEEKDAYS):
    return daily(
        (2000 * np.exp(rate * np.arange(days)) * np.resize(weekdays, days)).round()
    )


@pytest.mark.parametrize("rate", [0.03, 0, -0.02])
@pytest.mark.parametrize(
    "weekdays", [WEEKDAYS, [3, 1, 1, 1, 1, 0, 0]], ids=["dip", "shut"]
)
def test_steady_growth_is_found_through_a_weekday_pattern(rate, weekdays):
    counts = growing(rate, weekdays=weekdays)
    for series in counts, counts.resample("W").sum():
        now = track(series, PEOPLE)
        assert now.growth.index.equals(series.index) and now.set_aside.empty
        assert_allclose(now.growth.estimate, rate, atol=0.001)
        assert (now.growth.low < rate).all() and (now.growth.high > rate).all()
        ages = np.arange(0.005, 100, 0.01)
        discounted = 0.01 * stats.gamma.pdf(ages, 4, scale=1.5) @ np.exp(-rate * ages)
        assert_allclose(now.reproduction(6, 3).estimate, 1 / discounted, atol=0.01)
        assert_allclose(now.reproduction(6, 0).estimate, np.exp(6 * rate), atol=0.01)


def test_a_forecast_is_by_week_fades_and_widens():
    counts = growing(0.03)
    now = track(counts, 10**10)  # so that nobody runs out
    ahead = now.forecast(weeks=4, quantiles=[0.05, 0.5, 0.95])
    assert list(ahead) == [0.05, 0.5, 0.95]
    assert list((ahead.index - counts.index[-1]).days) == [7, 14, 21, 28]
    growths = np.diff(np.log([counts[-7:].sum(), *ahead[0.5]]))
    assert_allclose(growths, 0.21 * 0.7 ** np.arange(1, 5), atol=0.02)
    assert (np.diff(ahead[0.95] / ahead[0.05]) > 0).all()
    assert pickle.loads(pickle.dumps(now)).forecast(4, list(ahead)).equals(ahead)
    counted, median = now.plot(weeks=4).lines
    assert list(counted.get_ydata()) == list(counts.resample("W").sum())
    assert list(median.get_ydata()[1:]) == list(ahead[0.5])


@pytest.mark.parametrize(
    ("days", "value", "reason"),
    [
        (slice(70, 72), np.nan, "missing"),
        (72, -500, "negative"),
        (72, 200_000, "backlog"),
        (slice(63, 70), 0, "no report"),
    ],
)
def test_a_fault_in_a_file_is_set_aside_and_named(tmp_path, days, value, reason):
    clean = growing(0.02)
    spoilt = clean.copy()
    spoilt.iloc[days] = value
    spoilt.rename("new cases").to_csv(tmp_path / "cases.csv", index_label="date")
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*negative")
        now = track(read_cases(tmp_path / "cases.csv"), PEOPLE)
    assert reason in str(now) and now.set_aside.reason.str.contains(reason).all()
    assert_allclose(now.forecast()[0.5], track(clean, PEOPLE).forecast()[0.5], rtol=0.1)
    assert now.growth.estimate.iloc[-1] == approx(0.02, abs=0.005)


def test_a_late_last_week_is_not_taken_for_the_end():
    with pytest.warns(UserWarning, match="has no count to go on"):
        ahead = track(weekly([900, 1000, 950, 1000, 0]), PEOPLE).forecast(1)
    assert ahead[0.5].item() == approx(1000, rel=0.1)


@given(
    st.lists(st.integers(-5, 500) | st.sampled_from([0, 0, 1, np.nan]), max_size=30),
    st.integers(1, 52),
)
def test_quantiles_are_in_order_and_within_the_population(values, weeks):
    with warnings.catch_warnings(action="ignore"):
        now = track(weekly([5, 6, 7, 6, *values]), 500)
    ahead = now.forecast(weeks, [0.001, 0.5, 0.999])
    bounded = np.column_stack([[0] * weeks, ahead, [500] * weeks])
    assert (np.diff(bounded) >= 0).all()


def test_bands_hold_on_epidemics_whose_growth_drifts():
    rng, held = np.random.default_rng(1), []
    for _ in range(200):
        growth, logs = 0, [9.0]
        for step in 0.15 * rng.standard_t(5, 29):
            growth = 0.8 * growth + step
            logs.append(logs[-1] + growth)
        counts = rng.poisson(np.exp(np.clip(logs, 4, 14) + rng.normal(0, 0.05, 30)))
        ahead = track(weekly(counts[:26]), 10**9).forecast(4, [0.05, 0.95]).to_numpy()
        held.append((ahead[:, 0] <= counts[26:]) & (counts[26:] <= ahead[:, 1]))
    # Its tails are made for real counts, so on these tamer ones it is too wide.
    assert all((np.mean(held, axis=0) > 0.9) & (np.mean(held, axis=0) < 0.99))


@pytest.mark.slow
@pytest.mark.parametrize("path", ["steady", "drifting"])
def test_looking_back_it_is_closer_than_a_sliding_window(path):
    rng, R, ours, theirs = np.random.default_rng(1), reproduction.PATHS[path], [], []
    for _ in range(15):
        counts = reproduction.invent(R, 10, 0.1, rng)
        found = track(counts, PEOPLE).reproduction(6, 3).reset_index(drop=True)
        ours.append(reproduction.judge(found, R))
        theirs.append(reproduction.judge(reproduction.cori(counts).shift(-3), R))
    gains = pd.DataFrame(theirs).error - pd.DataFrame(ours).error
    assert gains.mean() > 3 * gains.sem()
    assert pd.DataFrame(ours).held_90.mean() > 75


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: track(daily([5] * 20), 1000), "at least 3 weekly counts, or 21 daily"),
        (lambda: track(growing(0), 1000), "beyond the population"),
        (lambda: track(growing(0) / PEOPLE, PEOPLE), "multiply shares"),
        (
            lambda: track(growing(0, 365).resample("MS").sum(), PEOPLE),
            "daily or weekly",
        ),
        (lambda: track(growing(0), PEOPLE).forecast(4, [5, 95]), "between 0 and 1"),
        (lambda: track(growing(0), PEOPLE).forecast(0), "weeks"),
        (lambda: track(growing(0), PEOPLE).reproduction(0, 3), "mean"),
        (lambda: score(pd.DataFrame({0.1: [5], 0.9: [2]}), [3]), "must not be smaller"),
        (lambda: score(pd.DataFrame({0.5: [5, 6]}), [3]), "each of the 2 rows"),
        (lambda: score([1, 2, 3], [3]), "must be a DataFrame"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_slip_is_named(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()


def test_running_totals_and_undated_counts_are_warned_of():
    with pytest.warns(UserWarning, match="running total"):
        track(growing(-0.01).cumsum(), PEOPLE)
    with pytest.warns(UserWarning, match="every=7"):
        track([100, 90, 110] * 10, PEOPLE)


@pytest.mark.scheduled  # Importing scoringrules compiles it.
@pytest.mark.parametrize("log", [False, True])
def test_the_score_is_that_of_scoringrules(log):
    import scoringrules

    rng = np.random.default_rng(1)
    quantiles, counts = np.sort(rng.uniform(0, 900, (50, 5))), rng.integers(0, 1000, 50)
    q, y = (np.log1p(x) if log else 1.0 * x for x in (quantiles, counts))
    # Their interval score, weighted as the hubs weigh it, with the median as a half.
    outer = scoringrules.interval_score(y, q[:, 0], q[:, 4], 0.1, backend="numpy")
    inner = scoringrules.interval_score(y, q[:, 1], q[:, 3], 0.5, backend="numpy")
    by_intervals = (0.05 * outer + 0.25 * inner + abs(y - q[:, 2]) / 2) / 2.5
    ours = score(pd.DataFrame(quantiles, columns=LEVELS), counts, log=log)
    assert_allclose(ours, by_intervals)
    assert_allclose(
        ours, scoringrules.crps_quantile(y, q, np.array(LEVELS), backend="numpy")
    )


def test_daily_counts_are_scored_by_the_forecasts_weeks():
    counts = growing(0.01, 105)
    ahead = track(counts[:84], PEOPLE).forecast(4)
    totals = [*counts[84:].to_numpy().reshape(3, 7).sum(axis=1), np.nan]
    assert_allclose(score(ahead, counts), score(ahead, totals))


@pytest.mark.slow
def test_the_hubs_benchmark_on_a_folder_whose_answer_is_known(tmp_path):
    """Cases stay at 1,000. The ensemble says 1,100 for sure, and the baseline 1,300."""
    counts = weekly([1000] * 30).shift(-1, "D")
    made = counts.index[25] + pd.Timedelta(days=2)
    known = counts[:26].rename_axis("week_ending").reset_index(name="cases")
    known.assign(made=made, location="DE").to_csv(tmp_path / "known.csv", index=False)
    counts.rename("DE").to_csv(tmp_path / "final.csv")
    (tmp_path / "places.csv").write_text(f"location,population\nDE,{PEOPLE}\n")
    for name, value in ("ensemble", 1100), ("baseline", 1300):
        keys = {"made": made, "location": "DE", "weeks_ahead": range(1, 5)}
        table = pd.DataFrame(keys | dict.fromkeys(LEVELS, value))
        table.to_csv(tmp_path / f"{name}.csv", index=False)
    found = forecast_hub.compare(tmp_path).xs(("all", "all"), level=[0, 2])
    assert found.plain["baseline"] == 3 and found.held_90.tolist() == [0, 0, 100]
    ours = score(track(counts[:26], PEOPLE).forecast(), [1000] * 4).mean()
    assert found.plain["track"] == approx(ours / 100, abs=0.001)
