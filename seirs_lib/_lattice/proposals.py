"""Draw a batch of proposed changes, and carry them out.

Kinds of proposal come in random order, so a branch on them would be mispredicted
most of the time. All take the same path, steered by tables and bit masks. Unsigned
indices spare Numba its test for negative ones.

Numbers within a batch come from SplitMix64, seeded from `rng`, since that loop
vectorises. A whole batch's targets are located and prefetched, since cache misses
grow with the lattice, and are checked again on use.
"""

import numpy as np
from numba import uint64

from seirs_lib._compiled import compiled
from seirs_lib._lattice.sweep import IDENTIFIED, INFECTIONS, E, I, R, S
from seirs_lib._prefetch import prefetch

# The kinds of proposal. The first three start from a site on the list of E, the
# fourth from the list of I, and the rest from anywhere. No site is in both S and
# R, so one SWAP can serve as a chance of waning and as a chance of vaccination.
INFECT, IDENTIFY, RECOVER_E, RECOVER_I, WANE, VACCINATE, SWAP = range(7)
CHANGES = [{S: E}, {E: I}, {E: R}, {I: R}, {R: S}, {S: R}, {R: S, S: R}]

# A batch has one column for each proposal, and these rows.
KIND, SLOT, MOVE, ORIGIN, TARGET, CELL = range(6)
MAX_BATCH = 1024
# How many proposals ahead to ask memory for what will be needed.
AHEAD = 24
# A position has its row above its column, so that one addition moves both. BOTH is
# a 1 in each of the two, and each keeps its top bit free, to show a step off the edge.
ROW_BIT, COLUMN_MASK, BOTH, EDGE_BIT = 16, 0xFFFF, 0x10001, 15

# The rows of EFFECTS. Two of them pack several numbers, so that one addition serves.
NEW_STATE, TALLY, LIST_GROWTH, LEAVES_LIST = range(4)
# A tally holds, from its lowest bits: infections, identifications, the change in S.
IDENTIFIED_BIT, S_BIT, TALLY_MASK = 16, 32, 0xFFFF
# The ends of the two lists, and their growth: E in the low half, I in the high half.
I_BIT, E_MASK = 32, 0xFFFFFFFF
# A column of EFFECTS is the sum of these, and the target's state.
PER_KIND, IF_FILLED = 8, 4
# Shifting by this gives all ones for a negative number, and otherwise zero.
SIGN_BIT = 63


def _tabulate() -> np.ndarray:
    """What a proposal does, by its kind, whether its slot is filled, and its target."""
    table = np.zeros((4, len(CHANGES), 2, 4), dtype=np.int64)
    table[NEW_STATE] = range(4)
    for kind, changes in enumerate(CHANGES):
        for old, new in changes.items():
            gain = [(new == state) - (old == state) for state in range(4)]
            tally = (new == E) + ((new == I) << IDENTIFIED_BIT) + (gain[S] << S_BIT)
            effect = new, tally, gain[E] + (gain[I] << I_BIT), -(old in (E, I))
            for filled in (0, 1) if kind >= WANE else (1,):
                table[:, kind, filled, old] = effect
    return table.reshape(4, -1)


EFFECTS = _tabulate()


@compiled(nogil=True)
def empty_batch() -> np.ndarray:
    return np.zeros((CELL + 1, MAX_BATCH + AHEAD), dtype=np.uint32)


@compiled(nogil=True, inline="always")
def _uniform(seed: np.uint64, n: int) -> float:
    """The n-th number of a SplitMix64 stream (Steele, Lea and Flood), in [0, 1)."""
    z = seed + uint64(n) * uint64(0x9E3779B97F4A7C15)
    z = (z ^ z >> uint64(30)) * uint64(0xBF58476D1CE4E5B9)
    z = (z ^ z >> uint64(27)) * uint64(0x94D049BB133111EB)
    return np.int64((z ^ z >> uint64(31)) >> uint64(12)) * 2.0**-52


