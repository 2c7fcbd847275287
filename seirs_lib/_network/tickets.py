"""Weigh the links, and work out each person's tickets, which replace a table of rates.

A link into person i fires at the rate beta * w[i]. By share, w[i] is one over the
number who can infect i. By count, it is one over the mean of that number, in which
people with no links count too.

A case with d links out, whose largest weight is w_max, holds m = ceil(d * w_max)
tickets. Each fires at the rate beta, picks one of her links at random, and infects a
susceptible i with the chance d * w[i] / m. So each link fires at its own rate, and an
infection never has to visit the new case's neighbours.
"""

import numpy as np

from seirs_lib._compiled import compiled
from seirs_lib._network.graphs import Links

# The links' `first` and `targets`, each person's weight, and the tickets due to her.
Network = tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]

# So that a whole number, worked out a hair too large, is not rounded up.
JUST_UNDER_ONE = 1 - 1e-15


def network_of(links: Links, exposure: str) -> Network:
    """A link into person i carries infection at the rate beta * weight[i]."""
    first, targets = links.first, links.targets
    _drop_links_to_oneself(first, targets)
    if exposure == "share":
        weight, largest = _weights_by_share(first, targets)
    else:
        one_over_mean = links.size / max(int(first[-1]), 1)
        weight = largest = np.full(links.size, one_over_mean)
    due = np.ceil(np.diff(first) * largest * JUST_UNDER_ONE).astype(np.int32)
    return first, targets, weight, due


@compiled
def _drop_links_to_oneself(first: np.ndarray, targets: np.ndarray) -> None:
    size, kept = len(first) - 1, 0
    for case in range(size):
        begin, first[case] = first[case], kept
        for link in range(begin, first[case + 1]):
            targets[kept] = targets[link]
            if targets[link] != case:
                kept += 1
    first[size] = kept


@compiled
def _weights_by_share(
    first: np.ndarray, targets: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Each person's weight, and the largest weight among those she can infect."""
    size = len(first) - 1
    weight, largest = np.zeros(size), np.zeros(size)
    for link in range(first[size]):
        weight[targets[link]] += 1
    for person in range(size):
        weight[person] = 1 / max(weight[person], 1)
    for case in range(size):
        most = 0.0
        for link in range(first[case], first[case + 1]):
            most = max(most, weight[targets[link]])
        largest[case] = most
    return weight, largest
