"""The SEIRS model with waning immunity and vaccination.

The names here need NumPy and Numba only. Drawing and algebra are imported on
request, from ``seirs_lib.plots``, ``.explorer``, ``.quiz`` and ``.symbolic``.
"""

from seirs_lib._integrate import integrate
from seirs_lib._model import Rates, State
from seirs_lib._run import Run
from seirs_lib._schedule import Schedule

__all__ = [
    "Rates",
    "Run",
    "Schedule",
    "State",
    "integrate",
]
