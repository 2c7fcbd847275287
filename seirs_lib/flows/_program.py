"""A model as arrays, which the kernels can read."""

import functools
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from seirs_lib.flows import _machine as op
from seirs_lib.flows._arrows import Flow, Names, describe, symbols_in, t
from seirs_lib.flows._instructions import ALLOWED, Instructions, Untranslatable
from seirs_lib.flows._layout import Layout

# The columns of the table of arrows. Each holds a register, and an arrow's rate is
# its fixed factor times its varying one.
SOURCE, TARGET, FIXED, VARYING = range(4)
# A rate or a fraction this little below zero is rounding, and counts as zero.
ROUNDING = 1e-12

JUMPS = (op.STEP, op.FLOOR)
# With these a rate can make a pulse, such as exp(-(t - 90)**2), that a long step of
# the solver would miss. The steps are in days.
PULSES = (op.EXP, op.INVERT, op.POWER, op.STEP)
LONGEST_STEP, LONGEST_STEP_WITH_PULSES = 1000.0, 1.0


class Program:
    """The instructions for a model's rates, and what the solvers must know of them.

    The registers are, in order: the compartments, a total for each arrow, the world
    outside (where births come from and deaths go), the clock, the parameters, and
    then constants and results.

    Attributes
    ----------
    size
        The number of compartments.
    clock
        The register of the time. Parameter k is in register ``clock + 1 + k``.
    layout
        Which arrows are contacts, and which compartments make separate groups.
    arrows
        A row for each flow, with the columns SOURCE, TARGET, FIXED and VARYING.
    blank
        The registers, with only the constants filled in.
    code
        All the instructions.
    varying, timed, time_alone
        Those that depend on a compartment or the time, on the time, and on the time
        but no compartment.
    switches_on_time
        Whether a rate jumps at times that can be known beforehand.
    smooth
        Whether, between those jumps, every rate has a Taylor series.
    """

    def __init__(self, flows: Sequence[Flow]) -> None:
        self.flows = flows
        ends = [end for flow in flows for end in flow[:2] if end is not None]
        used = [symbol for flow in flows for symbol in symbols_in(flow.rate)]
        self.compartments = Names("compartment", ends)
        self.size = len(self.compartments.symbols)
        self.symbols = Names("compartment or parameter", [*ends, t, *used])
        self.parameters = Names("parameter", self.symbols.symbols[self.size + 1 :])
        self.uses_time = t in used
        self.layout = Layout(flows, self.compartments.symbols)
        self._translate()
        self._classify()

    def register_of(self, parameter: Any) -> int:
        return self.clock + 1 + self.parameters.index(parameter, "parameters")

    @functools.cached_property
    def touched(self) -> tuple[np.ndarray, np.ndarray]:
        """The instructions to redo after each arrow, and where each arrow's begin."""
        ends = self.arrows[:, [SOURCE, TARGET]].tolist()
        parts = [self._instructions.code_after(pair) for pair in ends]
        firsts = np.cumsum([0, *map(len, parts)], dtype=np.uint32)
        return np.concatenate(parts), firsts

    def _translate(self) -> None:
        compartments = self.compartments.symbols
        totals = [f"total {n}" for n in range(len(self.flows))]
        varying = [*compartments, *totals, None, t]
        self.clock = len(varying) - 1
        instructions = Instructions(varying, self.parameters.symbols, compartments)
        self._instructions = instructions
        arrows = [self._arrow(flow) for flow in self.flows]
        self.arrows = np.array(arrows, dtype=np.uint32)
        self.blank, self.code = instructions.blank(), instructions.code()
        self.varying = instructions.code_after([*range(self.size), self.clock])
        self.timed = instructions.code_after([self.clock])

    def _classify(self) -> None:
        """Find out where the rates jump, and how smooth they are in between."""
        operations = self.varying[:, op.OPERATION]
        needs = [self._instructions.needs(out) for out in self.varying[:, op.OUT]]
        on_time_alone = np.array([each == {self.clock} for each in needs], dtype=bool)
        jumps = np.isin(operations, JUMPS)
        self.time_alone = self.varying[on_time_alone]
        self.switches_on_time = bool(np.any(jumps & on_time_alone))
        switches_on_people = np.any(jumps & ~on_time_alone)
        self.smooth = not switches_on_people and op.POWER not in operations
        may_pulse = np.isin(self.timed[:, op.OPERATION], PULSES).any()
        self.longest_step = LONGEST_STEP_WITH_PULSES if may_pulse else LONGEST_STEP

    def _arrow(self, flow: Flow) -> tuple[int, int, int, int]:
        instructions = self._instructions
        try:
            fixed, varying = instructions.add_factors(flow.rate)
        except (Untranslatable, TypeError) as error:  # SymPy's, if a rate is complex
            raise ValueError(
                f"{describe(flow)} cannot be worked out: {error}. A rate is real, and "
                f"may use {ALLOWED}"
            ) from None
        source, target = instructions.add(flow.source), instructions.add(flow.target)
        return source, target, fixed, varying


@op.inlined
def rate_of(arrows: np.ndarray, n: int, values: np.ndarray, size: int) -> float:
    """The rate of arrow n. Nobody leaves an empty compartment at a rate of 0/0."""
    rate = values[arrows[n, FIXED]] * values[arrows[n, VARYING]]
    if math.isnan(rate) and arrows[n, SOURCE] < size and values[arrows[n, SOURCE]] == 0:
        return 0.0
    return rate
