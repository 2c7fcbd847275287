"""Solve a model with smooth rates by its Taylor series.

Errors are held in proportion to each compartment, so that a wave can return from a
deep trough. `integrate` fills its own series, since the book's four equations written
out are about half again as fast; the two share _taylor_step.py.
"""

import numpy as np
from numba import uint64

from seirs_lib._taylor_step import (
    ORDER,
    inlined,
    kernel,
    safe_step,
    sum_series,
    take_step,
)
from seirs_lib.flows import _machine as op
from seirs_lib.flows._intervals import just_before
from seirs_lib.flows._machine import OPERATION, OUT, A, B, C
from seirs_lib.flows._program import FIXED, ROUNDING, SOURCE, TARGET, VARYING

# The last terms of a step, relative to the compartment's own size.
STEP_ERROR = 1e-11
# The same for what a step proves to have missed, as at a steep switch.
MISSED = 1e-9
# A compartment that starts empty has no size to go by, until it holds this much.
TRACE = 1e-20
# Below the first, errors count as they do there. Below the second, a float soon
# loses digits and speed, and the compartment is taken to be empty.
FAINTEST, NOTHING = 1e-250, 1e-265
# Steps lengthen by degrees, since a series such as t**40's starts with zeros.
FIRST_STEP, GROWTH = 0.25, 3
# Past this many steps the rates are stiff, and SciPy is faster.
STEPS_TO_START, STEPS_A_DAY = 500, 20


@kernel
def advance(
    code: np.ndarray,
    arrows: np.ndarray,
    values: np.ndarray,
    state: np.ndarray,
    begin: float,
    end: float,
    longest: float,
    table: np.ndarray,
) -> bool:
    """Carry `state` to `end`, filling `table` on the whole days.

    Both hold the compartments, then each arrow's total since the day began. False,
    with `state` as it was, if the rates are stiff or anything is out of range.
    """
    size, clock = len(state) - len(arrows), len(state) + 1
    # Row k holds the k-th derivative over k! of every register.
    series = np.zeros((ORDER + 1, len(values)))
    present = series[0]
    for k in range(len(values)):
        present[k] = state[k] if k < len(state) else values[k]
    series[0, clock], series[1, clock] = begin, 1.0
    op.evaluate(code, present)
    # A compartment's error is judged against its size, or this if it holds less.
    least = np.ones(len(state))
    for k in range(size):
        least[k] = FAINTEST if state[k] else TRACE
    foreseen = np.empty(len(arrows))

    now, step, steps = begin, FIRST_STEP, 0
    while now < end:
        _fill(code, arrows, size, series)
        step = min(GROWTH * step, longest, safe_step(series, least, STEP_ERROR))
        then = min(now + step, end)
        _foresee_rates(series, arrows, clock, then - now, foreseen)
        take_step(series, size, now, then, table)
        if not _settle(series, size, least):
            return False
        present[clock] = min(then, just_before(begin, end))
        op.evaluate(code, present)
        if not _as_foreseen(present, arrows, foreseen, least, then - now):
            return False
        now, steps = then, steps + 1
        if steps > STEPS_TO_START + STEPS_A_DAY * (now - begin):
            return False
    if not _clip_days(table, int(begin) + 1, int(end) + 1):
        return False
    for k in range(len(state)):
        state[k] = present[k]
    return True


@inlined
def _foresee_rates(
    series: np.ndarray, arrows: np.ndarray, clock: int, step: float, out: np.ndarray
) -> None:
    """What the series expects of each rate at the end of the step."""
    for n in range(len(arrows)):
        if arrows[n, VARYING] > clock:  # it is worked out, and not just a compartment
            out[n] = sum_series(series, arrows[n, VARYING], step)


@inlined
def _as_foreseen(
    values: np.ndarray,
    arrows: np.ndarray,
    foreseen: np.ndarray,
    least: np.ndarray,
    step: float,
) -> bool:
    """Whether the rates came out as expected, which at a steep switch they do not."""
    size, clock = len(least) - len(arrows), len(least) + 1
    as_foreseen = True
    for n in range(len(arrows)):
        if arrows[n, VARYING] > clock:
            surprise = values[arrows[n, VARYING]] - foreseen[n]
            missed = abs(surprise * values[arrows[n, FIXED]]) * step
            for k in (arrows[n, SOURCE], arrows[n, TARGET]):
                if k < size and not missed <= MISSED * max(values[k], least[k]):
                    as_foreseen = False
    return as_foreseen


@inlined
def _settle(series: np.ndarray, size: int, least: np.ndarray) -> bool:
    """Empty what is next to nothing. False if an amount or a rate is negative."""
    in_range = True
    for k in range(len(least)):
        amount, slope = series[0, k], series[1, k]
        if not amount >= -ROUNDING:
            in_range = False
        if k >= size and not slope >= -ROUNDING:  # an arrow's slope is its rate
            in_range = False
        if amount < NOTHING:
            series[0, k] = 0.0
        elif k < size and amount > TRACE:
            least[k] = FAINTEST
    return in_range


@inlined
def _clip_days(table: np.ndarray, first: int, last: int) -> bool:
    """Lift to 0 what rounding left below it. False if anything is further out."""
    in_range = True
    for k in range(len(table)):
        days = table[k, first:last]
        for day in range(len(days)):
            # With no branch, the processor takes several days at once.
            in_range &= (days[day] >= -ROUNDING) & (days[day] < np.inf)
            days[day] = max(days[day], 0.0)
    return in_range


@kernel
def _fill(code: np.ndarray, arrows: np.ndarray, size: int, series: np.ndarray) -> None:
    """Given row 0, put each k-th derivative over k! in row k."""
    for k in range(ORDER):
        # Row k of the compartments gives row k of the rates ...
        if k > 0:
            for line in range(len(code)):
                series[k, code[line, OUT]] = _term(code, line, series, k)
        # ... and the rates are the derivatives, which give row k + 1.
        for compartment in range(size):
            series[k + 1, compartment] = 0.0
        share = 1 / (k + 1)
        for n in range(len(arrows)):
            moved = share * series[0, arrows[n, FIXED]] * series[k, arrows[n, VARYING]]
            series[k + 1, arrows[n, SOURCE]] -= moved
            series[k + 1, arrows[n, TARGET]] += moved
            series[k + 1, uint64(size + n)] = moved


@inlined
def _term(code: np.ndarray, line: int, series: np.ndarray, k: int) -> float:
    """Term k of an instruction's result, from the terms so far of its inputs."""
    operation, out = code[line, OPERATION], code[line, OUT]
    a, b, c = code[line, A], code[line, B], code[line, C]
    term = 0.0  # as it stays for STEP and FLOOR, which are flat between jumps
    if operation == op.ADD:
        term = series[k, a] + series[0, c] * series[k, b]
    elif operation == op.MULTIPLY:  # as two polynomials are multiplied
        for j in range(1, k):
            term += series[uint64(j), a] * series[uint64(k - j), b]
        term += series[0, a] * series[k, b] + series[k, a] * series[0, b]
    elif operation == op.INVERT:  # from a · out = 1
        for j in range(k):
            term -= series[j, out] * series[k - j, a]
        term *= series[0, out]
    elif operation == op.CHOOSE:
        term = series[k, a] if series[0, c] else series[k, b]
    elif op.EXP <= operation <= op.COS:  # the chain rule, out' = b · a'
        for j in range(k):
            term += series[j, b] * (k - j) * series[k - j, a]
        term /= -k if operation == op.COS else k
    return term
