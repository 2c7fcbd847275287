"""Solve a model's equations: by Taylor series if that suits them, else by SciPy.

SciPy takes a period, at some fifty times the cost, when:

- a rate has Min, Max, Abs, Piecewise or floor of a compartment;
- a rate has a varying base to a power that is not written as a whole number;
- the series needs over 20 steps a day, which means stiff rates;
- a step ends on rates that its series did not foresee, as at a steep tanh;
- anything is negative or not finite. SciPy's run confirms it, and names the flow.
"""

import numpy as np

from seirs_lib.flows import _scipy, _series
from seirs_lib.flows._plan import Period
from seirs_lib.flows._program import Program


def solve(program: Program, plan: list[Period], start: np.ndarray) -> np.ndarray:
    """A row for each compartment and each arrow, and a column for each day."""
    days = int(plan[-1].end)
    state = np.zeros(program.size + len(program.flows))
    state[: program.size] = start
    table = np.empty((len(state), days + 1))
    table[:, 0] = state
    if days == 0:
        return table
    for period in plan:
        if not (program.smooth and _by_series(program, period, state, table)):
            _scipy.advance(program, period, state, table)
    return table


def _by_series(
    program: Program, period: Period, state: np.ndarray, table: np.ndarray
) -> bool:
    code, arrows, longest = program.varying, program.arrows, program.longest_step
    begin, end, values = period
    return _series.advance(code, arrows, values, state, begin, end, longest, table)
