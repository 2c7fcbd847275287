"""Work out formulas from a list of instructions, so that no model needs compiling.

Compiling a new model would take longer than a thousand runs of it.

The registers are an array of numbers. An instruction is (operation, out, a, b, c):
it puts into register `out` the result of the operation on registers a, b and c.
The same list is read as Taylor series in _series.py, and as bounds in _intervals.py.
"""

import math

import numpy as np

from seirs_lib._compiled import compiled

# With NumPy's error model, a division by zero gives infinity or NaN, which we check.
# No operations are fused, so that a value cannot stray outside its bounds.
kernel = compiled(nogil=True, error_model="numpy")
# For a step of an inner loop, where a call that passes arrays costs more than the step.
inlined = compiled(nogil=True, error_model="numpy", inline="always")

# The columns of a list of instructions.
OPERATION, OUT, A, B, C = range(5)

ADD = 0  # a + c·b, where c is fixed
MULTIPLY = 1  # a·b
INVERT = 2  # 1/a
POWER = 3  # a to the power b, where b is fixed
# The Taylor series of the next four need their derivatives, which b holds.
EXP = 4  # exp(a)
LOG = 5  # log(a)
SIN = 6  # sin(a)
COS = 7  # cos(a); b holds sin(a), the derivative but for its sign
STEP = 8  # 1 if a > 0, else 0
FLOOR = 9  # floor(a)
CHOOSE = 10  # a if c, else b


@kernel
def evaluate(code: np.ndarray, values: np.ndarray) -> None:
    """Carry out the instructions, in order, on the registers in `values`."""
    evaluate_lines(code, 0, len(code), values)


@inlined
def evaluate_lines(code: np.ndarray, first: int, last: int, values: np.ndarray) -> None:
    for line in range(first, last):
        a, b, c = values[code[line, A]], values[code[line, B]], values[code[line, C]]
        values[code[line, OUT]] = apply(code[line, OPERATION], a, b, c)


@kernel
def apply(operation: int, a: float, b: float, c: float) -> float:
    if operation == MULTIPLY:
        return a * b
    if operation == ADD:
        return a + c * b
    if operation == INVERT:
        return 1 / a
    if operation == POWER:
        return a**b
    if operation == EXP:
        return math.exp(a)
    if operation == LOG:
        return np.log(a)
    if operation == SIN:
        return math.sin(a)
    if operation == COS:
        return math.cos(a)
    if operation == STEP:
        return 1.0 if a > 0 else 0.0
    if operation == FLOOR:
        return np.floor(a)
    return a if c else b
