"""The long study behind the lattice verdicts of chapters 9 and 12.

`make bench ONLY=lattice-study` takes about 20 minutes on one core, and prints the table
for chapter 12's STUDY. It stores one row for each run, so that any summary can be
checked without running it again.

Town         side 700, 600 days, beta = 0.5, alpha = 0.1
Settings     11 pairs of q and omega, each from 1, 2, 5, 20 and 49 first cases
Runs         64 from each of two seeds, independent between settings
Left out     runs that never have more than 100 people isolated
Second peak  the highest level more than 90 days after the first
Errors       the standard error of a mean; for a ratio or a difference, those of its
             two means, to first order
Verdict      a limit holds or fails by three standard errors, or is too close to call
"""

import itertools
import math
from pathlib import Path

import numpy as np
import pandas as pd

from seirs_lib import Rates, ensemble, first_peak

RESULT = Path(__file__).with_name("results") / "lattice-study.csv"
SIDE, DAYS, RUNS, SEEDS = 700, 600, 64, (1, 2)
TOWN = EVERYONE = SIDE**2
STARTS = (1, 2, 5, 20, 49)
# (q, omega)
SETTINGS = [(q, 0.0) for q in (EVERYONE, 768, 192, 48, 16)]
SETTINGS += [(EVERYONE, omega) for omega in (0.001, 0.0065, 0.01, 0.0135, 0.02)]
SETTINGS += [(768, 0.01)]
TOOK_OFF = 100  # people isolated at once
SECOND_WAVE_AFTER = 90  # days

Estimate = tuple[float, float]  # a value, and its standard error


def measure(q: int, omega: float, start: int, seed: int, runs: int) -> pd.DataFrame:
    """For each run: its two peaks, in people and days, and the last day's count."""
    rng = [seed, q, round(1e4 * omega), start]
    rates = Rates(0.5, 0.1, omega)
    found = ensemble(rates, runs, SIDE, q, DAYS, start, rng=rng, progress=False)
    people = np.rint(TOWN * found.I).astype(int)
    day = people.argmax(axis=1)
    later = np.where(found.t > day[:, None] + SECOND_WAVE_AFTER, people, 0)
    setting = {"q": q, "omega": omega, "start": start, "seed": seed}
    return pd.DataFrame(
        {
            **setting,
            "peak": people.max(axis=1),
            "day": day,
            "second": later.max(axis=1),
            "second_day": later.argmax(axis=1),
            "end": people[:, -1],
        }
    )


def quantities(runs: pd.DataFrame, start: int) -> dict[str, Estimate]:
    """What the paper's statements turn on, over the runs that took off."""
    runs = runs[(runs.start == start) & (runs.peak > TOOK_OFF)]

    def mean(column: str, q: int = EVERYONE, omega: float = 0) -> Estimate:
        values = runs[column][(runs.q == q) & (runs.omega == omega)]
        unit = 1 if "day" in column else TOWN
        return values.mean() / unit, values.sem() / unit

    def over(a: Estimate, b: Estimate) -> Estimate:
        return a[0] / b[0], math.hypot(a[1], a[0] / b[0] * b[1]) / b[0]

    def less(a: Estimate, b: Estimate) -> Estimate:
        return a[0] - b[0], math.hypot(a[1], b[1])

    exact = first_peak(Rates(0.5, 0.1), start / TOWN).i_max
    return {
        "mixing": over(mean("peak"), (exact, 0)),
        "quarantine, height": over(mean("peak", 192), mean("peak")),
        "quarantine, delay": less(mean("day", 192), mean("day")),
        "second, height": over(mean("second", 192), mean("second")),
        "second, delay": less(mean("second_day", 192), mean("second_day")),
        "end at 48": mean("end", 48),
        "end at 16": mean("end", 16),
        "slow, height": over(mean("peak", omega=0.001), mean("peak")),
        "fast, height": over(mean("peak", omega=0.01), mean("peak")),
        "fast, end": over(mean("end", omega=0.01), mean("end")),
        "both": over(mean("peak", 768, 0.01), mean("peak", 48)),
        "fastest": mean("peak", omega=0.02),
        "match at 768": over(mean("peak", 768), mean("peak", omega=0.0065)),
        "match at 192": over(mean("peak", 192), mean("peak", omega=0.0135)),
        "match, delay": less(mean("day", omega=0.0135), mean("day")),
        "match, lead": less(mean("day", 192), mean("day", omega=0.0135)),
        "match, second": over(mean("second", omega=0.0065), mean("second", 768)),
    }


def as_printed(runs: pd.DataFrame) -> str:
    """The table that chapter 12 quotes."""
    columns = [quantities(runs, start) for start in STARTS]
    lines = []
    for name in columns[0]:
        pairs = [column[name] for column in columns]
        digits = 1 - math.floor(math.log10(max(error for _, error in pairs)))
        cells = (f"{value:.{digits}f}±{error:.{digits}f}" for value, error in pairs)
        lines.append(f"{name}: {' '.join(cells)}")
    return "\n".join(lines)


def main() -> None:
    work = itertools.product(SETTINGS, STARTS, SEEDS)
    runs = pd.concat(measure(*each, start, seed, RUNS) for each, start, seed in work)
    runs.to_csv(RESULT, index=False, lineterminator="\n")
    print(as_printed(runs))
