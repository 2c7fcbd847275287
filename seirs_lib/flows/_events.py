"""The steps that both kernels for chance runs take.

A kernel is given, in tuples because Numba is slow to take up anything richer:

model
    The program's `arrows`, `varying`, `timed` and the two parts of `touched`.
periods
    The day on which each ends, and its registers.
people
    The counts on day 0 and the counts now, which are those of the compartments, of
    each arrow since the day began, and of the world outside. Then the town's `unit`
    and `whole`.
place
    The run and the time from which to go on.

It returns the place that it has reached, an outcome, and any arrow and rate at fault.
"""

from typing import Any

import numpy as np

from seirs_lib.flows._machine import evaluate, inlined, kernel
from seirs_lib.flows._program import SOURCE, TARGET

FINE, BAD_RATE, DRAINED = range(3)
# The work of an event is one for each arrow, and this much besides.
WORK_OF_DRAWING = 4

Arrays = tuple[np.ndarray, ...]
People = tuple[np.ndarray, np.ndarray, float, float]
Report = tuple[int, float, int, Any, float]


@kernel
def load(
    code: np.ndarray, blank: np.ndarray, people: People, size: int, values: np.ndarray
) -> None:
    """Fill all the registers, for a new period or run."""
    _, counts, unit, _ = people
    for k in range(len(values)):
        values[k] = counts[k] / unit if k < size else blank[k]
    evaluate(code, values)


@inlined
def choose(running: np.ndarray, drawn: float) -> Any:
    """The arrow in whose stretch of the running total a drawn number falls."""
    # Unsigned, which spares Numba its test for a negative index.
    arrow, last = np.uint64(0), np.uint64(len(running) - 1)
    while arrow < last and running[arrow] <= drawn:
        arrow += np.uint64(1)
    return arrow


@inlined
def move(
    arrows: np.ndarray, n: int, counts: np.ndarray, unit: float, values: np.ndarray
) -> bool:
    """Move one person along arrow n. False if its source had nobody to give."""
    source, target = arrows[n, SOURCE], arrows[n, TARGET]
    in_source, in_target = counts[source] - 1, counts[target] + 1
    counts[source], counts[target] = in_source, in_target
    counts[np.uint64(len(counts) - 1 - len(arrows)) + np.uint64(n)] += 1
    values[source], values[target] = in_source / unit, in_target / unit
    return in_source >= 0


@kernel
def close_day(people: People, size: int, run: int, day: int, table: np.ndarray) -> bool:
    """Record the day, and begin the next day or run. True if the run is over."""
    start, counts, _, whole = people
    over = day == table.shape[2] - 1
    for k in range(len(start)):
        table[k, run, day] = counts[k] / whole
        if over or k >= size:
            counts[k] = start[k]
    return over
