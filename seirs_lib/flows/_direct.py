"""Gillespie's direct method, for rates that do not depend on the time."""

import math

import numpy as np

from seirs_lib.flows import _events
from seirs_lib.flows._events import BAD_RATE, DRAINED, FINE, Arrays, People, Report
from seirs_lib.flows._machine import evaluate_lines, inlined, kernel
from seirs_lib.flows._program import FIXED, ROUNDING, VARYING, rate_of

NO_ARROW = -1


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
    """Wait at the total rate, choose an arrow by its rate, and move one person."""
    arrows, code, _, touched, firsts = model
    (ends, blanks), (start, counts, unit, _), (run, now) = periods, people, place
    size = len(start) - len(arrows)
    values, running = np.empty(blanks.shape[1]), np.empty(len(arrows))
    events_left = budget // (len(arrows) + _events.WORK_OF_DRAWING)
    period, loaded = 0, False
    while run < table.shape[1] and events_left > 0:
        while ends[period] <= now:
            period, loaded = period + 1, False
        if not loaded:
            _events.load(code, blanks[period], people, size, values)
            loaded = True
        day = int(now) + 1
        stop = min(float(day), ends[period])
        while events_left > 0:
            events_left -= 1
            wait = rng.standard_exponential()
            total, all_plain = _add_up(arrows, values, running)
            if not all_plain:
                n = _add_up_with_care(arrows, values, size, running)
                if n != NO_ARROW:
                    return run, now, BAD_RATE, n, rate_of(arrows, n, values, size)
                total = running[-1]
            now += wait / (unit * total)
            if not now < stop:  # waits have no memory, so this one can be dropped
                now = stop
                break
            arrow = _events.choose(running, rng.random() * total)
            if not _events.move(arrows, arrow, counts, unit, values):
                return run, now, DRAINED, np.int64(arrow), 0.0
            evaluate_lines(touched, firsts[arrow], firsts[arrow + np.uint64(1)], values)
        if now == day and _events.close_day(people, size, run, day, table):
            run, now, period, loaded = run + 1, 0.0, 0, False
    return run, now, FINE, 0, 0.0


@inlined
def _add_up(
    arrows: np.ndarray, values: np.ndarray, running: np.ndarray
) -> tuple[float, bool]:
    """Fill in the running total. Returns the total, and whether every rate is plain."""
    total, lowest = 0.0, 0.0
    for n in range(len(arrows)):
        rate = values[arrows[n, FIXED]] * values[arrows[n, VARYING]]
        lowest = min(lowest, rate)
        total += rate
        running[n] = total
    return total, lowest >= 0 and total < math.inf


@kernel
def _add_up_with_care(
    arrows: np.ndarray, values: np.ndarray, size: int, running: np.ndarray
) -> int:
    """The same, forgiving what can be forgiven. Returns any arrow at fault."""
    total = 0.0
    for n in range(len(arrows)):
        rate = rate_of(arrows, n, values, size)
        total += max(rate, 0.0)
        if not (rate >= -ROUNDING and total < math.inf):
            return n
        running[n] = total
    return NO_ARROW
