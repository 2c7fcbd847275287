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
    S
        The susceptible fraction on each day; likewise ``E``, ``I`` and ``R``.
        From ``ensemble``, each has one row for each run.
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
