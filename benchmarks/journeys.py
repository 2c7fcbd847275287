"""Chapter 15's long study: the full lattice, with a few links moved far away.

`make bench ONLY=journeys` rewrites journeys.json, to which a test holds the chapter.
"""

import json
from pathlib import Path

import numpy as np
from scipy import sparse, stats

from seirs_lib import Rates, neighbourhood, simulate_network

RESULT = Path(__file__).with_suffix(".json")
SIDE, Q, RUNS = 700, 48, 20


def lattice_with_journeys(far: float, rng: np.random.Generator) -> sparse.csc_array:
    people = SIDE**2
    y, x = np.divmod(np.arange(people, dtype=np.int32)[:, None], SIDE)
    dy, dx = neighbourhood(Q).T.astype(np.int32)
    givers = ((y + dy) % SIDE * SIDE + (x + dx) % SIDE).ravel()
    moved = rng.choice(len(givers), round(far * len(givers)), replace=False)
    givers[moved] = rng.integers(people, size=len(moved))
    rows = np.ones(len(givers), bool), givers, Q * np.arange(people + 1)
    return sparse.csr_array(rows, shape=(people, people)).tocsc()


def main() -> None:
    """Store the mean and standard error of the first peak, and of its day."""
    rng, found = np.random.default_rng(1), {}
    for far in (0, 0.001, 0.01):
        links = lattice_with_journeys(far, rng)
        runs = [
            simulate_network(Rates(0.5, 0.1), links, 250, rng=rng).I
            for _ in range(RUNS)
        ]
        peaks = {"height": np.max(runs, axis=1), "day": np.argmax(runs, axis=1)}
        found[far] = {
            name: [round(float(f(values)), 5) for f in (np.mean, stats.sem)]
            for name, values in peaks.items()
        }
        print(far, found[far], flush=True)
    RESULT.write_text(json.dumps(found, indent=1) + "\n", encoding="utf-8")
