"""The one result type of all solvers."""

import dataclasses

import numpy as np


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Run:
    """An outbreak, one value a day.

    Attributes
    ----------
    t
        The days 0, 1, 2, ...
    S, E, I, R
        Fractions of the town on each day. From ``ensemble``, one row a run.
    snapshots
        The lattices that ``simulate`` was asked to keep, by day.
    """

    t: np.ndarray
    S: np.ndarray
    E: np.ndarray
    I: np.ndarray
    R: np.ndarray
    snapshots: dict[int, np.ndarray] = dataclasses.field(default_factory=dict)

    def __repr__(self) -> str:
        return f"<Run: days 0 to {self.t[-1]:g}; S, E, I, R of shape {self.I.shape}>"
