"""Who counts as a neighbour."""

import math
from typing import Any

import numpy as np

from seirs_lib import _checks

MAX_SIDE = 5_000


def neighbourhood(q: int) -> np.ndarray:
    """Return the offsets (rows, columns) from a site to its ``q`` nearest sites.

    ``q`` is a multiple of 4. Sites are added in fours, each a quarter turn from
    the last, so the shape has no preferred axis and I am your neighbour whenever
    you are mine. Among equally distant sites, the smaller row offset comes
    first: q = 16 takes (1, 2) and its turns, and leaves (2, 1) and its turns.

    Examples
    --------
    >>> neighbourhood(4).tolist()
    [[0, 1], [1, 0], [0, -1], [-1, 0]]
    """
    q = _checks.whole_number("q", q, 0, MAX_SIDE**2)
    if q % 4 or q == 0:
        nearest = " or ".join(str(n) for n in (q - q % 4, q - q % 4 + 4) if n)
        raise ValueError(
            f"q must be a multiple of 4, or the neighbourhood is lopsided; got {q}. "
            f"The nearest valid q is {nearest}"
        )
    reach = math.isqrt(math.ceil(q / math.pi)) + 2
    rows, columns = (axis.ravel() for axis in np.mgrid[: reach + 1, 1 : reach + 1])
    nearest_first = np.argsort(rows**2 + columns**2, kind="stable")[: q // 4]
    y, x = rows[nearest_first], columns[nearest_first]
    return np.column_stack([y, x, x, -y, -y, -x, -x, y]).reshape(q, 2)


def offsets_on(side: int, q: Any) -> np.ndarray:
    """The offsets, wrapped into [0, side). No rows stands for everyone."""
    if q is None or _checks.whole_number("q", q, 0, MAX_SIDE**2) == side**2:
        return np.empty((0, 2), dtype=np.int64)
    if q < side**2:
        offsets = neighbourhood(q)
        if 2 * offsets.max() < side:
            return offsets % side
    raise ValueError(
        f"q={q} is a neighbourhood wider than the lattice of side={side}: lower q, "
        "raise side, or use q=None to make everyone a neighbour"
    )
