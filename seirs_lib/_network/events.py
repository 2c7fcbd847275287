"""Gillespie's method on a network, with no approximation.

Every ticket (see tickets.py) fires at the rate beta. One whose holder has left E does
nothing when it fires, and is removed then. If she is infected again first, she is
topped up to her due.

Each list is padded by a sixteenth, and drawing a spare slot does nothing. So the total
rate is fixed, and up to 128 events can be drawn in advance and prefetched. The batch
ends when a list outgrows its padding, or at the end of a day or a switch. Its unplayed
events are independent of the past, so dropping them changes no probability. As a batch
ends with each day anyway, snapshots draw no random numbers.
"""

import numpy as np

from seirs_lib._compiled import compiled
from seirs_lib._prefetch import prefetch
from seirs_lib._sites import E, I, R, S

# There are five lists: one for each of E, I and R; everyone, in the place of S; and
# the tickets. `tally` holds their lengths (for S, its head count), and three more.
TICKETS, INFECTIONS, IDENTIFIED, BATCH = 4, 5, 6, 7
# For each of the six transitions, the list that it draws from, and where it leads.
SOURCE = np.array([TICKETS, E, E, I, R, S])
RESULT = np.array([E, I, R, R, S, R])
MAX_BATCH = 128
# Compiled code cannot be interrupted, so it hands back control this often.
BATCHES_PER_CALL = 10_000


@compiled(nogil=True)
def advance(
    network: tuple[np.ndarray, ...],
    town: tuple[np.ndarray, ...],
    rates: np.ndarray,
    now: float,
    end: float,
    rng: np.random.Generator,
    history: np.ndarray,
) -> float:
    """Play from `now` towards `end`, and return the time reached."""
    first, targets, weight, due = network
    state, listed, held, tally = town
    size = len(state)
    room, below = np.full(5, size), np.zeros(7)
    kinds, slots = np.zeros(MAX_BATCH, np.int64), np.zeros(MAX_BATCH, np.int64)
    ahead, chance = np.zeros(MAX_BATCH, np.int64), np.zeros(MAX_BATCH)

    for _ in range(BATCHES_PER_CALL):
        # Spare slots keep the total rate fixed, so a batch can be drawn in advance.
        for row in (E, I, R, TICKETS):
            room[row] = tally[row] + tally[row] // 16
        for kind in range(6):
            below[kind + 1] = below[kind] + rates[kind] * room[SOURCE[kind]]
        total, stop = below[6], min(np.floor(now) + 1, end)
        batch = tally[BATCH] if total else 0
        for k in range(batch):
            draw, kind = rng.random() * total, 0
            for edge in range(1, 6):
                kind += draw >= below[edge]
            kinds[k], slots[k] = kind, int(rng.random() * room[SOURCE[kind]])
            chance[k] = rng.random()

        # Fetch what the batch will probably touch. This changes no result.
        for k in range(batch):
            ahead[k] = listed[min(SOURCE[kinds[k]] * size + slots[k], len(listed) - 1)]
        for k in range(batch):
            case = ahead[k]
            prefetch(state, case)
            prefetch(due, case)
            prefetch(held, case)
            ahead[k] = first[case] + int(chance[k] * (first[case + 1] - first[case]))
        for k in range(batch):
            if kinds[k] == 0:
                prefetch(targets, ahead[k])
        for k in range(batch):
            if kinds[k] == 0 and ahead[k] < len(targets):
                person = targets[ahead[k]]
                prefetch(state, person)
                prefetch(weight, person)
                prefetch(due, person)
                prefetch(held, person)

        played = 0
        for k in range(batch):
            played += 1
            now += rng.standard_exponential() / total
            if now >= stop:
                break
            old, new = SOURCE[kinds[k]], RESULT[kinds[k]]
            if old != S and slots[k] >= tally[old]:
                continue
            slot, last = old * size + slots[k], old * size + tally[old] - 1
            person = listed[slot]
            if old == TICKETS:
                case, old = person, S
                if state[case] != E:
                    listed[slot] = listed[last]
                    tally[TICKETS] -= 1
                    held[case] -= 1
                    continue
                links = first[case + 1] - first[case]
                person = targets[first[case] + int(chance[k] * links)]
                if state[person] != S:
                    continue
                if rng.random() * due[case] >= links * weight[person]:
                    continue
                while held[person] < due[person]:
                    listed[TICKETS * size + tally[TICKETS]] = person
                    tally[TICKETS] += 1
                    held[person] += 1
            elif old != S:
                listed[slot] = listed[last]
            elif state[person] != S:
                continue
            state[person] = new
            tally[old] -= 1
            tally[new] += 1
            tally[INFECTIONS] += new == E
            tally[IDENTIFIED] += new == I
            if new != S:
                listed[new * size + tally[new] - 1] = person
                if tally[new] > room[new] or tally[TICKETS] > room[TICKETS]:
                    break
        tally[BATCH] = min(2 * played + 1, MAX_BATCH)

        # Waits have no memory, so one that overshoots can be dropped.
        if now >= stop or not total:
            now = stop
            for row in range(BATCH):
                history[row, int(np.ceil(now))] = tally[row]
            if now == end:
                break
    return now
