"""The event engine against the plain sweep, against EoN, and as the town grows."""

import random
import statistics

import numpy as np

from benchmarks.measure import in_new_process, timed
from benchmarks.plain_sweep import plain_sweep
from seirs_lib import Rates, neighbourhood, simulate
from seirs_lib._model import as_tuple

USUAL = Rates(0.5, 0.1)


def engine(side: int, q: int | None, days: int) -> tuple[float, float]:
    """The median seconds and the mean peak of seven runs, after compiling."""
    simulate(USUAL, 10, days=1)
    runs = [timed(simulate, USUAL, side, q, days, rng=seed) for seed in range(7)]
    seconds = statistics.median(seconds for seconds, _ in runs)
    return seconds, statistics.mean(run.I.max() for _, run in runs)


def sweep(side: int, q: int | None, days: int) -> tuple[float, float]:
    offsets = neighbourhood(q) if q else np.empty((0, 2), dtype=np.int64)
    plain_sweep(as_tuple(USUAL), side, offsets, 0, 20)
    seconds, isolated = timed(plain_sweep, as_tuple(USUAL), side, offsets, days, 20)
    return seconds, isolated.max()


def against_sweep() -> None:
    for q in (48, 768, None):
        (fast, our_peak), (slow, peak) = engine(700, q, 600), sweep(700, q, 600)
        print(
            f"q = {q}: engine {fast:.3f} s, sweep {slow:.1f} s, ratio {slow / fast:.0f}"
            f" (peaks {our_peak:.3f} and {peak:.3f})"
        )


def scaling() -> None:
    """First cases grow with the town, so that the work for each person is the same."""
    for side in (10, 700, 1400, 2214):
        code = (
            "from seirs_lib import Rates, simulate\n"
            "from benchmarks.measure import timed\n"
            "simulate(Rates(0.5, 0.1), 10, days=1)\n"
            f"arguments = Rates(0.5, 0.1), {side}, {768 if side > 10 else 4}, 600, "
            f"{round(20 * (side / 700) ** 2)}\n"
            "print(min(timed(simulate, *arguments, rng=k)[0] for k in range(3)))"
        )
        printed, megabytes = in_new_process(code)
        print(f"N = {side**2:>9,}: {float(printed):.2f} s, {megabytes:.0f} MB")


def against_eon(side: int = 40, q: int = 48, days: int = 200) -> None:
    """EoN runs the same transitions in continuous time."""
    import EoN
    import networkx as nx

    town = nx.Graph(
        (y * side + x, (y + dy) % side * side + (x + dx) % side)
        for y, x in np.ndindex(side, side)
        for dy, dx in neighbourhood(q).tolist()
    )
    beta, alpha, _, gamma, phi = as_tuple(USUAL)
    alone, by_contact = nx.DiGraph(), nx.DiGraph()
    moves = [("E", "I", alpha), ("E", "R", gamma), ("I", "R", gamma), ("R", "S", phi)]
    alone.add_weighted_edges_from(moves, weight="rate")
    by_contact.add_edge(("E", "S"), ("E", "E"), rate=beta / q)
    first = random.Random(1).sample(list(town), 20)
    start = {site: "E" if site in first else "S" for site in town}
    theirs, (_, isolated) = timed(
        EoN.Gillespie_simple_contagion, town, alone, by_contact, start, ["I"], tmax=days
    )
    (fast, peak), (slow, _) = engine(side, q, days), sweep(side, q, days)
    print(f"engine {fast:.4f} s, sweep {slow:.4f} s, EoN {theirs:.1f} s")
    their_peak = isolated.max() / side**2
    print(f"ratio to EoN {theirs / fast:.0f} (peaks {peak:.3f} and {their_peak:.3f})")
