"""The fast engine: the sweep's distribution, without the picks that do nothing.

docs/automaton.md gives the argument that it is exact, and why it is written so.
"""

import math

import numpy as np
from numba import njit, uint64

from seirs_lib._lattice.sweep import E, I, R, S, sweep

# The kinds of proposal. The first three start from a site on the list of E, the
# fourth from the list of I, and the rest from anywhere. No site is in both S and
# R, so one SWAP can serve as a chance of waning and as a chance of vaccination.
INFECT, IDENTIFY, RECOVER_E, RECOVER_I, WANE, VACCINATE, SWAP = range(7)
CHANGES = [{S: E}, {E: I}, {E: R}, {I: R}, {R: S}, {S: R}, {R: S, S: R}]

MAX_BATCH = 1024
# A position is row << 16 | column, so that one addition moves both.
BOTH = 0x10001


def _tabulate() -> np.ndarray:
    """What a proposal does, by its kind, whether its slot is filled, and its target.

    The rows are: the target's new state; the change in the count of S; the changes
    in E and I, as the halves of one number; and -1 if the origin leaves its list.
    """
    table = np.zeros((4, len(CHANGES), 2, 4), dtype=np.int64)
    table[0] = range(4)
    for kind, changes in enumerate(CHANGES):
        for old, new in changes.items():
            gain = [(new == state) - (old == state) for state in range(4)]
            effect = new, gain[S], gain[E] + (gain[I] << 32), -(old in (E, I))
            for filled in (0, 1) if kind >= WANE else (1,):
                table[:, kind, filled, old] = effect
    return table.reshape(4, -1)


EFFECTS = _tabulate()


@njit(cache=True, nogil=True)
def take_census(lattice: np.ndarray, listed: np.ndarray, counts: np.ndarray) -> None:
    """Count each compartment, and list the positions of E (row 0) and I (row 1)."""
    counts[:] = 0
    for y in range(len(lattice)):
        for x in range(len(lattice)):
            state = lattice[y, x]
            if state == E or state == I:  # noqa: SIM109 - slow in Numba
                listed[state - E, counts[state]] = y << 16 | x
            counts[state] += 1


@njit(cache=True, nogil=True)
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
    # One spare entry, so that _apply can always read the first.
    shifts = np.append(offsets[:, 0] << 16 | offsets[:, 1], 0).astype(np.uint32)
    batch = np.empty((3, MAX_BATCH), dtype=np.uint32)
    now = first_pick
    while now < last_pick:
        then = min((now // sites + 1) * sites, last_pick)
        left = then - now
        if skip:
            left = _skip_through(
                lattice, listed, counts, shifts, rates, left, rng, batch
            )
        if left:
            sweep(lattice, offsets, rates, left, rng)
            take_census(lattice, listed, counts)
        if then % sites == 0:
            for state in range(4):
                history[state, then // sites] = counts[state]
        now = then


@njit(cache=True, nogil=True)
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
    sites = lattice.size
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
        _propose(batch, size, weights, slots, len(shifts) - 1, len(lattice), seed)
        _apply(batch, size, shifts, lattice, listed, counts)
        picks -= used
    return 0


@njit(cache=True, nogil=True)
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


@njit(cache=True, nogil=True, inline="always")
def _uniform(seed: np.uint64, n: int) -> float:
    """The n-th number of a SplitMix64 stream (Steele, Lea and Flood), in [0, 1)."""
    z = seed + uint64(n) * uint64(0x9E3779B97F4A7C15)
    z = (z ^ z >> uint64(30)) * uint64(0xBF58476D1CE4E5B9)
    z = (z ^ z >> uint64(27)) * uint64(0x94D049BB133111EB)
    return np.int64((z ^ z >> uint64(31)) >> uint64(12)) * 2.0**-52


@njit(cache=True, nogil=True)
def _propose(
    batch: np.ndarray,
    size: int,
    weights: tuple[float, ...],
    slots: tuple[int, int],
    q: int,
    side: int,
    seed: np.uint64,
) -> None:
    """Draw each proposal's kind, its slot on a list, and the shift to its target."""
    w0 = weights[0]
    w1 = w0 + weights[1]
    w2 = w1 + weights[2]
    w3 = w2 + weights[3]
    w4 = w3 + weights[4]
    w5 = w4 + weights[5]
    total = w5 + weights[6]
    kinds, places, moves = batch[0], batch[1], batch[2]
    on_e, on_i = float(slots[0]), float(slots[1])
    for n in range(size):
        u, v = total * _uniform(seed, 2 * n), _uniform(seed, 2 * n + 1)
        kind = (u >= w0) + (u >= w1) + (u >= w2) + (u >= w3) + (u >= w4) + (u >= w5)
        # The whole part of a uniform number picks a slot; what is left, a shift.
        v *= on_e if u < w2 else on_i if u < w3 else 1.0
        place = np.int32(v)
        v -= place
        row = np.int32(v * side)
        anywhere = row << 16 | np.int32((v * side - row) * side)
        nearby = np.int32(v * q) if q else anywhere
        kinds[n], places[n] = kind, place
        moves[n] = nearby if u < w0 else 0 if u < w3 else anywhere


@njit(cache=True, nogil=True)
def _apply(
    batch: np.ndarray,
    size: int,
    shifts: np.ndarray,
    lattice: np.ndarray,
    listed: np.ndarray,
    counts: np.ndarray,
) -> None:
    """Carry out the proposals in order.

    The kinds come in random order, so a branch on them would be mispredicted most
    of the time. Every proposal takes the same path, steered by tables and masks.
    Unsigned indices spare Numba its test for negative ones.
    """
    side, states, lists = len(lattice), lattice.ravel(), listed.ravel()
    row = listed.shape[1]
    past_edge = (0x8000 - side) * BOTH
    local = int(len(shifts) > 1)
    n_s = counts[S]
    # Where each list ends in `lists`: E in the low half, I in the high half.
    ends = counts[E] + (row + counts[I] << 32)
    for n in range(size):
        kind = np.int64(batch[0, n])
        on_i = -(1 << RECOVER_I >> kind & 1)
        origin = batch[1, n] + (row & on_i)
        end = ends >> (32 & on_i) & 0xFFFFFFFF
        # Among neighbours, the move of an INFECT is an index into `shifts`.
        move, look_up = np.int64(batch[2, n]), (kind - local) >> 63
        move = shifts[uint64(move & look_up)] & look_up | move & ~look_up
        target = np.int64(lists[uint64(origin)]) + move
        target -= ((target + past_edge) >> 15 & BOTH) * side
        cell = uint64((target >> 16) * side + (target & 0xFFFF))
        case = uint64(8 * kind + ((origin - end) >> 63 & 4) + states[cell])
        states[cell] = EFFECTS[0, case]
        # Write the target past both ends; it joins a list if that end moves on.
        lists[uint64(ends & 0xFFFFFFFF)] = lists[uint64(ends >> 32)] = target
        # A site that leaves its list is replaced by the last one.
        heir = origin + ((end - 1 - origin) & EFFECTS[3, case])
        lists[uint64(origin)] = lists[uint64(heir)]
        n_s += EFFECTS[1, case]
        ends += EFFECTS[2, case]
    counts[S], counts[E], counts[I] = n_s, ends & 0xFFFFFFFF, (ends >> 32) - row
    counts[R] = lattice.size - counts[:R].sum()
