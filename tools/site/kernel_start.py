"""Runs first in each kernel of the build, and saves it about a second.

SymPy, Numba and matplotlib keep millions of objects, which Python would otherwise scan
again and again while importing them, and once more on its way out.
"""

import atexit
import gc

gc.set_threshold(100_000)
atexit.register(gc.freeze)
