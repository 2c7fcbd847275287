"""The baseline: the rule as one would first write it in Numba."""

# ruff: noqa: NPY002 - Numba's own generator is the point of this baseline.
import numpy as np
from numba import njit

S, E, I, R = range(4)


@njit(cache=True)
def plain_sweep(
    rates: tuple[float, ...], side: int, offsets: np.ndarray, days: int, infected: int
) -> np.ndarray:
    """The isolated fraction on each day. No offsets stands for everyone.

    It asks one random neighbour in place of counting all q, and only when the
    answer matters, so its cost does not grow with q.
    """
    beta, alpha, omega, gamma, phi = rates
    np.random.seed(1)
    sites = side * side
    lattice = np.zeros(sites, dtype=np.uint8)
    lattice[np.random.choice(sites, infected, replace=False)] = E
    isolated = np.zeros(days + 1)
    for day in range(1, days + 1):
        for _ in range(sites):
            site, chance = np.random.randint(sites), np.random.random()
            state = lattice[site]
            if state == S:
                if chance < omega:
                    lattice[site] = R
                elif chance < omega + beta:
                    if len(offsets):
                        k = np.random.randint(len(offsets))
                        y, x = site // side + offsets[k, 0], site + offsets[k, 1]
                        other = y % side * side + x % side
                    else:
                        other = np.random.randint(sites)
                    if lattice[other] == E:
                        lattice[site] = E
            elif state == E:
                if chance < alpha + gamma:
                    lattice[site] = I if chance < alpha else R
            elif state == I:
                if chance < gamma:
                    lattice[site] = R
            elif chance < phi:
                lattice[site] = S
        isolated[day] = np.count_nonzero(lattice == I) / sites
    return isolated
