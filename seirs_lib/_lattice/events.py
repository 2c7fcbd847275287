"""The fast engine: the sweep's distribution, without the picks that do nothing.

A pick is at most one proposal. Of the N sites, let n_E be in E and n_I in I.

    proposal         chance        target                         acts if that is in
    infect           β n_E / N     a neighbour of a site in E     S
    identify         α n_E / N     a site in E                    E
    recover          γ n_E / N     a site in E                    E
                     γ n_I / N     a site in I                    I
    wane, vaccinate  max(φ, ω)     any site                       R, S

Neighbourhoods are symmetric, so a site with k infectious neighbours is infected with
chance βk/(Nq), as in the sweep. In the last row a "swap" has chance min(φ, ω) and
does either job; the larger rate has the remainder to itself.

Proposals come in batches of K, about 6√(PN). Each list gets K - 1 spare slots, and a
proposal that draws an empty one does nothing. So every site keeps its chance, the
total chance P is constant, and the K waits are one negative binomial draw in place of
K logarithms. K shrinks so that spare slots never take P past 1. If P passes 1 without
them, the engine sweeps to the end of the day.

It pauses at the end of every day, so snapshots and interrupts draw no random numbers.
A run keeps 9 bytes a site. Its cost follows the proposals, and does not depend on q.
"""

import math

import numpy as np

from seirs_lib._compiled import compiled
from seirs_lib._lattice.proposals import (
    MAX_BATCH,
    ROW_BIT,
    carry_out,
    empty_batch,
    locate,
    propose,
)
from seirs_lib._lattice.sweep import IDENTIFIED, INFECTIONS, E, I, sweep


@compiled(nogil=True)
def take_census(lattice: np.ndarray, listed: np.ndarray, counts: np.ndarray) -> None:
    """Count each compartment, and list the positions of E (row 0) and I (row 1)."""
    counts[:INFECTIONS] = 0
    for y in range(len(lattice)):
        for x in range(len(lattice)):
            state = lattice[y, x]
            if state == E or state == I:  # noqa: SIM109 - slow in Numba
                listed[state - E, counts[state]] = y << ROW_BIT | x
            counts[state] += 1


@compiled(nogil=True)
def advance(
    lattice: np.ndarray,
    listed: np.ndarray,
    counts: np.ndarray,
    offsets: np.ndarray,
    rates: tuple[float, ...],
    first_pick: int,
    last_pick: int,
    skip: bool,
    rng: np.random.Generator,
    history: np.ndarray,
) -> None:
    """Play the picks between two moments, and record the counts as each day ends."""
    sites = lattice.size
    # One spare entry, so that locate can always read the first.
    shifts = np.append(offsets[:, 0] << ROW_BIT | offsets[:, 1], 0).astype(np.uint32)
    batch = empty_batch()
    now = first_pick
    while now < last_pick:
        then = min((now // sites + 1) * sites, last_pick)
        left = then - now
        if skip:
            left = _skip_through(
                lattice, listed, counts, shifts, rates, left, rng, batch
            )
        if left:
            arrivals = sweep(lattice, offsets, rates, left, rng)
            counts[INFECTIONS] += arrivals[E]
            counts[IDENTIFIED] += arrivals[I]
            take_census(lattice, listed, counts)
        if then % sites == 0:
            for row in range(len(counts)):
                history[row, then // sites] = counts[row]
            counts[INFECTIONS] = counts[IDENTIFIED] = 0
        now = then


@compiled(nogil=True)
def _skip_through(
    lattice: np.ndarray,
    listed: np.ndarray,
    counts: np.ndarray,
    shifts: np.ndarray,
    rates: tuple[float, ...],
    picks: int,
    rng: np.random.Generator,
    batch: np.ndarray,
) -> int:
    """Play the picks in batches. Returns those left if the lattice gets too busy."""
    beta, alpha, omega, gamma, phi = rates
    sites, side = lattice.size, len(lattice)
    # Flattened here, since doing so for each batch slows a small lattice.
    states, lists = lattice.ravel(), listed.ravel()
    while picks:
        busy = (beta + alpha + gamma) * counts[E] + gamma * counts[I]
        busy += max(phi, omega) * sites
        if busy == 0:
            return 0
        if busy > sites:
            return picks
        # Each proposal adds at most one site to a list, so `size - 1` spare slots
        # on each list keep the chances fixed for a whole batch.
        room = (sites - busy) / (beta + alpha + 2 * gamma)
        size = 1 + int(min(6 * math.sqrt(busy), room, sites, MAX_BATCH - 1))
        slots = (counts[E] + size - 1, counts[I] + size - 1)
        weights = (
            beta * slots[0],
            alpha * slots[0],
            gamma * slots[0],
            gamma * slots[1],
            max(phi - omega, 0.0) * sites,
            max(omega - phi, 0.0) * sites,
            min(phi, omega) * sites,
        )
        size, used = _wait(size, min(sum(weights) / sites, 1.0), picks, rng)
        seed = np.uint64(rng.random() * 2.0**53)
        propose(batch, size, weights, slots, len(shifts) - 1, side, seed)
        locate(batch, size, shifts, side, lists)
        carry_out(batch, size, states, side, lists, counts)
        picks -= used
    return 0


@compiled(nogil=True)
def _wait(
    size: int, chance: float, picks: int, rng: np.random.Generator
) -> tuple[int, int]:
    """How many of `size` proposals come within `picks` picks, and the picks used."""
    # A sum of geometric waits is negative binomial: Poisson with a gamma mean.
    mean = rng.standard_gamma(size) * (1 - chance) / max(chance, 1e-300)
    needed = size + (rng.poisson(mean) if mean < 1e15 else mean)
    if needed <= picks:
        return size, int(needed)
    # The last proposal is too late. The others are scattered evenly before it.
    in_time = 0
    for placed in range(size - 1):
        in_time += rng.random() * (needed - 1 - placed) < picks - in_time
    return in_time, picks
