"""Chance runs with rates that depend on the time, by thinning.

Events are proposed at a ceiling of each rate over a span of time. One is kept with
the chance of its true rate over that ceiling, which is exact for any true ceiling.
Interval arithmetic supplies it; where it is infinite, the span is halved.
"""

import math
from typing import Any

import numpy as np

from seirs_lib.flows import _events
from seirs_lib.flows._events import BAD_RATE, DRAINED, FINE, Arrays, People, Report
from seirs_lib.flows._intervals import bound
from seirs_lib.flows._machine import evaluate, evaluate_lines, inlined, kernel
from seirs_lib.flows._program import FIXED, ROUNDING, SOURCE, TARGET, VARYING, rate_of

# In days. A rate with no ceiling over the shortest span is itself infinite.
LONGEST_SPAN, SHORTEST_SPAN = 1.0, 1e-9


@kernel
def advance(
    model: Arrays,
    periods: Arrays,
    people: People,
    place: tuple[int, float],
    budget: int,
    rng: np.random.Generator,
    table: np.ndarray,
) -> Report:
    arrows, code, timed, touched, firsts = model
    (ends, blanks), (start, counts, unit, _), (run, now) = periods, people, place
    size, clock = len(start) - len(arrows), len(start) + 1
    values, running = np.empty(blanks.shape[1]), np.empty(len(arrows))
    low, high = values.copy(), values.copy()
    n: Any
    period, loaded, span = 0, False, LONGEST_SPAN
    while run < table.shape[1] and budget > 0:
        while ends[period] <= now:
            period, loaded = period + 1, False
        if not loaded:
            _events.load(code, blanks[period], people, size, values)
            loaded = True
        day = int(now) + 1
        stop = min(float(day), ends[period], now + span)
        for k in range(len(values)):
            low[k] = high[k] = values[k]
        low[clock], high[clock], values[clock] = now, stop, now
        bound(code, low, high)
        evaluate(timed, values)
        for n in range(len(arrows)):
            rate = rate_of(arrows, n, values, size)
            if not -ROUNDING <= rate < math.inf:
                return run, now, BAD_RATE, n, rate

        while budget > 0:
            budget -= len(arrows) + _events.WORK_OF_DRAWING
            total = 0.0
            for n in range(len(arrows)):
                ceiling = _ceiling(arrows, n, counts, low, high)
                if not ceiling < math.inf and stop - now < SHORTEST_SPAN:
                    return run, now, BAD_RATE, n, ceiling
                total += ceiling
                running[n] = total
            if not total < math.inf:
                span = (stop - now) / 2
                break
            now += rng.standard_exponential() / (unit * total)
            if not now < stop:
                now, span = stop, min(2 * span, LONGEST_SPAN)
                break
            drawn = rng.random() * total
            n = np.int64(_events.choose(running, drawn))
            values[clock] = now
            evaluate(timed, values)
            rate = rate_of(arrows, n, values, size)
            if not rate >= -ROUNDING:
                return run, now, BAD_RATE, n, rate
            # How far the draw fell short of the ceiling is itself a uniform draw.
            if running[n] - drawn > rate:
                continue
            if not _events.move(arrows, n, counts, unit, values):
                return run, now, DRAINED, n, 0.0
            for end in (arrows[n, SOURCE], arrows[n, TARGET]):
                low[end] = high[end] = values[end]
            evaluate_lines(touched, firsts[n], firsts[n + 1], values)
            bound(touched[firsts[n] : firsts[n + 1]], low, high)
        if now == day and _events.close_day(people, size, run, day, table):
            run, now, period, loaded = run + 1, 0.0, 0, False
    return run, now, FINE, 0, 0.0


@inlined
def _ceiling(
    arrows: np.ndarray, n: int, counts: np.ndarray, low: np.ndarray, high: np.ndarray
) -> float:
    """The most that arrow n's rate can be in the span, or infinity if not known."""
    factor, varying = low[arrows[n, FIXED]], arrows[n, VARYING]
    ceiling = factor * (high[varying] if factor > 0 else low[varying])
    if not ceiling < math.inf and counts[arrows[n, SOURCE]] == 0:
        return 0.0
    return 0.0 if ceiling < 0 else ceiling