@compiled(nogil=True)
def propose(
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
    kinds, places, moves = batch[KIND], batch[SLOT], batch[MOVE]
    on_e, on_i = float(slots[0]), float(slots[1])
    for n in range(size):
        u, v = total * _uniform(seed, 2 * n), _uniform(seed, 2 * n + 1)
        kind = (u >= w0) + (u >= w1) + (u >= w2) + (u >= w3) + (u >= w4) + (u >= w5)
        # The whole part of a uniform number picks a slot; what is left, a shift.
        v *= on_e if u < w2 else on_i if u < w3 else 1.0
        place = np.int32(v)
        v -= place
        row = np.int32(v * side)
        anywhere = row << ROW_BIT | np.int32((v * side - row) * side)
        nearby = np.int32(v * q) if q else anywhere
        kinds[n], places[n] = kind, place
        moves[n] = nearby if u < w0 else 0 if u < w3 else anywhere


@compiled(nogil=True, inline="always")
def _moved(origin: int, move: int, side: int) -> tuple[int, int]:
    """The position after a move, wrapped at the edges, and its index in the lattice."""
    target = int(np.int64(origin) + np.int64(move))
    target -= ((target + ((1 << EDGE_BIT) - side) * BOTH) >> EDGE_BIT & BOTH) * side
    return target, (target >> ROW_BIT) * side + (target & COLUMN_MASK)


@compiled(nogil=True, inline="always")
def _from_i(kind: int) -> int:
    """All ones if a proposal starts from the list of I, and otherwise zero."""
    return -(1 << RECOVER_I >> kind & 1)


@compiled(nogil=True)
def locate(
    batch: np.ndarray, size: int, shifts: np.ndarray, side: int, lists: np.ndarray
) -> None:
    """Find each proposal's target, supposing that the lists stay as they are now."""
    kinds, slots, moves = batch[KIND], batch[SLOT], batch[MOVE]
    origins, targets, cells = batch[ORIGIN], batch[TARGET], batch[CELL]
    row, local = len(lists) // 2, int(len(shifts) > 1)
    for n in range(size):
        kind, move = np.int64(kinds[n]), np.int64(moves[n])
        slots[n] += row & _from_i(kind)
        origins[n] = lists[slots[n]]
        # Among neighbours, the move of an INFECT is so far an index into `shifts`.
        look_up = (kind - local) >> SIGN_BIT
        moves[n] = shifts[uint64(move & look_up)] & look_up | move & ~look_up
    for n in range(size):
        targets[n], cells[n] = _moved(origins[n], moves[n], side)


@compiled(nogil=True)
def carry_out(
    batch: np.ndarray,
    size: int,
    states: np.ndarray,
    side: int,
    lists: np.ndarray,
    counts: np.ndarray,
) -> None:
    """Apply the proposals in order, keeping the lists and the counts up to date."""
    kinds, slots, moves = batch[KIND], batch[SLOT], batch[MOVE]
    origins, targets, cells = batch[ORIGIN], batch[TARGET], batch[CELL]
    row = len(lists) // 2
    tally = counts[S] << S_BIT
    # Where each list ends in `lists`.
    ends = counts[E] + (row + counts[I] << I_BIT)
    for n in range(size):
        prefetch(states, cells[n + AHEAD])
        prefetch(lists, slots[n + AHEAD])
        kind, slot = np.int64(kinds[n]), np.int64(slots[n])
        target, cell = int(np.int64(targets[n])), int(np.int64(cells[n]))
        if lists[uint64(slot)] != origins[n]:  # rare: this batch has refilled the slot
            target, cell = _moved(lists[uint64(slot)], moves[n], side)
        end = ends >> (I_BIT & _from_i(kind)) & E_MASK
        filled = (slot - end) >> SIGN_BIT & IF_FILLED
        case = uint64(PER_KIND * kind + filled + states[uint64(cell)])
        states[uint64(cell)] = EFFECTS[NEW_STATE, case]
        # Write the target past both ends; it joins a list if that end moves on.
        lists[uint64(ends & E_MASK)] = lists[uint64(ends >> I_BIT)] = target
        # A site that leaves its list is replaced by the last one.
        heir = slot + ((end - 1 - slot) & EFFECTS[LEAVES_LIST, case])
        lists[uint64(slot)] = lists[uint64(heir)]
        tally += EFFECTS[TALLY, case]
        ends += EFFECTS[LIST_GROWTH, case]
    counts[INFECTIONS] += tally & TALLY_MASK
    counts[IDENTIFIED] += tally >> IDENTIFIED_BIT & TALLY_MASK
    counts[S] = tally >> S_BIT
    counts[E], counts[I] = ends & E_MASK, (ends >> I_BIT) - row
    counts[R] = len(states) - counts[S] - counts[E] - counts[I]
