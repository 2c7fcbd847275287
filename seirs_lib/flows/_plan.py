"""Check the numbers of a run, and cut its days into periods with no jumps.

A period ends at every switch of a schedule, and every jump of a condition on t alone.
Bisection on intervals finds those jumps, so the briefest Piecewise pulse is kept.
"""

import math
from collections.abc import Mapping
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from seirs_lib import _checks, symbolic
from seirs_lib._model import Rates
from seirs_lib._schedule import Schedule, periods
from seirs_lib.flows._arrows import describe
from seirs_lib.flows._intervals import next_switch
from seirs_lib.flows._machine import evaluate
from seirs_lib.flows._program import Program

MAX_DAYS = 100_000
MAX_NUMBERS = 50_000_000
MAX_SWITCHES = 100_000


class Period(NamedTuple):
    """From when, until when, and the registers with the parameters filled in."""

    begin: float
    end: float
    values: np.ndarray


def checked_days(program: Program, days: Any, runs: int = 1) -> int:
    days = _checks.whole_number("days", days, 0, MAX_DAYS)
    numbers = runs * (days + 1) * (program.size + len(program.flows))
    if numbers > MAX_NUMBERS:
        raise ValueError(
            f"{runs:,} run(s) of {days:,} days would keep {numbers:,} numbers, one a "
            f"day for each compartment and flow, and the limit is {MAX_NUMBERS:,}"
        )
    return days


def make_periods(program: Program, parameters: Any, days: int) -> list[Period]:
    found: list[Period] = []
    for begin, end, values in _scheduled(program, parameters, days):
        while program.switches_on_time and begin < end:
            jump = next_switch(program.time_alone, values, program.clock, begin, end)
            if jump == end:
                break
            found.append(Period(begin, jump, values))
            begin = jump
            if len(found) > MAX_SWITCHES:
                raise ValueError(
                    f"the rates jump over {MAX_SWITCHES:,} times by day {jump:g}"
                )
        found.append(Period(begin, end, values))
    return found


def _scheduled(program: Program, parameters: Any, days: int) -> list[Period]:
    """The periods between the switches of a plan, or of any one parameter."""
    if not _is_by_day(parameters):
        return _of_one_set(program, parameters, days)
    sets = {day: _scheduled(program, each, days) for day, each in parameters.items()}
    found = []
    for first, last, inner in periods(days, Schedule(sets)):
        for begin, end, values in inner:
            if days == 0 or (begin < last and end > first):
                found.append(Period(max(begin, first), min(end, last), values))
    return found


def _is_by_day(parameters: Any) -> bool:
    if not isinstance(parameters, Mapping):
        return False
    first_key = next(iter(parameters), None)
    return not isinstance(first_key, sp.Symbol) and isinstance(first_key, Real)


def _of_one_set(program: Program, parameters: Any, days: int) -> list[Period]:
    if isinstance(parameters, Rates):
        parameters = symbolic.values(parameters)
    given = program.parameters.indexed(parameters, "parameters")
    symbols = program.parameters.symbols
    if len(given) < len(symbols):
        missing = [str(symbol) for k, symbol in enumerate(symbols) if k not in given]
        raise ValueError(f"parameters has no value for {', '.join(missing)}")
    fixed, schedules = program.blank.copy(), {}
    for k, value in given.items():
        if type(value) is not float and isinstance(value, Mapping):
            changes = {day: _checked(symbols[k], each) for day, each in value.items()}
            schedules[program.clock + 1 + k] = Schedule(changes)
        else:
            fixed[program.clock + 1 + k] = _checked(symbols[k], value)
    if not schedules:
        evaluate(program.code, fixed)
        return [Period(0.0, float(days), fixed)]
    found = []
    for begin, end, *current in periods(days, *schedules.values()):
        values = fixed.copy()
        for register, value in zip(schedules, current, strict=True):
            values[register] = value
        evaluate(program.code, values)
        found.append(Period(begin, end, values))
    return found


def _checked(symbol: Any, value: Any) -> float:
    if isinstance(value, float) and 0 <= value < math.inf:
        return value
    low = 0 if symbol.is_nonnegative else -math.inf
    return _checks.number(f"the parameter {symbol}", value, low)


def bad_rate(program: Program, arrow: int, rate: float, day: float) -> ValueError:
    flow = program.flows[arrow]
    message = (
        f"{describe(flow)} is {rate:.3g} on day {day:.6g}, and a flow must be a finite "
        "number, 0 or more"
    )
    if not math.isfinite(rate):
        message += "; does it divide by an empty compartment?"
        if flow.rate.has(sp.Piecewise):
            message += " A Piecewise needs a last branch whose condition is True"
    return ValueError(message)


def drained(program: Program, arrow: int, day: float) -> ValueError:
    flow = program.flows[arrow]
    return ValueError(
        f"{describe(flow)} still drains {flow.source} when it is empty, on day "
        f"{day:.6g}. A flow must stop with its source, as a multiple of "
        f"{flow.source} does"
    )
