"""Answers from SciPy, sharing no code with the library's solvers."""

import numpy as np
from scipy.integrate import solve_ivp


def slopes(rates):
    """The equations in S, log E, I and R, so that a tiny E keeps its digits."""
    b, a, w, g, p = rates.beta, rates.alpha, rates.omega, rates.gamma, rates.phi

    def right_side(_, y):
        s, e, i, r = y[0], np.exp(min(y[1], 1)), y[2], y[3]
        return [
            -b * e * s - w * s + p * r,
            b * s - g - a,
            a * e - g * i,
            g * (e + i) + w * s - p * r,
        ]

    return right_side


TIGHT = {"method": "DOP853", "rtol": 1e-13, "atol": [1e-16, 1e-14, 1e-22, 1e-16]}


def solution(rates, days, e0=1e-5):
    """S, E, I, R on each day. `rates` may be a dict from day to rates."""
    stages = rates if isinstance(rates, dict) else {0: rates}
    y, rows = [1 - e0, np.log(e0), 0, 0], []
    for begin, end in zip(stages, [*list(stages)[1:], days], strict=True):
        step = 1 / (0.5 + stages[begin].beta)
        found = solve_ivp(
            slopes(stages[begin]),
            (begin, end),
            y,
            dense_output=True,
            max_step=step,
            **TIGHT,
        )
        rows += [found.sol(day) for day in range(days) if begin <= day < end]
        y = found.y[:, -1]
    rows = np.array([*rows, y]).T
    rows[1] = np.exp(rows[1])
    return rows


def peak(rates, e0=1e-5):
    """t_e, e_max, t_i, i_max from SciPy's event finder."""
    right_side = slopes(rates)

    def e_turns(t, y):
        return right_side(t, y)[1]

    def i_turns(t, y):
        return right_side(t, y)[2]

    e_turns.direction = i_turns.direction = -1
    i_turns.terminal = True
    start = [1 - e0, np.log(e0), 0, 0]
    found = solve_ivp(right_side, (0, 2e5), start, events=[e_turns, i_turns], **TIGHT)
    (t_e, *_), (t_i,) = found.t_events
    return t_e, np.exp(found.y_events[0][0, 1]), t_i, found.y_events[1][0, 2]


def table(run):
    return np.array([run.S, run.E, run.I, run.R])
