"""Forecasts from `track` against the European COVID-19 Forecast Hub's own.

    python -m benchmarks.forecast_hub FOLDER [--store]

docs/forecasting.md has the figures. The folder is made from the repository
european-modelling-hubs/covid19-forecast-hub-europe_archive at 756f042 (CC BY 4.0):

known.csv: made, location, week_ending, cases
    The last 26 weeks of data-truth/JHU/truth_JHU-Incident Cases.csv, at its last
    commit before each Tuesday (UTC). Weeks run from Sunday to Saturday, and are empty
    if they lack a day.
final.csv: the week's end, then each location
    That file at the last commit.
ensemble.csv, baseline.csv: made, location, weeks_ahead, then each level
    data-processed/EuroCOVIDhub-ensemble and -baseline, targets "N wk ahead inc case".
places.csv: location, name, population
    data-locations/locations_eu.csv.
"""

import argparse
import time
import warnings
from pathlib import Path

import numpy as np
import pandas as pd

from seirs_lib.forecasting import score, track

RESULT = Path(__file__).with_name("results") / "forecast-hub.csv"
KEYS = ["made", "location", "weeks_ahead"]
WEEKS = 4
# The constants were chosen on these: every second country, in order of population.
TUNING_HALF = "DE GB ES RO BE CZ SE AT BG FI NO HR SI EE LU IS"
BANDS = {"held_50": (0.25, 0.75), "held_90": (0.05, 0.95)}


def read_forecasts(path: Path) -> pd.DataFrame:
    table = pd.read_csv(path, parse_dates=["made"], index_col=KEYS)
    return table.rename(columns=float)


def week_ending(rows: pd.MultiIndex) -> pd.DatetimeIndex:
    """One week ahead ends on the Saturday after the Monday of the forecast."""
    days = 7 * rows.get_level_values("weeks_ahead") - 2
    return rows.get_level_values("made") + pd.to_timedelta(days, "D")


def our_forecasts(folder: Path, levels: list[float]) -> pd.DataFrame:
    """A forecast for each Monday and country, from the counts known that night."""
    known = pd.read_csv(folder / "known.csv", parse_dates=["made", "week_ending"])
    people = pd.read_csv(folder / "places.csv", index_col="location")["population"]
    tables = {}
    for (made, location), rows in known.groupby(["made", "location"]):
        counts = rows.set_index("week_ending")["cases"]
        counts = counts.reindex(counts.index.union([made - pd.Timedelta(days=2)]))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # A late report still gets its forecast.
            try:
                ahead = track(counts, people[location]).forecast(WEEKS, levels)
            except ValueError as error:
                print(f"No forecast for {location} on {made:%Y-%m-%d}: {error}")
                continue
        tables[made, location] = ahead.set_axis(range(1, WEEKS + 1))
    return pd.concat(tables, names=KEYS)


def marks(forecasts: pd.DataFrame, happened: pd.Series) -> pd.DataFrame:
    """Both scores of each forecast, and whether its bands held."""
    forecasts = forecasts.loc[happened.index]
    table = {
        "log": score(forecasts, happened, log=True),
        "plain": score(forecasts, happened),
    }
    for name, (low, high) in BANDS.items():
        table[name] = 100.0 * happened.between(forecasts[low], forecasts[high])
    return pd.DataFrame(table)


def summarise(marked: dict[str, pd.DataFrame], chosen: np.ndarray) -> pd.DataFrame:
    """Mean scores as shares of the ensemble's, by horizon and over all of them."""

    def means(table: pd.DataFrame) -> pd.DataFrame:
        groups = table[chosen].groupby("weeks_ahead")
        by_horizon = groups.mean().assign(forecasts=groups.size())
        by_horizon.loc["all"] = [*table[chosen].mean(), chosen.sum()]
        return by_horizon.astype({"forecasts": int})

    ensemble = means(marked["ensemble"])
    summaries = {name: means(table) for name, table in marked.items()}
    for summary in summaries.values():
        summary[["log", "plain"]] /= ensemble[["log", "plain"]]
    return pd.concat(summaries, names=["forecaster"])


def groups(rows: pd.MultiIndex, final: pd.Series) -> dict[str, np.ndarray]:
    """The sets of forecasts to report on."""
    location, made = rows.get_level_values("location"), rows.get_level_values("made")

    def count(weeks_after_last: int) -> np.ndarray:
        dates = made + pd.Timedelta(days=7 * weeks_after_last - 2)
        return final.reindex(list(zip(dates, location, strict=True))).to_numpy()

    rose, will_rise = count(0) > count(-2), count(WEEKS) > count(0)
    tuning = location.isin(TUNING_HALF.split())
    months = made.strftime("%Y-%m")
    return {
        "all": np.full(len(rows), True),
        "tuning half": tuning,
        "other half": ~tuning,
        "trend held": rose == will_rise,
        "trend turned": rose != will_rise,
        **{month: months == month for month in months.unique().sort_values()},
    }


def compare(folder: Path) -> pd.DataFrame:
    forecasts = {
        name: read_forecasts(folder / f"{name}.csv")
        for name in ("ensemble", "baseline")
    }
    start = time.process_time()
    forecasts["track"] = our_forecasts(folder, list(forecasts["ensemble"].columns))
    seconds = time.process_time() - start
    print(f"{len(forecasts['track']) // WEEKS:,} country-weeks took {seconds:.0f} s")

    rows = forecasts["ensemble"].index
    for table in forecasts.values():
        rows = rows.intersection(table.dropna().index)
    wide = pd.read_csv(folder / "final.csv", parse_dates=[0], index_col=0)
    final = wide.unstack().swaplevel()
    targets = zip(week_ending(rows), rows.get_level_values("location"), strict=True)
    happened = final.reindex(list(targets)).set_axis(rows)
    happened = happened[happened > 0]

    marked = {name: marks(table, happened) for name, table in forecasts.items()}
    summaries = {
        name: summarise(marked, chosen)
        for name, chosen in groups(happened.index, final).items()
        if chosen.any()
    }
    table = pd.concat(summaries, names=["group"])
    return table.round({"log": 3, "plain": 3, "held_50": 1, "held_90": 1})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--store", action="store_true", help=f"rewrite {RESULT.name}")
    arguments = parser.parse_args()
    table = compare(arguments.folder)
    if arguments.store:
        table.to_csv(RESULT)
    print(table[~table.index.get_level_values("group").str.match(r"\d")].to_string())


if __name__ == "__main__":
    main()
